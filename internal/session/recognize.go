// Telling the dialect from a file.

package session

import (
	"cmp"
	"fmt"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/sexpr/deck"
)

// Recognize changes to the dialect that lines are surely in, unless one has been chosen.
// names says what the files before have defined, and is the machine if they have been run.
func (s *Session) Recognize(lines []text.Line, names source.Names) {
	if s.options.Dialect != "" || s.Machine.Running() {
		return
	}
	before, sample := s.dialect.Name, s.sample(lines, names)
	s.adopt(func(d dialect.Dialect) bool { return d.Name != before && d.Tells != nil && d.Tells(sample) })
	if s.dialect.Name != before && !s.dialect.HasLisp15Library && s.Machine.Steps() > 0 { // what has run may have meant something else
		s.options.Note(fmt.Sprintf("the dialect is now %s, but what came before was run as %s: %s chooses it from the start",
			s.dialect.Name, before, s.wayToChoose(s.dialect)))
	}
}

// sampleBytes is how much of a file its dialect is told from. That much can be read without regard to the limits.
const sampleBytes = 1 << 20

func (s *Session) sample(lines []text.Line, names source.Names) dialect.Sample {
	lines = text.Head(lines, sampleBytes)
	known := byName{s.Machine, names}
	items := func(yield func(source.Item) bool) {
		packets := Packets(lines, s.options.Syntax)
		isDeck := packets != nil
		if !isDeck {
			packets = []deck.Packet{{Program: deck.Trim(lines, false)}}
		}
		heap := core.NewHeap()
		for _, p := range packets {
			r := source.NewReader(text.NewScanner("", p.Program), heap, known)
			r.Syntax, r.InDeck = s.options.Syntax, isDeck
			for r.More() {
				if !yield(r.Next()) {
					return
				}
			}
		}
	}
	return dialect.Sample{Lines: lines, Items: items, Knows: known.knows}
}

// byName is the source.Names for symbols of another heap. Each stands for the machine's symbol of the same name.
type byName struct {
	machine *machine.Machine
	names   source.Names
}

func (b byName) IsFunction(s *core.Symbol) bool { return b.knows(s.Name).Function }

func (b byName) HasValue(s *core.Symbol) bool {
	own := b.machine.Heap().Find(s.Name)
	return own != nil && b.names.HasValue(own)
}

func (b byName) Meaning(s *core.Symbol) *core.Meaning {
	if own := b.machine.Heap().Find(s.Name); own != nil {
		return b.names.Meaning(own)
	}
	return &s.Meaning
}

func (b byName) knows(name string) dialect.Known {
	s := b.machine.Heap().Find(name)
	if s == nil {
		return dialect.Known{}
	}
	meaning := b.names.Meaning(s)
	definition := cmp.Or(meaning.Definition, meaning.Macro, meaning.Addition)
	builtin, isInGo := definition.Host().(*machine.Builtin)
	isOurs := isInGo && builtin.Definition.IsNil() && (definition == meaning.Addition || b.machine.IsBuiltin(builtin))
	return dialect.Known{
		Function: !definition.IsNil(),
		Special:  meaning.Special || !meaning.Macro.IsNil() || isInGo && builtin.Special,
		Own:      !definition.IsNil() && !isOurs || b.names.HasValue(s),
	}
}
