// What each part of a form is for.

package check

import (
	"slices"
	"strings"

	"lisp15/internal/machine"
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

// role is what a part of a list is for.
type role string

// The roles, besides those that only the table needs.
const (
	datum      role = "datum"
	form       role = "form"
	operator   role = "operator"   // the first element of a form
	statement  role = "statement"  // a form, or a label
	choice     role = "choice"     // a clause, or a form
	doubtful   role = "doubtful"   // an argument of an unknown function, which may be a FEXPR
	function   role = "function"   // a name, a LAMBDA or LABEL expression, or a form that gives a function
	definition role = "definition" // the same, but such a form is taken for a slip
	callee     role = "callee"     // the name of a function, or a value
	value      role = "value"      // data, unless it is a LAMBDA expression
	argument   role = "argument"   // of a function of the program's
	variable   role = "variable"   // that is bound here
	target     role = "target"     // a variable that is set
	label      role = "label"      // that is gone to
	name       role = "name"       // that is defined here
	fexpr      role = "fexpr"      // the same, as a FEXPR or a macro
	key        role = "key"        // that is given a property here
	indicator  role = "indicator"  // of that property
	item       role = "item"
	arguments  role = "arguments" // of a doublet
	clause     role = "clause"
	variables  role = "variables"
	binding    role = "binding" // a variable, or a list of a pattern and forms
	pattern    role = "pattern" // a variable, or a list of patterns
	keyword    role = "keyword" // that a shape passes over
)

func (r role) isName() bool {
	return slices.Contains([]role{variable, target, label, name, fexpr, key}, r)
}

// startsBody reports whether r is what a function or the like binds.
func (r role) startsBody() bool { return r == variables || r == pattern }

// slot is a place in a shape.
type slot struct {
	role   role
	quoted bool // what stands there is a form, and the role is that of its value
}

// shape says what a list should hold, after any operator.
type shape struct {
	name     string
	slots    []slot // the last serves for any further parts
	min, max int    // max may be machine.Many
	usual    int    // how many parts the manual allows, if we allow more
	keywords []string
	special  bool // its doublet is a form

	defines, plain, constant, pairs bool
}

func (s *shape) slot(n int) slot {
	if len(s.slots) == 0 {
		return slot{role: form}
	} else if s.pairs {
		return s.slots[n%2]
	}
	return s.slots[min(n, len(s.slots)-1)]
}

func (s *shape) takes(n int) bool { return n >= s.min && (n <= s.max || s.max == machine.Many) }

func (s *shape) has(r role) bool { return slices.Contains(s.slots, slot{role: r}) }

// isFunction reports whether s is that of a LAMBDA or LABEL expression. It may be nil.
func (s *shape) isFunction() bool { return s != nil && (s.name == "LAMBDA" || s.name == "LABEL") }

// call returns the shape of a call of a function of the program's.
func call(name string, least, most int) *shape {
	return &shape{name: name, slots: []slot{{argument, true}}, min: least, max: most}
}

// readShapes returns the rows of a table by name. Of two with one name, the later counts.
func readShapes(table string) map[string]*shape {
	shapes := map[string]*shape{}
	for row := range strings.Lines(table) {
		names, parts, _ := strings.Cut(row, ":")
		for name := range strings.FieldsSeq(names) {
			shapes[name] = &shape{name: strings.TrimSuffix(name, "/list")}
			for part := range strings.FieldsSeq(parts) {
				shapes[name].add(part)
			}
		}
	}
	return shapes
}

func (s *shape) add(part string) {
	switch r := strings.Trim(part, "'?."); {
	case part == "+pairs":
		s.pairs, s.max = true, machine.Many
	case part[0] == '+':
		*map[string]*bool{"+defines": &s.defines, "+plain": &s.plain, "+constant": &s.constant}[part] = true
	case part == "|":
		s.usual = len(s.slots)
	case part == strings.ToUpper(part):
		s.keywords = append(s.keywords, part)
	default:
		s.slots = append(s.slots, slot{role(r), part[0] == '\''})
		s.max++
		if strings.HasSuffix(part, "...") {
			s.max = machine.Many
		} else if !strings.HasSuffix(part, "?") {
			s.min++
		}
	}
}
