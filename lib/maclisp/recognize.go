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

// tells looks for a form that would fail in LISP 1.5: one of the signs, or DEFUN with FEXPR or MACRO, where it would be evaluated.
// A program that uses such a name in any way of its own, or that has doublets before it, is not taken for MACLISP.
func tells(lines []text.Line, defined func(name string) bool) bool {
	if !mentions(lines, "DECLARE", "STATUS", "EVAL-WHEN", "SETSYNTAX", "DEFUN") {
		return false
	}
	words := append(tokens(lines), "", "", "", "")
	own := map[string]bool{}
	for i, word := range words[:len(words)-4] {
		if slices.Contains([]string{"DE", "DF", "DEFUN", "DEFPROP", "LABEL", "QUOTE", "'"}, word) {
			own[words[i+1]] = true
		} else if words[i+1] == "[" || words[i+1] == "(" && (words[i+2] == "LAMBDA" || words[i+2] == "LABEL") {
			own[word] = true
		}
	}
	depth, dataDepth := 0, 0 // that of the outermost list that is no form, if one is open
	for i, word := range words[:len(words)-4] {
		before, head := words[max(i-1, 0)], words[i+1]
		switch {
		case word == ")":
			if depth = max(depth-1, 0); depth < dataDepth {
				dataDepth = 0
			}
		case word != "(":
		case depth == 0 && i > 0 && before != ")" && before != "'" && !strings.HasPrefix(before, "#") && before > " ", depth == 0 && head == "LAMBDA":
			return false // a doublet
		default:
			isVariables := before == "LAMBDA" || before == "PROG" || i > 2 && slices.Contains([]string{"DE", "DF", "DEFUN"}, words[i-2])
			if depth++; dataDepth == 0 && (before == "'" || head == "QUOTE" || head == "COMMENT" || isVariables || own[head] && head != "DEFUN") {
				dataDepth = depth
			}
			if dataDepth == 0 && !defined(head) && isSign(words[i+1:], depth == 1) {
				return !own[head] || head == "DEFUN" && !slices.Contains(words, "DF") && !slices.Contains(words, "DEFINE")
			}
		}
	}
	return false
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
	return ok && (atTopLevel || slices.Contains(strings.Fields(follow), next) || form[0] == "SETSYNTAX" && next != "" && isDigit(rune(next[0])))
}

// habits are names that MACLISP's programs call and LISP 1.5's do not.
const habits = "DECLARE STATUS SSTATUS EVAL-WHEN SETSYNTAX ERRSET MEMQ ASSQ DELQ NCONS NREVERSE EXPLODE EXPLODEC EXPLODEN READLIST IMPLODE MAKNAM " +
	"TYO TYI PRINC READCH MAPC MAPCAN *CATCH *THROW DEFMACRO FASLOAD UREAD ASCII FLATC FLATSIZE GETL SYMEVAL 1+ 1- +$ *$ //"

// resembles reports whether lines have more than one of those habits, or one and a DEFUN or a DEFPROP.
func resembles(lines []text.Line) bool {
	words, found, defines := tokens(lines), map[string]bool{}, 0
	wanted := strings.Fields(habits)
	for i := 1; i < len(words); i++ {
		if word := words[i]; words[i-1] == "(" && slices.Contains(wanted, word) {
			found[word] = true
		} else if word == "DEFUN" || word == "DEFPROP" {
			defines = 1
		}
	}
	return len(found)+defines > 1
}
