// Package compile translates S-expressions into code for the machine.
//
// Code is a graph of instructions for a machine with an accumulator and a stack.
// It is built backwards: each form is compiled knowing where its value goes.
// The compiler never fails. A malformed form becomes an instruction that fails
// if it is reached, which is when the manual's interpreter would have noticed.
package compile

import (
	"fmt"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Op is an operation. Unless it says otherwise, its result is left in the accumulator.
type Op uint8

// The operations. Arguments are on the stack, except the last, which is in the accumulator.
const (
	Slow     Op = iota // no operation of its own: see Instr.Fast
	Move               // the accumulator itself
	Quote              // Value
	Constant           // the APVAL of Name
	Setq               // store in Var; N is 1 for a statement of a PROG, which TRACESET shows
	Test               // go to Next if true, else to Else
	Jump               // drop N from the stack and go to Next
	Return             // leave the innermost function or PROG
	Call               // call Name with N arguments
	Prog               // bind the variables of Body and go to Else; Return comes back here
	Head               // the function that the form Value names; if that is special, do the form as Else says
	Apply              // call the function that is under N arguments
	Eval               // evaluate the form Value, which was not compiled
	Function           // a FUNARG of Value
	Go                 // go to the label Value of a PROG in other code
	Leave              // return from a PROG in other code
	Fail               // raise an error: Value is (Failure . form)

	Local    // the Nth value down the stack
	SetLocal // store there
	Close    // a closure of Body over the N values on top of the stack

	// Built-in functions, done in line. Each is a Call of Name if it cannot be done quickly.
	Car
	Cdr
	Path // a chain of CARs and CDRs: the bits of Bits from the lowest, 1 for CDR, under a leading 1
	Cons
	List
	Rplaca
	Rplacd
	Add1
	Sub1
	Plus
	Difference
	Times
	Quotient
	Remainder
	Max
	Min
	Sum // PLUS of three or more
	Product

	// Built-in predicates, which branch as Test does.
	Atom
	Null
	Eq
	Equal
	Zerop
	Minusp
	Numberp
	Lessp
	Greaterp

	Resume // the machine's own: do what a built-in left for after a call
)

// Operand says where the second argument of a built-in function is. The first is then in the accumulator.
type Operand uint8

// The places of a second argument.
const (
	NoOperand Operand = iota
	InValue
	OnStack // the first is on the stack and the second in the accumulator, as for any call
	InVar
)

// Instr is an instruction: it loads Load if there is one, does Op, pushes the result if Push is set, and goes to Next.
type Instr struct {
	Fast    Op // Op, or Slow if the machine's inner loop must not attempt it; the machine sets this
	Op      Op
	Push    bool
	Operand Operand
	Lookups uint8 // how many variables it reads or sets; the machine sets this too
	Load    *vcell.Cell
	Next    *Instr
	Else    *Instr
	Var     *vcell.Cell
	Value   core.Value
	Body    *Code        // for Call, the machine keeps the callee here
	Builtin fmt.Stringer // or here, if it is written in Go

	N int32

	Name              *core.Symbol
	Code              *Code // that this instruction is part of
	Bits              uint32
	At, LoadAt, VarAt core.Pos
}

// Code is a compiled function, form or PROG.
type Code struct {
	Entry   *Instr
	Params  []*vcell.Cell // the variables it binds
	Stack   int           // how many values it may push
	Arity   int
	Private bool         // library code: its arguments stay on the stack, and it binds nothing
	Epoch   uint64       // when the machine last checked it
	Name    *core.Symbol // for backtraces; may be nil
	Source  core.Value
	Instrs  []*Instr

	labels  map[core.Value]*Instr
	read    []reading
	assumed []assumption
}

// Label returns the statement of a PROG that has the given label, or nil.
func (c *Code) Label(name core.Value) *Instr {
	if entry := c.labels[name]; entry != nil || name.IsSymbol() {
		return entry
	}
	for number, entry := range c.labels { // equal numbers need not be the same word
		if core.Eq(number, name) {
			return entry
		}
	}
	return nil
}

// Role is what the compiler needs to know of a symbol.
type Role struct {
	Builtin  string // the name of the built-in that it stands for, if it does
	Defined  bool   // it stands for a function or special form, whatever the environment
	Special  bool   // that is a FEXPR or an FSUBR that takes its arguments unevaluated
	Constant bool   // it has an APVAL
	Truth    bool   // it is T, F or *T*, and has its usual APVAL
}

// World is the state of the interpreter that code is compiled for.
type World interface {
	Role(*core.Symbol) Role
	// Binds is told of each variable that the code binds or sets.
	Binds(*core.Symbol)
	// Original returns a symbol that no program can name. If name is a built-in, it stands for that.
	Original(name string) *core.Symbol
	// True returns *T*.
	True() core.Value
}

// Code is a cache of lists that the program may change, and of what their symbols meant.
type (
	reading struct {
		cell     *core.Cell
		car, cdr core.Value
	}
	assumption struct {
		symbol *core.Symbol
		role   Role
	}
)

// Watch marks the cells that c was compiled from, so that RPLACA and RPLACD of them are noticed.
func (c *Code) Watch() {
	for _, r := range c.read {
		r.cell.Marks |= core.Watched
	}
}

// Changed reports whether the lists that c was compiled from have been altered.
func (c *Code) Changed() bool {
	for _, r := range c.read {
		if r.cell.Car != r.car || r.cell.Cdr != r.cdr {
			return true
		}
	}
	return false
}

// Outdated reports whether a symbol in c has taken on another role.
func (c *Code) Outdated(w World) bool {
	for _, a := range c.assumed {
		if w.Role(a.symbol) != a.role {
			return true
		}
	}
	return false
}
