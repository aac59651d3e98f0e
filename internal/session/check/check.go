// Package check finds the slips of typing and scanning in a program, without running it.
//
// # The idea
//
// A reading of a program is its text with some parentheses added or dropped, and each such change is an edit. One parser follows
// the table of shapes (package shapes) through a reading, and charges for each edit and for whatever does not fit the table.
// The cheapest reading is believed. Its edits are reported as slips, and so is whatever is still wrong in it.
//
// What a program defines decides how its text is read, and the other way round. So the method findings uses the parser to learn the
// program's names and to mend its parentheses by turns, and then once more to report.
//
// # A reading order
//
//  1. check.go has the entry points, and findings, which is the whole plan.
//  2. tokens.go turns the program into tokens, in units that are mended separately.
//  3. parse.go is the parser, and roles.go makes its harder choices.
//  4. costs.go has the figures, with an example and how to change one. faults.go and layout.go say what is charged for.
//  5. edits.go defines an edit, and mend.go searches for the best ones. starts.go finds the landmarks that guide the search.
//  6. repairs.go reports the edits, report.go the faults that remain, and names.go the names that are missing.
//
// The rest can be read when needed:
//
//   - learn.go gathers what the program defines and binds, and words.go adds what the machine knows.
//   - spelling.go guesses what a mistyped name was meant to be, and blanks.go joins a name that a blank has split.
//   - brackets.go mends the brackets of an M-expression that cannot be read.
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
	Pos     core.Position // where the slip is; it has no line if the program built the code
	Length  int           // how many characters the atom or parenthesis at Pos has
	Problem string        // what is wrong
	Mending string        // what to do about the problem; may be empty

	// Name is the function, variable or label that is missing, if that is the problem and its cause can be guessed.
	Name string

	// IsRewriting says that the Mending shows the text as it is and as it should be, and so needs no place to go with it.
	IsRewriting bool

	from, to  core.Position // the ends of the text that is misread, if the problem is a parenthesis or a bracket
	bracket   edit          // the bracket that an M-expression lacks or has too many of; its at is not set
	withdrawn bool          // another finding explains this one, which will be deleted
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

// compare orders two positions by line and column, whatever their files.
func compare(a, b core.Position) int { return cmp.Or(a.Line-b.Line, a.Col-b.Col) }

// Checker checks programs for a machine, which it does not change.
type Checker struct {
	Machine *machine.Machine
	Shapes  shapes.Table
	// RedefinesBuiltins says that a program's definition is to be believed, whatever built-in has the same name.
	RedefinesBuiltins bool
	// Instead, if not nil, returns how to write a name from some other Lisp, or "".
	Instead func(name string, variable bool) string
	// Spend, if not nil, is told every so often how much more work has been done. It may panic to stop the check.
	Spend func(int)
	// Reserve, if not nil, is told about how many bytes the check will have taken in all, before it takes many more.
	// It may panic to stop the check.
	Reserve func(bytes int64)
}

// checker is the state of one check.
type checker struct {
	Checker
	rules     compile.Rules
	words     map[string]*word // each word by its text
	spellings nameIndex        // the known names, or nil until nearest needs them
	units     []*unit
	scratch   *core.Heap // holds the program's atoms, which must not join the machine's object list

	readings int   // how many readings the search has ranked in this pass: see patience
	reread   int   // how many bytes of M-expressions have been read again in this pass: see mostReread
	taken    int64 // about how many bytes the check has allocated
	reserved int64 // the number of bytes that Reserve was last told
	deepest  int   // the greatest depth of lists whose frames have been counted in taken
}

// About how many bytes the checker keeps for a word, a unit, a finding and a frame, with its indexes of them.
const (
	wordBytes    = 1000
	unitBytes    = 300
	findingBytes = 400
	frameBytes   = 200
)

// allocate accounts for memory that is about to be used. It reserves a sixteenth more, so that Reserve is seldom called.
func (c *checker) allocate(bytes int64) {
	c.taken += bytes
	if c.taken > c.reserved && c.Reserve != nil {
		c.reserved = c.taken + c.taken/16
		c.Reserve(c.reserved)
	}
}

// begin returns a checker that knows all the machine's names.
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

// addUnit adds an empty unit to the check, and returns it.
func (c *checker) addUnit(root string) *unit {
	c.allocate(unitBytes)
	c.units = append(c.units, newUnit(root))
	return c.units[len(c.units)-1]
}

// Program checks the items of each packet or file, including those that could not be read.
func (k Checker) Program(packets [][]source.Item) []Finding {
	c := k.begin()
	for _, items := range packets {
		var u *unit // the unit for the present run of S-expressions; each M-expression has its own
		for len(items) > 0 {
			if items[0].Syntax == source.Mexpr {
				items = c.addMexpr(items)
				u = nil
				continue
			}
			if u == nil {
				u = c.addUnit("items")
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
		def := k.Machine.Written(s)
		if def.IsCons() || def.IsSymbol() {
			u := c.addUnit(either(k.Machine.IsSpecialForm(s), "macros", "entries"))
			c.addValue(u, core.List(s.Value(), def), k.Machine.Heap(), core.Position{})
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

// How many times the program may be mended, if each pass changes the edits of the one before.
const (
	mostPasses  = 4
	hastyPasses = 2 // once a pass has run out of patience
)

// findings checks the units. It learns and mends by turns, since what the program defines tells how to mend it, and the other way round.
func (c *checker) findings() (all []Finding) {
	c.know(nil)
	c.learn(true)
	c.learn(true) // again, now that the functions that define others are known
	for range 2 { // twice, since what a split LAMBDA or PROG binds is known only once its name is whole
		if c.joinNames() {
			c.learn(true)
		}
	}
	for pass := 0; pass < either(c.readings < patience, mostPasses, hastyPasses); pass++ {
		changed := c.mendAll(pass == 0)
		c.learn(false)
		if !changed {
			break
		}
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

// mendAll mends each unit afresh, and reports whether what was learnt before may now be out of date.
func (c *checker) mendAll(isFirstPass bool) (changed bool) {
	c.readings = 0
	c.reread = 0
	for _, u := range c.units {
		before := u.edits
		c.mendBrackets(u)
		c.mend(u)
		gainedTokens := u.broken != nil && isFirstPass
		changed = changed || gainedTokens || !slices.Equal(before, u.edits)
	}
	return changed
}

// either returns a if first is true, and otherwise b. Both have been evaluated.
func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
