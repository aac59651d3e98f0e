package compile

import (
	"slices"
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
	for name, syntax := range map[string]Syntax{"QUOTE": SyntaxQuote, "COND": SyntaxCond, "AND": SyntaxAnd, "SETQ": SyntaxSetq, "PROG": SyntaxProg, "GO": SyntaxGo, "FUNCTION": SyntaxFunction} {
		w.roles[name] = Role{Inline: Inline{Syntax: syntax}, Defined: true, Special: true}
	}
	for name, syntax := range map[string]Syntax{"RETURN": SyntaxReturn, "PROGN": SyntaxProgn} {
		w.roles[name] = Role{Inline: Inline{Syntax: syntax}, Defined: true}
	}
	for name, op := range map[string]Op{"CAR": Car, "CDR": Cdr, "CONS": Cons, "PLUS": Plus, "NULL": Null, "ATOM": Atom} {
		w.roles[name] = Role{Inline: Inline{Op: op, Folding: Pure}, Defined: true}
	}
	w.roles["CADDAR"] = Role{Inline: Inline{Op: Path, Bits: PathBits("ADDA"), Folding: Pure}, Defined: true}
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

// expectListing compares a listing with want, ignoring the space around each line.
func expectListing(t *testing.T, source, got, want string) {
	t.Helper()
	trimmed := func(listing string) (lines []string) {
		for line := range strings.Lines(strings.TrimSpace(listing)) {
			lines = append(lines, strings.TrimSpace(line))
		}
		return lines
	}
	if !slices.Equal(trimmed(got), trimmed(want)) {
		t.Errorf("%s compiles to\n%swant%s", source, got, want)
	}
}

func TestListingsOfOrdinaryForms(t *testing.T) {
	for _, c := range []struct{ form, want string }{
		{"(CONS X X)", `
			0  load X; Cons X
			1  Return`},
		{"(CONS (CADDAR X) (CDR Y))", `
			0  load X; Path ADDA; push
			1  load Y; Cdr
			2  Cons stack
			3  Return`},
		{"(G (CAR X) 'A)", `
			0  load X; Car; push
			1  Quote A
			2  Call G 2
			3  Return`},
		// CAR has too many arguments, so it is called, and the call reports the error.
		{"(CAR X Y)", `
			0  load X; Move; push
			1  load Y; Call CAR 2
			2  Return`},
		{"(PLUS X 1)", `
			0  load X; Plus '1
			1  Return`},
		{"(PLUS X Y 1)", `
			0  load X; Move; push
			1  load Y; Move; push
			2  Quote 1
			3  Sum 3
			4  Return`},
		{"(ATOM X)", `
			0  load X; Atom; else 3
			1  Quote *T*
			2  Return
			3  Quote NIL; goto 2`},
		{"(FN X)", `
			0  Head FN; push; else 3
			1  load X; Apply 1
			2  Return
			3  Eval (FN X); goto 2`},
		{"(COND ((NULL (ATOM X)) X) (T Y))", `
			0  load X; Atom; else 2
			1  load Y; Return
			2  load X; Return`},
		{"(COND ((AND (ATOM X) Y) X) (T Y))", `
			0  load X; Atom; else 3
			1  load Y; Test; else 3
			2  load X; Return
			3  load Y; Return`},
		{"(PROG (Y) L (SETQ X (G X)) (GO L))", `
			0  Prog Y; else 2
			1  Return
			2  load X; Call G 1
			3  Setq X
			4  Jump L; goto 2`},
		{"(PROG () (RETURN X) (GO OUTSIDE))", `
			0  Prog; else 2
			1  Return
			2  load X; Return`},
		{"(COND (X (RETURN X)) (T (GO OUT)))", `
			0  load X; Test; else 2
			1  load X; Leave
			2  Go OUT`},
	} {
		w := newWorld()
		expectListing(t, c.form, Form(w, w.read(c.form)).Disassemble(), c.want)
	}
}

func TestListingOfPrivateCode(t *testing.T) {
	const fn = "(LAMBDA (X Y) (SETQ X (CONS X Y)) (FUNCTION (LAMBDA (Z) (CONS Z X))))"
	w := newWorld()
	expectListing(t, fn, Private(w, nil, w.read(fn), true).Disassemble(), `
		0  load slot 2; Cons slot 1
		1  SetLocal 2
		2  load slot 2; Move; push
		3  Close 1
		    0  load slot 2; Cons slot 1
		    1  Return
		4  Return`)
}

func TestWhatIsMalformedOrVastIsLeftToTheWalker(t *testing.T) {
	w := newWorld()
	ring, nest := w.read("(G X)"), w.read("(CAR X)")
	ring.Cdr().Cell().Cdr, nest.Cdr().Cell().Car = ring, nest
	for name, form := range map[string]core.Value{
		"a dotted call": w.read("(G . X)"), "SETQ of a list": w.read("(SETQ (X) 1)"), "a PROG with a list for a variable": w.read("(PROG ((X)))"),
		"a circular call": ring, "a form inside itself": nest, "a deep form": w.read(strings.Repeat("(CAR ", 600) + "X" + strings.Repeat(")", 600)),
	} {
		if got := strings.Count(Form(w, form).Disassemble(), "Eval "); got != 1 {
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
	const fn = "(LAMBDA (X) (G) (CAR X))"
	code := Lambda(w, w.read(fn))
	running := code.Entry
	expectListing(t, fn, disassembleFrom(running), `
		0  Call G 0
		1  load X; Car
		2  Return`)
	code.HandBack()
	expectListing(t, fn, disassembleFrom(running), `
		0  Call G 0
		1  Eval (CAR X)
		2  Return`)
	expectListing(t, fn, code.Disassemble(), "handed back to the walker")
}

func TestOnlyWhatDependsOnItsArgumentsAloneIsUnfolded(t *testing.T) {
	const walked = `
		0  Eval (M X)
		1  Return`
	for _, c := range []struct {
		role         Role
		source, want string
	}{
		{macro, "(LAMBDA (L) (CONS 'CAR (CDR L)))", `
			0  Tally 1
			1  load X; Car
			2  Return`},
		{macro, "(LAMBDA (L) (CONS FREE (CDR L)))", walked},
		{macro, "(LAMBDA (L) (G) (CONS 'CAR (CDR L)))", walked},
		{macro, "(LAMBDA (L) (CONS 'QUOTE (CONS (CONS 1 2) NIL)))", walked},
		{macro, "(LAMBDA (L) (PROG () AGAIN (GO AGAIN)))", walked},
		{fexpr, "(LAMBDA (L A) (CAR (EVAL (CAR L) A)))", `
			0  load X; Move  (in M)
			1  Car  (in M)
			2  Return`},
		{fexpr, "(LAMBDA (L A) (CAR A))", walked},
	} {
		w := newWorld()
		w.define("M", c.role, c.source)
		expectListing(t, c.source, Form(w, w.read("(M X)")).Disassemble(), c.want)
	}
}
