// Package shapes says what each part of a special form is for, and so what the form defines and binds.
//
// Whatever needs to know that without running a program asks a Table: the checker, the pretty-printer, the reader of
// M-expressions, the translator, the editor, the advice after an error, and the film.
package shapes

import (
	"slices"
)

// Many is the Max of a shape that takes any number of parts.
const Many = -1

// Role is what a part of a list is for.
type Role string

// The roles, besides those that only the table needs.
const (
	Datum      Role = "datum"
	Form       Role = "form"
	Operator   Role = "operator"   // the first element of a form
	Statement  Role = "statement"  // a form, or a label
	Choice     Role = "choice"     // a clause, or a form
	Doubtful   Role = "doubtful"   // an argument of an unknown function, which may be a FEXPR
	Function   Role = "function"   // a name, a LAMBDA or LABEL expression, or a form that gives a function
	Definition Role = "definition" // the same, but such a form is taken for a slip
	Callee     Role = "callee"     // the name of a function, or a value
	Value      Role = "value"      // data, unless it is a LAMBDA expression
	Argument   Role = "argument"   // of a function of the program's
	Variable   Role = "variable"   // that is bound here
	Target     Role = "target"     // a variable that is set
	Label      Role = "label"      // that is gone to
	Name       Role = "name"       // that is defined here
	Fexpr      Role = "fexpr"      // the same, as a FEXPR or a macro
	Key        Role = "key"        // that is given a property here
	Indicator  Role = "indicator"  // of that property
	Item       Role = "item"
	Arguments  Role = "arguments" // of a doublet
	Clause     Role = "clause"
	Variables  Role = "variables"
	Binding    Role = "binding" // a variable, or a list of a pattern and forms
	Pattern    Role = "pattern" // a variable, or a list of patterns
	Keyword    Role = "keyword" // that a shape passes over
	Entries    Role = "entries" // a list of (name function)
	Macros     Role = "macros"  // the same, for macros
	Pairs      Role = "pairs"   // a list of (key value)
)

// IsName reports whether a part in the role r has to be a symbol.
func (r Role) IsName() bool {
	return slices.Contains([]Role{Variable, Target, Label, Name, Fexpr, Key}, r)
}

// StartsBody reports whether r is what a function or the like binds.
func (r Role) StartsBody() bool { return r == Variables || r == Pattern }

// Slot is a place in a shape.
type Slot struct {
	Role   Role
	Quoted bool // what stands there is a form, and the role is that of its value
}

// Shape says what a list should hold, after any operator.
type Shape struct {
	Name     string
	Slots    []Slot // the last serves for any further parts
	Min, Max int    // how many parts it takes; Max may be Many
	Usual    int    // how many parts the manual allows, if we allow more
	Keywords []string
	Special  bool // its doublet is a form

	// The rest are the flags of the table.

	Defines  bool // it may give a meaning to any atom in its data
	Plain    bool // its value is never a function
	Constant bool // the name always has a value
	Pairs    bool // its two parts are repeated in turn
	Sets     bool // the variable in its first part is given a value that outlasts the form
	Attaches bool // its first argument is an atom that is given any properties
	Arrays   bool // what it defines are arrays
	Block    bool // it is a macro whose expansion calls a LAMBDA expression, and that call goes by the macro's name
	Heading  bool // it is printed with its name and its variables on the first line
}

// Slot returns the slot of part n, counting from 0.
func (s *Shape) Slot(n int) Slot {
	if len(s.Slots) == 0 {
		return Slot{Role: Form}
	} else if s.Pairs {
		return s.Slots[n%2]
	}
	return s.Slots[min(n, len(s.Slots)-1)]
}

// Takes reports whether n is an allowed number of parts.
func (s *Shape) Takes(n int) bool { return n >= s.Min && (n <= s.Max || s.Max == Many) }

// Has reports whether s has a part in the role r that is not evaluated.
func (s *Shape) Has(r Role) bool { return slices.Contains(s.Slots, Slot{Role: r}) }

// IsFunction reports whether s is that of a LAMBDA or LABEL expression. It may be nil.
func (s *Shape) IsFunction() bool { return s != nil && (s.Name == "LAMBDA" || s.Name == "LABEL") }
