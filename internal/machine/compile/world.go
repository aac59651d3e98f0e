// What the compiler is told about the dialect, the symbols and the machine.

package compile

import (
	"lisp15/internal/core"
	"lisp15/vcell"
)

// Syntax names a special form that is compiled in place.
type Syntax uint8

// The walker knows those up to SyntaxGo as well. The rest have definitions that it can call.
const (
	NoSyntax Syntax = iota
	SyntaxQuote
	SyntaxCond
	SyntaxIf
	SyntaxAnd
	SyntaxOr
	SyntaxFunction
	SyntaxLabel
	SyntaxSetq
	SyntaxCsetq
	SyntaxSelect
	SyntaxCatch
	SyntaxProg
	SyntaxGo

	SyntaxReturn
	SyntaxProg2
	SyntaxProgn
)

// Inline says how a call of a built-in can be compiled, if not as a call.
type Inline struct {
	Syntax  Syntax
	Op      Op
	Bits    uint32 // for Path
	Folding Folding
	// FunctionFirst says that a functional takes its function before its list.
	FunctionFirst bool
	Calls         uint8 // a bit for each argument that it only calls, in its caller's environment
}

// Role is what the compiler needs to know of a symbol.
type Role struct {
	Inline
	Defined  bool // it stands for a function or special form, whatever the environment
	Addition bool // that is one of ours
	Special  bool // that takes its arguments unevaluated
	Constant bool // it has an APVAL
	Truth    bool // it is T, F or *T*, and has its usual APVAL
}

// Rules are the ways in which a dialect differs from LISP 1.5. The zero value is LISP 1.5.
type Rules struct {
	// TruthIsT makes predicates give T, and leaves *T* without a meaning.
	TruthIsT bool
	// CondMayRunOut makes a COND with no true clause give NIL, and lets it have a clause that is NIL.
	CondMayRunOut bool
	// PrivateVariables makes COMPILE hide each variable that is neither SPECIAL nor COMMON.
	// The value of a SPECIAL variable is the CAR of its SPECIAL property, and ALIST is the a-list.
	PrivateVariables bool
	// UncheckedCalls lets compiled code be given, and give a SUBR, too many arguments or too few.
	UncheckedCalls bool
	// InterruptsAreErrors lets ERRORSET catch Ctrl-C, for programs that are themselves systems.
	InterruptsAreErrors bool
	// Margin is how many blanks begin each printed line.
	Margin int

	// ValuedConnectives makes AND and OR give the last value that they computed.
	ValuedConnectives bool
	// FreeSetq lets SETQ take many pairs, and lets SETQ and SET make a top-level variable from anywhere.
	FreeSetq bool
	// ComputedGo makes GO evaluate an argument that is a list.
	ComputedGo bool
	// FreeArguments lets a FEXPR have one variable, and lets a function call one. It also makes a LAMBDA
	// whose variable list is an atom a lexpr, which binds that atom to the number of its arguments.
	FreeArguments bool
	// PairedProperties makes a property list a list of pairs, in which the first definition of any kind counts.
	// There is no APVAL and no flag.
	PairedProperties bool
	// LetsAreBlocks leaves out of backtraces the LAMBDA expressions that were never written, such as those of LET.
	LetsAreBlocks bool
	// NilHasParts says that the dialect's CAR and CDR of NIL are NIL.
	NilHasParts bool
	// ExactEqual makes EQUAL tell any two floats apart, and a float from an integer.
	ExactEqual bool
}

// World is the state of the interpreter that code is compiled for.
type World interface {
	Rules() Rules
	Role(*core.Symbol) Role
	// Variable returns the value cell of an atom that is about to be bound or set.
	Variable(name core.Value) *vcell.Cell
	// Declaration returns the SPECIAL cell of a variable, or NIL, and whether it is COMMON.
	Declaration(*core.Symbol) (cell core.Value, common bool)
	// Original returns a symbol that no program can name. If name is a built-in, it stands for that.
	Original(name string) *core.Symbol
	// Source returns the LAMBDA expression that a function, a FEXPR or a macro has in any environment.
	// It returns NIL if there is none, or if the user is watching its calls.
	Source(*core.Symbol) core.Value
	// Fold calls a built-in function or macro, and says how many conses that took. It reports false if it fails, or takes long.
	Fold(name *core.Symbol, args []core.Value) (v core.Value, conses int, ok bool)
	// Expanded is told of each expansion of a macro that is about to be compiled.
	Expanded(form, expansion core.Value)
	// Fuel notes how many steps of unfolding have come to nothing, and returns how many more may.
	Fuel(wasted int) int
	// HasContinuations reports whether the program has made one.
	HasContinuations() bool
	// Funarg returns the atom FUNARG.
	Funarg() core.Value
	// True returns what predicates give.
	True() core.Value
}
