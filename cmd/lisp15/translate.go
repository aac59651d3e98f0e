// --translate: a program in the other notation.

package main

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/source"
	"lisp15/internal/text"
	"lisp15/sexpr"
	"lisp15/sexpr/deck"
	"lisp15/sexpr/mexpr"
)

// translatedWidth keeps a translated deck off columns 72 to 80.
const translatedWidth = 71

// translator knows what names a program would define, without running it.
type translator struct {
	*machine.Machine
	functions, special, variables map[*core.Symbol]bool
}

// piece is an item, or a card to be copied.
type piece struct {
	source.Item
	card string
}

func translate(c *config, programs []program, stdout, stderr io.Writer) (status int) {
	t := translator{machine.New(c.Options), map[*core.Symbol]bool{}, map[*core.Symbol]bool{}, map[*core.Symbol]bool{}}
	var pieces []piece
	for _, p := range programs {
		pieces = append(pieces, t.read(p, c.syntax)...)
	}
	out := bufio.NewWriter(stdout)
	for _, p := range pieces {
		switch {
		case p.Err != nil:
			out.Flush()
			fmt.Fprint(stderr, session.Describe(session.SyntaxError(p.Err)))
			status = failed
		case p.At == 0:
			fmt.Fprintln(out, p.card)
		case c.translate == "mexpr":
			fmt.Fprintln(out, spaced(mexpr.Format(t.asForm(p.Item), translatedWidth, source.FunctionNames(t.Heap(), &t))))
		case p.Syntax == source.Doublets:
			fn := sexpr.Pretty(p.Form.Car(), 0, translatedWidth, sexpr.Spell)
			fmt.Fprintln(out, spaced(fn+" "+sexpr.Pretty(p.Form.Cdr(), min(len(fn)+1, 10), translatedWidth, sexpr.Spell)))
		default:
			fmt.Fprintln(out, spaced(sexpr.Pretty(p.Form, 0, translatedWidth, sexpr.Spell)))
		}
	}
	if err := out.Flush(); err != nil {
		complain(err)
		return failed
	}
	return status
}

// spaced sets an item of several lines off from the next.
func spaced(item string) string {
	if slices.Contains([]byte(item), '\n') {
		return item + "\n"
	}
	return item
}

func (t *translator) read(p program, syntax source.Syntax) (pieces []piece) {
	copyCards := func(cards ...text.Line) {
		for _, card := range cards {
			pieces = append(pieces, piece{card: card.Text})
		}
	}
	packets := session.Packets(p.lines, syntax)
	isDeck := packets != nil
	if !isDeck {
		packets = []deck.Packet{{Program: deck.Trim(p.lines, false)}}
	}
	for _, packet := range packets {
		copyCards(packet.Monitor...)
		r := source.NewReader(text.NewScanner(p.name, packet.Program), t.Heap(), t)
		for r.Syntax, r.InDeck = syntax, isDeck; r.More(); {
			item := r.Next()
			if pieces = append(pieces, piece{Item: item}); item.Err == nil {
				t.note(t.asForm(item))
			}
		}
		if isDeck && packet.Direction != "FIN" {
			copyCards(text.Line{Text: "STOP)))   )))"})
			copyCards(packet.Data...)
		}
	}
	return pieces
}

func (t *translator) IsFunction(s *core.Symbol) bool {
	return t.functions[s] || t.Machine.IsFunction(s)
}

func (t *translator) HasValue(s *core.Symbol) bool { return t.variables[s] || t.Machine.HasValue(s) }

// asForm returns the form that does what an item does.
func (t *translator) asForm(item source.Item) core.Value {
	if item.Syntax != source.Doublets {
		return item.Form
	}
	fn := item.Form.Car()
	if fn.IsSymbol() && (t.special[fn.Symbol()] || !t.functions[fn.Symbol()] && t.IsSpecialForm(fn.Symbol())) {
		return item.Form
	}
	args, _ := core.Elements(item.Form.Cdr())
	for i, arg := range args {
		if !arg.IsNil() && !arg.IsNumber() {
			args[i] = core.List(t.Heap().Intern("QUOTE"), arg)
		}
	}
	return core.Cons(fn, core.List(args...))
}

// note learns the names that a top-level form defines.
func (t *translator) note(form core.Value) {
	parts, _ := core.Elements(form)
	if len(parts) < 2 {
		return
	}
	for i, part := range parts {
		if quoted, _ := core.Elements(part); len(quoted) == 2 && quoted[0].Is("QUOTE") {
			parts[i] = quoted[1]
		}
	}
	head, indicator, names := parts[0], parts[len(parts)-1], parts[1:2]
	if head.Is("DEFINE") || head.Is("DEFLIST") || head.Is("ARRAY") {
		names, _ = core.Elements(parts[1])
	}
	for _, name := range names {
		if name.IsCons() {
			name = name.Car()
		}
		switch properties := head.Is("DEFLIST") || head.Is("DEFPROP"); {
		case !name.IsSymbol():
		case head.Is("DF") || properties && indicator.Is("FEXPR"):
			t.functions[name.Symbol()], t.special[name.Symbol()] = true, true
		case head.Is("DE") || head.Is("DEFINE") || head.Is("ARRAY") || properties && indicator.Is("EXPR"):
			t.functions[name.Symbol()], t.special[name.Symbol()] = true, false
		case slices.ContainsFunc([]string{"SET", "SETQ", "CSET", "CSETQ"}, head.Is):
			t.variables[name.Symbol()] = true
		}
	}
}
