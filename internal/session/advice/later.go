// Habits from Scheme and Common Lisp, and how each thing is written here.

package advice

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
)

// functions has names that later Lisps call, and what takes their place.
var functions = [][2]string{
	{"+", "PLUS"}, {"-", "DIFFERENCE, or MINUS for one argument"}, {"*", "TIMES"}, {"/", "QUOTIENT"},
	{"1+", "ADD1"}, {"1-", "SUB1"}, {"<", "LESSP"}, {">", "GREATERP"}, {"= == EQUAL? EQUALP STRING=", "EQUAL"},
	{"<=", "(NOT (GREATERP x y))"}, {">=", "(NOT (LESSP x y))"}, {"/= !=", "(NOT (EQUAL x y))"},
	{"MOD MODULO REM %", "REMAINDER"}, {"EQ? EQV? EQL", "EQ"}, {"NULL? ENDP EMPTY?", "NULL"}, {"ZERO?", "ZEROP"},
	{"NUMBER?", "NUMBERP"}, {"INTEGER? INTEGERP", "FIXP"}, {"NEGATIVE?", "MINUSP"}, {"LIST?", "LISTP"}, {"ATOM?", "ATOM"},
	{"PAIR? CONSP", "(NOT (ATOM x))"}, {"SYMBOL? SYMBOLP", "(AND (ATOM x) (NOT (NUMBERP x)))"}, {"ABS", "(MAX x (MINUS x))"},
	{"EVEN? EVENP", "(ZEROP (REMAINDER n 2))"}, {"ODD? ODDP", "(NOT (ZEROP (REMAINDER n 2)))"}, {"SQRT", "(EXPT x 0.5)"},
	{"TRUNCATE FLOOR", "FIX or QUOTIENT, which cut toward zero"},
	{"FIRST HEAD", "CAR"}, {"SECOND", "CADR"}, {"THIRD", "CADDR"}, {"REST TAIL", "CDR"}, {"NTH LIST-REF", "CAR, CADR, CADDR and so on"},
	{"MEMQ MEMV", "MEMBER"}, {"ASSQ ASSV", "ASSOC"}, {"SET-CAR!", "RPLACA"}, {"SET-CDR!", "RPLACD"}, {"NREVERSE", "REVERSE"},
	{"MAPC FOR-EACH DOLIST", "(MAPCAR list fn)"}, {"PUT", "(PUTPROP name value indicator)"},
	{"LET LET* LETREC", "((LAMBDA (x y) body) 1 2), or PROG with SETQ"}, {"FLET LABELS", "(LABEL name (LAMBDA ...))"},
	{"BEGIN", "PROGN"}, {"SET! SETF", "SETQ"}, {"DEFVAR DEFPARAMETER", "SETQ at top level"}, {"DEFCONSTANT", "CSETQ"},
	{"WHEN UNLESS", "COND"}, {"CASE", "SELECT"}, {"DO LOOP WHILE DOTIMES", "PROG, with a label and GO"},
	{"DEFMACRO DEFINE-SYNTAX DEFINE-MACRO", "MACRO, or DF for a FEXPR"},
	{"FUNCALL", "(fn x), since a variable may stand first in a form; or APPLY"},
	{"CALL/CC CALL-WITH-CURRENT-CONTINUATION", "CALLCC"},
	{"DISPLAY PRINC WRITE", "PRINT, or PRIN1 for an atom with no line end"}, {"FORMAT", "(PRINT (LIST ...))"}, {"NEWLINE", "TERPRI"},
}

// variables is the same for what they evaluate.
var variables = [][2]string{
	{"ELSE OTHERWISE", "T, as in (COND (test x) (T y))"}, {"#T TRUE", "T"}, {"#F FALSE", "NIL"},
	{"+", "(FUNCTION PLUS)"}, {"*", "(FUNCTION TIMES)"}, {"-", "(FUNCTION DIFFERENCE)"},
}

// Instead returns how to write what a function of a later Lisp does, or "".
func (a *Adviser) Instead(name string) string { return a.foreign(name, false) }

// foreign returns how to write what a name means in a later Lisp, or "".
func (a *Adviser) foreign(name string, variable bool) string {
	switch {
	case !a.Dialect.HasLisp15Library:
		return ""
	case strings.HasPrefix(name, `"`) || strings.HasPrefix(name, "“"):
		return `LISP 1.5 has no strings: quote a list, '(SOME WORDS), or an atom with any name, '$$"some words"`
	case strings.HasPrefix(name, "#'"):
		return "#'f is written (FUNCTION F)"
	case strings.HasPrefix(name, "`"):
		return "there is no backquote: build the list with LIST, CONS and QUOTE"
	case name == "#|":
		return "inside a list, a comment starts with ; and runs to the end of the line"
	case slices.Contains([]string{"QUIT", "EXIT", "BYE"}, name):
		return "a program ends after its last item; to leave the REPL, type :quit or Ctrl-D"
	case name == "HELP" || name == "?":
		return "for help, type :help in the REPL"
	}
	table := functions
	if variable {
		table = variables
	}
	for _, row := range table {
		if slices.Contains(strings.Fields(row[0]), name) {
			return "for " + name + ", write " + row[1]
		}
	}
	return ""
}

const lowerCase = "in an M-expression capitals are constants, so this is a comparison: write a definition in lower case, g[x] = ..."

var (
	inCapitals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Z]\w*\s*\[[A-Z\d;,\s]*\]\s*=[^=]`) })
	bareDot    = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(^|[\s(\[;,*/=])[-+]?\.\d`) })
)

func isDefinitionInCapitals(item source.Item) bool {
	return item.Syntax == source.Mexpr && inCapitals().MatchString(item.Text())
}

// habit explains an item that is written as in another language, and reports whether it was.
func (a *Adviser) habit(err *machine.Error, item source.Item) bool {
	parts, _ := core.Elements(item.Form)
	isForm := func(head string) bool { return item.Syntax == source.Forms && len(parts) > 1 && parts[0].Is(head) }
	switch {
	case !a.Dialect.HasLisp15Library:
		return false
	case isDefinitionInCapitals(item):
		err.Hint(lowerCase)
	case (item.Err != nil || !core.IsProper(item.Form) || err.Code == "") && bareDot().MatchString(item.Text()):
		err.Hint("a number starts with a digit: write 0.5, since in (A .5) the dot makes a pair")
	case isForm("LOAD") && a.Commands:
		err.Hint("to run a file, type :load FILE")
	case isForm("LOAD"):
		err.Hint("to run several files, name them all on the command line, or use the REPL's :load")
	case isForm("DEFINE") && len(parts) > 2 && parts[1].IsCons():
		err.Hint("Scheme's (define (g x) body) is written (DE G (X) body)")
	case isForm("DEFINE") && len(parts) > 2:
		err.Hint("Scheme's (define x value) is written (SETQ X value), and for a function (DE G (X) body)")
	case isForm("DEFINE") && parts[1].IsCons() && parts[1].Car().IsCons():
		err.Hint("as a form, DEFINE evaluates its argument, so quote it: (DEFINE '((G (LAMBDA (X) body))))")
	default:
		return false
	}
	return true
}
