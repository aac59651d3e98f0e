// The entries that describe built-ins, for the REPL, the playground and the docs.
//
// In a .help file a line "# Title" starts a section. An entry is three lines: how it is called,
// what it does, and an example, " => " and the last line that this prints. Blank lines separate them.
// One entry may be for several calls, with commas between.

package dialect

import (
	"fmt"
	"slices"
	"strings"
)

// Whose an entry of LISP 1.5 can be. A dialect's entries have its name.
const (
	Manual = "the manual's"
	Ours   = "ours"
)

// Entry describes a function, a special form or a constant.
type Entry struct {
	Section, Name, Call, Text string
	Example, Result           string
	Whose                     string
}

// Help is a reference.
type Help []Entry

// ParseHelp returns the entries of a file.
func ParseHelp(file, whose string) (entries Help) {
	section := ""
	for block := range strings.SplitSeq(strings.TrimSpace(file), "\n\n") {
		if title, ok := strings.CutPrefix(block, "# "); ok {
			section = title
			continue
		}
		lines := strings.Split(block, "\n")
		name := strings.TrimRight(strings.Fields(strings.Trim(lines[0], "()"))[0], "),")
		example, result, _ := strings.Cut(lines[2], " => ")
		entries = append(entries, Entry{section, name, lines[0], lines[1], example, result, whose})
	}
	return entries
}

// Find returns the first entry for a name in upper case.
func (entries Help) Find(name string) (Entry, bool) {
	for _, e := range entries {
		if e.Name == name || strings.Contains(e.Call, "), ("+name+" ") || strings.Contains(e.Call, "), ("+name+")") ||
			!strings.HasPrefix(e.Call, "(") && slices.Contains(strings.Fields(e.Call), name) {
			return e, true
		}
	}
	return Entry{}, false
}

// Format returns the entry for a terminal of the given width.
func (e Entry) Format(width int) string {
	return fmt.Sprintf("%s   [%s]\n%s  Example: %s\n    gives: %s\n", e.Call, e.Whose, Wrap(e.Text, width), e.Example, e.Result)
}

// Wrap returns text as indented lines.
func Wrap(text string, width int) string {
	var b strings.Builder
	b.WriteString(" ")
	col := 1
	for word := range strings.FieldsSeq(text) {
		col += 1 + len(word)
		if col > width {
			b.WriteString("\n ")
			col = 2 + len(word)
		}
		b.WriteString(" " + word)
	}
	return b.String() + "\n"
}

// Markdown returns the entries as a table for each section.
func (entries Help) Markdown() string {
	var b strings.Builder
	section := ""
	for _, e := range entries {
		if e.Section != section {
			section = e.Section
			fmt.Fprintf(&b, "\n## %s\n\n| Call | Whose | What it does | Example | Gives |\n| --- | --- | --- | --- | --- |\n", section)
		}
		fmt.Fprintf(&b, "| `%s` | %s | %s | `%s` | `%s` |\n", e.Call, e.Whose, strings.ReplaceAll(e.Text, "*", `\*`), e.Example, e.Result)
	}
	return b.String()
}
