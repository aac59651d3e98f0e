// Small helpers that need no state: for taking lists apart, checking arguments and testing words.

package maclisp

import (
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// maxNesting bounds the depth of each Go function here that recurses on a program's data, such as a template or a pattern.
const maxNesting = 500

// nameOf returns the name of a symbol, and "" for anything else.
func nameOf(x value) string {
	if !x.IsSymbol() {
		return ""
	}
	return x.Symbol().Name
}

// after returns a list without its first n elements.
func after(list value, n int) value {
	for ; n > 0 && list.IsCons(); n-- {
		list = list.Cdr()
	}
	return list
}

// element returns element i of a list, counting from 0, or NIL if it has none.
func element(list value, i int) value {
	if rest := after(list, i); rest.IsCons() {
		return rest.Car()
	}
	return core.Nil
}

// length counts the cells of a list, which must not be circular.
func length(list value) (n int) {
	for ; list.IsCons(); list = list.Cdr() {
		n++
	}
	return n
}

// optional returns argument i, or NIL if there are fewer.
func optional(args []value, i int) value {
	if i < len(args) {
		return args[i]
	}
	return core.Nil
}

func integer(n int) value { return core.Integer(int64(n)) }

// wrong returns the error that says that the argument x is not what it should be, such as "a list".
func wrong(c *call, x value, should string) *machine.Error {
	return machine.Errorf("", "%s: %s is not %s", c.Name(), machine.Brief(x), should)
}

// within returns the integer x, and fails unless it is from least to most. what describes such an integer, for the message.
func within(c *call, x value, least, most int, what string) int {
	n, ok := x.Int64()
	if !ok || n < int64(least) || n > int64(most) {
		panic(wrong(c, x, what))
	}
	return int(n)
}

func isDigit(char rune) bool { return '0' <= char && char <= '9' }

// isOneOf reports whether word is among words, which are separated by blanks.
func isOneOf(word, words string) bool {
	return word != "" && strings.Contains(words, word) && slices.Contains(strings.Fields(words), word)
}
