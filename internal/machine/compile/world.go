// What the compiler is told about the dialect, the symbols and the machine.

package compile

import (
	"lisp15/internal/core"
	"lisp15/vcell"
)

// Syntax names a special form that is compiled in place.
type Syntax uint8

// To the walker, RETURN, PROG2 and PROGN are ordinary functions. It evaluates the other forms itself.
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

// Inline says what the compiler may do with a call of a built-in, other than compile it as a call.
type Inline struct {
	Syntax  Syntax
	Op      Op     // the operation that does the built-in in line, or Slow if there is none
	Bits    uint32 // for the operation Path: see PathBits
	Folding Folding
	// FunctionFirst says that a functional takes its function before its list.
	FunctionFirst bool
	// Calls has a bit for each argument that the built-in does nothing with but call, in its caller's environment.
	Calls uint8
}

// Role is what the compiler needs to know of a symbol. A FEXPR is Special and Defined. A macro is Special but not Defined.
type Role struct {
	Inline
	Defined  bool // the symbol names a function or a special form, whatever the environment
	Addition bool // the definition is one of our additions to the manual, which a variable can hide
	Special  bool // a call of the symbol does not evaluate its arguments
	Constant bool // the symbol has an APVAL
	Truth    bool // the symbol is T, F or *T*, and has its usual APVAL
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
	// Original returns a symbol that no program can name, and so none can redefine.
	// If name is the name of a built-in, the symbol stands for that built-in.
	Original(name string) *core.Symbol
	// Source returns the LAMBDA expression that a function, a FEXPR or a macro has in any environment.
	// It returns NIL if there is none, or if the user is watching its calls.
	Source(*core.Symbol) core.Value
	// Fold calls a built-in function or macro, and says how many conses the call made.
	// It reports false if the call fails, or takes too long.
	Fold(name *core.Symbol, args []core.Value) (v core.Value, conses int, ok bool)
	// Expanded is told of each expansion of a macro that is about to be compiled.
	Expanded(form, expansion core.Value)
	// Fuel is told how many steps a refused unfolding has wasted, and returns how many more steps may be tried.
	Fuel(wasted int) int
	// HasContinuations reports whether the program has ever made a continuation.
	HasContinuations() bool
	// Funarg returns the atom FUNARG.
	Funarg() core.Value
	// True returns what predicates give.
	True() core.Value
}
