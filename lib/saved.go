// The special form by which a file from :save restores symbols whole. Its name is in lower case,
// so no program has it by chance, and it calls nothing that a program may have redefined.
//
//	($$$saved$ (shared ...) (symbol property-list value) ...)
//
// The value is left out for a symbol that has none. Anywhere in it, a list that starts with that same name is a marker:
//
//	($$$saved$ . n)               the nth shared thing, from 0
//	($$$saved$ SUBR . name)       a built-in
//	($$$saved$ GENSYM . name)     a new symbol, whose name may be a list of bytes
//	($$$saved$ INTERN byte ...)   the symbol with that name in UTF-8: one that a line cannot hold, or $$$saved$ itself
//	($$$saved$ NUMOB digit ...)   an integer too long to read, in base 2^192 from the top, each digit with its sign

package lib

import (
	"math/big"

	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
)

type restorer struct {
	*call
	args   value
	shared []value
}

func restore(c *call, args, _ value) value {
	r := restorer{call: c, args: args}
	parts := r.elements(args, 1)
	cells := args.Cdr()
	for _, v := range r.elements(parts[0], 0) {
		if v = r.meant(v); v.IsCons() {
			cells = core.Cons(v, cells)
		}
		r.shared = append(r.shared, v)
	}
	// Nothing is changed until all the markers are found, since what they stand for may look like one.
	var changes []func()
	core.Walk(cells, func(cell *core.Cell) {
		if car, cdr := r.meant(cell.Car), r.meant(cell.Cdr); car != cell.Car || cdr != cell.Cdr {
			changes = append(changes, func() { c.Rplaca(cell, car); c.Rplacd(cell, cdr) })
		}
	})
	for _, change := range changes {
		change()
	}
	var names core.Builder
	for _, entry := range parts[1:] {
		fields := r.elements(entry, 2)
		s := c.Symbol(fields[0])
		c.Rplacd(c.Heap().Properties(s), appendLists(c, fields[1], core.List(c.Heap().Pname(), core.PrintName(s.Name))))
		if len(fields) > 2 {
			c.SetTopLevel(s, fields[2])
		}
		names.Add(c.Heap(), fields[0])
	}
	return names.End(core.Nil)
}

func (r *restorer) expect(wellFormed bool) {
	if !wellFormed {
		panic(machine.Errorf("", "this is not as :save wrote it: %s", machine.Brief(r.args)))
	}
}

func (r *restorer) elements(list value, atLeast int) []value {
	elements := r.Elements(list, "what was saved")
	r.expect(len(elements) >= atLeast)
	return elements
}

// meant returns what v stands for. A list that only starts like a marker is data, which an earlier release left unmarked.
func (r *restorer) meant(v value) value {
	if !v.IsCons() || !v.Car().Is(source.Restorer) {
		return v
	}
	what := v.Cdr()
	switch n, isNumber := what.Int64(); {
	case isNumber:
		r.expect(n >= 0 && n < int64(len(r.shared)))
		return r.shared[n]
	case !what.IsCons():
	case what.Car().Is("SUBR"):
		return r.Meaning(r.Original(r.Symbol(what.Cdr()).Name).Symbol()).Addition
	case what.Car().Is("GENSYM") && what.Cdr().IsCons():
		return r.Heap().NewSymbol(r.name(what.Cdr())).Value()
	case what.Car().Is("GENSYM"):
		return r.Heap().NewSymbol(r.Symbol(what.Cdr()).Name).Value()
	case what.Car().Is("INTERN"):
		return r.Heap().Intern(r.name(what.Cdr()))
	case what.Car().Is("NUMOB"):
		return r.integer(r.elements(what.Cdr(), 1))
	}
	return v
}

func (r *restorer) name(bytes value) string {
	var name []byte
	for _, v := range r.elements(bytes, 0) {
		b, isNumber := v.Int64()
		r.expect(isNumber && b == int64(byte(b)))
		name = append(name, byte(b))
	}
	return string(name)
}

func (r *restorer) integer(digits []value) value {
	bytes := make([]byte, len(digits)*source.DigitBytes)
	for i, digit := range digits {
		r.expect(digit.IsInteger() && digit.Big().BitLen() <= 8*source.DigitBytes)
		digit.Big().FillBytes(bytes[i*source.DigitBytes:][:source.DigitBytes])
	}
	n := new(big.Int).SetBytes(bytes)
	if digits[0].Big().Sign() < 0 {
		n.Neg(n)
	}
	return core.Bignum(n)
}
