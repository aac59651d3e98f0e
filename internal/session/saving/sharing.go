// Finding what is shared, and writing it once.

package saving

import (
	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
)

// deepest is how far lists are nested before the rest is written apart, as if it were shared. The reader has a limit.
const deepest = 1 << 16

// findSharing goes through all that r has, and marks as odd whatever plain forms would not restore.
func (s *saver) findSharing(r *record) {
	type nested struct {
		core.Value
		depth int
	}
	// A plain form must not redefine the restorer before that has run.
	r.odd = r.odd || r.symbol.Name == source.Restorer || !s.isSpellable(r.symbol.Value())
	todo := []nested{{r.value, 0}}
	for _, p := range r.properties {
		if !p.standard {
			todo = append(todo, nested{p.indicator, 0}, nested{p.value, 0})
		}
	}
	for len(todo) > 0 {
		v, depth := todo[len(todo)-1].Value, todo[len(todo)-1].depth
		todo = todo[:len(todo)-1]
		switch owner := s.owners[v]; {
		case v == core.Unbound():
		case owner != nil:
			r.odd, owner.odd = true, true
			s.share(v)
		case v.IsCons():
			if depth == deepest {
				r.odd, depth = true, 0
				s.share(v)
			}
			s.owners[v], todo = r, append(todo, nested{v.Cdr(), depth}, nested{v.Car(), depth + 1})
			if s.spines[v] {
				s.Sharing = note(s.Sharing, r.symbol)
			}
		case s.isGensym(v):
			gensym := s.read(v.Symbol())
			r.odd, gensym.odd, s.owners[v], s.records = true, true, r, append(s.records, gensym)
			s.share(v)
		default:
			r.odd = r.odd || builtinOf(v) != nil || !s.isSpellable(v)
			if isLong(v) {
				s.owners[v] = r
			}
		}
	}
}

func (s *saver) isGensym(v core.Value) bool {
	return s.Heap().IsUninterned(v)
}

func (s *saver) share(v core.Value) {
	if _, known := s.shared[v]; !known {
		s.shared[v], s.order = len(s.order), append(s.order, v)
	}
}

// whole returns the one form that restores the given symbols.
func (s *saver) whole(records []*record) core.Value {
	var shared, entries []core.Value
	for _, v := range s.order {
		if v.IsCons() {
			shared = append(shared, s.encode(core.Cons(v.Car(), v.Cdr())))
		} else {
			shared = append(shared, s.atom(v))
		}
	}
	for _, r := range records {
		var list []core.Value
		for _, p := range r.properties {
			switch b := builtinOf(p.value); {
			case !p.paired:
				list = append(list, p.indicator)
			case b == nil || s.library[b]: // the rest are a dialect's
				list = append(list, p.indicator, p.value)
			}
		}
		entry := []core.Value{r.symbol.Value(), core.List(list...), r.value}
		if r.value == core.Unbound() {
			entry = entry[:2]
		}
		entries = append(entries, s.encode(core.List(entry...)))
	}
	return s.marker(core.Cons(core.List(shared...), core.List(entries...)))
}

func (s *saver) marker(rest core.Value) core.Value {
	return core.Cons(s.Heap().Intern(source.Restorer), rest)
}

// encode changes a new cell, so that it leads to a copy with markers for what is shared or has no spelling.
func (s *saver) encode(cell core.Value) core.Value {
	for todo := []*core.Value{&cell.Cell().Car, &cell.Cell().Cdr}; len(todo) > 0; {
		place := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if n, isShared := s.shared[*place]; isShared {
			*place = s.marker(core.Integer(int64(n)))
		} else if place.IsCons() {
			*place = core.Cons(place.Car(), place.Cdr())
			todo = append(todo, &place.Cell().Car, &place.Cell().Cdr)
		} else {
			*place = s.atom(*place)
		}
	}
	return cell
}
