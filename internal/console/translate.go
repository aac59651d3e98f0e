// Translating a program to the other notation, without running it.
//
// What text means depends on the text around it. So the translation is read back, and
// an item that would not be the same is written again in a plainer way.

package console

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/sexpr"
	"lisp15/sexpr/mexpr"
)

// piece is an item, or a card to be copied.
type piece struct {
	source.Item
	card string
	form core.Value // that does what the item does, or UNBOUND if only running it would tell
	// define is a DEFINE to write in place of a DE, since only that has an M-expression. Otherwise it is NIL.
	define core.Value

	ways []string // of writing it, the best first
}

// Translate returns files as one text in M-expressions, or else in S-expressions, and the errors that it met.
func Translate(ctx context.Context, o session.Options, files []session.File, toMexpr bool) (translation string, errs []*machine.Error) {
	s := session.New(o)
	var pieces []piece
	names := newForecast(s)
	for _, f := range files {
		s.Recognize(f.Lines, names)
		if !s.Dialect().HasMexprs {
			return "", []*machine.Error{{Pos: core.Position{File: f.Name}, Message: "the dialect " + s.Dialect().Name + " has only one notation, and so cannot be translated"}}
		}
		pieces, errs = names.read(ctx, f, s.Syntax(), pieces, errs)
	}
	for i := range pieces {
		pieces[i].define = names.asDefine(pieces[i].form)
		pieces[i].ways = names.ways(pieces[i], toMexpr && !s.Dialect().IsOneStream)
	}
	for {
		var b strings.Builder
		for _, p := range pieces {
			b.WriteString(p.ways[0] + "\n")
			if strings.Contains(p.ways[0], "\n") { // set it off from the next
				b.WriteString("\n")
			}
		}
		again, _ := newForecast(s).read(ctx, session.File{Lines: text.Lines(b.String(), 1)}, source.Auto, nil, nil)
		switch changed, stuck := simplify(pieces, again); {
		case stuck != nil:
			err := machine.Errorf("", "in one translated file this item would not mean the same")
			err.Pos = s.Machine.Heap().Unpack(stuck.At)
			return b.String(), append(errs, err)
		case !changed:
			return b.String(), errs
		}
	}
}

// simplify takes the next way for each item that was not read again as it should be. It returns one that has no next.
func simplify(pieces, again []piece) (changed bool, stuck *piece) {
	isCard := func(p piece) bool { return p.At == 0 }
	again = slices.DeleteFunc(again, isCard)
	inStep := len(again) == len(slices.DeleteFunc(slices.Clone(pieces), isCard))
	for i := range pieces {
		p := &pieces[i]
		switch {
		case isCard(*p):
			continue
		case len(again) > 0 && p.means(again[0]):
			again = again[1:]
			continue
		case len(p.ways) == 1 && !changed:
			return false, p
		case len(p.ways) > 1:
			p.ways, changed = p.ways[1:], true
		}
		if !inStep {
			break
		}
		again = again[1:]
	}
	return changed, nil
}

func (p *piece) means(read piece) bool {
	form := p.form
	if read.Syntax == source.Doublets {
		form = p.Form
	} else if p.define.IsCons() && flat(p.define) == flat(read.Form) {
		return true
	}
	return (read.Syntax != source.Doublets || p.Syntax == source.Doublets) && form != core.Unbound() && flat(form) == flat(read.Form)
}

func flat(v core.Value) string {
	var b strings.Builder
	sexpr.Printer{Atom: sexpr.Spell, Emit: func(s string) bool {
		b.WriteString(s)
		return true
	}}.Print(v)
	return b.String()
}

// read appends the pieces of a file and its errors.
func (f *forecast) read(ctx context.Context, file session.File, syntax source.Syntax, pieces []piece, errs []*machine.Error) ([]piece, []*machine.Error) {
	copyCards := func(cards ...text.Line) {
		for _, card := range cards {
			pieces = append(pieces, piece{card: card.Text})
		}
	}
	for packet, r := range f.packets(file, syntax) {
		copyCards(packet.Monitor...)
		for item, err := range f.session.Items(ctx, r) {
			if err != nil {
				errs = append(errs, err)
			} else {
				pieces = append(pieces, piece{Item: item, form: f.note(item)})
			}
		}
		if r.InDeck && packet.Direction != "FIN" {
			copyCards(text.Line{Text: "STOP)))   )))"})
		}
		copyCards(packet.Data...)
	}
	return pieces, errs
}

// ways returns the ways of writing p, from the most readable to the surest.
func (f *forecast) ways(p piece, toMexpr bool) (ways []string) {
	pretty := func(v core.Value, col int) string {
		return sexpr.Pretty(v, col, source.Width, sexpr.Spell, shapes.Standard())
	}
	if p.At == 0 {
		return []string{p.card}
	}
	if form := cmp.Or(p.define, p.form); toMexpr && form != core.Unbound() && !f.isDefiner(form) {
		ways = append(ways, mexpr.Format(form, source.Width, f.mayBeFunction))
	}
	if p.Syntax == source.Doublets {
		fn := pretty(p.Form.Car(), 0)
		ways = append(ways, fn+" "+pretty(p.Form.Cdr(), min(len(fn)+1, 10)))
	} else {
		ways = append(ways, pretty(p.Form, 0))
	}
	if p.form != core.Unbound() {
		ways = append(ways, "{"+pretty(p.form, 1)+"}")
	}
	return ways
}

// isDefiner reports whether form is a DE or one of its kin. Its list of variables would look like a call in an M-expression.
func (f *forecast) isDefiner(form core.Value) bool {
	if !f.session.Shapes().Of(form).DefinesFunction() {
		return false
	}
	special, own := f.special[form.Car().Symbol()]
	return special || !own
}

// asDefine returns the DEFINE that defines what form does, if form is the built-in DE or DEFUN. Otherwise it returns NIL.
func (f *forecast) asDefine(form core.Value) core.Value {
	parts, proper := core.Elements(form)
	if !proper || len(parts) < 4 || !f.session.Shapes().Of(form).Has(shapes.Name) || !parts[1].IsSymbol() {
		return core.Nil
	}
	// DE also removes a FEXPR of the same name, and DEFINE does not.
	if f.ever[parts[0].Symbol().Name] || f.ever["DEFINE"] || f.ever["QUOTE"] || f.fexprs[parts[1].Symbol()] {
		return core.Nil
	}
	word := f.machine.Heap().Intern
	definition := core.List(parts[1], core.Cons(word("LAMBDA"), form.Cdr().Cdr()))
	return core.List(word("DEFINE"), core.List(word("QUOTE"), core.List(definition)))
}
