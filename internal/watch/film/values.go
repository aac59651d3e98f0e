// Spelling values. A closure or an a-list is spelled by naming its environment, which is in the picture.

package film

import (
	"fmt"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/sexpr"
)

// longestValue is about how many characters of a value are kept.
const longestValue = 120

// holder is a value that keeps an environment: a closure, or the environment's own a-list. 0 is none.
type holder struct {
	Name string `json:"name"` // empty for an a-list
	Env  int    `json:"env"`
}

// spelled is a value as text, with the holders that the text names.
type spelled struct {
	Value string `json:"value"`
	Holds []int  `json:"holds,omitzero"`
}

type constant struct {
	Name string `json:"name"`
	spelled
}

type speller struct {
	Holders []holder `json:"holders"`
	// Spell returns an atom as the program would print it.
	Spell func(core.Value) string `json:"-"`

	alists   map[core.Value]int // the environment of each
	holders  map[held]int
	listed   map[*core.Symbol]string // what constants last said of each
	closures int
}

// held identifies a holder. Two closures of one function in one environment do the same, so they get one name.
type held struct {
	fn  core.Value // UNBOUND for an a-list
	env int
}

func newSpeller() speller {
	return speller{Holders: []holder{{}}, Spell: sexpr.Text, alists: map[core.Value]int{core.Nil: 0}, holders: map[held]int{},
		listed: map[*core.Symbol]string{}}
}

func funargParts(v core.Value) (fn, alist core.Value, ok bool) {
	if !v.IsCons() || !v.Car().Is("FUNARG") || !v.Cdr().IsCons() || !v.Cdr().Cdr().IsCons() {
		return core.Nil, core.Nil, false
	}
	return v.Cdr().Car(), v.Cdr().Cdr().Car(), true
}

func (s *speller) holder(h held) int {
	if s.holders[h] == 0 {
		name := ""
		if h.fn != core.Unbound() {
			s.closures++
			name = fmt.Sprint("λ", s.closures)
		}
		s.holders[h], s.Holders = len(s.Holders), append(s.Holders, holder{name, h.env})
	}
	return s.holders[h]
}

// closure returns the holder that v is, or 0 if v is no FUNARG with the a-list of an environment.
func (s *speller) closure(v core.Value) int {
	fn, alist, ok := funargParts(v)
	if env, known := s.alists[alist]; ok && known {
		return s.holder(held{fn, env})
	}
	return 0
}

func (s *speller) spell(v core.Value) (result spelled) {
	var b strings.Builder
	s.write(&b, v, &result.Holds)
	if result.Value = b.String(); result.Value == "UNBOUND" && v != core.Unbound() {
		result.Value = "the atom UNBOUND" // the script takes the bare word for no value
	}
	return result
}

// write stops when the text is long enough, and so a circular list ends too. It reports whether it wrote all of v.
func (s *speller) write(b *strings.Builder, v core.Value, holds *[]int) (whole bool) {
	if b.Len() > longestValue {
		b.WriteString("…")
		return false
	}
	switch closure, env := s.closure(v), s.alists[v]; {
	case v == core.Unbound():
		b.WriteString("UNBOUND")
	case !v.IsCons():
		b.WriteString(sexpr.Abridged(v, longestValue, s.Spell))
	case closure > 0:
		*holds = append(*holds, closure)
		fmt.Fprintf(b, "%s→e%d", s.Holders[closure].Name, s.Holders[closure].Env)
	case env > 0:
		*holds = append(*holds, s.holder(held{core.Unbound(), env}))
		fmt.Fprintf(b, "a-list→e%d", env)
	default:
		return s.writeList(b, v, holds)
	}
	return true
}

func (s *speller) writeList(b *strings.Builder, list core.Value, holds *[]int) (whole bool) {
	for b.WriteString("("); s.write(b, list.Car(), holds); b.WriteString(" ") {
		list = list.Cdr()
		if _, _, isClosure := funargParts(list); list.IsCons() && !isClosure && s.alists[list] == 0 {
			continue
		}
		if !list.IsNil() {
			if b.WriteString(" . "); !s.write(b, list, holds) {
				return false
			}
		}
		b.WriteString(")")
		return true
	}
	return false
}

// constants returns those that hold closures, or that did, if they have changed since it was last called.
// CSETQ is no event, so without this nothing in the picture would hold those closures.
func (s *speller) constants(heap *core.Heap) (found []constant) {
	if heap == nil || s.closures == 0 {
		return nil
	}
	for symbol := range heap.Symbols() {
		var now spelled
		if value := apval(symbol); value.IsCons() && symbol.Name != "OBLIST" {
			now = s.spell(value)
		}
		if now.Holds == nil {
			now = spelled{}
		}
		if now.Value != s.listed[symbol] {
			found, s.listed[symbol] = append(found, constant{symbol.Name, now}), now.Value
		}
	}
	slices.SortFunc(found, func(a, b constant) int { return strings.Compare(a.Name, b.Name) })
	return found
}

// apval reads the property list itself, since asking the machine would change what it has cached.
// It returns UNBOUND if the symbol is no constant.
func apval(symbol *core.Symbol) core.Value {
	var loop core.LoopCheck
	for rest := symbol.Cdr; rest.IsCons() && !loop.Again(rest); rest = rest.Cdr() {
		if rest.Car().Is("APVAL") && rest.Cdr().IsCons() && rest.Cdr().Car().IsCons() {
			return rest.Cdr().Car().Car()
		}
	}
	return core.Unbound()
}
