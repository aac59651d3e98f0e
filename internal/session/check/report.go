// Saying what is wrong with the shape of a list.

package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
)

// reporter is the observer that makes findings.
type reporter struct {
	*checker
	unit  *unit
	owner *token            // the name of the definition that is being read
	calls map[*word][]count // the calls of each function that the program defines just once
	names
	repairs
}

func newReporter(c *checker) *reporter {
	return &reporter{
		checker: c,
		calls:   map[*word][]count{},
		names:   names{boundIn: map[*word]*token{}, missing: map[lack][]use{}, compared: map[*word]*token{}},
	}
}

// read adds the findings that u shows by itself. Those that need the whole program come later, from missingNames and wrongCalls.
func (r *reporter) read(u *unit) {
	r.unit = u
	r.owner = nil
	r.repairs = repairs{}
	r.labels = map[*token][]*token{}
	r.gos = map[*word][]use{}
	r.replay(u, r)
	r.end = len(u.tokens)
	r.endItem()
	r.missingLabels()
}

// report adds a finding at t. The pointer that it returns is good only until the next finding is added.
func (u *unit) report(t *token, problem, mending string) *Finding {
	u.findings = append(u.findings, Finding{Pos: t.pos(), Length: utf8.RuneCountInString(t.text), Problem: problem, Mending: mending})
	return &u.findings[len(u.findings)-1]
}

func (r *reporter) atom(p *parser, role shapes.Role, t *token) {
	r.endItem()
	if err := r.unit.errs[t.pos()]; err != nil {
		r.unit.report(t, err.Message, "")
		return
	}
	if p.body == nil && (role == shapes.Name || role == shapes.Fexpr || role == shapes.Key) {
		r.owner = t
	}
	r.note(p, role, t)
}

func (r *reporter) closed(p *parser, i int) {
	if p.shape.Has(shapes.Statement) {
		r.endProg(p)
	}
	w := r.words[p.shape.Name]
	if w != nil && w.shape == p.shape && len(w.definitions) == 1 && !p.isGuessed() && !p.isCutShort() {
		r.calls[w] = append(r.calls[w], count{p.n, r.unit, len(r.unit.findings) - 1})
	}
	if p.outer.outer == nil {
		r.end = i + 1
	}
}

// expected has the words that follow "expected" in a message, for a role or a row of the table of shapes.
var expected = map[string]string{
	"clause":    "a COND clause, (test form)",
	"variables": "a list of variables",
	"functions": "a list of names",
	"entries":   "a list of definitions, ((name function) ...)",
	"macros":    "a list of definitions, ((name function) ...)",
	"entry":     "a definition, (name function)",
	"bare":      "a definition, (name function)",
	"macro":     "a definition, (name function)",
	"pairs":     "a list of pairs, ((name value) ...)",
	"pair":      "a pair, (name value)",
	"arguments": "the list of arguments of a doublet",
	"doublet":   "a function and a list of arguments",
	"tail":      "one element after the dot",
	"variable":  "a variable",
	"target":    "a variable",
	"label":     "a label",
	"name":      "the name of a function",
	"fexpr":     "the name of a function",
	"key":       "a name",
	"LAMBDA":    "(LAMBDA (variable ...) form)",
	"PROG":      "(PROG (variable ...) statement ...)",
}

// fault reports a fault that the edits have left. A function's name that is evaluated is reported by unbound instead.
// The faults swallowed and closesNothing have no message, and serve only to steer the search.
func (r *reporter) fault(p *parser, f fault, i int) {
	r.allocate(findingBytes)
	u := r.unit
	t := p.at(i)
	list := p.at(p.start)
	switch f {
	case tooMany, tooFew:
		r.miscount(p, i)
	case notAName:
		u.report(t, fmt.Sprintf("expected %s, not %s", expected[string(p.want.Role)], u.quotation(i)), "")
	case numberAsName:
		u.report(t, fmt.Sprintf("expected %s, not %s", cmp.Or(expected[string(p.latest().Role)], "a name"), t.text), suggestLetters(t.text))
	case notAList:
		u.report(t, fmt.Sprintf("expected %s, not %s", cmp.Or(expected[string(p.latest().Role)], "a list"), t.text), "")
	case notAFunction:
		u.report(t, t.text+" is not a function", "if the list is data, quote it")
	case givesNoFunction:
		u.report(list, u.quotation(p.start)+" stands where a function should, but does not give one", "")
	case notADefinition:
		if t.isKnown() || p.meant(t.word).Name == "" {
			u.report(list, "expected (LAMBDA (variable ...) form), not "+u.quotation(p.start), "")
		}
	case lostLambda:
		u.report(t, "this definition has no LAMBDA", "write (LAMBDA "+u.quotation(i)+" ...)")
	case lostName:
		u.report(list, "this definition has no name", "write (name (LAMBDA ...))")
	case bareLambda:
		u.report(t, "a LAMBDA expression is not a form", "write (FUNCTION (LAMBDA ...)) to pass it")
	case strayDot:
		u.report(t, "this dot is out of place", "")
	}
}

