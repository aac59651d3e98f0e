package compile

import (
	"strings"
	"testing"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
	"lisp15/vcell"
)

// The machine's tests show that compiled code gives the right answers. They would also pass if nothing were compiled, or if
// code were right only by luck. These tests look at the code itself.

// world has a few built-ins, and the macros and FEXPRs that a test defines.
type world struct {
	heap    *core.Heap
	roles   map[string]Role
	sources map[string]core.Value
}

func newWorld() *world {
	w := &world{heap: core.NewHeap(), sources: map[string]core.Value{}, roles: map[string]Role{"T": {Constant: true, Truth: true}, "G": {Defined: true}}}
	for name, syntax := range map[string]Syntax{"QUOTE": SyntaxQuote, "COND": SyntaxCond, "AND": SyntaxAnd, "SETQ": SyntaxSetq, "PROG": SyntaxProg, "GO": SyntaxGo} {
		w.roles[name] = Role{Inline: Inline{Syntax: syntax}, Defined: true, Special: true}
	}
	for name, syntax := range map[string]Syntax{"RETURN": SyntaxReturn, "PROGN": SyntaxProgn} {
		w.roles[name] = Role{Inline: Inline{Syntax: syntax}, Defined: true}
	}
	for name, op := range map[string]Op{"CAR": Car, "CDR": Cdr, "CONS": Cons, "PLUS": Plus, "NULL": Null, "ATOM": Atom} {
		w.roles[name] = Role{Inline: Inline{Op: op, Folding: Pure}, Defined: true}
	}
	w.roles["EVAL"] = Role{Inline: Inline{Op: Evaluate, Folding: Evaluating}, Defined: true}
	return w
}

func (w *world) Rules() Rules                                { return Rules{} }
func (w *world) Role(s *core.Symbol) Role                    { return w.roles[s.Name] }
func (w *world) Variable(name core.Value) *vcell.Cell        { return vcell.Of(name) }
func (w *world) Declaration(*core.Symbol) (core.Value, bool) { return core.Nil, false }
func (w *world) Original(name string) *core.Symbol           { return w.heap.Intern(name).Symbol() }
func (w *world) Source(s *core.Symbol) core.Value            { return w.sources[s.Name] }
func (w *world) Fuel(int) int                                { return 1 << 20 }
func (w *world) HasContinuations() bool                      { return false }
func (w *world) Funarg() core.Value                          { return w.heap.Intern("FUNARG") }
func (w *world) Expanded(_, _ core.Value)                    {}
func (w *world) True() core.Value                            { return w.heap.Intern("*T*") }

func (w *world) Fold(name *core.Symbol, args []core.Value) (core.Value, int, bool) {
	if name.Name != "CONS" {
		return core.Nil, 0, false
	}
	return core.Cons(args[0], args[1]), 1, true
}

func (w *world) read(source string) core.Value {
	v, err := (&sexpr.Reader{Scanner: text.NewScanner("test", text.Lines(source, 1)), Heap: w.heap}).Read()
	if err != nil {
		panic(err)
	}
	return v
}

func (w *world) define(name string, role Role, source string) {
	w.roles[name], w.sources[name] = role, w.read(source)
}

var macro, fexpr = Role{Special: true}, Role{Defined: true, Special: true}

// counts returns how many instructions of each kind can be reached from entry.
func counts(entry *Instr) map[Op]int {
	ops, seen := map[Op]int{}, map[*Instr]bool{nil: true}
	for todo := []*Instr{entry}; len(todo) > 0; todo = todo[1:] {
		if in := todo[0]; !seen[in] {
			seen[in] = true
			ops[in.Op]++
			todo = append(todo, in.Next, in.Else)
		}
	}
	return ops
}

func TestOrdinaryFormsAreNotLeftToTheWalker(t *testing.T) {
	for form, want := range map[string]map[Op]int{
		"(CONS X X)":                         {Cons: 1, Call: 0},
		"(G (CAR X) 'A)":                     {Car: 1, Call: 1},
		"(CAR X Y)":                          {Car: 0, Call: 1}, // the call reports the error
		"(PLUS X Y 1)":                       {Plus: 0, Sum: 1},
		"(COND ((NULL (ATOM X)) X) (T Y))":   {Atom: 1, Null: 0, Test: 0},
		"(COND ((AND (ATOM X) Y) X) (T Y))":  {Atom: 1, Test: 1, Quote: 0},
		"(PROG () L (SETQ X (G X)) (GO L))":  {Jump: 1, Go: 0, Setq: 1},
		"(PROG () (RETURN X) (GO OUTSIDE))":  {Leave: 0, Go: 0},
		"(COND (X (RETURN X)) (T (GO OUT)))": {Leave: 1, Go: 1},
	} {
		w := newWorld()
		got := counts(Form(w, w.read(form)).Entry)
		want[Eval], want[Statements] = 0, 0
		for op, n := range want {
			if got[op] != n {
				t.Errorf("%s has %d instructions with Op %d, want %d", form, got[op], op, n)
			}
		}
	}
}

