// The special forms that are not the interpreter's own, and the printing functions of the LISP library.

package lib

import "lisp15/internal/machine/compile"

func forms() chapter {
	return chapter{name: "forms",
		manual:    append(lispFunctions("PRINTPROP", "PUNCHDEF"), syntax("SELECT", compile.SyntaxSelect)),
		additions: []*builtin{{Name: "FOR", File: inLisp, Special: true, Inline: compile.Inline{Folding: compile.Evaluating}}},
	}
}
