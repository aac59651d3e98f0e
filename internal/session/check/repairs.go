// Saying where a parenthesis was lost or added.

package check

import (
	"cmp"
	"fmt"
	"strings"

	"lisp15/internal/core/shapes"
)

// repairs is what the reporter keeps for that, in one item.
type repairs struct {
	made       []repair
	first, end int // its first token, and the one after its last if that has been read
}

// repair is an edit, with where it was made.
type repair struct {
	edit
	list  int           // where the innermost list starts
	shape *shapes.Shape // of that list, or nil
	owner *token
}

func (r repair) isOutside() bool { return r.shape != nil && r.shape.Name == "items" }

func (r *reporter) edited(p *parser, e edit) {
	if p.outer == nil && e.dropped == ')' { // it may cancel a slip in the item before
		r.end = e.next()
	} else {
		r.endItem()
	}
	r.made = append(r.made, repair{e, p.start, p.shape, r.owner})
}

func (r *reporter) at(i int) *token { return r.unit.at(i) }

// endItem reports the repairs of an item, if it has ended. Those on one line make one finding.
func (r *reporter) endItem() {
	if r.end <= r.first {
		return
	}
	u := r.unit
	for len(r.made) > 0 {
		first, n := r.made[0], 1
		for n < len(r.made) && (r.made[n].repeats(r.made[n-1].edit) ||
			u.place(r.made[n].edit).Line == u.place(first.edit).Line && r.made[n].at < first.at+mostShown/2) {
			n++
		}
		f := Finding{Pos: u.place(first.edit), Length: 1, from: u.at(r.first).pos(), to: u.at(r.end - 1).end()}
		if first.dropped == ')' && first.isOutside() {
			f.from = f.Pos
		}
		f.IsRewriting = u.brackets || !isRun(r.made[:n])
		switch {
		case u.brackets:
			f.Problem, f.Mending = "the brackets here seem to be misplaced", r.rewritten(r.made[:n])
		case f.IsRewriting:
			f.Problem, f.Mending = "the parentheses here seem to be wrong", r.rewritten(r.made[:n])
		default:
			f.Problem, f.Mending = r.describe(r.made[:n])
		}
		u.findings, r.made = append(u.findings, f), r.made[n:]
	}
	r.first, r.owner = r.end, nil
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

// describe returns the words for such a run.
func (r *reporter) describe(made []repair) (problem, mending string) {
	first, last, n := made[0], made[len(made)-1], len(made)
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
		return missing, "write " + strings.Repeat("(", n) + r.unit.spell(first.at, min(r.unit.after(first.at), first.at+6), nil)
	case next.entry && first.owner != nil:
		return fmt.Sprintf("%s lacks %s, and so has taken in %s", first.owner.text, some, r.at(first.at+1).text), "add " + either(n == 1, "it", "them") + " here"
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

// rewritten shows the list around some repairs, without them and with them.
func (r *reporter) rewritten(made []repair) string {
	u, first, last := r.unit, made[0], made[len(made)-1]
	edits := make([]edit, len(made))
	for i, m := range made {
		edits[i] = m.edit
	}
	from, to := either(first.at-first.list < mostShown/2, first.list, first.at), last.next()
	for end := u.after(from); to < end && !u.at(to).leads; {
		to++
	}
	before, after := u.spell(from, to, nil), u.spell(from, to, edits)
	for strings.HasSuffix(before, ")") && strings.HasSuffix(after, ")") && isOverclosed(before) && isOverclosed(after) {
		before, after = before[:len(before)-1], after[:len(after)-1]
	}
	return before + " is probably " + after
}

func isOverclosed(s string) bool { return strings.Count(s, ")") > strings.Count(s, "(") }
