// Telling MACLISP from LISP 1.5 by its text.

package maclisp

import (
	"slices"
	"strings"

	"lisp15/internal/core/text"
)

// signs are the special forms that only MACLISP has, each with what may follow it when it is within another form.
var signs = map[string]string{
	"DECLARE":   "SPECIAL UNSPECIAL FIXNUM FLONUM NOTYPE ARRAY* *EXPR *LEXPR *FEXPR",
	"EVAL-WHEN": "EVAL COMPILE LOAD",
	"STATUS":    "FEATURE FEATURES NOFEATURE UREAD GCTIME LISPVERSION TTYSIZE DAYTIME UDIR UNAME",
	"SSTATUS":   "FEATURE NOFEATURE MACRO SYNTAX CHTRAN TOPLEVEL TTYINT",
	"SETSYNTAX": "QUOTE '",
}

// tells looks for a form that would fail in LISP 1.5: one of the signs, or DEFUN with FEXPR or MACRO, where it would be evaluated.
// It counts for nothing after what only LISP 1.5 has, or if the program has its own meaning for the name.
func tells(lines []text.Line, defined func(name string) bool) bool {
	if !mentions(lines, "DECLARE", "STATUS", "EVAL-WHEN", "SETSYNTAX", "DEFUN") {
		return false
	}
	const margin = 4 // so that any word has neighbours
	words := slices.Concat(make([]string, margin), tokens(lines), make([]string, margin))
	own, uses := map[string]bool{}, map[string]int{}
	var found []sighting
	var open []holding
	within := ""
	for i, lists := margin, 0; i < len(words)-margin; i++ {
		word, before, next := words[i], words[i-1], words[i+1]
		uses[word]++
		switch {
		case found == nil && (strings.Contains(word, "$$") || len(open) == 0 && word == "STOP" || len(open) == 1 && before == "(" && isOneOf(word, older)):
			return false
		case word == "(":
			h := holdingAt(words[i-2:], open, own)
			if lists++; lists == 1 && h == data && !isOneOf(next, "QUOTE COMMENT DEFPROP") && before != "'" { // a doublet
				return false
			} else if len(open) == 0 {
				within = ""
			}
			if h == forms && (len(open) == 0 || open[len(open)-1] != clauses) && isSign(words[i+1:], len(open) == 0) {
				found = append(found, sighting{next, within})
			}
			if open = append(open, h); len(open) == 1 && next == "DEFUN" {
				within = words[i+2]
			}
		case word == ")":
			open = open[:max(len(open)-1, 0)]
		case isOneOf(before, "DE DF DEFUN DEFPROP LABEL SETQ CSETQ"), len(open) > 0 && open[len(open)-1] == variables,
			next == "[", before == "(" && next == "(" && isOneOf(words[i+2], "LAMBDA LABEL"), isOneOf(before, "' QUOTE") && signs[word] != "":
			own[word] = true
		}
	}
	hasHabits := len(habitsIn(words)) > 1
	return slices.ContainsFunc(found, func(s sighting) bool { // one in a function fails only if that is called
		return !own[s.name] && !defined(s.name) && (s.within == "" || hasHabits || s.name == "DECLARE" && uses[s.within] > 1)
	})
}

// older are the heads of items that show a file to be LISP 1.5.
const older = "DEFINE DEFLIST DE DF CSET CSETQ LAMBDA LABEL"

// sighting is a sign, and the function that it is within, if any.
type sighting struct{ name, within string }

// holding says what the elements of a list are.
type holding uint8

const (
	forms holding = iota
	clauses
	variables
	data
)

// holdingAt is for the list that opens at the third of the words.
func holdingAt(words []string, open []holding, own map[string]bool) holding {
	before, head := words[1], words[3]
	isDoublet := len(open) == 0 && before > " " && before != ")" && before[0] != '#' && words[0] != "'"
	switch {
	case isOneOf(before, "LAMBDA PROG") || isOneOf(words[0], "DE DF DEFUN"):
		return variables
	case isDoublet, len(open) > 0 && open[len(open)-1] >= variables, before == "'", isOneOf(head, "QUOTE COMMENT DEFPROP"):
		return data
	case own[head] && head != "DEFUN": // it may be a FEXPR
		return data
	case head == "COND":
		return clauses
	}
	return forms
}

func isSign(form []string, atTopLevel bool) bool {
	if form[0] == "DEFUN" {
		return form[1] != "(" && (form[2] == "FEXPR" || form[2] == "MACRO")
	}
	follow, ok := signs[form[0]]
	next := form[1]
	if next == "(" {
		next = form[2]
	}
	return ok && (atTopLevel || isOneOf(next, follow) || form[0] == "SETSYNTAX" && next != "" && isDigit(rune(next[0])))
}