func TestWhatIsMalformedOrVastIsLeftToTheWalker(t *testing.T) {
	w := newWorld()
	ring, nest := w.read("(G X)"), w.read("(CAR X)")
	ring.Cdr().Cell().Cdr, nest.Cdr().Cell().Car = ring, nest
	for name, form := range map[string]core.Value{
		"a dotted call": w.read("(G . X)"), "SETQ of a list": w.read("(SETQ (X) 1)"), "a PROG with a list for a variable": w.read("(PROG ((X)))"),
		"a circular call": ring, "a form inside itself": nest, "a deep form": w.read(strings.Repeat("(CAR ", 600) + "X" + strings.Repeat(")", 600)),
	} {
		if got := counts(Form(w, form).Entry)[Eval]; got != 1 {
			t.Errorf("%s has %d Evals, want 1", name, got)
		}
	}
	for _, fn := range []string{"(LAMBDA (X))", "(LAMBDA X X)", "(LAMBDA ((X)) X)"} {
		if Lambda(w, w.read(fn)) != nil {
			t.Errorf("%s was compiled", fn)
		}
	}
}

// The inner loop checks for room on the stack only once for each call, by Code.Stack.
func TestStackCoversAllThatIsPushed(t *testing.T) {
	w := newWorld()
	for form, pushed := range map[string]int{"(G 1 2 3 4 5 6)": 6, "(G 1 2 3 (G 4 5 6 (G 7 8)))": 8, "(G 1 2 3 (PROG () (G 4 5 6 7)))": 7} {
		if got := Form(w, w.read(form)).Stack; got < pushed {
			t.Errorf("%s makes room for %d values, but pushes %d", form, got, pushed)
		}
	}
}

func TestAChangeToAnyCellOfTheSourceIsNoticed(t *testing.T) {
	w := newWorld()
	w.define("FIRST", macro, "(LAMBDA (L) (CONS 'CAR (CDR L)))")
	fn := w.read("(LAMBDA (X) (PROG (Y) L (COND ((ATOM (FIRST X)) (RETURN 'A)) (T (SETQ Y (G X 1)))) (GO L)))")
	code, other := Lambda(w, fn), w.heap.Intern("OTHER")
	if code.Changed(w) {
		t.Fatal("it has changed already")
	}
	var cells []*core.Cell
	for _, source := range []core.Value{fn, w.sources["FIRST"]} {
		core.Walk(source, func(cell *core.Cell) { cells = append(cells, cell) })
	}
	for _, cell := range cells {
		written := sexpr.String(cell.Value(), 40)
		if cell.Marks&core.Watched == 0 {
			t.Errorf("%s is not watched", written)
		}
		for _, half := range []*core.Value{&cell.Car, &cell.Cdr} {
			old := *half
			if *half = other; !code.Changed(w) {
				t.Errorf("a change to %s is missed", written)
			}
			*half = old
		}
	}
	if w.define("FIRST", macro, "(LAMBDA (L) 1)"); !code.Changed(w) {
		t.Error("a new definition of the macro is missed")
	}
}

func TestCodeIsOutdatedOnlyByTheNamesInIt(t *testing.T) {
	for name, want := range map[string]bool{"CAR": true, "COND": true, "T": true, "X": true, "UNDEFINED": true, "CDR": false, "DATA": false} {
		w := newWorld()
		code := Form(w, w.read("(COND ((CAR X) 'DATA) (T (UNDEFINED)))"))
		if w.roles[name] = (Role{Defined: true, Constant: true}); code.Outdated(w) != want {
			t.Errorf("after %s is redefined, Outdated is %v", name, !want)
		}
	}
}

func TestHandBackLeavesTheNextFormToTheWalker(t *testing.T) {
	w := newWorld()
	code := Lambda(w, w.read("(LAMBDA (X) (G) (CAR X))"))
	call := code.Entry
	if call.Op != Call || call.Next.Op != Car {
		t.Fatalf("the code starts with Ops %d and %d", call.Op, call.Next.Op)
	}
	code.HandBack()
	if next := call.Next; !code.HandedBack() || next.Op != Eval || sexpr.String(next.Value.Car(), 40) != "(CAR X)" {
		t.Errorf("after the call comes Op %d", next.Op)
	}
}

func TestOnlyWhatDependsOnItsArgumentsAloneIsUnfolded(t *testing.T) {
	for _, c := range []struct {
		role     Role
		source   string
		unfolded bool
	}{
		{macro, "(LAMBDA (L) (CONS 'CAR (CDR L)))", true},
		{macro, "(LAMBDA (L) (CONS FREE (CDR L)))", false},
		{macro, "(LAMBDA (L) (G) (CONS 'CAR (CDR L)))", false},
		{macro, "(LAMBDA (L) (CONS 'QUOTE (CONS (CONS 1 2) NIL)))", false},
		{macro, "(LAMBDA (L) (PROG () AGAIN (GO AGAIN)))", false},
		{fexpr, "(LAMBDA (L A) (CAR (EVAL (CAR L) A)))", true},
		{fexpr, "(LAMBDA (L A) (CAR A))", false},
	} {
		w := newWorld()
		w.define("M", c.role, c.source)
		if got := counts(Form(w, w.read("(M X)")).Entry); (got[Car] == 1) != c.unfolded || (got[Eval] == 0) != c.unfolded {
			t.Errorf("%s gives %d Cars and %d Evals, but unfolded should be %v", c.source, got[Car], got[Eval], c.unfolded)
		}
	}
}
