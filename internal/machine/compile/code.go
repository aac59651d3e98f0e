// Package compile translates S-expressions that run often into code for the machine.
//
// Code is a graph of instructions for a machine with an accumulator and a stack. It is
// built from the end backwards, so that the compiler always knows where a form's value goes.
//
// The language is defined by the machine's walker, which interprets S-expressions, and
// compiled code is only a cache. So the compiler never reports an error. A form that is
// malformed or unusual becomes an Eval instruction, which asks the walker to evaluate it.
//
// Every other form gets an Eval instruction too, but the links between instructions normally
// bypass it. If the program changes the source while the code is running, HandBack removes
// the bypasses, and the walker then evaluates each form that has not yet begun.
package compile

import (
	"fmt"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Operand says where the second argument of a built-in function is. The first is then in the accumulator.
type Operand uint8

// The places of a second argument.
const (
	NoOperand Operand = iota
	InValue
	OnStack // the first is on the stack and the second in the accumulator, as for any call
	InSlot
	InVar
)

// Instr is an instruction. It loads the variable Load or Slot if it has one, does Op,
// pushes the result if Push is set, and goes to Next. Its header has its position.
type Instr struct {
	core.CodeHeader
	Fast      Op // Op, or Slow if the machine's inner loop must not attempt it; the machine sets this
	Op        Op
	Push      bool
	Elaborate bool // it has a Slot, or an Operand other than its Value; the machine sets this, to make one test of four
	Operand   Operand
	Valued    bool // it is a predicate whose value is wanted, so Next and Else are Quotes
	Statement bool // its form is a statement of a PROG
	N         int32
	Slot      int32 // how far down the stack a private variable is
	Load      *vcell.Cell
	Next      *Instr
	Else      *Instr
	Value     core.Value
	Var       *vcell.Cell
	Body      *Code // for Call, the machine keeps the callee here
	VarSlot   int32
	Bits      uint32

	Builtin       fmt.Stringer // or here, if it is written in Go
	Name          *core.Symbol
	Code          *Code       // that this instruction is part of
	Within        *Activation // if it is part of a FEXPR's call too
	Scope         *Local      // the private variables
	LoadAt, VarAt core.Pos

	next, orElse *Instr // Next and Else, with no bypass
	bypass       *Instr // for an Eval or Statements that is not needed yet: the code that does the same
}

// Code is a compiled function or form.
type Code struct {
	Entry   *Instr
	Params  []*vcell.Cell // the variables it binds
	Stack   int           // how many values it may push
	Arity   int
	Lexpr   bool         // it takes any number of arguments, so its Arity fits no call
	Private bool         // its variables are on the stack, and it is not a cache: see private.go
	Library bool         // it is part of a built-in, and so in no backtrace
	Name    *core.Symbol // for backtraces; may be nil
	Source  core.Value
	Instrs  []*Instr

	Linked uint64 // the epoch for which the machine has prepared its instructions
	Valid  uint64 // the same, if it was still right then

	labels   labels // of the PROG that Source is
	read     []reading
	assumed  []assumption
	unfolded []definition
	stepping bool // it assumes that there are no continuations: see evalSetq
}

// labels are those of a PROG. The last of equal ones wins, as in the manual's go list.
type labels struct {
	unique  map[core.Value]*Instr
	numbers []*Instr // each has its label for a Value
}

func (l *labels) add(jump *Instr) {
	switch {
	case jump.Value.IsInteger():
		l.numbers = append(l.numbers, jump)
	case l.unique == nil:
		l.unique = map[core.Value]*Instr{jump.Value: jump}
	default:
		l.unique[jump.Value] = jump
	}
}

func (l *labels) find(name core.Value) *Instr {
	for i := len(l.numbers) - 1; i >= 0 && name.IsInteger(); i-- {
		if core.Eq(l.numbers[i].Value, name) {
			return l.numbers[i]
		}
	}
	return l.unique[name]
}

// Label returns the statement that has the given label, if c is a PROG, or else nil.
func (c *Code) Label(name core.Value) *Instr { return c.labels.find(name) }
