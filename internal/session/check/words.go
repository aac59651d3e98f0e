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

// word is an atom, or else a parenthesis, a dot or a quote.
type word struct {
	text   string // as it is written
	symbol string // its print name, or empty if it is NIL or no symbol
	mark   rune   // that it is, or zero for an atom
	facts         // that the last pass over the program found

	shape *shapes.Shape // of a call of it, if it is a function
	// yields says that a variable of this name hides the function.
	yields   bool
	hasValue bool
	own      bool // the program defines or binds it
	// meant has the function that is guessed for it, once that has been asked for.
	meant *likely
}

func (w *word) isVariable() bool { return w.symbol == "" || w.bound || w.hasValue }

func (w *word) isKnown() bool { return w.shape != nil || w.isVariable() || w.vouched }

// isLetter reports whether w is a built-in such as P or V, which a program more likely means for a variable.
func (w *word) isLetter() bool { return len(w.text) == 1 && w.yields }

// mayBeVariable reports whether w can be used as one without a finding.
func (w *word) mayBeVariable() bool {
	return w.isVariable() || w.vouched && (w.shape == nil || w.yields)
}

func (c *checker) word(text string) *word {
	if c.words[text] == nil {
		c.allocate(wordBytes)
		c.words[text] = &word{text: text}
	}
	return c.words[text]
}

// know gives each word the facts that have been learnt, and works out what it means.
func (c *checker) know(learnt map[*word]*facts) {
	c.spellings = nil
	// A program with its own DEFINE may rewrite its definitions, by tables of its own.
	define := learnt[c.word("DEFINE")]
	rewrites := define != nil && define.definitions != nil
	c.Spend(10 * len(c.words))
	for _, w := range c.words {
		*w = word{text: w.text, symbol: w.symbol, mark: w.mark}
		if learnt[w] != nil {
			w.facts = *learnt[w]
		}
		if w.symbol != "" {
			c.consult(w)
		}
		if rewrites && w.listed && w.definitions == nil && w.shape != nil && !w.shape.Special && !w.shape.IsFunction() {
			w.shape = call(w.text, 0, machine.Many)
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
	meaning, row := c.Machine.Meaning(s), c.Shapes[w.symbol]
	w.hasValue = meaning.Bound || c.Machine.HasValue(s) || row != nil && row.Constant || hasProperty(s, "SPECIAL")
	w.yields = meaning.Definition.IsNil() && w.definitions == nil
	switch {
	case w.symbol == "LAMBDA":
		w.shape, w.yields, w.definitions = row, false, nil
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
		if w.shape == nil || !w.shape.Special || d.arity != machine.Many { // else a slip has made a form look like a definition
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
		if parts, _ := core.Elements(def); len(parts) > 1 && parts[0].Is("LAMBDA") {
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
	if s.Special = takesForms || b.Fsubr; !takesForms && (b.File == "" || b.Max != 0) {
		s.Min, s.Max = b.Min, b.Max
	}
	return &s
}

// defined returns the shape of a call of a definition of the program's.
func (c *checker) defined(w *word, d *defined) *shapes.Shape {
	s := call(w.text, d.arity, d.arity)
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
	both.Min, both.Max, both.Defines = min(a.Min, b.Min), max(a.Max, b.Max), a.Defines || b.Defines
	if a.Max == machine.Many {
		both.Max = machine.Many
	}
	return &both
}

// nearest guesses which of the words that are eligible was meant by w.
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

// meant guesses the function that was meant by a word that is none.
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
// A misspelt name has the shape of the one that was meant, if that is sure or if it binds variables.
func (c *checker) operator(w *word) *shapes.Shape {
	if w.shape != nil || w.isVariable() {
		return w.shape
	}
	guess := c.meant(w)
	if guess.Name != "" && (guess.Sure && !w.vouched || c.words[guess.Name].shape.Slot(0).Role == shapes.Variables && (guess.Sure || !w.vouched)) {
		return c.words[guess.Name].shape
	}
	return nil
}

// call returns the shape of a call of a function of the program's.
func call(name string, least, most int) *shapes.Shape {
	return &shapes.Shape{Name: name, Slots: []shapes.Slot{{Role: shapes.Argument, Quoted: true}}, Min: least, Max: most}
}
