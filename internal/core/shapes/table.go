// The table of LISP 1.5's shapes, and reading it.

package shapes

import (
	"cmp"
	"maps"
	"strings"
	"sync"
)

// table has the shape of each built-in whose arguments are not just forms, or that is written in Lisp.
// The machine knows how many arguments the others take. A dialect may add rows, or replace these.
//
// A row has some names, a colon, and then the Role of each part, in lower case:
//
//	x        a part in the role x
//	'x       a form whose value is an x
//	x?       an x that may be left out
//	x...     any number of them
//	WORD     a word that may stand there, and is no part
//	|        the parts after this are more than the manual allows
//	+flag    one of the flags in Shape
//
// The row NAME/list takes the place of NAME's when the first part is a list.
// The rows whose names are in lower case give the shapes of the roles that are lists.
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
CSETQ:                              variable form +sets
SET CSET:                           'variable 'value +defines +sets
FOR:                                variable form form form form...
DE DEFUN:                           name variables form | form...
DF:                                 fexpr variables form | form...
DEFINE:                             'entries +defines
MACRO:                              'macros +defines
DEFLIST:                            'pairs 'indicator +defines
PUTPROP:                            'key 'value 'indicator +defines
DEFPROP:                            key value indicator +defines
EVAL APPLY ERRORSET:                +defines
ATTRIB:                             +defines +attaches
ARRAY:                              +defines +arrays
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

// Table has shapes by name. Neither it nor they are changed once they have been read.
type Table map[string]*Shape

var standard = sync.OnceValue(func() Table { return read(table) })

// Standard returns LISP 1.5's table.
func Standard() Table { return standard() }

// With returns LISP 1.5's table with a dialect's rows.
func With(rows string) Table {
	if rows == "" {
		return Standard()
	}
	t := maps.Clone(Standard())
	maps.Copy(t, read(rows))
	return t
}

// forList ends the name of a row that is for a form whose first part is a list.
const forList = "/list"

// ForList returns the shape that takes the place of s when the first part is a list or NIL.
func (t Table) ForList(s *Shape) *Shape { return cmp.Or(t[s.Name+forList], s) }

func read(rows string) Table {
	t := Table{}
	for row := range strings.Lines(rows) {
		names, parts, _ := strings.Cut(row, ":")
		for name := range strings.FieldsSeq(names) {
			t[name] = &Shape{Name: strings.TrimSuffix(name, forList)}
			for part := range strings.FieldsSeq(parts) {
				t[name].add(part)
			}
		}
	}
	return t
}

func (s *Shape) add(part string) {
	switch {
	case part[0] == '+':
		s.setFlag(part)
	case part == "|":
		s.Usual = len(s.Slots)
	case part == strings.ToUpper(part):
		s.Keywords = append(s.Keywords, part)
	default:
		s.Slots = append(s.Slots, Slot{Role: Role(strings.Trim(part, "'?.")), Quoted: part[0] == '\''})
		s.Max++
		if strings.HasSuffix(part, "...") {
			s.Max = Many
		} else if !strings.HasSuffix(part, "?") {
			s.Min++
		}
	}
}

func (s *Shape) setFlag(name string) {
	flags := map[string]*bool{
		"+defines": &s.Defines, "+plain": &s.Plain, "+constant": &s.Constant, "+pairs": &s.Pairs, "+sets": &s.Sets,
		"+attaches": &s.Attaches, "+arrays": &s.Arrays, "+block": &s.Block, "+heading": &s.Heading,
	}
	*flags[name] = true
	if s.Pairs {
		s.Max = Many
	}
}