// suggestLetters returns advice if a number looks like a name, as 10 looks like IO, or else "".
func suggestLetters(number string) string {
	name := strings.NewReplacer("0", "O", "1", "I", "5", "S", "8", "B").Replace(number)
	if !strings.ContainsAny(name, "()0123456789") && name != "NIL" {
		return didYouMean(name)
	}
	return ""
}

// isGuessed reports whether the innermost list has the arguments of a function that is misspelt.
func (p *parser) isGuessed() bool {
	return p.guessed || p.want.Role == shapes.Arguments && p.outer.guessed
}

// miscount reports the innermost list, which has too many parts or too few.
func (r *reporter) miscount(p *parser, i int) {
	s := p.shape
	list := p.at(p.start)
	switch {
	case p.isGuessed():
	case expected[s.Name] != "":
		r.unit.report(list, fmt.Sprintf("expected %s, not %s", expected[s.Name], p.spell(p.start, i+1, nil)), "")
	default:
		mending := r.joined(p.start, i)
		if p.want.Role == shapes.Arguments {
			list = p.at(p.outer.start)
			if s.Max == 1 && p.n > 1 {
				mending = "in a doublet, one argument that is a list needs two parentheses"
			}
		}
		most := either(s.Min == 0 && s.Max == 1 && p.n > 1, 0, s.Max) // a single optional argument is taken for a dummy, and is not mentioned
		r.unit.report(list, machine.WrongCount(s.Name, s.Min, most, p.n).Message, mending)
	}
}

// count is how many arguments a call has, and the finding that says so if that is wrong.
type count struct {
	n       int
	unit    *unit
	finding int // the index of the unit's latest finding when the call ended
}

// wrongCalls blames a definition, in place of its calls, if there are several and all disagree with it alike.
func (r *reporter) wrongCalls() {
	for w, calls := range r.calls {
		n := calls[0].n
		if len(calls) < 2 || w.shape.Takes(n) || slices.ContainsFunc(calls, func(c count) bool { return c.n != n }) {
			continue
		}
		for _, c := range calls {
			c.unit.findings[c.finding].withdrawn = true
		}
		at := w.definitions[0].at
		takes := text.Plural(w.shape.Min, "argument")
		at.unit.report(at, fmt.Sprintf("%s takes %s, but each of its %d calls gives it %d", w.text, takes, len(calls), n), "")
	}
	for _, u := range r.units {
		u.findings = slices.DeleteFunc(u.findings, func(f Finding) bool { return f.withdrawn })
	}
}

// joined returns advice if two neighbouring tokens between from and to are the halves of one of the program's names.
func (r *reporter) joined(from, to int) string {
	for i := from + 1; i < min(to, from+mostShown); i++ {
		a, b := r.at(i), r.at(i+1)
		w := r.words[a.text+b.text]
		if a.symbol != "" && !a.local && w != nil && w.own {
			return didYouMean(w.text)
		}
	}
	return ""
}

// quotation returns the atom or the list that starts at token i, as it was written.
func (u *unit) quotation(i int) string { return u.spell(i, u.after(i), nil) }

// mostShown is how many tokens a message shows.
const mostShown = 40

// after returns the index after the atom or list at i, but looks no further than a message can show.
func (u *unit) after(i int) int {
	end := i
	for depth := 0; end-i <= mostShown && u.at(end).mark != text.EOF && (end == i || depth > 0); end++ {
		depth += u.at(end).balance()
	}
	return end
}

// spell returns the tokens from from up to to on one line, with the given edits made.
func (u *unit) spell(from, to int, edits []edit) string {
	var b strings.Builder
	write := func(s string) {
		if b.Len() > 0 && s != ")" && !strings.HasSuffix(b.String(), "(") && !strings.HasSuffix(b.String(), "'") {
			b.WriteString(" ")
		}
		b.WriteString(s)
	}
	for i := from; i <= min(to, from+mostShown); i++ {
		kept := i < to
		for ; len(edits) > 0 && edits[0].at == i; edits = edits[1:] {
			kept = kept && edits[0].dropped == 0
			if edits[0].add != 0 {
				write(string(edits[0].add))
			}
		}
		if kept {
			write(u.at(i).text)
		}
	}
	if to > from+mostShown {
		write("...")
	}
	return b.String()
}
