package saving_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session/saving"
	"lisp15/internal/testing/seeded"
	"lisp15/internal/testing/transcript"
	"lisp15/sexpr"
)

// Names that mean something to a reader, to Overlord, to a dialect or to the restorer.
var awkward = []string{"A", "B", source.Restorer, "SUBR", "GENSYM", "INTERN", "NUMOB", "QUOTE", "DEFINE", "SETQ", "LAMBDA", "PROG",
	"STOP", "TEST", "FIN", "OPEN", "SYSFILE", "INPUT", "*TRUE*", "*", "", " ", "a b", "$$", "$", "1", "1.5", "−5", "1Q", "A·B", "λ", "’X",
	"[", ";", "#", "//", ":QUIT", "A\nB", "\r", "\x00", "\x1a", "\xff", "A\u00a0B", "A\u200bB", "\ufeff", "\u2028", strings.Repeat("LONG", 80)}

// maker draws values, which may share what was drawn before.
type maker struct {
	*rapid.T
	heap *core.Heap
	made []core.Value
}

func (m *maker) upTo(n int) int { return rapid.IntRange(0, n).Draw(m.T, "") }

func (m *maker) name() string {
	if m.upTo(9) == 9 {
		return rapid.String().Draw(m.T, "")
	}
	return rapid.SampledFrom(awkward).Draw(m.T, "")
}

func (m *maker) value(depth int) (v core.Value) {
	switch kind := m.upTo(min(5+4*depth, 12)); {
	case kind == 0 && len(m.made) > 0:
		return m.made[m.upTo(len(m.made)-1)]
	case kind <= 2:
		return m.heap.Intern(m.name())
	case kind == 3:
		v = m.heap.NewSymbol(m.name()).Value()
	case kind == 4:
		v = core.Bignum(new(big.Int).Lsh(big.NewInt(rapid.Int64().Draw(m.T, "")), uint(m.upTo(3000))))
	case kind == 5:
		return rapid.SampledFrom([]core.Value{core.Nil, core.Integer(0), core.Integer(12345678), core.Octal(core.SignBit), core.Octal(core.WordMask),
			core.Float(math.Copysign(0, -1)), core.Float(math.MaxFloat64), core.Float(math.SmallestNonzeroFloat64)}).Draw(m.T, "")
	case kind <= 7:
		v = core.Cons(m.value(depth-1), m.value(depth-1))
	case kind == 8: // far to the right on its line
		v = m.value(depth - 1)
		for range m.upTo(80) {
			v = core.List(v)
		}
	default:
		for range m.upTo(6) {
			v = core.Cons(m.value(depth-1), v)
		}
	}
	m.made = append(m.made, v)
	return v
}

// describe writes what the named symbols have, numbering each cell and new symbol so that sharing shows.
func describe(s *transcript.Session, names []string) string {
	var b strings.Builder
	var todo []core.Value
	for _, name := range names {
		symbol := s.Machine.Heap().SymbolOf(s.Machine.Heap().Intern(name))
		todo = append(todo, symbol.TopLevel().Cdr)
		for rest := symbol.Cdr; rest.IsCons(); rest = rest.Cdr() {
			if rest.Car().Is("COLOUR") {
				todo = append(todo, rest.Cdr().Car())
				break
			}
		}
	}
	numbers := map[core.Value]int{}
	for i := 0; i < len(todo); i++ {
		switch v := todo[i]; {
		case v == core.Unbound():
			b.WriteString("unbound ")
		case numbers[v] > 0:
			fmt.Fprintf(&b, "#%d ", numbers[v])
		case v.IsCons():
			b.WriteString("cons ")
			numbers[v], todo = len(numbers)+1, append(todo, v.Car(), v.Cdr())
		case v.IsSymbol() && s.Machine.Heap().Find(v.Symbol().Name) != v.Symbol():
			fmt.Fprintf(&b, "new %q ", v.Symbol().Name)
			numbers[v] = len(numbers) + 1
		case v.Kind() == core.KindBignum:
			fmt.Fprintf(&b, "%#x ", v.Big())
		default:
			fmt.Fprintf(&b, "%d %q ", v.Kind(), sexpr.Text(v))
		}
	}
	return b.String()
}

