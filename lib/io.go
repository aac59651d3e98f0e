// Reading and printing S-expressions.

package lib

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/sexpr"
)

func inputOutput() chapter {
	printLine := func(c *call, x value) value {
		c.Print(c.Settle(x))
		c.Output().Print("\n")
		return x
	}
	return chapter{name: "io", manual: []*builtin{
		machine.Nullary("READ", func(c *call) value { return Read(c, c.Input()) }),
		machine.Unary("PRINT", printLine),
		machine.Unary("PUNCH", printLine),
		machine.Unary("PRIN1", func(c *call, x value) value {
			if x.IsCons() {
				panic(machine.Errorf("P1", "PRIN1 was asked to print %s, which is not an atom", machine.Brief(x)))
			}
			c.Print(x)
			return x
		}),
		machine.Nullary("TERPRI", func(c *call) value {
			c.Output().Print("\n")
			return core.Nil
		}),
	}}
}

// Read is READ from the given input.
func Read(c *machine.Call, input *text.Scanner) (v core.Value) {
	var err *text.Error
	var atEnd bool
	c.Reading(input, func() {
		reader := &sexpr.Reader{Scanner: input, Heap: c.Heap()}
		atEnd = reader.SkipSpace() == text.EOF
		v, err = reader.Read()
	})
	if err != nil {
		failure := machine.Errorf(err.Code, "READ: %s", err.Message)
		failure.EndsLoop = atEnd
		if len(err.Notes) > 0 {
			failure.Notes = append([]text.Note{{Text: "at " + err.Pos.String() + ":"}}, err.Notes...)
		}
		panic(failure)
	}
	return v
}
