// Saying which functions, variables and labels are missing, and what was meant.

package check

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"lisp15/internal/core/shapes"
)

// names is the part of the reporter that gathers the uses of names that are missing.
type names struct {
	boundIn  map[*word]*token // the latest body to bind each variable
	compared map[*word]*token // the latest body in which each variable was found free, so that free looks at it only once there
	missing  map[lack][]use
	order    []lack // the keys of missing, in the order that they were met
	loose    int    // the line of the latest unbound variable if that was in no list, or else 0

	labels map[*token][]*token // the labels of each PROG
	gos    map[*word][]use     // for each label, the GOs that no PROG around them has been found to have it for
}

// lack is a name that is missing, as a variable or else as a function.
type lack struct {
	*word
	variable bool
}

// use is one place where a missing name is used.
type use struct {
	*token
	unit  *unit
	in    *token // the body that the use is in, or for a GO the PROG
	index int    // the index of the first token of the list that the use is in
	guess likely // the name that may have been meant
	hint  string // advice to give in place of the guess, or ""
	vague bool   // the hint would suit any such name
	habit bool   // the name is called or evaluated, so it may be a habit from another Lisp
}

// didYouMean returns the advice for a guess, or "" if there is no guess.
func didYouMean(name string) string {
	if name == "" {
		return ""
	}
	return "did you mean " + name + "?"
}

// note records the atom t in the given role, if it is missing or may explain a name that is.
func (r *reporter) note(p *parser, role shapes.Role, t *token) {
	u := use{token: t, unit: r.unit, in: p.body, index: p.start, habit: role == shapes.Operator || role == shapes.Form}
	switch role {
	case shapes.Variable:
		r.boundIn[t.word] = p.body
	case shapes.Statement:
		r.labels[p.prog] = append(r.labels[p.prog], t)
	case shapes.Label:
		u.in = p.prog
		if p.prog != nil || !t.labels {
			r.gos[t.word] = append(r.gos[t.word], u)
		}
	case shapes.Operator, shapes.Function, shapes.Definition, shapes.Callee:
		if t.isKnown() {
			return
		}
		u.guess = r.meant(t.word)
		if role == shapes.Operator && p.want.Role == shapes.Definition && u.guess.Name == "" {
			return // this has been reported as the fault notADefinition
		}
		u.hint = r.parted(t.word, p)
		next := p.at(p.start + 2)
		if role == shapes.Operator && u.guess.Name == "" && u.hint == "" && !next.isKnown() && !next.labels {
			u.hint = "if the list is data, quote it"
			u.vague = true
		}
		r.lacks(u, false)
	case shapes.Form, shapes.Target, shapes.Doubtful:
		if !t.mayBeVariable() {
			r.unbound(p, role, u)
		} else if t.bound && !t.local && p.body != nil && r.compared[t.word] != p.body {
			r.compared[t.word] = p.body
			r.free(p, t)
		}
	case shapes.Indicator:
		if meant := meantIndicator(t.text); meant != "" && t.uses == 1 {
			r.unit.report(t, "the indicator "+t.text+" is used nowhere else", didYouMean(meant))
		}
	case shapes.Datum, shapes.Value, shapes.Argument:
		r.misread(t)
	}
}

// lacks records a use of a missing variable or function, for missingNames to report.
func (r *reporter) lacks(u use, variable bool) {
	r.allocate(findingBytes)
	l := lack{u.word, variable}
	if r.missing[l] == nil {
		r.order = append(r.order, l)
	}
	r.missing[l] = append(r.missing[l], u)
}

// isLocal returns a test of whether the body that p is in has bound a word.
func (r *reporter) isLocal(p *parser) func(*word) bool {
	return func(w *word) bool { return p.body != nil && r.boundIn[w] == p.body }
}

// free reports a free variable that differs from a bound one only as 1 does from I.
// The free one is bound in some other function, so it would not otherwise be reported.
func (r *reporter) free(p *parser, t *token) {
	guess := r.meantVariable(t.word, r.isLocal(p))
	if guess.Sure && r.isLocal(p)(r.words[guess.Name]) && countDigits(guess.Name) != countDigits(t.text) {
		r.unit.report(t, fmt.Sprintf("this function binds %s, and not %s", guess.Name, t.text), "one of them is probably mistyped")
	}
}

func countDigits(s string) (n int) {
	for _, c := range s {
		n += either(unicode.IsDigit(c), 1, 0)
	}
	return n
}

// unbound records a use of a variable that is bound nowhere, with the best advice for it.
func (r *reporter) unbound(p *parser, role shapes.Role, u use) {
	u.guess = r.meantVariable(u.word, r.isLocal(p))
	s := p.latest()
	switch {
	case role == shapes.Doubtful && (!u.guess.Sure || u.shape != nil):
		return
	case p.outer == nil && r.loose == u.pos().Line: // the atom is one more word of a title
		return
	case u.guess.Sure && u.shape == nil: // the guess is the best advice
	case role == shapes.Target:
		if u.guess.Name == "" || u.guess.Name[0] <= '9' { // a number cannot be set
			u.hint = "declare it in a PROG"
			u.vague = true
		}
	case s.Quoted && (s.Role == "functions" || s.Role == shapes.Variables):
		u.hint = fmt.Sprintf("%s takes a list of names, so write (%[1]s (QUOTE (%s)))", p.shape.Name, u.text)
	case u.shape != nil && (!u.quoted && !u.isLetter() || s.Role == shapes.Callee):
		u.vague = true
		u.hint = fmt.Sprintf("%s is a function, so write (FUNCTION %[1]s) to pass it, or (QUOTE %[1]s) for the atom", u.text)
	case u.guess.Name == "" || u.quoted:
		u.vague = true
		u.hint = fmt.Sprintf("if the atom is meant, write (QUOTE %s)", u.text)
	}
	r.loose = either(p.outer == nil, u.pos().Line, 0)
	r.lacks(u, true)
}

