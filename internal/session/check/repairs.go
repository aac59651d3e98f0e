// Turning the edits that the search chose into findings.
//
// Nothing is searched here. As replay makes each edit, the reporter notes it as a repair. When the item has ended, its repairs are
// grouped by line, and each group is one finding. A group that is one edit, or one edit repeated, is put into words: "2 ) are missing here".
// Any other group is shown as a rewriting: "(T LIST X) is probably (T (LIST X))".

package check

import (
	"cmp"
	"fmt"
	"strings"

	"lisp15/internal/core/shapes"
)

// repairs is the part of the reporter that gathers the repairs of one item.
type repairs struct {
	made  []repair // the repairs that have not been reported yet
	first int      // the index of the item's first token
	end   int      // the index after the item's last token; no more than first until the item has ended
}

// repair is an edit, with what the parser knew when it made the edit.
type repair struct {
	edit
	list  int           // the index of the first token of the innermost list
	shape *shapes.Shape // the shape of the innermost list, or nil
	owner *token        // the name of the definition that was being read, or nil
}

// isOutside reports whether r was made between items, in no list.
func (r repair) isOutside() bool { return r.shape != nil && r.shape.Name == "items" }

func (r *reporter) edited(p *parser, e edit) {
	if p.outer == nil && e.dropped == ')' { // a spare ) counts as part of the item before, since it may cancel a slip there
		r.end = e.next()
	} else {
		r.endItem()
	}
	r.made = append(r.made, repair{e, p.start, p.shape, r.owner})
}

func (r *reporter) at(i int) *token { return r.unit.at(i) }

// endItem reports the repairs of the latest item, if that item has ended.
func (r *reporter) endItem() {
	if r.end <= r.first {
		return
	}
	for len(r.made) > 0 {
		n := r.groupSize()
		r.unit.findings = append(r.unit.findings, r.findingFor(r.made[:n]))
		r.made = r.made[n:]
	}
	r.first = r.end
	r.owner = nil
}

// groupSize returns how many of the waiting repairs make the next finding: the first, those near it on its line, and any repeats.
func (r *reporter) groupSize() int {
	first := r.made[0]
	line := r.unit.place(first.edit).Line
	for n := 1; n < len(r.made); n++ {
		next := r.made[n]
		isNear := r.unit.place(next.edit).Line == line && next.at < first.at+mostShown/2
		if !isNear && !next.repeats(r.made[n-1].edit) {
			return n
		}
	}
	return len(r.made)
}

// findingFor returns the finding for one group of repairs.
func (r *reporter) findingFor(group []repair) Finding {
	u := r.unit
	first := group[0]
	f := Finding{Pos: u.place(first.edit), Length: 1, from: u.at(r.first).pos(), to: u.at(r.end - 1).end()}
	if first.dropped == ')' && first.isOutside() { // the item before a spare ) was read correctly
		f.from = f.Pos
	}
	f.IsRewriting = u.brackets || !isRun(group)
	switch {
	case u.brackets:
		f.Problem = "the brackets here seem to be misplaced"
		f.Mending = r.rewritten(group)
	case f.IsRewriting:
		f.Problem = "the parentheses here seem to be wrong"
		f.Mending = r.rewritten(group)
	default:
		f.Problem, f.Mending = r.describe(group)
	}
	return f
}

// isRun reports whether some repairs are all the same edit, in one run of parentheses.
func isRun(made []repair) bool {
	for i := range made[1:] {
		if !made[i+1].repeats(made[i].edit) {
			return false
		}
	}
	return true
}

// describe returns the words for repairs that are all the same edit, in one run of parentheses.
func (r *reporter) describe(made []repair) (problem, mending string) {
	const mostAfterOpen = 6 // how many tokens are shown after a ( that is added
	n := len(made)
	first, last := made[0], made[n-1]
	some := either(n == 1, "a ", fmt.Sprint(n, " ")) + string(cmp.Or(first.add, first.dropped))
	missing := some + either(n == 1, " is", " are") + " missing here"
	switch next := r.at(first.at); {
	case first.add != 0 && first.dropped != 0:
		return fmt.Sprintf("this %s is probably a %c", next.text, first.add), ""
	case first.add == 0 && n > 1:
		return fmt.Sprintf("there are %s too many here", some), "remove them"
	case first.dropped == ')' && !first.isOutside():
		return "this ) is one too many", "it ends " + r.list(first) + " too soon"
	case first.add == 0:
		return fmt.Sprintf("this %c is one too many", first.dropped), "remove it"
	case first.add == '(':
		return missing, "write " + strings.Repeat("(", n) + r.unit.spell(first.at, min(r.unit.after(first.at), first.at+mostAfterOpen), nil)
	case next.entry && first.owner != nil:
		problem = fmt.Sprintf("%s lacks %s, and so has taken in %s", first.owner.text, some, r.at(first.at+1).text)
		return problem, "add " + either(n == 1, "it", "them") + " here"
	}
	return missing, r.list(last) + " should end"
}

// list returns words for the innermost list at a repair.
func (r *reporter) list(at repair) string {
	what := "list"
	switch s := at.shape; {
	case s == nil:
	case s.Name == "clause":
		what = "clause"
	case s.Name == "entry" || s.Name == "macro":
		what = "definition"
	case s.Name == "entries":
		what = "list of definitions"
	case r.at(at.list+1).text == s.Name:
		what = s.Name
	}
	start := r.at(at.list).pos()
	return fmt.Sprintf("the %s at line %d, column %d", what, start.Line, start.Col)
}

// rewritten shows the text around some repairs, as it is and as it would be with them.
func (r *reporter) rewritten(made []repair) string {
	u := r.unit
	first, last := made[0], made[len(made)-1]
	edits := make([]edit, len(made))
	for i, m := range made {
		edits[i] = m.edit
	}
	// The text starts with the innermost list if that is near, and goes on to the end of that list or of the line.
	from := either(first.at-first.list < mostShown/2, first.list, first.at)
	to := last.next()
	end := u.after(from)
	for to < end && !u.at(to).leads {
		to++
	}
	before := u.spell(from, to, nil)
	after := u.spell(from, to, edits)
	// A ) that closes some outer list in both versions would only distract.
	for strings.HasSuffix(before, ")") && strings.HasSuffix(after, ")") && isOverclosed(before) && isOverclosed(after) {
		before = before[:len(before)-1]
		after = after[:len(after)-1]
	}
	return before + " is probably " + after
}

func isOverclosed(s string) bool { return strings.Count(s, ")") > strings.Count(s, "(") }
