// Package film turns the events of a run into a page that plays the run step by step.
//
// The Go half decides what the steps are. It follows the calls in progress (calls.go), spells values
// (values.go), notices lost updates (races.go), and watches the reroots of the machine's own tree
// (reroots.go). The JavaScript half is given only those steps. It rebuilds the tree from them,
// and works out the value of every variable from the tree that it draws. The playground uses the same scripts.
package film

import (
	"cmp"
	"fmt"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/machine"
	"lisp15/internal/watch/record"
	"lisp15/sexpr"
)

// Where a film and its output are cut.
const (
	maxSteps  = 3000
	maxOutput = 1 << 16
)

// step is what the page's script reads. Its fields are explained in state.js.
type step struct {
	Kind    string `json:"kind"`
	Process int    `json:"process"`
	Call    int    `json:"call"`
	Here    int    `json:"here"`
	Env     int    `json:"env"`
	Parent  int    `json:"parent"`
	Pair    int    `json:"pair"`
	Name    string `json:"name"`
	spelled
	place

	Binder    string     `json:"binder,omitzero"`
	Abandoned int        `json:"abandoned,omitzero"`
	Caught    bool       `json:"caught,omitzero"`
	Late      bool       `json:"late,omitzero"`
	Detail    string     `json:"detail,omitzero"`
	Constants []constant `json:"constants,omitzero"`
	Mode      string     `json:"mode,omitzero"`
	Lost      *lost      `json:"lost,omitzero"`
	Link      int        `json:"link,omitzero"`
	Links     int        `json:"links,omitzero"`
}

type place struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Col  int    `json:"col"`
}

func placeOf(at core.Position) place { return place{at.File, at.Line, at.Col} }

// output is some of what the run printed, and the step that it had got to.
type output struct {
	Step int    `json:"step"`
	Text string `json:"text"`
}

// Film gathers steps.
type Film struct {
	Title   string              `json:"title"`
	Mode    string              `json:"mode"`
	Cut     string              `json:"cut"` // why it ends before the run did
	Steps   []step              `json:"steps"`
	Sources map[string][]string `json:"sources"`
	Output  []output            `json:"output"`
	story
	speller

	// Heap, if it is set, is searched after each item for constants that hold closures.
	Heap *core.Heap `json:"-"`
	// Shapes returns the table of the dialect in force.
	Shapes func() shapes.Table `json:"-"`

	tree    *envtree.Tree
	mode    envtree.Mode // as of the latest step
	changes []change     // what reroots have done to the tree, and is not yet among the steps
	races   races
	pairs   map[core.Value]int
	latest  int // the last step that is no part of a reroot
	shown   int // bytes of output
}

// New returns an empty film of a run in the given mode.
func New(mode envtree.Mode) *Film {
	return &Film{Mode: mode.String(), Shapes: shapes.Standard, Steps: []step{{Kind: "start"}}, Output: []output{}, story: newStory(), speller: newSpeller(),
		mode: mode, races: races{}, pairs: map[core.Value]int{}}
}

// Titled returns f with a title, and with those of the program's files that its steps are in.
func (f *Film) Titled(title string, sources map[string][]string) *Film {
	f.Title, f.Sources = title, map[string][]string{}
	for _, s := range f.Steps {
		if lines := sources[s.File]; lines != nil {
			f.Sources[s.File] = lines
		}
	}
	return f
}

// Write adds to the output that the film shows.
func (f *Film) Write(data []byte) (int, error) {
	kept := data[:min(len(data), maxOutput-f.shown)]
	if f.Cut == "" && len(kept) > 0 {
		f.Output = append(f.Output, output{len(f.Steps) - 1, string(kept)})
		f.shown += len(kept)
	}
	return len(data), nil
}

// Play adds the steps for an event, unless the film has been cut.
func (f *Film) Play(e record.Event) {
	f.cutIfFull()
	switch {
	case f.Cut != "":
		return
	case e.Kind == record.Expand:
		f.expand(e)
		return
	case e.Kind == record.Reshape:
		f.Cut = "The film ends here, because the program changed the structure of an a-list."
		return
	}
	if e.Kind == record.Bind || e.Kind == record.Adopt {
		f.alists[e.Alist] = e.Env
		if f.pairs[e.Pair] == 0 {
			f.pairs[e.Pair] = e.Env
		}
	}
	s := step{Process: e.Process, Here: e.Env, Env: e.Env, Parent: e.Parent, Pair: f.pairs[e.Pair], place: placeOf(e.At)}
	switch e.Kind {
	case record.Lookup, record.Set: // If auto moves the root, it does so before it searches.
		f.addReroots(s)
		f.tell(e, s)
	case record.Bind, record.Return, record.Enter, record.Switch, record.Shallow, record.Home: // The cause is shown first.
		f.tell(e, s)
		f.addReroots(s)
	default:
		f.tell(e, s)
	}
}

