// Following the calls in progress. An event says how deep the stack is, and a call lasts as long as the frame that it began in.

package film

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/watch/record"
	"lisp15/sexpr"
)

// call is a call of a function. Calls are numbered, and 0 stands for the bottom of every stack.
type call struct {
	Name      string `json:"name"`
	Arguments string `json:"arguments"`
	Holds     []int  `json:"holds,omitzero"` // in its arguments
	Closure   int    `json:"closure"`        // the holder that was called, or 0
	Caller    int    `json:"caller"`
	From      int    `json:"from"` // the environment in which the caller waits

	at               place
	depth            int
	unbound          int // how many of its variables are still to be bound
	private, library bool
}

// process is how far a process has got.
type process struct {
	call, here int
	entering   int     // the closure that its last event applied, or 0
	block      string  // the form that is binding variables before it calls its body, as PROGV does
	at         place   // of its last step in this item
	result     spelled // of the top-level item
}

type story struct {
	Calls []call `json:"calls"`

	processes map[int]*process
	saved     map[*machine.Continuation]int // the call that each goes back to
	labels    map[core.Value]core.Value     // the name that LABEL has given to each function
	blocks    map[core.Value]string         // the macro that made each LAMBDA expression, for those that go by its name
	errors    map[*machine.Error]int        // the step of each
}

func newStory() story {
	return story{Calls: []call{{depth: -1}}, processes: map[int]*process{}, saved: map[*machine.Continuation]int{},
		labels: map[core.Value]core.Value{}, blocks: map[core.Value]string{}, errors: map[*machine.Error]int{}}
}

func (s *story) process(id int) *process {
	if s.processes[id] == nil {
		s.processes[id] = new(process)
	}
	return s.processes[id]
}

// begin starts a call. A closure is told of twice, as a FUNARG and then as its function, but it is one call.
func (f *Film) begin(p *process, e record.Event, s step) {
	switch caller := f.Calls[p.call]; {
	case e.Library && caller.library: // a built-in's helper
		return
	case caller.depth != e.Depth:
		c := call{Name: f.nameOf(e), Closure: f.closure(e.Value), Caller: p.call, From: e.Env, at: s.place, depth: e.Depth}
		if block := f.blocks[e.Value]; block != "" && c.Name == anonymous {
			c.Name, s.Binder = block, block
		}
		arguments := f.spell(argumentsOf(e))
		c.Arguments, c.Holds = arguments.Value, arguments.Holds
		if c.Arguments == "NIL" {
			c.Arguments = "()"
		}
		f.Calls, p.call = append(f.Calls, c), len(f.Calls)
		f.add("call", s)
	}
	p.block = ""
	c := &f.Calls[p.call]
	c.library, c.private = e.Library, e.Kind == record.Apply && e.Value.IsNil()
	if e.Kind == record.Call {
		c.unbound = len(e.Arguments)
	}
	p.entering = f.closure(e.Value)
}

// argumentsOf returns the arguments as the caller gave them. A lexpr binds their number and a list of them instead.
func argumentsOf(e record.Event) core.Value {
	if fn := e.Value; e.Kind == record.Call && len(e.Arguments) == 2 && fn.IsCons() && fn.Cdr().IsCons() && fn.Cdr().Car().IsSymbol() {
		return e.Arguments[1]
	}
	return core.List(e.Arguments...)
}

// anonymous is the name of a function that has none.
const anonymous = "λ"

// nameOf returns the name of the function that is called. One with no name is λ, and a closure of that has a number too.
func (f *Film) nameOf(e record.Event) string {
	name := e.Name
	if name.Is("LAMBDA") {
		name = cmp.Or(f.labels[e.Value], name)
	}
	if fn, _, ok := funargParts(e.Value); ok && name.Is("LAMBDA") {
		if fn.IsCons() && fn.Car().Is("LABEL") && fn.Cdr().IsCons() {
			fn = fn.Cdr().Car()
		}
		if fn.IsSymbol() {
			name = fn
		} else if closure := f.closure(e.Value); closure > 0 {
			return f.Holders[closure].Name
		}
	}
	if name.Is("LAMBDA") {
		return anonymous
	}
	return sexpr.String(name, 200)
}

