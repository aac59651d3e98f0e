// Telling MACLISP from LISP 1.5 by its text.

package maclisp

import (
	"regexp"
	"slices"
	"strings"
	"sync"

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

// tokens returns the words, parentheses and quotes outside comments, in capitals.
func tokens(lines []text.Line) (all []string) {
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ", "'", " ' ", "[", " [ ", "]", " ] ", ",", " ")
	for _, line := range lines {
		code := line.Text
		if trimmed := strings.TrimSpace(code); strings.HasPrefix(trimmed, "# ") || strings.HasPrefix(trimmed, "//") {
			continue
		}
		code, _, _ = strings.Cut(quotedText().ReplaceAllString(code, "x"), ";")
		all = append(all, strings.Fields(spaced.Replace(strings.ToUpper(code)))...)
	}
	return all
}

var quotedText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`/[();'|"]|\|[^|]*\||"[^"]*"|\$\$\$[^$]*\$`) })

// mentions is a quick test, since every file of LISP 1.5 is asked.
func mentions(lines []text.Line, words ...string) bool {
	return slices.ContainsFunc(lines, func(l text.Line) bool {
		upper := strings.ToUpper(l.Text)
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(upper, word) })
	})
}

func isOneOf(word, words string) bool {
	return word != "" && strings.Contains(words, word) && slices.Contains(strings.Fields(words), word)
}

// tells looks for a form that would fail in LISP 1.5: one of the signs, or DEFUN with FEXPR or MACRO, where it would be evaluated.
// A program that starts with a doublet, or that has its own meaning for that name, is not taken for MACLISP.
func tells(lines []text.Line, defined func(name string) bool) bool {
	if !mentions(lines, "DECLARE", "STATUS", "EVAL-WHEN", "SETSYNTAX", "DEFUN") {
		return false
	}
	const margin = 4 // so that any word has neighbours
	words := slices.Concat(make([]string, margin), tokens(lines), make([]string, margin))
	own := map[string]bool{}
	var found []string
	var open []holding
	for i, lists := margin, 0; i < len(words)-margin; i++ {
		word, before, next := words[i], words[i-1], words[i+1]
		switch {
		case word == "(":
			h := holdingAt(words[i-2:], open, own)
			if lists++; lists == 1 && h == data && !isOneOf(next, "QUOTE COMMENT DEFPROP") && before != "'" {
				return false
			} else if h == forms && (len(open) == 0 || open[len(open)-1] != clauses) && isSign(words[i+1:], len(open) == 0) {
				found = append(found, next)
			}
			open = append(open, h)
		case word == ")":
			open = open[:max(len(open)-1, 0)]
		case isOneOf(before, "DE DF DEFUN DEFPROP LABEL SETQ CSETQ"), len(open) > 0 && open[len(open)-1] == variables,
			next == "[", before == "(" && next == "(" && isOneOf(words[i+2], "LAMBDA LABEL"), isOneOf(before, "' QUOTE") && signs[word] != "":
			own[word] = true
		}
	}
	return slices.ContainsFunc(found, func(name string) bool { return !own[name] && !defined(name) })
}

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
	isDoublet := len(open) == 0 && (head == "LAMBDA" || before > " " && before != ")" && before[0] != '#' && words[0] != "'")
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

// habits are names that MACLISP's programs call and LISP 1.5's do not.
const habits = "DECLARE STATUS SSTATUS EVAL-WHEN SETSYNTAX ERRSET MEMQ ASSQ DELQ NCONS NREVERSE EXPLODE EXPLODEC EXPLODEN READLIST IMPLODE MAKNAM " +
	"TYO TYI PRINC READCH MAPC MAPCAN *CATCH *THROW DEFMACRO FASLOAD UREAD ASCII FLATC FLATSIZE GETL SYMEVAL 1+ 1- +$ *$ //"

// resembles reports whether lines have more than one of those habits, or one and a DEFUN or a DEFPROP.
func resembles(lines []text.Line) bool {
	words, found, defines := tokens(lines), map[string]bool{}, 0
	for i := 1; i < len(words); i++ {
		if word := words[i]; words[i-1] == "(" && isOneOf(word, habits) {
			found[word] = true
		} else if word == "DEFUN" || word == "DEFPROP" {
			defines = 1
		}
	}
	return len(found)+defines > 1
}