// reload saves s and checks that the named symbols come back. It returns the file.
func reload(t rapid.TB, s *transcript.Session, names ...string) string {
	t.Helper()
	saved := saving.All(s.Machine)
	file := source.Saved(saved.Forms)
	lines, err := text.Decode([]byte(file), 1)
	if err != nil || !source.IsSaved(lines) || len(saved.Structures)+len(saved.Objects) > 0 {
		t.Fatalf("it is no whole saved file: %v %v %v\n%.3000s", err, saved.Structures, saved.Objects, file)
	}
	loaded := transcript.New(machine.Options{})
	output := loaded.Run(file)
	if got, want := describe(loaded, names), describe(s, names); loaded.Errors() > 0 || loaded.Dialect().Name != s.Dialect().Name || got != want {
		t.Fatalf("%.3000s\nloads in %s with\n%.1000s\nas  %.1000s\nnot %.1000s", file, loaded.Dialect().Name, output, got, want)
	}
	return file
}

func TestWhatIsSavedLoads(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		s := transcript.New(machine.Options{})
		m := &maker{T: t, heap: s.Machine.Heap()}
		var names []string
		for range 1 + m.upTo(4) {
			name := m.name()
			symbol, v := m.heap.SymbolOf(m.heap.Intern(name)), m.value(3)
			if names = append(names, name); m.upTo(2) > 0 {
				s.Machine.SetTopLevel(symbol, v)
				continue
			}
			indicator := rapid.SampledFrom([]string{"COLOUR", "EXPR", "FEXPR", "MACRO", "APVAL"}).Draw(t, "")
			if indicator != "COLOUR" {
				v = core.List(v)
			}
			symbol.Cdr = core.Cons(m.heap.Intern(indicator), core.Cons(v, symbol.Cdr))
			s.Machine.SetDialect(machine.Dialect{}) // so that the machine looks at it afresh
		}
		reload(t, s, names...)
	})
}

func TestTheLimitsOfReadingAreAvoided(t *testing.T) {
	const wide = "(PLUS AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBB)"
	programs := []string{
		"(SETQ X (EXPT 10 1000001)) (SETQ Y (LIST (MINUS X)))",
		"(SETQ X '($$/saved/ . 0)) (SETQ Y X)",
		"(SETQ X '(" + wide + " $$/STOP/))",
		"(SETQ X '((A) OPEN (B $$/SYSFILE/ INPUT)))",
		"(SETQ X 1) (CSET 'X 2)",
		"(SETQ X (LIST (LIST '$$/" + strings.Repeat(" ", 65) + "A  12345/ '" + wide + ")))",
	}
	for _, program := range programs {
		s := transcript.New(machine.Options{})
		if output := s.Run("(PROGN " + program + " NIL)"); output != "NIL" {
			t.Fatal(program, output)
		}
		reload(t, s, "X", "Y")
	}
	for indent := range 70 { // one of these puts the number in columns 73 to 80
		s := transcript.New(machine.Options{})
		s.Run("(SETQ X '" + strings.Repeat("(", indent) + "(ABCDEFGH 12345678 (A) 12345678 " + wide + ")" + strings.Repeat(")", indent) + ")")
		reload(t, s, "X")
	}
}

func TestWhatIsSharedIsWrittenOnce(t *testing.T) {
	s := transcript.New(machine.Options{})
	s.Run("(SETQ N (EXPT 10 1000)) (PROG () (SETQ X N)" + strings.Repeat("(SETQ X (LIST X X N))", 100) + ")")
	if file := reload(t, s, "X", "N"); len(file) > 20_000 {
		t.Error(len(file), "bytes")
	}
}

func TestDeepListsAreWrittenInPieces(t *testing.T) {
	s := transcript.New(machine.Options{})
	s.Run("(SETQ X '" + strings.Repeat("(", 70_000) + strings.Repeat(")", 70_000) + ")")
	if strings.Contains(reload(t, s, "X"), strings.Repeat(")", 69_000)) {
		t.Error("it is in one piece, so a list that is deeper than the reader allows would not load")
	}
}
