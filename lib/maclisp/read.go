// The reader. It has its own stack, and so can stop for a macro character's function and go on with its value.

package maclisp

import (
	"cmp"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// waiting says what is to be done with the next object.
type waiting uint8

const (
	forElement waiting = iota
	forTail            // after a dot
	forClose           // after that
	forQuote
	forFunction
	forBackquote
	forComma // and the two after it, as in system.commas
	_
	_
	forEval
	forFeature
	forAbsence // of a feature
	forKeeping
	forSkipping
)

// frame is a list that is open, or a prefix such as a quote.
type frame struct {
	waiting
	at         text.Place
	head       value
	last       *core.Cell
	base       int
	backquotes int // how many have no comma yet
	skipping   bool
}

type reader struct {
	*system
	request
	table *readtable
	open  []frame // the first stands for the whole object

	calling  value // the function whose value it needs next, or NIL
	splicing bool
	calledAt text.Place

	done   bool
	object value
	err    *text.Error // the first; the object is read to its end all the same, so that its rest is not taken for another
}

func (*reader) String() string { return "#READER" }

// Hold implements core.Holder.
func (r *reader) Hold(t *core.Tracer) {
	for _, f := range r.open {
		t.Add(f.head)
	}
	t.Bytes += 64 * int64(len(r.open))
}

func (s *system) newReader(asked request) *reader {
	r := &reader{system: s, request: asked, open: []frame{{base: cmp.Or(asked.in.base, s.radix(s.ibase)), backquotes: asked.in.backquotes}}}
	r.in.backquotes = 0
	return r
}

func (r *reader) top() *frame { return &r.open[len(r.open)-1] }

func (r *reader) push(w waiting, at text.Place) *frame {
	outer := r.top()
	r.open = append(r.open, frame{waiting: w, at: at, base: outer.base, backquotes: outer.backquotes, skipping: outer.skipping})
	r.heap.Allocated += 64
	return r.top()
}

func (r *reader) fail(at text.Place, code, message string) {
	if r.err == nil && !r.top().skipping {
		r.err = r.in.scanner.Fail(at, code, message)
	}
}

// runOut is fail for input that ends too soon, which is an error even in what is being skipped.
func (r *reader) runOut(at text.Place, message string) {
	if r.err == nil {
		r.err = r.in.scanner.RunOut(at, message)
	}
}

// run reads until it is done, or is calling, or has met the end of the file.
func (r *reader) run() {
	r.table = r.tableFor(r.in)
	for !r.done && r.calling.IsNil() {
		char := r.in.peek()
		at := r.in.scanner.Place
		if char == text.EOF {
			if len(r.open) > 1 {
				r.runOut(r.open[1].at, "the input ends inside the expression that starts here")
			}
			r.done = r.err != nil
			return
		}
		switch s := r.table.of(char); {
		case s.is(macroChar):
			r.in.next()
			r.macro(s, at)
		case s.is(slash) || !s.is(terminator):
			r.token("", at)
		default:
			r.in.next()
			r.delimiter(s, at)
		}
	}
}

func (r *reader) delimiter(s syntax, at text.Place) {
	switch f := r.top(); {
	case s.is(opening):
		r.push(forElement, at)
	case s.is(closing):
		r.close(at)
		for s.is(alternate) && len(r.open) > 1 { // a super-parenthesis
			r.close(at)
		}
	case s.is(single):
		r.deliver(r.heap.Intern(string(s.chtran)), at)
	case s.is(point) && isDigit(r.in.peek()):
		r.token(".", at)
	case s.is(dot) && f.waiting == forElement && f.last != nil:
		f.waiting = forTail
	case s.is(dot):
		r.fail(at, "R2", "this dot is out of place: write /. for a name with a dot in it")
		r.done = len(r.open) == 1
	}
}

func (r *reader) close(at text.Place) {
	for len(r.open) > 1 && r.top().waiting > forClose {
		r.fail(r.top().at, "R1", "nothing comes between this and the )")
		r.deliver(core.Nil, at)
	}
	if f := *r.top(); len(r.open) > 1 { // any other is ignored
		if f.waiting == forTail {
			r.fail(at, "R2", "nothing comes between the dot and this )")
		}
		r.open = r.open[:len(r.open)-1]
		r.deliver(r.placed(f.head, f.at), f.at)
	}
}

// placed gives a new list the position where it was written.
func (r *reader) placed(list value, at text.Place) value {
	if list.IsCons() && r.in.scanner.File != "" {
		list.Cell().Pos = r.heap.Pack(r.in.scanner.Position(at))
	}
	return list
}

// deliver gives v to whatever is waiting for an object.
func (r *reader) deliver(v value, at text.Place) {
	for len(r.open) > 1 {
		f := r.top()
		switch f.waiting {
		case forElement:
			cell := r.placed(r.heap.Cons(v, core.Nil), at)
			if f.last == nil {
				f.head = cell
			} else {
				f.last.Cdr = cell
			}
			f.last = cell.Cell()
			return
		case forTail:
			f.last.Cdr, f.waiting = v, forClose
			return
		case forClose:
			r.fail(at, "R2", "only one expression may follow a dot: write /. for a name with a dot in it")
			return
		case forFeature, forAbsence:
			if r.hasFeature(v, 0) == (f.waiting == forFeature) {
				f.waiting = forKeeping
			} else {
				f.waiting, f.skipping = forSkipping, true
			}
			return
		}
		r.open, at = r.open[:len(r.open)-1], f.at
		switch f.waiting {
		case forSkipping:
			return
		case forEval:
			if !f.skipping {
				r.calling, r.splicing, r.calledAt = r.form("LAMBDA", core.Nil, v), false, at
				return
			}
		case forQuote:
			v = r.placed(r.quote(v), at)
		case forFunction:
			v = r.placed(r.form("FUNCTION", v), at)
		case forBackquote:
			v = r.backquote(v, at)
		case forComma, forComma + 1, forComma + 2:
			v = r.heap.Cons(r.commas[f.waiting-forComma], v)
		}
	}
	r.done, r.object = true, v
}

// resume takes the value of the function that r was calling.
func (r *reader) resume(v value) {
	objects := []value{v}
	if r.splicing {
		objects, _ = core.Elements(v)
	}
	r.calling, r.in.backquotes = core.Nil, 0
	for _, object := range objects {
		if !r.done {
			r.deliver(object, r.calledAt)
		}
	}
}

func (r *reader) macro(s syntax, at text.Place) {
	if !s.macro.IsNil() {
		r.calling, r.splicing, r.calledAt, r.in.backquotes = s.macro, s.is(alternate), at, r.top().backquotes
		return
	}
	switch s.chtran {
	case '\'':
		r.push(forQuote, at)
	case '`':
		r.push(forBackquote, at).backquotes++
	case ',':
		if r.top().backquotes > 0 { // or else it is a blank, as in programs from before the backquote
			which := strings.IndexRune("@.", r.in.peek()) + 1
			if which > 0 {
				r.in.next()
			}
			r.push(forComma+waiting(which), at).backquotes--
		}
	case ';':
		r.in.line()
	case '|':
		r.deliver(r.heap.Intern(r.quoted('|', at)), at)
	case '"':
		r.deliver(r.newString(r.quoted('"', at)), at)
	case '#':
		r.sharp(at)
	}
}
