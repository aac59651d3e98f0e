// Package help holds the text that describes each built-in, for the REPL and for the docs.
package help

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"lisp15/internal/compile"
	"lisp15/internal/machine"
)

// In reference.txt a line "# Title" starts a section. An entry is three lines:
// how it is called, what it does, and an example, " => " and the last line that this prints.
//
//go:embed reference.txt
var reference string

// Entry describes a function, a special form or a constant.
type Entry struct {
	Section, Name, Call, Text string
	Example, Result           string
	Ours                      bool // it is not in the manual's Appendix A
}

// All returns every entry, in the order of the reference.
func All() (entries []Entry) {
	_, additions := machine.Builtins()
	section := ""
	for block := range strings.SplitSeq(strings.TrimSpace(reference), "\n\n") {
		if title, ok := strings.CutPrefix(block, "# "); ok {
			section = title
			continue
		}
		lines := strings.Split(block, "\n")
		name := strings.Fields(strings.Trim(lines[0], "()"))[0]
		example, result, _ := strings.Cut(lines[2], " => ")
		entries = append(entries, Entry{section, name, lines[0], lines[1], example, result, slices.Contains(additions, name)})
	}
	return entries
}

// Find returns the entry for a name in upper case.
func Find(name string) (Entry, bool) {
	entries := All()
	for _, e := range entries {
		if e.Name == name || !strings.HasPrefix(e.Call, "(") && slices.Contains(strings.Fields(e.Call), name) {
			return e, true
		}
	}
	if compile.PathOf(name) == "" {
		return Entry{}, false
	}
	e, _ := Find("CADR")
	e.Name, e.Call, e.Ours = name, "("+name+" x)", len(name) > 5
	return e, true
}

func (e Entry) origin() string {
	if e.Ours {
		return "ours"
	}
	return "the manual's"
}

// Format returns the entry for a terminal of the given width.
func (e Entry) Format(width int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s   [%s]\n ", e.Call, e.origin())
	col := 1
	for word := range strings.FieldsSeq(e.Text) {
		if col += 1 + len(word); col > width {
			b.WriteString("\n ")
			col = 2 + len(word)
		}
		b.WriteString(" " + word)
	}
	fmt.Fprintf(&b, "\n  Example: %s\n    gives: %s\n", e.Example, e.Result)
	return b.String()
}

// Markdown returns the function reference of the docs.
func Markdown() string {
	var b strings.Builder
	b.WriteString("# Function reference\n\nThis is the text of the REPL's `:help NAME`. It is generated from `internal/help/reference.txt` by\n" +
		"`go test ./internal/help -update`. \"The manual's\" means its Appendix A. Ours yield to a program's own names.\n")
	section := ""
	for _, e := range All() {
		if e.Section != section {
			section = e.Section
			fmt.Fprintf(&b, "\n## %s\n\n| Call | Whose | What it does | Example | Gives |\n| --- | --- | --- | --- | --- |\n", section)
		}
		fmt.Fprintf(&b, "| `%s` | %s | %s | `%s` | `%s` |\n", e.Call, e.origin(), strings.ReplaceAll(e.Text, "*", `\*`), e.Example, e.Result)
	}
	return b.String()
}
