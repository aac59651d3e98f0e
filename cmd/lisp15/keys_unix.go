//go:build unix

// Escape sequences. liner knows a few, and would type the letters of any other.

package main

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// A sequence is a CSI with its numbers and its last letter, the same after O, or Alt with a key.
	// An extra escape in front is how some terminals say Alt.
	sequence   = regexp.MustCompile(`^\x1b(?:(\x1b?)(?:\[\[?|O)([0-9]*)([0-?]*)([ -~])|[^\x00-\x1f])?`)
	unfinished = regexp.MustCompile(`^\x1b\x1b?(?:(?:\[\[?|O)[0-?]*)?$`)
)

// translateKey returns what liner is to have for the escape sequence that starts input, and how long that is.
func translateKey(input []byte) (key string, length int) {
	parts := sequence.FindSubmatch(input)
	whole, alt, number, modifiers, last := string(parts[0]), len(parts[1]) > 0, string(parts[2]), string(parts[3]), string(parts[4])
	byWord := alt || modifiers != "" && modifiers != ";2" // with Alt or Ctrl, and not only Shift
	switch {
	case strings.HasPrefix(whole, "\x1b[["): // a function key of Linux's console
	case slices.Contains([]string{"\x1bb", "\x1bd", "\x1bf", "\x1by", "\x1b\x7f", "\x1bOc", "\x1bOd"}, whole):
		return whole, len(whole)
	case byWord && (last == "C" || last == "D"):
		return "\x1b[1;5" + last, len(whole)
	case last != "" && strings.Contains("ABCDFHZ", last):
		return "\x1b[" + last, len(whole)
	case last == "~" && number != "":
		return "\x1b[" + number + last, len(whole)
	}
	return "\x1b[0~", len(whole) // a key that does nothing, except end a search
}
