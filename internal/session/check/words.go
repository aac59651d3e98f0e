// What each atom means, to the machine and to the program.

package check

import (
	"maps"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

// word is an atom, or else a parenthesis, a dot or a quote. All the tokens with the same text share one word.
type word struct {
	text   string // how the word is written
	symbol string // the atom's print name, or empty if the word is NIL or no symbol
	mark   rune   // the parenthesis, dot or quote, or zero for an atom

	// know replaces all the fields below after each pass of the learner.

	facts
	shape    *shapes.Shape // the shape of a call of the word, or nil if it is no function
	yields   bool          // a variable of this name hides the function, which is at most a macro or one of our additions
	hasValue bool          // the machine has a value for the word, or has seen it bound or declared
	own      bool          // the program defines or binds the word
	meant    *likely       // the function that the word may be a slip for, or nil until that has been asked
}

// isVariable reports whether w has a value when it is evaluated, as a number and NIL do too.
func (w *word) isVariable() bool { return w.symbol == "" || w.bound || w.hasValue }

// isKnown reports whether w has, or may have, any meaning.
func (w *word) isKnown() bool { return w.shape != nil || w.isVariable() || w.vouched }

// isLetter reports whether w is a built-in such as P or V, which a program more likely means for a variable.
func (w *word) isLetter() bool { return len(w.text) == 1 && w.yields }

// mayBeVariable reports whether w can be used as a variable without a finding.
func (w *word) mayBeVariable() bool {
	return w.isVariable() || w.vouched && (w.shape == nil || w.yields)
}

// word returns the word with the given text, and makes it if it is new.
func (c *checker) word(text string) *word {
	if c.words[text] == nil {
		c.allocate(wordBytes)
		c.words[text] = &word{text: text}
	}
	return c.words[text]
}

// know gives each word the facts that have been learnt, and works out afresh what it means and where the anchors are.
func (c *checker) know(learnt map[*word]*facts) {
	c.spellings = nil
	// A program with its own DEFINE may rewrite its definitions, by tables of its own.
	define := learnt[c.word("DEFINE")]
	rewrites := define != nil && define.definitions != nil
	const workPerWord = 10 // compared with reading one token
	c.Spend(workPerWord * len(c.words))
	for _, w := range c.words {
		*w = word{text: w.text, symbol: w.symbol, mark: w.mark}
		if learnt[w] != nil {
			w.facts = *learnt[w]
		}
		if w.symbol != "" {
			c.consult(w)
		}
		if rewrites && w.listed && w.definitions == nil && w.shape != nil && !w.shape.Special && !w.shape.IsFunction() {
			w.shape = callShape(w.text, 0, machine.Many)
		}
	}
	for _, u := range c.units {
		c.findStarts(u)
	}
}

// consult adds what the machine knows of w to what the program says.
func (c *checker) consult(w *word) {
	s := c.Machine.Heap().Find(w.symbol)
	if s == nil {
		s = c.scratch.Intern(w.symbol).Symbol()
	}
	meaning := c.Machine.Meaning(s)
	row := c.Shapes[w.symbol]
	w.hasValue = meaning.Bound || c.Machine.HasValue(s) || row != nil && row.Constant || hasProperty(s, "SPECIAL")
	w.yields = meaning.Definition.IsNil() && w.definitions == nil
	switch {
	case w.symbol == "LAMBDA":
		w.shape = row
		w.yields = false
		w.definitions = nil
	case !meaning.Definition.IsNil():
		w.shape = c.shapeOf(w, meaning.Definition, meaning.Special)
	case !meaning.Macro.IsNil():
		w.shape = c.shapeOf(w, meaning.Macro, true)
	case !meaning.Addition.IsNil() && w.definitions == nil:
		w.shape = c.shapeOf(w, meaning.Addition, false)
	}
	w.own = w.bound || meaning.Bound || w.definitions != nil || machine.SourceOf(meaning.Definition).IsCons()
	if c.RedefinesBuiltins && w.definitions != nil {
		w.shape = nil
	}
	for _, d := range w.definitions {
		// A special form that seems to be defined with no list of variables is only a form that a slip has displaced.
		isDisplacedForm := w.shape != nil && w.shape.Special && d.arity == machine.Many
		if !isDisplacedForm {
			w.shape = c.fitting(w.shape, c.defined(w, d))
		}
	}
}

func hasProperty(s *core.Symbol, indicator string) bool {
	properties, _ := core.Elements(s.Cdr)
	return slices.ContainsFunc(properties, func(v core.Value) bool { return v.Is(indicator) })
}

// shapeOf returns the shape of a call of a definition that the machine has.
func (c *checker) shapeOf(w *word, def core.Value, special bool) *shapes.Shape {
	def = machine.SourceOf(def)
	b, isBuiltin := def.Host().(*machine.Builtin)
	if !isBuiltin {
		d := &defined{special: special, arity: machine.Many}
		parts, _ := core.Elements(def)
		if len(parts) > 1 && parts[0].Is("LAMBDA") {
			list, _ := core.Elements(parts[1])
			d.arity = len(list)
		}
		return c.defined(w, d)
	}
	s := shapes.Shape{Name: w.text, Max: machine.Many}
	takesForms := b.Special || b.Folding == compile.Expanding
	if row := c.Shapes[b.Name]; row != nil {
		s = *row
	} else if takesForms {
		return c.defined(w, &defined{special: true})
	}
	s.Special = takesForms || b.Fsubr
	knowsCount := b.File == "" || b.Max != 0 // a built-in that is written in Lisp may leave its count to the table
	if !takesForms && knowsCount {
		s.Min, s.Max = b.Min, b.Max
	}
	return &s
}

// defined returns the shape of a call of a definition of the program's.
func (c *checker) defined(w *word, d *defined) *shapes.Shape {
	s := callShape(w.text, d.arity, d.arity)
	switch {
	case d.special:
		s = &shapes.Shape{Name: w.text, Slots: []shapes.Slot{{Role: shapes.Datum}}, Max: machine.Many, Special: true}
	case d.arity == machine.Many:
		return c.Shapes["unknown"]
	}
	s.Defines = d.defines || d.special
	return s
}

// fitting returns a shape that fits the calls of two definitions of one name. The first may be nil.
func (c *checker) fitting(a, b *shapes.Shape) *shapes.Shape {
	switch {
	case a == nil:
		return b
	case a.Special != b.Special || a.Name != b.Name:
		return c.Shapes["unknown"]
	}
	both := *b
	both.Min = min(a.Min, b.Min)
	both.Max = max(a.Max, b.Max)
	both.Defines = a.Defines || b.Defines
	if a.Max == machine.Many {
		both.Max = machine.Many
	}
	return &both
}

// nearest guesses which of the known words was meant by w. nameIndex.Nearest says what nearness must return.
func (c *checker) nearest(w *word, nearness func(*word) int) likely {
	if c.spellings == nil {
		c.spellings = nameIndex{}
		for _, text := range slices.Sorted(maps.Keys(c.words)) {
			if w := c.words[text]; w.isKnown() && w.symbol != "" || w.text == "NIL" {
				c.spellings.Add(text)
			}
		}
	}
	return c.spellings.Nearest(w.text, func(candidate string) int { return nearness(c.words[candidate]) })
}

// meant guesses which function was meant by w. The guess is kept, since each reading in a search asks again.
func (c *checker) meant(w *word) likely {
	if w.meant == nil {
		guess := c.nearest(w, func(candidate *word) int {
			return nearness(candidate.shape != nil, candidate.own, false)
		})
		w.meant = &guess
	}
	return *w.meant
}

// meantVariable guesses the variable or the number that was meant by w. isLocal may be nil.
func (c *checker) meantVariable(w *word, isLocal func(*word) bool) likely {
	guess := c.nearest(w, func(candidate *word) int {
		return nearness(candidate.isVariable(), candidate.own, isLocal != nil && isLocal(candidate))
	})
	if number := numberMeant(w.text); number != "" && !guess.Sure {
		return likely{Name: number, Sure: len(number) > 1}
	}
	return guess
}

// nearness ranks a candidate for nameIndex.Nearest.
func nearness(eligible, own, local bool) int {
	switch {
	case !eligible:
		return 0
	case local:
		return 3
	case own:
		return 2
	}
	return 1
}

// operator returns the shape of a form that starts with w, or nil if nothing can be told of it.
// A misspelt name has the shape of the one that was meant, if the guess is sure or is a form that binds variables, as PROG does.
// A name that is vouched for may be no slip at all, and so needs both.
func (c *checker) operator(w *word) *shapes.Shape {
	if w.shape != nil || w.isVariable() {
		return w.shape
	}
	guess := c.meant(w)
	if guess.Name == "" {
		return nil
	}
	s := c.words[guess.Name].shape
	binds := s.Slot(0).Role == shapes.Variables
	if guess.Sure && binds || !w.vouched && (guess.Sure || binds) {
		return s
	}
	return nil
}

// callShape returns the shape of a call of a function of the program's.
func callShape(name string, least, most int) *shapes.Shape {
	return &shapes.Shape{Name: name, Slots: []shapes.Slot{{Role: shapes.Argument, Quoted: true}}, Min: least, Max: most}
}
