// Property lists, flags, definitions and constants.

package lib

import (
	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
)

func properties() chapter {
	defining := func(name, indicator string) *builtin {
		return fexpr(name, func(c *call, args, _ value) value { return de(c, args, indicator) })
	}
	return chapter{name: "properties",
		manual: []*builtin{
			machine.Unary("DEFINE", func(c *call, pairs value) value { return deflist(c, pairs, c.Heap().Intern("EXPR")) }),
			machine.Binary("DEFLIST", deflist),
			machine.Binary("ATTRIB", attrib),
			machine.Binary("GET", get),
			machine.Binary("CSET", func(c *call, name, v value) value {
				setConstant(c, c.Symbol(name), v)
				return c.Heap().Cons(v, core.Nil)
			}).Storing(1),
			machine.Binary("REMPROP", func(c *call, x, indicator value) value { return remove(c, x, indicator, true) }),
			machine.Binary("FLAG", flag),
			machine.Binary("REMFLAG", remflag),
		},
		additions: []*builtin{
			{Name: "PUTPROP", Min: 3, Max: 3, Lazy: 2, Fn: func(c *call, args []value) value {
				put(c, c.Symbol(args[0]), args[2], args[1])
				return args[1]
			}},
			machine.Binary("FLAGP", func(c *call, x, flag value) value { return c.Truth(find(c, x, flag) != nil) }),
			fexpr("DEFPROP", defprop),
			defining("DE", "EXPR"), defining("DEFUN", "EXPR"), defining("DF", "FEXPR"),
			machine.Unary("MACRO", macro),
			fexpr(source.Restorer, restore),
		},
	}
}

// find returns the first cell that holds y in the list x, or in the property list of the symbol x.
// As in the manual, every element is looked at, since a flag takes up only one.
func find(c *call, x, y value) *core.Cell {
	list, onlyItself := x, y.IsSymbol() && !c.HasFutures()
	if x.IsSymbol() {
		if y == c.Heap().Pname() {
			c.Heap().Properties(x.Symbol())
		}
		list = x.Symbol().Cdr
	}
	for cell := range c.Cells(list) {
		if cell.Car == y || !onlyItself && eq(c, cell.Car, y) {
			if cell.Cdr.IsNil() && x.IsSymbol() { // PNAME comes next
				c.Heap().Properties(x.Symbol())
			}
			return cell
		}
	}
	return nil
}

func get(c *call, x, indicator value) value {
	if cell := find(c, x, indicator); cell != nil {
		if rest := c.Force(cell.Cdr); rest.IsCons() {
			return rest.Car()
		}
	}
	return core.Nil
}

// put gives s a property.
func put(c *call, s *core.Symbol, indicator, v value) {
	if cell := find(c, s.Value(), indicator); cell != nil && cell.Cdr.IsCons() {
		c.Rplaca(cell.Cdr.Cell(), v)
	} else {
		c.Rplacd(&s.Cell, c.Heap().Uncounted(indicator, c.Heap().Uncounted(v, s.Cdr)))
	}
}

// remove takes each occurrence of indicator off the list after x, and the property after it if it has one.
func remove(c *call, x, indicator value, property bool) value {
	if x.IsNumber() {
		return core.Nil
	}
	before := cellOf(c, x)
	for n := 0; before.Cdr.IsCons(); n++ {
		if n == 64 {
			length(c, before.Cdr) // refuses a circular list
		}
		switch cell := before.Cdr.Cell(); {
		case cell.Car != indicator && (indicator.IsSymbol() || !core.Eq(cell.Car, indicator)):
			before = cell
		case property && cell.Cdr.IsCons():
			c.Rplacd(before, cell.Cdr.Cdr())
		default:
			c.Rplacd(before, cell.Cdr)
		}
	}
	return core.Nil
}

func attrib(c *call, x, e value) value {
	if x.IsNil() {
		x = c.Symbol(x).Value()
	}
	Nconc(c, x, e)
	return e
}

func deflist(c *call, pairs, indicator value) value {
	return eachDefinition(c, pairs, func(name *core.Symbol, def value) { put(c, name, indicator, def) })
}

func macro(c *call, pairs value) value {
	return eachDefinition(c, pairs, func(name *core.Symbol, def value) { redefine(c, name, "MACRO", def) })
}

// eachDefinition checks a list of (name definition), calls define on each, and returns the names.
func eachDefinition(c *call, pairs value, define func(name *core.Symbol, def value)) value {
	items := c.Elements(c.Settle(pairs), "the definitions")
	for _, pair := range items {
		if !pair.IsCons() || c.Heap().SymbolOf(pair.Car()) == nil || !pair.Cdr().IsCons() {
			panic(machine.Errorf("", "%s: expected (name definition), not %s", c.Name(), machine.Brief(pair)).
				Hint("as a doublet it takes three parentheses: DEFINE (((name definition) ...))"))
		}
	}
	var names core.Builder
	for _, pair := range items {
		define(c.Symbol(pair.Car()), pair.Cdr().Car())
		names.Add(c.Heap(), pair.Car())
	}
	return names.End(core.Nil)
}

// redefine gives name the definition def, and removes those that would come before it.
func redefine(c *call, name *core.Symbol, indicator string, def value) {
	for _, other := range []string{"EXPR", "FEXPR", "SUBR", "FSUBR"} {
		// A function leaves a built-in under it, which comes back when the function is removed.
		if other != indicator && (other == "EXPR" || other == "FEXPR" || indicator == "FSUBR" || indicator == "MACRO") {
			remove(c, name.Value(), c.Heap().Intern(other), true)
		}
	}
	put(c, name, c.Heap().Intern(indicator), def)
}

func de(c *call, args value, indicator string) value {
	if parts := c.Elements(args, "a definition"); len(parts) < 3 {
		panic(machine.Errorf("", "expected (%s name (variable ...) form ...)", c.Name()))
	}
	fn := core.Cons(c.Heap().Intern("LAMBDA"), args.Cdr())
	fn.Cell().Pos = args.Cell().Pos
	redefine(c, c.Symbol(args.Car()), indicator, fn)
	return args.Car()
}

func defprop(c *call, args, _ value) value {
	parts := c.Elements(args, "the arguments of DEFPROP")
	if len(parts) != 3 {
		panic(machine.WrongCount("DEFPROP", 3, 3, len(parts)))
	}
	put(c, c.Symbol(parts[0]), parts[2], parts[1])
	return parts[0]
}

// symbols returns the elements of list, which have to be atomic symbols.
func symbols(c *call, list value) (symbols []*core.Symbol) {
	for _, item := range c.Elements(list, "the argument of "+c.Name()) {
		symbols = append(symbols, c.Symbol(item))
	}
	return symbols
}

func flag(c *call, names, flag value) value {
	for _, s := range symbols(c, names) {
		if find(c, s.Value(), flag) == nil {
			c.Rplacd(&s.Cell, c.Heap().Uncounted(flag, s.Cdr))
		}
	}
	return core.Nil
}

func remflag(c *call, names, flag value) value {
	for _, s := range symbols(c, names) {
		remove(c, s.Value(), flag, false)
	}
	return core.Nil
}

// setConstant changes an APVAL in place if there is one, because programs use constants as global variables.
func setConstant(c *call, s *core.Symbol, v value) {
	if apval := c.Meaning(s).Apval; apval.IsCons() && s.Name != "OBLIST" {
		c.Rplaca(apval.Cell(), v)
	} else {
		put(c, s, c.Heap().Intern("APVAL"), core.List(v))
	}
}
