// The reader, which turns characters into objects.
//
// A program can give a character a function, which the reader must call, and that function may itself call READ or THROW.
// A built-in written in Go cannot call Lisp and wait for the value, because Lisp runs on the machine's stack. So the reader does not recurse.
// It keeps its own stack of frames, and stops whenever it needs a call. When run returns, the reader is in one of three states:
//
//	done      done is true. The result is in object, unless err is set.
//	calling   calling is a function of no arguments. The driver calls it, passes its value to resume, and calls run again.
//	at end    Neither holds, because the input ended before an object began. The driver decides what that means.
//
// Suppose that the function of the character ! is (LAMBDA () (LIST 'NOT (READ))), and that the input is (A '!B C).
//
//	what happens                      the frames above the first, afterwards   state
//	run reads (A '!                   forElement (A), forQuote                 calling
//	the function reads B              the same: that READ has its own reader   calling
//	resume is given (NOT B)           forElement (A (QUOTE (NOT B)))
//	run reads C)                      none                                     done
//
// The driver for READ and READLIST is READ-ALL in maclisp.lisp, with readOn in input.go. The driver for the top level is
// system.Read. The checker's system.Token answers every call with NIL, and writer.read gives up at the first call.

package maclisp

import (
	"cmp"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// waiting is the state of a frame, which says what the frame will do with the next object that is read.
type waiting uint8

const (
	// A list starts as forElement. A dot makes it forTail, and the object after the dot makes it forClose.

	forElement waiting = iota // adds the object to the list
	forTail                   // makes the object the last CDR of the list
	forClose                  // wants only a ), so an object is an error

	// The other states are for prefixes. Most take one object, and pass a result to the frame below.

	forQuote     // 'x gives (QUOTE x)
	forFunction  // #'x gives (FUNCTION x)
	forBackquote // `x gives a form that builds x
	forComma     // ,x marks x for the backquote; the three commas are in the order of system.commas
	forCommaAt   // ,@x
	forCommaDot  // ,.x
	forEval      // #.x stops the reader, to have x evaluated
	forFeature   // #+x becomes forKeeping if x is a feature, and otherwise forSkipping
	forAbsence   // #-x does the opposite
	forKeeping   // passes the object on unchanged, as #O does after it has set the base
	forSkipping  // drops the object
)

func (w waiting) isPrefix() bool { return w > forClose }

// frame is a list that is open, or a prefix such as a quote.
type frame struct {
	waiting
	at   text.Place // where the parenthesis or the prefix was written
	head value      // the list so far
	last *core.Cell // the last cell of head, or nil while the list is empty

	// A new frame inherits these fields from the frame below.
	base       int  // the radix of numbers
	backquotes int  // the number of enclosing backquotes, less the number of enclosing commas
	skipping   bool // the object will be dropped, so most errors in it are ignored and #. evaluates nothing
}

// frameBytes is about how much memory a frame takes.
const frameBytes = 64

// reader reads one object.
type reader struct {
	*system
	request
	table *readtable
	open  []frame // the stack, whose first frame is never popped and only holds what the others inherit

	calling  value      // the function whose value the reader needs next, or NIL
	splicing bool       // the function's value will be a list of objects, and not one object
	calledAt text.Place // where the character that needs the call was written

	done   bool
	object value
	// err is the first error. The reader still goes on to the end of the object, so that the rest is not taken for another object.
	err *text.Error
}

func (*reader) String() string { return "#READER" }

// Hold implements core.Holder.
func (r *reader) Hold(t *core.Tracer) {
	for _, f := range r.open {
		t.Add(f.head)
	}
	t.Bytes += frameBytes * int64(len(r.open))
}

func (s *system) newReader(asked request) *reader {
	first := frame{base: cmp.Or(asked.in.base, s.radix(s.ibase)), backquotes: asked.in.backquotes}
	asked.in.backquotes = 0
	return &reader{system: s, request: asked, open: []frame{first}}
}

func (r *reader) top() *frame { return &r.open[len(r.open)-1] }

func (r *reader) push(w waiting, at text.Place) *frame {
	outer := r.top()
	r.open = append(r.open, frame{waiting: w, at: at, base: outer.base, backquotes: outer.backquotes, skipping: outer.skipping})
	r.heap.Allocated += frameBytes
	return r.top()
}

// fail records an error, unless there is one already or the object is being skipped.
func (r *reader) fail(at text.Place, code, message string) {
	if r.err == nil && !r.top().skipping {
		r.err = r.in.scanner.Fail(at, code, message)
	}
}

// runOut records that the input has ended too soon, which is an error even in an object that is being skipped.
func (r *reader) runOut(at text.Place, message string) {
	if r.err == nil {
		r.err = r.in.scanner.RunOut(at, message)
	}
}

// run reads until the reader is done, needs a call, or meets the end of the input.
func (r *reader) run() {
	r.table = r.tableFor(r.in) // a call may have changed READTABLE since the last run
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

// delimiter acts on a character that has just been read, and that is a terminator but not a macro character or a slash.
func (r *reader) delimiter(s syntax, at text.Place) {
	switch f := r.top(); {
	case s.is(opening):
		r.push(forElement, at)
	case s.is(closing):
		r.close(at)
		for s.is(alternate) && len(r.open) > 1 { // a super-parenthesis closes every list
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

// close ends the innermost list. A ) that has no list to end is ignored.
func (r *reader) close(at text.Place) {
	for len(r.open) > 1 && r.top().isPrefix() {
		r.fail(r.top().at, "R1", "nothing comes between this and the )")
		r.deliver(core.Nil, at)
	}
	if len(r.open) == 1 {
		return
	}
	f := *r.top()
	if f.waiting == forTail {
		r.fail(at, "R2", "nothing comes between the dot and this )")
	}
	r.open = r.open[:len(r.open)-1]
	r.deliver(r.placed(f.head, f.at), f.at)
}

// placed gives a new list the position where it was written.
func (r *reader) placed(list value, at text.Place) value {
	if list.IsCons() && r.in.scanner.File != "" {
		list.Cell().Pos = r.heap.Pack(r.in.scanner.Position(at))
	}
	return list
}

// deliver gives the object v to the top frame. A prefix is popped, and its result goes to the frame below.
// If only the first frame is left, the reader is done.
func (r *reader) deliver(v value, at text.Place) {
	for len(r.open) > 1 {
		f := r.top()
		switch f.waiting { // these frames stay on the stack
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
			f.last.Cdr = v
			f.waiting = forClose
			return
		case forClose:
			r.fail(at, "R2", "only one expression may follow a dot: write /. for a name with a dot in it")
			return
		case forFeature, forAbsence:
			if r.hasFeature(v, 0) == (f.waiting == forFeature) {
				f.waiting = forKeeping
			} else {
				f.waiting = forSkipping
				f.skipping = true
			}
			return
		}
		r.open = r.open[:len(r.open)-1]
		at = f.at
		switch f.waiting {
		case forSkipping:
			return
		case forEval:
			if !f.skipping {
				r.calling = r.form("LAMBDA", core.Nil, v)
				r.splicing = false
				r.calledAt = at
				return
			}
		case forQuote:
			v = r.placed(r.quote(v), at)
		case forFunction:
			v = r.placed(r.form("FUNCTION", v), at)
		case forBackquote:
			v = r.backquote(v, at)
		case forComma, forCommaAt, forCommaDot:
			v = r.heap.Cons(r.commas[f.waiting-forComma], v)
		}
	}
	r.done = true
	r.object = v
}

// resume takes the value of the function that r was calling, and treats it as if it had just been read.
func (r *reader) resume(v value) {
	objects := []value{v}
	if r.splicing {
		objects, _ = core.Elements(v)
	}
	r.calling = core.Nil
	r.in.backquotes = 0
	for _, object := range objects {
		if !r.done {
			r.deliver(object, r.calledAt)
		}
	}
}

// macro acts on a macro character that has just been read. The standard ones need no call of Lisp.
func (r *reader) macro(s syntax, at text.Place) {
	if !s.macro.IsNil() {
		r.calling = s.macro
		r.splicing = s.is(alternate)
		r.calledAt = at
		r.in.backquotes = r.top().backquotes // for newReader, in case the function calls READ
		return
	}
	switch s.chtran {
	case '\'':
		r.push(forQuote, at)
	case '`':
		r.push(forBackquote, at).backquotes++
	case ',':
		if r.top().backquotes > 0 { // any other comma is a blank, as in programs from before the backquote
			which := strings.IndexRune("@.", r.in.peek()) + 1 // an index of system.commas
			if which != plainComma {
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
