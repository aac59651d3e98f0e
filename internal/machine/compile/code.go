// Package compile translates S-expressions that run often into code for the machine.
//
// Code is a graph of instructions for a machine with an accumulator and a stack. It is
// built from the end backwards, so that the compiler always knows where a form's value goes.
//
// The language is defined by the machine's walker, which interprets S-expressions, and
// compiled code is only a cache, except in private.go. So the compiler never reports an error. A form that is
// malformed or unusual becomes an Eval instruction, which asks the walker to evaluate it.
//
// Every other list in the source gets an Eval instruction too, but the links between instructions normally
// bypass it. If the program changes the source while the code is running, HandBack removes
// the bypasses, and the walker then evaluates each form that has not yet begun.
//
// Read the files in this order.
//
//	code.go, op.go, disassemble.go     instructions, what each operation does, and how to print them
//	world.go, assumptions.go           what the compiler is told, and what happens when that changes
//	compile.go                         forms, variables and calls
//	primitive.go, special.go, prog.go  built-ins that are done in line, the special forms, and PROG
//	private.go                         code that keeps its variables on the stack
//	unfold.go                          macros and FEXPRs; it begins with an example, which leads to the other files
package compile

import (
	"fmt"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Operand says where an inLine operation of two arguments finds its second argument.
type Operand uint8

// The places of a second argument. Except with OnStack, the first argument is in the accumulator.
const (
	NoOperand Operand = iota // the operation has no such argument
	InValue                  // the argument is the constant Instr.Value
	OnStack                  // the first argument is on the stack and the second is in the accumulator, as for any call
	InSlot                   // the argument is the private variable at Instr.VarSlot
	InVar                    // the argument is the variable Instr.Var
)

// Instr is an instruction. The machine does an instruction in four parts:
//
//  1. It loads the accumulator from the variable Load or Slot, if the instruction has one.
//  2. It does Op. The table ops says which other fields each operation reads.
//  3. It pushes the accumulator, if Push is set.
//  4. It goes to Next, or to Else if a predicate is false.
//
// The header has the position of the form in the source. The fields that the inner loop reads most come first.
type Instr struct {
	core.CodeHeader
	// Fast is the case that the inner loop takes. The machine sets it in each epoch: usually to Op,
	// sometimes to a quicker operation, and to Slow if the inner loop must leave the instruction to step.
	Fast Op
	Op   Op
	Push bool
	// Elaborate says that the instruction has a Slot, or an Operand that is not in Value.
	// The machine sets it, so that the inner loop can rule out all those cases with one test.
	Elaborate bool
	Operand   Operand
	Valued    bool // the instruction is a predicate whose value is wanted, so Next and Else are Quotes
	Statement bool // the form is a statement of a PROG
	N         int32
	Slot      int32 // how far down the stack the private variable to load is: 1 for the top, and 0 for none
	Load      *vcell.Cell
	Next      *Instr
	Else      *Instr
	Value     core.Value
	Var       *vcell.Cell
	Body      *Code  // for a Call, the machine keeps the callee's code here
	VarSlot   int32  // like Slot, for the Operand InSlot
	Bits      uint32 // for a Path: see PathBits

	Builtin       fmt.Stringer // the machine keeps the callee here, if the callee is written in Go
	Name          *core.Symbol
	Code          *Code       // the code that the instruction is part of
	Within        *Activation // the innermost unfolded call that the instruction is part of, or nil
	Scope         *Local      // the private variables that are in scope, the innermost first
	LoadAt, VarAt core.Pos    // where Load and Var were written, for errors

	next, orElse *Instr // what Next and Else become when the code is handed back
	bypass       *Instr // for an Eval or a Statements that is not needed yet, the compiled code that does the same
}

// Code is a compiled function or form.
type Code struct {
	Entry   *Instr
	Params  []*vcell.Cell // the variables that a call binds on the a-list
	Stack   int           // the most values that the code may push
	Arity   int
	Lexpr   bool         // the function takes any number of arguments, and its Arity fits no call
	Private bool         // the variables are on the stack, and the code is not a cache: see private.go
	Library bool         // the code is part of a built-in, so backtraces leave it out
	Name    *core.Symbol // the name to show in backtraces, or nil
	Source  core.Value
	Instrs  []*Instr // all the instructions, in no useful order

	Linked uint64 // the latest epoch in which the machine linked the instructions
	Valid  uint64 // the latest epoch in which the machine found that the code was still right

	labels labels // the labels of Source, if Source is a PROG

	// The code is right only while these assumptions hold: see assumptions.go.
	read            []reading
	assumed         []assumption
	unfolded        []definition
	noContinuations bool // the program has made no continuation: see evalSetq
}

// labels maps the labels of a PROG to their Jump instructions.
// If two labels are equal then the last wins, as in the manual's go list.
type labels struct {
	unique  map[core.Value]*Instr
	numbers []*Instr // equal integers may be different words, so these are searched by the Value of each Jump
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
	if !name.IsInteger() {
		return l.unique[name]
	}
	for i := len(l.numbers) - 1; i >= 0; i-- {
		if core.Eq(l.numbers[i].Value, name) {
			return l.numbers[i]
		}
	}
	return nil
}

// Label returns the instruction at a label of the PROG that c was compiled from.
// It returns nil if c is not a PROG, or has no such label.
func (c *Code) Label(name core.Value) *Instr { return c.labels.find(name) }