// binder returns the form that is making a binding, or "" if a call is.
func (f *Film) binder(p *process, name, value core.Value) string {
	switch c := &f.Calls[p.call]; {
	case p.block != "":
		return p.block
	case c.unbound > 0:
		c.unbound--
	case c.private:
	case value.IsNil():
		return "PROG"
	case value.IsCons() && value.Car().Is("LAMBDA"):
		f.labels[value] = name
		return "LABEL"
	}
	return ""
}

// close adds the step in which FUNCTION makes a closure.
func (f *Film) close(closure core.Value, s step) {
	fn, _, _ := funargParts(closure)
	if fn.IsCons() && fn.Cell().Pos != 0 && f.Heap != nil {
		s.place = placeOf(f.Heap.Unpack(fn.Cell().Pos))
	}
	s.spelled, s.Detail = f.spell(closure), sexpr.Abridged(fn, 40, f.Spell)
	f.add("close", s)
}

// give ends the innermost call, if the frame that is returning is that call's.
func (f *Film) give(p *process, e record.Event, s step) {
	if c := f.Calls[p.call]; c.depth == e.Depth {
		s.spelled, s.place = f.spell(e.Value), c.at
		f.add("return", s)
		p.call = c.Caller
	}
}

// abandon ends the calls that a stack of the given depth no longer has, and counts them.
func (f *Film) abandon(p *process, depth int) (n int) {
	for ; f.Calls[p.call].depth > depth; n++ {
		p.call = f.Calls[p.call].Caller
	}
	return n
}

// leave goes back to an earlier environment or call. The machine does so a link at a time, but the film makes one step of it.
func (f *Film) leave(p *process, s step, abandoned int) {
	switch last := &f.Steps[f.latest]; {
	case last.Kind == "leave" && last.Process == s.Process:
		last.Here, last.Env, last.Call, p.here = s.Here, s.Env, p.call, s.Here
		last.Abandoned += abandoned
	case abandoned > 0 || s.Here != p.here:
		s.Parent, s.Abandoned, s.place = p.here, abandoned, place{}
		f.add("leave", s)
	}
}

// jump goes to the stack that a CATCH or CALLCC saved, in which calls that had returned may be in progress again.
func (f *Film) jump(p *process, e record.Event, s step) {
	s.spelled = f.spell(e.Value)
	f.add("jump", s)
	to, abandoned := f.saved[e.Continuation], 0
	for from, shared := p.call, to; from != shared; { // a call's number is greater than its callers'
		if from > shared {
			from, abandoned = f.Calls[from].Caller, abandoned+1
		} else {
			shared = f.Calls[shared].Caller
		}
	}
	p.call = to
	f.leave(p, s, abandoned)
}

func (f *Film) raise(e record.Event, s step) {
	if errors.Is(e.Err, machine.ErrEnded) || errors.Is(e.Err, machine.ErrAbandoned) {
		return
	}
	s.Name, s.Value, s.Caught = e.Err.Code, e.Err.Message, e.Caught
	if e.Err.Signalled { // ERROR spells its argument only for those who are to see it
		s.spelled = f.spell(e.Value)
	}
	if e.Err.Pos.Line > 0 {
		s.place = placeOf(e.Err.Pos)
	}
	f.errors[e.Err] = len(f.Steps)
	f.add("error", s)
}

// advice returns the notes of an error, apart from those that quote the source.
func advice(err *machine.Error) string {
	notes := slices.DeleteFunc(slices.Clone(err.Notes), func(note text.Note) bool { return note.IsExcerpt })
	return strings.Join(text.Texts(notes), "; ")
}

// exit ends a process. The main process's value is shown when its item has ended.
func (f *Film) exit(p *process, e record.Event, s step) {
	if e.Err == nil {
		s.spelled = f.spell(e.Value)
	}
	if e.Process == 0 {
		p.result = s.spelled
	} else {
		f.add("exit", s)
	}
}