// parted returns advice if w is a function and its first argument with no blank between them.
func (r *reporter) parted(w *word, p *parser) string {
	const shortest, tooLong = 2, 20        // for the name of the function
	isAlone := p.at(p.start+2).mark == ')' // no argument follows w
	for i := shortest; i < min(len(w.text), tooLong) && !r.meant(w).Sure; i++ {
		if w.text[:i] == "QUOTE" && isAlone {
			return didYouMean("QUOTE " + w.text[i:])
		}
		fn, arg := r.words[w.text[:i]], r.words[w.text[i:]]
		if fn == nil || fn.shape == nil || arg == nil || p.body == nil {
			continue
		}
		argumentFits := r.boundIn[arg] == p.body || arg.labels && fn.shape.Has(shapes.Label)
		countFits := fn.shape.Max > 0 && isAlone == (fn.shape.Min <= 1)
		if argumentFits && countFits {
			return didYouMean(fn.text + " " + arg.text)
		}
	}
	return ""
}

// misread reports an atom in data that has the letter O among digits, or 0 or 1 among letters where a known atom has none.
func (r *reporter) misread(t *token) {
	if t.symbol == "" || t.uses > 1 || t.shape != nil || t.isVariable() || countDigits(t.text) == 0 {
		return
	}
	meant := numberMeant(t.text)
	if strings.Trim(t.text, "0123456789O") != "" || t.text[0] == 'O' {
		meant = ""
		lettered := strings.NewReplacer("0", "O", "1", "I").Replace(t.text)
		w := r.words[lettered]
		isNumbered := countDigits(t.text[len(t.text)-1:]) > 0 // as X1 is, on purpose
		if w != nil && w != t.word && len(lettered) > 2 && !isNumbered {
			meant = lettered
		}
	}
	if meant != "" {
		r.unit.report(t, "the atom "+t.text+" mixes letters and digits that look alike", didYouMean(meant))
	}
}

// fewSlips is how often one name may be mistyped in the same way, before it is more likely to be missing.
const fewSlips = 3

// missingNames reports each use of a name that was mistyped, but only the first of one that is missing.
func (r *reporter) missingNames() {
	for _, l := range r.order {
		uses := r.missing[l]
		first := uses[0]
		problem := "function " + l.text + " has no definition"
		if l.variable {
			problem = "variable " + l.text + " is bound nowhere"
		}
		instead := ""
		if r.Instead != nil && first.habit && !first.guess.Sure {
			instead = r.Instead(l.symbol, l.variable)
		}
		// In the first two cases the uses agree with one another, so the slip is more likely where the name is defined or bound.
		switch meant := r.words[first.guess.Name]; {
		case meant != nil && meant.first != nil && meant.uses == 0 && len(uses) > 1:
			meant.first.unit.report(meant.first, meant.text+" is never used, and "+problem, didYouMean(l.text)).Name = l.symbol
			continue
		case meant != nil && len(meant.definitions) > 1 && first.guess.Sure && len(uses) > 1 && meant.definitions[1].at.unit == meant.first.unit:
			meant.first.unit.report(meant.first, meant.text+" is defined twice, and "+problem, didYouMean(l.text)).Name = l.symbol
			continue
		case first.guess.Sure:
		case len(uses) <= fewSlips && instead == "" && (l.variable || first.guess.Name != ""):
			uses = slices.CompactFunc(uses, func(a, b use) bool { return a.in == b.in && l.variable })
		case len(uses) > 1:
			problem = fmt.Sprintf("%s, and is used %d times", problem, len(uses))
			uses = uses[:1]
		}
		for _, u := range uses {
			mending := cmp.Or(instead, u.hint, didYouMean(u.guess.Name))
			u.unit.report(u.token, problem, mending).Name = either(u.vague || instead != "", "", l.symbol)
		}
	}
}

// endProg forgets each GO inside the PROG that is ending, if that PROG has its label.
func (r *reporter) endProg(p *parser) {
	for _, label := range r.labels[p.prog] {
		gos := r.gos[label.word]
		for len(gos) > 0 && gos[len(gos)-1].index > p.start {
			gos = gos[:len(gos)-1]
			label.local = true // which tells missingLabels that the label is used
		}
		r.gos[label.word] = gos
	}
}

// missingLabels reports the GOs that are left, once for each label and PROG.
func (r *reporter) missingLabels() {
	type candidates struct {
		nameIndex
		unused map[string]bool
	}
	progs := map[*token]candidates{}
	for _, gos := range r.gos {
		for _, u := range slices.CompactFunc(gos, func(a, b use) bool { return a.in == b.in }) {
			c, ok := progs[u.in]
			if !ok {
				c = candidates{nameIndex{}, map[string]bool{}}
				for _, label := range r.labels[u.in] {
					c.Add(label.text)
					if !label.local {
						c.unused[label.text] = true
					}
				}
				progs[u.in] = c
			}
			guess := c.Nearest(u.text, func(label string) int { return nearness(true, c.unused[label], false) }).Name
			if guess == "" && len(c.unused) == 1 {
				guess = slices.Collect(maps.Keys(c.unused))[0]
			}
			r.unit.report(u.token, "no PROG around this GO has the label "+u.text, didYouMean(guess)).Name = u.text
		}
	}
}
