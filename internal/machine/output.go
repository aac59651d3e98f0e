// Reading and printing S-expressions.

package machine

import (
	"bufio"
	"context"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/text"
	"lisp15/sexpr"
)

type output struct {
	*bufio.Writer
	midLine bool
	err     error
}

func inputOutput() chapter {
	printLine := func(m *Machine, x Value) Value {
		m.printLine(x)
		return x
	}
	return chapter{manual: []subr{
		nullary("READ", (*Machine).read),
		unary("PRINT", printLine),
		unary("PUNCH", printLine),
		unary("PRIN1", func(m *Machine, x Value) Value {
			if x.IsCons() {
				panic(errorf("P1", "PRIN1 was asked to print %s, which is not an atom", brief(x)))
			}
			m.print(x)
			return x
		}),
		nullary("TERPRI", func(m *Machine) Value {
			m.write("\n")
			return core.Nil
		}),
	}}
}

func (m *Machine) write(s string) {
	if s != "" {
		_, m.out.err = m.out.WriteString(s)
		m.out.midLine = !strings.HasSuffix(s, "\n")
	}
}

// Flush writes out what has been printed.
func (m *Machine) Flush() { m.out.err = m.out.Flush() }

// OutputError returns why printing has failed, if it has.
func (m *Machine) OutputError() error { return m.out.err }

// EndLine ends a line that PRIN1 has left open.
func (m *Machine) EndLine() {
	if m.out.midLine {
		m.write("\n")
	}
}

func (m *Machine) print(x Value) {
	sexpr.Printer{Atom: m.atomText, Emit: func(s string) bool {
		m.write(s)
		m.spend(1 + len(s)/8)
		return true
	}}.Print(x)
}

func (m *Machine) atomText(atom Value) string {
	if atom.Kind() == core.KindBignum && atom.Big().BitLen() > slowBits {
		return patiently(m, atom.Big().String)
	}
	return sexpr.Text(atom)
}

func (m *Machine) printLine(x Value) {
	m.print(m.settle(x))
	m.write("\n")
}

// Show prints v on a line of its own, between items. It can be interrupted, since v may be vast.
func (m *Machine) Show(ctx context.Context, v Value) (err *Error) {
	if v, err = m.Settle(ctx, v); err != nil {
		return err
	}
	defer m.watch(ctx)()
	defer func() {
		switch trouble := recover().(type) {
		case nil:
		case stopAll:
			err = trouble.err
		case *Error:
			err = trouble
		default:
			panic(trouble)
		}
		m.EndLine()
	}()
	m.EndLine()
	m.print(v)
	m.write("\n")
	return nil
}

// SetInput says where READ, STARTREAD and ADVANCE read, and returns where they did.
func (m *Machine) SetInput(input *text.Scanner) (old *text.Scanner) {
	old, m.cards = m.cards.input, cards{input: input, buffer: m.cards.buffer}
	return old
}

func (m *Machine) read() Value {
	m.Flush()
	v, err := (&sexpr.Reader{Scanner: m.cards.input, Heap: m.heap}).Read()
	if m.poll(); err != nil {
		failure := errorf(err.Code, "READ: %s", err.Message)
		if len(err.Notes) > 0 {
			failure.Notes = append([]string{"at " + err.Pos.String() + ":"}, err.Notes...)
		}
		panic(failure)
	}
	return v
}
