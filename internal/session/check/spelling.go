// Guessing what was meant by a name that was mistyped or misread.

package check

import (
	"cmp"
	"iter"
	"strings"
)

// likely is a name that may have been meant. The zero likely is none.
type likely struct {
	Name string
	Sure bool // the name differs from what was written only in characters that look alike, or in the order of two
}

// What each difference between two names costs. These figures have a scale of their own, and are never added to those in costs.go.
const (
	lookalike = 1  // a character in place of one that looks like it
	swap      = 12 // two neighbours in the wrong order
	otherSlip = 20 // any other character lost, added or changed
	nearer    = -3 // for each step of nearness; small enough that it decides only among slips of one kind
)

// longest is the length beyond which a name is neither guessed nor guessed at.
const longest = 40

// glyphs has the characters that pass for one another, on a line printer's page or to a scanner.
var glyphs = []string{"0ODQ", "1IL", "2Z", "5S", "6G", "8B", "UV"}

// glyph returns the one character that stands for c and all that look like it.
func glyph(c rune) rune {
	for _, alike := range glyphs {
		if strings.ContainsRune(alike, c) {
			return rune(alike[0])
		}
	}
	return c
}

// nameIndex holds names, and finds those near another in a time that does not grow with their number.
type nameIndex map[string][]string

// crowd bounds the names under one key.
const crowd = 64

// keys yields what a name looks like, whole and without each of its characters. Near names have a key in common.
func keys(name string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if len(name) > longest {
			return
		}
		look := strings.Map(glyph, name)
		for i := range len(look) + 1 {
			if !yield(look[:i] + look[min(i+1, len(look)):]) {
				return
			}
		}
	}
}

// mayBeNear is a quick test that holds of any two names with a key in common: b has at most one glyph that a lacks.
func mayBeNear(a, b string) bool {
	if max(len(a), len(b)) > longest || max(len(a)-len(b), len(b)-len(a)) > 1 {
		return false
	}
	var unmatched [256]int8 // how many of each glyph in a
	for _, c := range []byte(a) {
		unmatched[glyph(rune(c))]++
	}
	extra := 0
	for _, c := range []byte(b) {
		if g := glyph(rune(c)); unmatched[g] > 0 {
			unmatched[g]--
		} else {
			extra++
		}
	}
	return extra <= 1
}

// Add adds a name.
func (x nameIndex) Add(name string) {
	for key := range keys(name) {
		if len(x[key]) < crowd {
			x[key] = append(x[key], name)
		}
	}
}

// Nearest returns the name that was most likely meant. The nearness of a candidate is 0 if it
// cannot have been, 1 for a built-in, 2 for a name of the program's, and 3 for one bound close by.
func (x nameIndex) Nearest(name string, nearness func(candidate string) int) (best likely) {
	least := 0
	for key := range keys(name) {
		for _, candidate := range x[key] {
			near := nearness(candidate)
			if near == 0 || candidate == name {
				continue
			}
			d := distance(name, candidate)
			sure := d < swap || d == swap && len(name) > 2
			// One slip is allowed, and another for each six characters. Very short names may differ only by a swap or by look-alikes.
			isTooFar := d >= otherSlip*(2+len(name)/6)-swap
			areShort := len(name)+len(candidate) < 5
			if d > swap && (isTooFar || areShort) || len(name) == 1 {
				continue
			}
			d += near * nearer
			// Of equals the longer wins, since to lose a character is likelier than to gain any one in particular.
			isBetter := cmp.Or(d-least, len(best.Name)-len(candidate), cmp.Compare(candidate, best.Name)) < 0
			if best.Name == "" || isBetter {
				best = likely{candidate, sure}
				least = d
			}
		}
	}
	return best
}

// distance returns the cost of the slips that turn b into a.
func distance(a, b string) int {
	var d [longest + 1][longest + 1]int16 // d[i][j] is the distance between a[:i] and b[:j]
	for i := range len(a) + 1 {
		for j := range len(b) + 1 {
			if i == 0 || j == 0 {
				d[i][j] = int16(i+j) * otherSlip
				continue
			}
			d[i][j] = otherSlip + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			switch {
			case a[i-1] == b[j-1]:
				d[i][j] = min(d[i][j], d[i-1][j-1])
			case glyph(rune(a[i-1])) == glyph(rune(b[j-1])):
				d[i][j] = min(d[i][j], d[i-1][j-1]+lookalike)
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = min(d[i][j], d[i-2][j-2]+swap)
			}
		}
	}
	return int(d[len(a)][len(b)])
}

// numberMeant returns the number that a name looks like, as 1O looks like 10, or else "".
func numberMeant(name string) string {
	digits := strings.Map(glyph, name)
	if name == "" || digits == name || strings.Trim(digits, "0123456789") != "" || !strings.ContainsAny(name[:1], "0123456789OI") {
		return ""
	}
	if strings.ContainsAny(name, "0123456789") || strings.Trim(name, "OI") == "" {
		return digits
	}
	return ""
}
