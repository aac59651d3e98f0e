// Names that a blank has split, as a scanner makes CON D of COND.

package check

// joinNames makes one token of two, where one of them is missing as a function or a variable and the whole is not.
// It reports whether it found any.
func (c *checker) joinNames() (found bool) {
	for _, u := range c.units {
		if u.brackets {
			continue
		}
		kept := u.tokens[:0]
		for _, t := range u.tokens {
			var whole *word
			if len(kept) > 0 {
				whole = c.whole(&kept[len(kept)-1], &t)
			}
			if whole == nil {
				kept = append(kept, t)
				continue
			}
			first := &kept[len(kept)-1]
			f := u.report(first, "a blank has split "+first.text+" "+t.text, didYouMean(whole.text))
			f.Length = t.end().Col - first.col()
			f.Name = either(first.isMissing(), first.symbol, t.symbol)
			first.word = whole
			found = true
		}
		u.tokens = kept
	}
	return found
}

// whole returns the word that a and b are the halves of, or nil.
func (c *checker) whole(a, b *token) *word {
	if !a.isMissing() && !b.isMissing() || a.mark != 0 || b.mark != 0 {
		return nil
	}
	isOneBlankApart := b.pos().Line == a.pos().Line && b.col() == a.end().Col+1
	if !isOneBlankApart {
		return nil
	}
	switch w := c.words[a.text+b.text]; {
	case w == nil:
	case a.isOperator && w.shape != nil && !b.local, a.isForm && (w.bound || w.text == "NIL"):
		return w
	}
	return nil
}

// isMissing reports whether t is called or evaluated, means nothing, and is used so seldom that it may be a slip.
func (t *token) isMissing() bool {
	return (t.isOperator || t.isForm) && !t.isKnown() && t.uses <= fewSlips
}
