// The :help command.

package console

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// mostFound is how many lines a search shows.
const mostFound = 30

func (c *Console) help(word string) error {
	var b strings.Builder
	for _, command := range commands() {
		if word == "" || strings.EqualFold(word, command.name) {
			fmt.Fprintf(&b, "  %-20s%s\n", command.name+" "+command.argument, command.purpose)
		}
	}
	name := strings.ToUpper(word)
	entry, found := c.session.Help(name)
	switch {
	case name == "":
		what := "a doublet, CONS (A B); a form, (CONS 'A 'B); or an M-expression, cons[A;B]"
		if !c.session.Dialect().HasMexprs {
			what = "a form, such as (CONS 'A 'B)"
		}
		c.print("Type " + what + ".\n\n" + b.String() +
			"\nTab completes, Ctrl-R searches the history, Ctrl-C stops, Ctrl-D leaves.\n")
	case b.Len() > 0:
		c.print(b.String())
	case found:
		c.print(entry.Format(c.width()))
	default:
		return c.search(name)
	}
	return nil
}

// topic is an entry of the reference, or a command.
type topic struct {
	name, call, text string
	context          string // its section, and what its example gives
}

// search lists the topics that mention every word of a query, which is in upper case and names none of them.
func (c *Console) search(query string) error {
	found, advice := c.topicsOn(query), c.session.Adviser.Instead(query)
	if s := c.machine.Heap().Find(query); advice == "" && s != nil && c.machine.IsFunction(s) {
		advice = query + " is not built in: :show displays a definition of your own"
	}
	switch {
	case len(found) == 0 && advice != "":
		return errors.New(advice)
	case len(found) == 0:
		return fmt.Errorf("%s is not built in, and the reference does not mention it", query)
	case advice != "":
		c.print(advice + "\n")
	}
	c.printf("These mention %s, and :help NAME tells more about one:\n", query)
	for _, t := range found[:min(len(found), mostFound)] {
		line := []rune(fmt.Sprintf("  %-22s  %s", t.call, t.text))
		if room := max(c.width()-1, 40); len(line) > room {
			line = append(line[:room-3], []rune("...")...)
		}
		c.print(string(line) + "\n")
	}
	if len(found) > mostFound {
		c.printf("  and %d more: add a word to find fewer\n", len(found)-mostFound)
	}
	return nil
}

// topicsOn returns the topics that match a query: first by their names, then by their text, and then by their context.
func (c *Console) topicsOn(query string) []topic {
	var all, byName, byText, byContext []topic
	for _, e := range c.session.Entries() {
		if !slices.ContainsFunc(all, func(t topic) bool { return t.name == e.Name }) { // a dialect's entry hides ours
			if mentions(e.Example, query) { // then the result only repeats some data of the example's
				e.Result = ""
			}
			all = append(all, topic{e.Name, e.Call, e.Text, e.Section + " " + e.Result})
		}
	}
	for _, command := range commands() {
		all = append(all, topic{strings.ToUpper(command.name), command.name + " " + command.argument, command.purpose, ""})
	}
	for _, t := range all {
		switch text := t.call + " " + t.text; {
		case strings.Contains(t.name, query):
			byName = append(byName, t)
		case mentions(text, query):
			byText = append(byText, t)
		case mentions(text+" "+t.context, query):
			byContext = append(byContext, t)
		}
	}
	return slices.Concat(byName, byText, byContext)
}

// mentions reports whether each word of the query starts some word of the text.
func mentions(text, query string) bool {
	words, wanted := wordsOf(text), wordsOf(query)
	for _, start := range wanted {
		if !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, start) }) {
			return false
		}
	}
	return len(wanted) > 0
}

// wordsOf returns the words of a text in upper case, without the S that a plural ends in.
func wordsOf(text string) []string {
	words := strings.FieldsFunc(strings.ToUpper(text), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	for i, word := range words {
		if len(word) > 3 {
			words[i] = strings.TrimSuffix(word, "S")
		}
	}
	return words
}