func (f *Film) cutIfFull() {
	if f.Cut == "" && len(f.Steps) > maxSteps {
		f.Cut = fmt.Sprintf("The run was longer: the film is cut at %d steps.", maxSteps)
		f.Steps = withWholeReroots(f.Steps[:maxSteps+1])
		if len(f.Steps) <= maxSteps {
			f.Cut = fmt.Sprintf("The run was longer: the film is cut before a reroot that would take it past %d steps.", maxSteps)
		}
	}
}

var variableKinds = map[record.Kind]string{
	record.Bind: "bind", record.Adopt: "adopt", record.Lookup: "lookup", record.Set: "set", record.Replace: "replace",
}

// tell adds the step for an event, if it has one. s has what all steps have.
func (f *Film) tell(e record.Event, s step) {
	p := f.process(e.Process)
	entering := p.entering
	p.entering = 0
	switch e.Kind {
	case record.Bind, record.Adopt, record.Lookup, record.Set, record.Replace:
		if e.Kind == record.Lookup && f.isString(e.Name, e.Value) {
			return
		}
		s.Name, s.spelled = sexpr.String(e.Name, 200), f.spell(e.Value)
		if e.Kind == record.Bind {
			s.Binder = f.binder(p, e.Name, e.Value)
			if e.Name.IsSymbol() && apval(e.Name.Symbol()) != core.Unbound() {
				s.Detail = f.spell(apval(e.Name.Symbol())).Value
			}
		} else if e.Kind == record.Adopt {
			s.Here = p.here
		}
		s.Lost = f.races.note(e, s.Value)
		f.add(variableKinds[e.Kind], s)
	case record.Rebind:
		p.block = f.blocks[e.Value]
	case record.Close:
		f.close(e.Value, s)
	case record.Call, record.Apply:
		f.begin(p, e, s)
	case record.Enter:
		s.Name, s.Parent = f.Holders[entering].Name, p.here
		f.add("enter", s)
	case record.Give:
		f.give(p, e, s)
	case record.Return, record.Unwind:
		f.leave(p, s, f.abandon(p, e.Depth))
	case record.Save:
		f.saved[e.Continuation] = p.call
	case record.Resume:
		f.jump(p, e, s)
	case record.Raise:
		f.raise(e, s)
	case record.Switch:
		if e.Process == f.Steps[f.latest].Process { // a continuation, or an item typed in the debugger
			f.leave(p, s, 0)
		} else {
			s.place = cmp.Or(p.at, s.place)
			f.add("switch", s)
		}
	case record.Exit:
		f.exit(p, e, s)
	case record.Shallow:
		f.add("shallow", s)
	case record.Home:
		s.spelled, s.Constants, p.call, p.result = p.result, f.constants(f.Heap), 0, spelled{}
		f.add("home", s)
		f.races.forget(e.Process)
		p.at = place{}
	}
}

// isString reports whether a variable only stands for itself, as a string does: it is off the OBLIST, and is its own value.
func (f *Film) isString(name, value core.Value) bool {
	return name == value && f.Heap != nil && f.Heap.IsUninterned(name)
}

// add adds a step that is no part of a reroot.
func (f *Film) add(kind string, s step) {
	p := f.process(s.Process)
	s.Kind = kind
	s.Call = p.call
	s.place = cmp.Or(s.place, p.at)
	if f.mode != f.tree.Mode() {
		f.mode = f.tree.Mode()
		s.Mode = f.mode.String()
	}
	p.here = s.Here
	p.at = s.place
	f.latest = len(f.Steps)
	f.Steps = append(f.Steps, s)
}

// Report tells the film of an error as the user is shown it. If the error is a step already, that gains its advice.
// Otherwise it becomes one: it may be an error in reading, or the first error after the film was cut.
func (f *Film) Report(err *machine.Error) {
	f.cutIfFull()
	if i, raised := f.errors[err]; raised && i < len(f.Steps) {
		f.Steps[i].Detail = advice(err)
	} else if !f.Steps[len(f.Steps)-1].Late {
		s := step{Name: err.Code, spelled: spelled{Value: err.Message}, Detail: advice(err), Late: f.Cut != "", place: placeOf(err.Pos)}
		s.Here = f.process(0).here
		f.add("error", s)
	}
}
