// What a form defines and binds, going by its shape.

package shapes

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"lisp15/internal/core"
)

// none is the shape of a form that the table does not know.
var none = &Shape{Max: Many}

// Named returns the shape of a form that starts with head. If the table has none, that is a shape with no name and no slots.
func (t Table) Named(head core.Value) *Shape {
	if !head.IsSymbol() {
		return none
	}
	name := head.Symbol().Name
	if s := t[name]; s != nil && s.Name == name && name != strings.ToLower(name) { // the other rows are for roles
		return s
	}
	return none
}

// Of is Named for a whole form, or for the function of a doublet consed onto its arguments.
func (t Table) Of(form core.Value) *Shape {
	if !form.IsCons() {
		return none
	}
	s := t.Named(form.Car())
	if rest := form.Cdr(); s != none && rest.IsCons() && (rest.Car().IsCons() || rest.Car().IsNil()) {
		return t.ForList(s)
	}
	return s
}

// DefinesFunction reports whether the parts of s are a name, variables and a body, as those of DE are.
func (s *Shape) DefinesFunction() bool {
	return (s.Has(Name) || s.Has(Fexpr)) && s.Slot(1).Role.StartsBody()
}

// IsProg reports whether the parts of s are variables and then statements.
func (s *Shape) IsProg() bool { return s.Slot(0).Role == Variables && s.Slot(1).Role == Statement }

// ListsEntries reports whether the first argument of s is a list of things to be defined, each with its name in front.
func (s *Shape) ListsEntries() bool {
	return slices.Contains([]Role{Entries, Macros, Pairs}, s.Slot(0).Role) || s.Arrays && len(s.Slots) == 0
}

// Bound returns the elements of the list of variables in form, if it has one.
func (t Table) Bound(form core.Value) []core.Value {
	s := t.Of(form)
	n := slices.Index(s.Slots, Slot{Role: Variables})
	if n < 0 {
		return nil
	}
	variables, _ := core.Elements(s.part(form, n))
	return variables
}

// Variable returns the one variable that form binds or sets in its first part, or NIL if it has none.
func (t Table) Variable(form core.Value) core.Value {
	s := t.Of(form)
	if role := s.Slot(0).Role; role != Variable && role != Target {
		return core.Nil
	}
	variable := s.part(form, 0)
	if quoted, ok := unquote(variable); ok {
		return quoted
	}
	return variable
}

// part returns part n of form, not counting keywords, or NIL if there are too few.
func (s *Shape) part(form core.Value, n int) core.Value {
	var loop core.LoopCheck
	for i, rest := 0, form.Cdr(); rest.IsCons() && !loop.Again(rest); rest = rest.Cdr() {
		switch {
		case i > 0 && slices.ContainsFunc(s.Keywords, rest.Car().Is):
		case i == n:
			return rest.Car()
		default:
			i++
		}
	}
	return core.Nil
}

func unquote(form core.Value) (constant core.Value, ok bool) {
	if parts, _ := core.Elements(form); len(parts) == 2 && parts[0].Is("QUOTE") {
		return parts[1], true
	}
	return core.Nil, false
}

// RoleGivenBy returns what an indicator makes of the atom that is given it: Name, Fexpr, Variable, or "" for none of those.
func RoleGivenBy(indicator string) Role { return indicators[indicator] }

// Indicators yields those for which RoleGivenBy has a role.
func Indicators() iter.Seq[string] { return maps.Keys(indicators) }

var indicators = map[string]Role{
	"EXPR": Name, "SUBR": Name, "FEXPR": Fexpr, "FSUBR": Fexpr, "MACRO": Fexpr, "APVAL": Variable, "SPECIAL": Variable,
}

// Defined is a name that a form gives a meaning.
type Defined struct {
	Name  *core.Symbol
	As    Role       // Name for a function or an array, Fexpr for a FEXPR or a macro, or Variable
	Entry core.Value // that has the name in front, if the form has a list of them; otherwise NIL
}

// Defines returns what form defines, as far as that can be told without evaluating anything.
// isDoublet says that its arguments would not be evaluated anyway.
func (t Table) Defines(form core.Value, isDoublet bool) (all []Defined) {
	s := t.Of(form)
	if s == none {
		return nil
	}
	args, _ := core.Elements(form.Cdr())
	if len(args) == 0 {
		return nil
	}
	if s.Sets || s.Slot(0).Role == Target {
		return appendDefined(nil, t.Variable(form), Variable, core.Nil)
	}
	if !isDoublet && !s.unquoteAll(args) {
		return nil
	}
	as := s.definesAs(args)
	if as == "" {
		return nil
	} else if !s.ListsEntries() {
		return appendDefined(nil, args[0], as, core.Nil)
	}
	entries, _ := core.Elements(args[0])
	for _, entry := range entries {
		if entry.IsCons() {
			all = appendDefined(all, entry.Car(), as, entry)
		}
	}
	return all
}

func appendDefined(all []Defined, name core.Value, as Role, entry core.Value) []Defined {
	if !name.IsSymbol() {
		return all
	}
	return append(all, Defined{name.Symbol(), as, entry})
}

// unquoteAll replaces each argument that s would evaluate for its definitions by its value. It reports false if one is no constant.
func (s *Shape) unquoteAll(args []core.Value) (ok bool) {
	for i, arg := range args {
		if s.Slot(i).Quoted || len(s.Slots) == 0 {
			args[i], ok = unquote(arg)
			if !ok {
				return false
			}
		}
	}
	return true
}

// definesAs returns Name or Fexpr if s defines functions when it is given args, and otherwise "".
func (s *Shape) definesAs(args []core.Value) Role {
	switch role := s.Slot(0).Role; {
	case role == Key || role == Pairs:
		return functionRole(args[len(args)-1])
	case role == Fexpr || role == Macros:
		return Fexpr
	case role == Name && len(args) > 1 && slices.ContainsFunc(s.Keywords, args[1].Is):
		return functionRole(args[1])
	case role == Name || role == Entries || s.Arrays:
		return Name
	}
	return ""
}

// functionRole is RoleGivenBy for the indicators whose property is a function that is written in Lisp.
func functionRole(indicator core.Value) Role {
	if !slices.ContainsFunc([]string{"EXPR", "FEXPR", "MACRO"}, indicator.Is) {
		return ""
	}
	return RoleGivenBy(indicator.Symbol().Name)
}
