// Package check finds the slips of typing and scanning in a program, without running it.
//
// The program is first turned into tokens (tokens.go, brackets.go). A table gives the shape of each form (package shapes).
// One parser follows that table (parse.go, roles.go), and gives a cost to whatever does not fit (faults.go, costs.go).
// The parser is used for three jobs:
//
//   - It learns which names the program defines and binds (learn.go, words.go, blanks.go).
//   - It searches for the cheapest way to put back parentheses that were lost or added (mend.go, starts.go).
//   - It reports those repairs, and whatever is still wrong after them (repairs.go, report.go, names.go).
package check

import (
	"cmp"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

// Finding is a likely slip.
type Finding struct {
	Pos     core.Position // which has no line if the program built the code
	Length  int           // in characters, of the atom or parenthesis there
	Problem string
	Mending string // may be empty

	// Name is the function, variable or label that is missing, if that is the problem and its cause can be guessed.
	Name string

	// IsRewriting says that the Mending shows the text as it is and as it should be, and so needs no place to go with it.
	IsRewriting bool

	from, to  core.Position // the ends of the item, if the problem is a parenthesis
	bracket   edit          // that was lost or added, if the problem is in an M-expression; it has no place
	withdrawn bool          // another finding has explained it
}

// Message returns the problem and its mending.
func (f Finding) Message() string {
	if f.Mending == "" {
		return f.Problem
	}
	return f.Problem + ": " + f.Mending
}

// Misreads reports whether f is of a parenthesis that was lost or added in the item that pos is in.
func (f Finding) Misreads(pos core.Position) bool {
	return pos.File == f.Pos.File && compare(f.from, pos) <= 0 && compare(pos, f.to) < 0
}

func compare(a, b core.Position) int { return cmp.Or(a.Line-b.Line, a.Col-b.Col) }

// Checker checks programs for a machine, which it does not change.
type Checker struct {
	Machine *machine.Machine
	Shapes  shapes.Table
	// RedefinesBuiltins says that a program's definition is to be believed, whatever built-in has the same name.
	RedefinesBuiltins bool
	// Instead, if not nil, returns how to write a name from some other Lisp, or "".
	Instead func(name string, variable bool) string
	// Spend, if not nil, is told of the work that has been done, every so often. It may panic.
	Spend func(int)
	// Reserve, if not nil, is told about how many bytes the check will have taken in all, before it takes many more. It may panic.
	Reserve func(bytes int64)
}

// checker is the state of one check.
type checker struct {
	Checker
	rules     compile.Rules
	words     map[string]*word
	spellings nameIndex
	units     []*unit
	scratch   *core.Heap // for atoms, which must not join the machine's object list

	readings, reread int   // how much searching there has been
	taken, reserved  int64 // bytes
	deepest          int   // how many lists have been open at once
}

// About how many bytes the checker keeps for each of these, with its indexes.
const (
	wordBytes    = 1000
	unitBytes    = 300
	findingBytes = 400
	frameBytes   = 200
)

// allocate accounts for memory that is about to be used.
func (c *checker) allocate(bytes int64) {
	c.taken += bytes
	if c.taken > c.reserved && c.Reserve != nil {
		c.reserved = c.taken + c.taken/16
		c.Reserve(c.reserved)
	}
}

func (k Checker) begin() *checker { return k.beginWith(func(string) bool { return true }) }

// beginWith returns a checker that knows only those of the machine's names that are wanted.
func (k Checker) beginWith(wanted func(name string) bool) *checker {
	if k.Spend == nil {
		k.Spend = func(int) {}
	}
	c := &checker{Checker: k, rules: k.Machine.Rules(), words: map[string]*word{}, scratch: core.NewHeap()}
	for s := range k.Machine.Heap().Symbols() {
		c.Spend(1)
		if wanted(s.Name) && (k.Machine.IsFunction(s) || k.Machine.HasValue(s) || s.Meaning.Bound || c.Shapes[s.Name] != nil) {
			c.word(c.Machine.Spell(s.Value())).symbol = s.Name
		}
	}
	c.word("NIL")
	return c
}

func (c *checker) newUnit(root string) *unit {
	c.allocate(unitBytes)
	c.units = append(c.units, newUnit(root))
	return c.units[len(c.units)-1]
}

// Program checks the items of each packet or file, including those that could not be read.
func (k Checker) Program(packets [][]source.Item) []Finding {
	c := k.begin()
	for _, items := range packets {
		var u *unit
		for len(items) > 0 {
			if items[0].Syntax == source.Mexpr {
				u, items = nil, c.addMexpr(items)
				continue
			} else if u == nil {
				u = c.newUnit("items")
				c.makeRoom(u, tokensBeforeMexpr(items))
			}
			c.addText(u, items[0])
			items = items[1:]
		}
	}
	return c.findings()
}

// tokensBeforeMexpr returns about how many tokens items have, up to the first M-expression.
func tokensBeforeMexpr(items []source.Item) (n int) {
	for _, item := range items {
		if item.Syntax == source.Mexpr {
			break
		}
		n += countTokens(item.Text())
	}
	return n
}

// Definitions checks the functions and macros that the machine has under the given names.
func (k Checker) Definitions(names []*core.Symbol) []Finding {
	c := k.begin()
	for _, s := range names {
		if def := k.Machine.Written(s); def.IsCons() || def.IsSymbol() {
			c.addValue(c.newUnit(either(k.Machine.IsSpecialForm(s), "macros", "entries")), core.List(s.Value(), def), k.Machine.Heap(), core.Position{})
		}
	}
	return c.findings()
}

// Meant guesses which of the machine's functions, or variables, was meant by a name. It returns "" if none is near.
func (k Checker) Meant(name *core.Symbol, variable bool) string {
	c := k.beginWith(func(other string) bool { return mayBeNear(name.Name, other) })
	w := c.word(c.Machine.Spell(name.Value()))
	c.know(nil)
	return either(variable, c.meantVariable(w, nil), c.meant(w)).Name
}

const mostPasses = 4

// findings learns and mends by turns, since what the program defines tells how to mend it, and the other way round.
func (c *checker) findings() (all []Finding) {
	c.know(nil)
	c.learn(true)
	c.learn(true) // with what was learnt of the functions that define others
	for range 2 { // what a split LAMBDA or PROG binds is known only once that is whole
		if c.joinNames() {
			c.learn(true)
		}
	}
	for pass, changed := 0, true; changed && pass < either(c.readings < patience, mostPasses, 2); pass++ {
		c.readings, c.reread, changed = 0, 0, false
		for _, u := range c.units {
			before := u.edits
			c.mendBrackets(u)
			c.mend(u)
			changed = changed || !slices.Equal(before, u.edits) || u.broken != nil && pass == 0
		}
		c.learn(false)
	}
	r := newReporter(c)
	for _, u := range c.units {
		r.read(u)
	}
	r.missingNames()
	r.wrongCalls()
	for _, u := range c.units {
		slices.SortStableFunc(u.findings, func(a, b Finding) int { return compare(a.Pos, b.Pos) })
		all = append(all, slices.Compact(u.findings)...)
	}
	return all
}

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
