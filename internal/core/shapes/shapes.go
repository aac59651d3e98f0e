// Package shapes says what each part of a special form is for.
package shapes

import (
	"slices"
	"strings"
)

// table has the shape of each built-in whose arguments are not just forms, or that is written in Lisp.
// The machine knows how many arguments the others take. A dialect may add rows, or replace these.
//
// A row has names, a colon, and the role of each part. In it 'x is a form whose value is an x, x? may be
// left out, x... may be repeated or left out, a word in capitals is passed over, and what follows | is
// more than the manual allows. +defines marks a built-in that may give a meaning to any atom in its
// data, +plain one whose value is never a function, and +constant a name that always has a value.
// +pairs repeats the two parts in turn. The row NAME/list takes the place of NAME's when the first part is a list.
// The rows in lower case are for the roles that are lists.
const table = `
QUOTE:                              datum
COMMENT:                            datum...
COND:                               clause clause...
IF:                                 form THEN form ELSE form?
SELECT:                             form choice choice...
AND OR:                             form... +plain
LAMBDA:                             variables form | form...
LABEL:                              variable function
FUNCTION:                           function
PROG:                               variables statement...
GO:                                 label +plain
SETQ:                               target form +plain
CSETQ:                              variable form
SET CSET:                           'variable 'value +defines
FOR:                                variable form form form form...
DE DEFUN:                           name variables form | form...
DF:                                 fexpr variables form | form...
DEFINE:                             'entries +defines
MACRO:                              'macros +defines
DEFLIST:                            'pairs 'indicator +defines
PUTPROP:                            'key 'value 'indicator +defines
DEFPROP:                            key value indicator +defines
EVAL APPLY ERRORSET ATTRIB ARRAY:   +defines
EVLIS:                              form form +defines
SPECIAL COMMON:                     'variables
COMPILE TRACE TRACESET PUNCHDEF:    'functions
MAPLIST MAPCAR MAPCON MAP:          'callee 'callee
SEARCH:                             form 'callee 'callee 'callee
SASSOC PROP:                        form form 'callee
PRINTPROP FORK FUTURE RAISE:        form
CALLCC CALLCC-ONE-SHOT:             'callee
CALLCC-STACK-BASED:                 'callee
THROW SIGNAL:                       form form
CATCH HANDLE MONITOR:               form form...
DOMAIN EXIT-ONLY-DOMAIN:            form...
UNWIND-PROTECT:                     form form...
WIND-UNWIND DYNAMIC-WIND:           form form form
LET-FLUID:                          datum form form...
FLUID:                              datum
ATOM NULL NOT EQ EQUAL MEMBER:      +plain
NUMBERP ZEROP ONEP MINUSP:          +plain
LESSP GREATERP RETURN:              +plain
PLUS DIFFERENCE TIMES ADD1 SUB1:    +plain

clause:                             form form? | form...
variables:                          variable...
functions:                          function...
entries:                            entry...
entry:                              name definition
bare:                               name variables form
macros:                             macro...
macro:                              fexpr definition
pairs:                              pair...
pair:                               key value
doublet:                            function arguments
items:                              item...
data:                               datum...
vouched:                            datum... +defines
call:                               'argument...
computed:                           operator
tail:                               datum
unknown:                            doubtful...
`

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
)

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
	Min, Max int    // max may be Many
	Usual    int    // how many parts the manual allows, if we allow more
	Keywords []string
	Special  bool // its doublet is a form

	Defines, Plain, Constant, Pairs bool
}

func (s *Shape) Slot(n int) Slot {
	if len(s.Slots) == 0 {
		return Slot{Role: Form}
	} else if s.Pairs {
		return s.Slots[n%2]
	}
	return s.Slots[min(n, len(s.Slots)-1)]
}

func (s *Shape) Takes(n int) bool { return n >= s.Min && (n <= s.Max || s.Max == Many) }

func (s *Shape) Has(r Role) bool { return slices.Contains(s.Slots, Slot{Role: r}) }

// IsFunction reports whether s is that of a LAMBDA or LABEL expression. It may be nil.
func (s *Shape) IsFunction() bool { return s != nil && (s.Name == "LAMBDA" || s.Name == "LABEL") }

// With returns the rows of the table by name, and a dialect's. Of two with one name, the later counts.
func With(rows string) map[string]*Shape {
	shapes := map[string]*Shape{}
	for row := range strings.Lines(table + rows) {
		names, parts, _ := strings.Cut(row, ":")
		for name := range strings.FieldsSeq(names) {
			shapes[name] = &Shape{Name: strings.TrimSuffix(name, "/list")}
			for part := range strings.FieldsSeq(parts) {
				shapes[name].add(part)
			}
		}
	}
	return shapes
}

func (s *Shape) add(part string) {
	switch r := strings.Trim(part, "'?."); {
	case part == "+pairs":
		s.Pairs, s.Max = true, Many
	case part[0] == '+':
		*map[string]*bool{"+defines": &s.Defines, "+plain": &s.Plain, "+constant": &s.Constant}[part] = true
	case part == "|":
		s.Usual = len(s.Slots)
	case part == strings.ToUpper(part):
		s.Keywords = append(s.Keywords, part)
	default:
		s.Slots = append(s.Slots, Slot{Role(r), part[0] == '\''})
		s.Max++
		if strings.HasSuffix(part, "...") {
			s.Max = Many
		} else if !strings.HasSuffix(part, "?") {
			s.Min++
		}
	}
}
