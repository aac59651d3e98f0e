// A run as the 7090 printed it. Column 1 is carriage control:
// blank for the next line, 0 to skip one, 1 for a new page.

package console

import (
	"context"
	"fmt"
	"io"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/sexpr"
	"lisp15/sexpr/deck"
)

const (
	printerColumns = 119
	clockLine      = "0 THE TIME ( 0/ 0  000.0) HAS COME, THE WALRUS SAID, TO TALK OF MANY THINGS .....   -LEWIS CARROLL-\n"
)

// printer gives what a program prints its carriage control, and breaks it at the edge of the paper.
type printer struct {
	paper io.Writer
	col   int
}

func (p *printer) Write(data []byte) (int, error) {
	var out []byte
	for _, b := range data {
		starts := b != '\n' && b&0xC0 != 0x80 // a character
		if starts && p.col == printerColumns {
			out, p.col = append(out, '\n'), 0
		}
		if starts && p.col == 0 {
			out = append(out, ' ')
		}
		out = append(out, b)
		if starts {
			p.col++
		} else if b == '\n' {
			p.col = 0
		}
	}
	_, err := p.paper.Write(out)
	return len(data), err
}

// listing is the session.Observer for --listing.
type listing struct {
	console *Console
	printer printer
}

// control prints lines that bring their own carriage control.
func (l *listing) control(lines string) {
	l.console.print(lines)
}

func (l *listing) Packet(p deck.Packet) {
	for _, card := range p.Monitor {
		if text := strings.TrimRight(card.Text, " "); text != "" {
			l.control("0     " + strings.ToUpper(text) + "\n")
		}
	}
	if p.Direction != "FIN" {
		l.control(clockLine + "0EVALQUOTE OPERATOR AS OF 1 MARCH 1961.    INPUT LISTS NOW BEING READ.\n" + clockLine)
	}
}

func (l *listing) EndPacket() { l.control(clockLine + "1END OF EVALQUOTE OPERATOR\n") }

func (l *listing) Item(item source.Item) bool {
	observer{console: l.console}.Item(item)
	if item.Err != nil {
		return false
	}
	fn, args := l.console.machine.Heap().Intern("EVAL"), core.List(item.Form, core.Nil)
	if item.Syntax == source.Doublets {
		fn, args = item.Form.Car(), item.Form.Cdr()
	}
	l.control("0\n0\n0\n0 FUNCTION   EVALQUOTE   HAS BEEN ENTERED, ARGUMENTS..\n")
	fmt.Fprintf(&l.printer, "%s\n%s\n\n", sexpr.String(fn, 1<<30), sexpr.String(args, 1<<30))
	return true
}

func (l *listing) Value(ctx context.Context, v core.Value) *machine.Error {
	l.control("0END OF EVALQUOTE, VALUE IS ..\n")
	return l.console.machine.Show(ctx, v)
}

func (l *listing) Error(err *machine.Error) {
	letters := strings.TrimRight(err.Code, "0123456789")
	l.control(fmt.Sprintf("0*** ERROR NUMBER *%-2s %1s* INDEX 4 =   00000 OCTAL. ***\n", letters, err.Code[len(letters):]))
	names := "NIL"
	if len(err.Backtrace) > 0 {
		names = ""
		for _, call := range err.Backtrace {
			names += " " + call.Function
		}
		names = "(" + names[1:] + ")"
	}
	fmt.Fprintf(&l.printer, "%s\n%s\n\n", strings.ToUpper(err.Message), names)
	observer{console: l.console}.Error(err)
}
