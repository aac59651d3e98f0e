// Printing compiled code.

package compile

import (
	"fmt"
	"strings"

	"lisp15/internal/core"
	"lisp15/sexpr"
)

// listedWidth is about how many characters a listing shows of one S-expression.
const listedWidth = 40

// Disassemble returns a listing of the instructions that can be reached from the start of c.
//
// Each line is one instruction, and its parts are in the order that the machine does them:
//
//	3  load X; Cons 'A; push; goto 7  (in F)
//
// This instruction loads the variable X, conses it onto the constant A, pushes the result, and goes to line 7.
// It came from an unfolded call of F. "else 5" gives the line of Else, and "slot 2" is the second value
// down the stack. "stack" stands for the Operand OnStack. The code of a closure is indented under its Close.
func (c *Code) Disassemble() string {
	if c.HandedBack() {
		return "handed back to the walker\n"
	}
	return disassembleFrom(c.Entry)
}

func disassembleFrom(entry *Instr) string {
	var listing strings.Builder
	order, lineOf := layOut(entry)
	for line, in := range order {
		parts := in.describe()
		if in.Else != nil {
			parts = append(parts, fmt.Sprint("else ", lineOf[in.Else]))
		}
		if in.Next != nil && lineOf[in.Next] != line+1 {
			parts = append(parts, fmt.Sprint("goto ", lineOf[in.Next]))
		}
		fmt.Fprintf(&listing, "%2d  %s", line, strings.Join(parts, "; "))
		if name := in.unfoldedFrom(); name != nil {
			fmt.Fprintf(&listing, "  (in %s)", name.Name)
		}
		listing.WriteString("\n")
		if in.Op == Close {
			for inner := range strings.Lines(in.Body.Disassemble()) {
				listing.WriteString("    " + inner)
			}
		}
	}
	return listing.String()
}

// layOut numbers the instructions that can be reached from entry. Where it can, it puts an instruction's Next on the next line.
func layOut(entry *Instr) (order []*Instr, lineOf map[*Instr]int) {
	lineOf = map[*Instr]int{}
	todo := []*Instr{entry}
	for len(todo) > 0 {
		in := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if _, placed := lineOf[in]; placed || in == nil {
			continue
		}
		lineOf[in] = len(order)
		order = append(order, in)
		todo = append(todo, in.Else, in.Next)
	}
	return order, lineOf
}

// describe returns the parts of the line for in, apart from where it goes next.
func (in *Instr) describe() (parts []string) {
	if in.Load != nil {
		parts = append(parts, "load "+in.Load.Symbol().Name)
	} else if in.Slot != 0 {
		parts = append(parts, fmt.Sprint("load slot ", in.Slot))
	}
	words := append([]string{in.Op.String()}, in.describeFields()...)
	switch in.Operand {
	case InValue:
		words = append(words, "'"+listed(in.Value))
	case OnStack:
		words = append(words, "stack")
	case InSlot:
		words = append(words, fmt.Sprint("slot ", in.VarSlot))
	case InVar:
		words = append(words, in.Var.Symbol().Name)
	}
	parts = append(parts, strings.Join(words, " "))
	if in.Push {
		parts = append(parts, "push")
	}
	return parts
}

// describeFields returns a word for each field that the table ops says in uses.
func (in *Instr) describeFields() (words []string) {
	uses := func(f fields) bool { return ops[in.Op].uses&f != 0 }
	switch {
	case uses(usesName) && in.Name != nil:
		words = append(words, in.Name.Name)
	case uses(usesVar) && in.Var != nil:
		words = append(words, in.Var.Symbol().Name)
	case uses(usesValue):
		words = append(words, listed(in.Value))
	case uses(usesCar):
		words = append(words, listed(in.Value.Car()))
	case uses(usesCdr):
		words = append(words, listed(in.Value.Cdr()))
	case uses(usesBits):
		words = append(words, pathLetters(in.Bits))
	}
	if uses(usesN) {
		words = append(words, fmt.Sprint(in.N))
	}
	if uses(usesBody) {
		for _, param := range in.Body.Params {
			words = append(words, param.Symbol().Name)
		}
	}
	return words
}

// unfoldedFrom returns the name of the innermost unfolded call that in is part of, or nil.
func (in *Instr) unfoldedFrom() *core.Symbol {
	for call := in.Within; call != nil; call = call.Caller {
		if call.Name != nil {
			return call.Name
		}
	}
	return nil
}

// pathLetters is the inverse of PathBits.
func pathLetters(bits uint32) (path string) {
	for ; bits > 1; bits >>= 1 {
		path = string("AD"[bits&1]) + path
	}
	return path
}

func listed(v core.Value) string { return sexpr.String(v, listedWidth) }
