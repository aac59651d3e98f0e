// Saying which functions, variables and labels are missing, and what was meant.

package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"lisp15/internal/core/shapes"
)

// names is what the reporter keeps for that.
type names struct {
	boundIn  map[*word]*token // the latest body to bind each variable
	compared map[*word]*token // the latest body in which each was found free
	missing  map[lack][]use
	loose    int // the line of the latest unbound variable, if that is in no list
	order    []lack

	labels map[*token][]*token // of each PROG
	gos    map[*word][]use     // that no PROG around has had the label for, so far
}

// lack is a name that is missing.
type lack struct {
	*word
	variable bool
}

type use struct {
	*token
	unit  *unit
	in    *token // its function, or for a GO its PROG
	index int    // of the start of its form
	guess likely
	hint  string // which is better than the guess
	vague bool   // the hint would suit any such name
	habit bool   // it may come from a later Lisp
}

func didYouMean(name string) string {
	if name == "" {
		return ""
	}
	return "did you mean " + name + "?"
}

func (r *reporter) note(p *parser, role shapes.Role, t *token) {
	u := use{token: t, unit: r.unit, in: p.body, index: p.start, habit: role == shapes.Operator || role == shapes.Form}
	switch role {
	case shapes.Variable:
		r.boundIn[t.word] = p.body
	case shapes.Statement:
		r.labels[p.prog] = append(r.labels[p.prog], t)
	case shapes.Label:
		if u.in = p.prog; p.prog != nil || !t.labels {
			r.gos[t.word] = append(r.gos[t.word], u)
		}
	case shapes.Operator, shapes.Function, shapes.Definition, shapes.Callee:
		if !t.isKnown() && (role != shapes.Operator || p.want.Role != shapes.Definition || r.meant(t.word).Name != "") {
			u.guess, u.hint = r.meant(t.word), r.parted(t.word, p)
			if next := p.at(p.start + 2); role == shapes.Operator && u.guess.Name == "" && u.hint == "" && !next.isKnown() && !next.labels {
				u.vague, u.hint = true, "if the list is data, quote it"
			}
			r.lacks(u, false)
		}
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

func (r *reporter) lacks(u use, variable bool) {
	r.allocate(findingBytes)
	l := lack{u.word, variable}
	if r.missing[l] == nil {
		r.order = append(r.order, l)
	}
	r.missing[l] = append(r.missing[l], u)
}

func (r *reporter) isLocal(p *parser) func(*word) bool {
	return func(w *word) bool { return p.body != nil && r.boundIn[w] == p.body }
}

// free reports a free variable that differs from a bound one only as 1 does from I.
// Any function may have bound it, but one slip in another's list of variables would hide all of these.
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

func (r *reporter) unbound(p *parser, role shapes.Role, u use) {
	u.guess = r.meantVariable(u.word, r.isLocal(p))
	s := p.latest()
	switch {
	case role == shapes.Doubtful && (!u.guess.Sure || u.shape != nil):
		return
	case p.outer == nil && r.loose == u.pos().Line: // it is one more word of a title
		return
	case u.guess.Sure && u.shape == nil:
	case role == shapes.Target:
		if u.guess.Name == "" || u.guess.Name[0] <= '9' {
			u.hint, u.vague = "declare it in a PROG", true
		}
	case s.Quoted && (s.Role == "functions" || s.Role == shapes.Variables):
		u.hint = fmt.Sprintf("%s takes a list of names, so write (%[1]s (QUOTE (%s)))", p.shape.Name, u.text)
	case u.shape != nil && (!u.quoted && !u.isLetter() || s.Role == shapes.Callee):
		u.vague, u.hint = true, fmt.Sprintf("%s is a function, so write (FUNCTION %[1]s) to pass it, or (QUOTE %[1]s) for the atom", u.text)
	case u.guess.Name == "" || u.quoted:
		u.vague, u.hint = true, fmt.Sprintf("if the atom is meant, write (QUOTE %s)", u.text)
	}
	r.loose = either(p.outer == nil, u.pos().Line, 0)
	r.lacks(u, true)
}

// parted returns advice if w is a function and its first argument with no blank between them.
func (r *reporter) parted(w *word, p *parser) string {
	for i := 2; i < min(len(w.text), 20) && !r.meant(w).Sure; i++ {
		fn, arg := r.words[w.text[:i]], r.words[w.text[i:]]
		if w.text[:i] == "QUOTE" && p.at(p.start+2).mark == ')' {
			return didYouMean("QUOTE " + w.text[i:])
		}
		if fn != nil && fn.shape != nil && arg != nil && p.body != nil && (r.boundIn[arg] == p.body || arg.labels && fn.shape.Has(shapes.Label)) &&
			fn.shape.Max > 0 && (p.at(p.start+2).mark == ')') == (fn.shape.Min <= 1) {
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
		if w := r.words[lettered]; w != nil && len(lettered) > 2 && countDigits(t.text[len(t.text)-1:]) == 0 && w != t.word {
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
		first, problem := uses[0], "function "+l.text+" has no definition"
		if l.variable {
			problem = "variable " + l.text + " is bound nowhere"
		}
		instead := ""
		if r.Instead != nil && first.habit && !first.guess.Sure {
			instead = r.Instead(l.symbol, l.variable)
		}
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
			problem, uses = fmt.Sprintf("%s, and is used %d times", problem, len(uses)), uses[:1]
		}
		for _, u := range uses {
			mending := either(instead != "", instead, either(u.hint != "", u.hint, didYouMean(u.guess.Name)))
			u.unit.report(u.token, problem, mending).Name = either(u.vague || instead != "", "", l.symbol)
		}
	}
}

// endProg settles each GO inside a PROG that has its label.
func (r *reporter) endProg(p *parser) {
	for _, label := range r.labels[p.prog] {
		gos := r.gos[label.word]
		for len(gos) > 0 && gos[len(gos)-1].index > p.start {
			gos, label.local = gos[:len(gos)-1], true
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
