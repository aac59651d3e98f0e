// The layout of a file that :save writes, by which such a file is known again.

package source

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

// Width keeps what is written off columns 72 to 80.
const Width = 71

const cardColumns = 80

// Restorer is the name of the special form that restores what no plain form can. See lib/saved.go.
const Restorer = "saved"

// DigitBytes is the size of the pieces in which the restorer is given a very large integer. One fits on a line.
const DigitBytes = 24

// Saved returns the text of a file with the given forms.
func Saved(forms []core.Value) string {
	var b strings.Builder
	for _, form := range forms {
		b.WriteString(layOut(form))
	}
	return b.String()
}

// likeCards matches what might be taken for the STOP of a packet, or for the OPEN that starts a deck in LISP/360.
var likeCards = regexp.MustCompile(`(?m)^ *STOP\)*$|\bSYSFILE INPUT\)`)

// layOut returns a form and a blank line, such that no line will be taken for a card that means something else.
func layOut(form core.Value) string {
	plain := pretty(form, sexpr.Spell)
	if (strings.Contains(plain, "STOP") || strings.Contains(plain, "SYSFILE")) && likeCards.MatchString(plain) {
		plain = pretty(form, spellUnlikeCards)
	}
	var b strings.Builder
	for line := range strings.Lines(plain) {
		if utf8.RuneCountInString(line) == cardColumns+1 && unicode.IsDigit(rune(line[len(line)-2])) {
			b.WriteString(" ") // or its end might be a sequence number
		}
		b.WriteString(line)
	}
	return b.String()
}

// laidOut has the forms that a saved file lays out by their shapes. With any other, an older file would not be known again.
var laidOut = sync.OnceValue(func() shapes.Table {
	t := shapes.Table{}
	for _, name := range []string{"LAMBDA", "LABEL", "PROG", "DE", "DF"} {
		t[name] = shapes.Standard()[name]
	}
	return t
})

func pretty(form core.Value, spell func(core.Value) string) string {
	long := map[core.Value]string{} // an atom is spelled again for each list around it that might fit on a line
	return sexpr.Pretty(form, 0, Width, func(atom core.Value) string {
		spelling, known := long[atom]
		if !known {
			if spelling = spell(atom); len(spelling) > Width {
				long[atom] = spelling
			}
		}
		return spelling
	}, laidOut()) + "\n\n"
}

func spellUnlikeCards(atom core.Value) string {
	if atom.Is("STOP") || atom.Is("SYSFILE") {
		return "$$$" + atom.Symbol().Name + "$"
	}
	return sexpr.Spell(atom)
}

// IsSaved reports whether lines are just as :save would write them, and so have nothing of a person's in them.
func IsSaved(lines []text.Line) bool { return savedLines(text.NewScanner("", lines)) == len(lines) }

// savedLines returns how many lines at the start of s are so. It reads no further than it must, since s may be a pipe.
func savedLines(s *text.Scanner) int {
	r := sexpr.Reader{Scanner: s, Heap: core.NewHeap(), NoRaisedDot: true}
	for s.Place = (text.Place{}); s.Peek() != text.EOF; {
		start := s.Place
		form, err := r.Read()
		if err != nil || !isSavedForm(form) || s.Next() != '\n' || s.Next() != '\n' {
			return start.Line
		}
		if was := s.Since(start); was != layOut(form) && was != pretty(form, sexpr.Spell) && was != pretty(form, spellAsFormat1) {
			return start.Line
		}
	}
	return s.Line
}

func isSavedForm(form core.Value) bool {
	parts, _ := core.Elements(form)
	if len(parts) < 2 {
		return false
	}
	last := parts[len(parts)-1]
	return parts[0].Is(Restorer) ||
		slices.ContainsFunc([]string{"DEFINE", "DEFLIST", "ATTRIB", "CSETQ", "SETQ"}, parts[0].Is) && last.IsCons() && last.Car().Is("QUOTE")
}

// findsFormat1 reports whether item, which has just been read, has the first raised dot of a saved file, in which that is a letter.
// A saved file with other text after it, as in a pipe, counts only if the item could not be read otherwise.
func (r *Reader) findsFormat1(item Item) bool {
	s := r.s.Scanner
	if r.knowsFormat || s.Interactive {
		return false
	}
	if !strings.ContainsAny(s.Since(item.start), text.RaisedDots) {
		r.knowsFormat = item.Err == nil && !isSavedForm(item.Form)
		return false
	}
	r.knowsFormat = true
	defer func(at text.Place) { s.Place = at }(s.Place)
	if saved := savedLines(s); saved == len(s.Lines) || item.Err != nil {
		r.lettered = saved
	}
	return item.start.Line < r.lettered
}

// spellAsFormat1 spells an atom as the first format did, in which the raised dot was a letter.
func spellAsFormat1(atom core.Value) string {
	if atom.IsSymbol() && strings.ContainsAny(atom.Symbol().Name, text.RaisedDots) {
		lettered := strings.Map(func(c rune) rune {
			if strings.ContainsRune(text.RaisedDots, c) {
				return 'X'
			}
			return c
		}, atom.Symbol().Name)
		if sexpr.Spell(core.NewHeap().Intern(lettered)) == lettered {
			return atom.Symbol().Name
		}
	}
	return sexpr.Spell(atom)
}
