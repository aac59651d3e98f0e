// The names of files, as ITS had them.

package maclisp

import (
	"cmp"
	"path"
	"strings"

	"lisp15/internal/core"
)

// fileName is a name such as DSK:SHRDLU;PLNR 185, which stands for the file plnr.185. The device and the directory
// play no part in finding the file. The first name may also be a path within the granted folder, with no second name.
type fileName struct {
	device, directory, first, second string

	typed string // if the name came from a namestring, the two names in their original case, with a dot between
}

// unsaid is the value of a part of a name that was not given.
const unsaid = "*"

func (n fileName) String() string { return n.device + ":" + n.directory + ";" + n.short() }

func (n fileName) short() string { return n.first + " " + n.second }

// asGiven returns the first and second names, but leaves out a second name that was not given.
func (n fileName) asGiven() string { return strings.TrimSuffix(n.short(), " "+unsaid) }

// has reports whether the second name of n is the given one, in any case.
func (n fileName) has(second string) bool { return strings.EqualFold(n.second, second) }

// isOpen reports whether n leaves find to choose among the second names.
func (n fileName) isOpen() bool { return n.has(unsaid) || n.has(">") || n.has("<") || n.has("FASL") }

// isSystems reports whether n is in one of the directories that held MACLISP's own libraries.
func (n fileName) isSystems() bool {
	return n.directory == "LISP" || n.device == "COM" || n.directory == "COMMON"
}

// isVoid reports whether output to n is thrown away. On ITS, the device CLI sent a message to another user.
func (n fileName) isVoid() bool { return n.device == "NUL" || n.device == "CLI" }

// merged returns n with each part that was not given taken from defaults.
func (n fileName) merged(defaults fileName) fileName {
	or := func(part, otherwise string) string {
		if part == unsaid {
			return otherwise
		}
		return part
	}
	n.device = or(n.device, defaults.device)
	n.directory = or(n.directory, defaults.directory)
	n.first = or(n.first, defaults.first)
	n.second = or(n.second, defaults.second)
	return n
}

func newName(device, directory, first, second string) fileName {
	return fileName{device: device, directory: directory, first: first, second: second}
}

// nameOfPath returns the name, in capitals, by which a program knows a file in the granted folder.
func nameOfPath(file string) fileName { return exactName(strings.ToUpper(file)) }

// exactName returns the name of a file in the granted folder, and keeps its case.
func exactName(file string) fileName {
	second := path.Ext(file)
	return newName("DSK", unsaid, strings.TrimSuffix(file, second), cmp.Or(strings.TrimPrefix(second, "."), unsaid))
}

// nameIn returns the name that a file object, a namestring, a namelist or the arguments of UREAD give.
func (s *system) nameIn(x value) fileName {
	if f := s.fileIn(x); f != nil {
		return f.name
	} else if x.IsSymbol() {
		return namestring(s.nameWord(x))
	}
	parts := s.c.Elements(x, "the name of a file")
	word := func(parts []value, i int) string { return s.nameWord(optional(parts, i)) }
	if place := optional(parts, 0); place.IsCons() {
		where := s.c.Elements(place, "a directory")
		if len(where) == 1 && !where[0].Is("DSK") && !where[0].Is("TTY") {
			where = []value{core.Nil, where[0]}
		}
		return newName(word(where, 0), word(where, 1), word(parts, 1), word(parts, 2))
	}
	return newName(word(parts, 2), word(parts, 3), word(parts, 0), word(parts, 1))
}

// longestName is longer than any system allows the name of a file to be.
const longestName = 5000

// nameWord returns the text of an atom in the name of a file.
func (s *system) nameWord(x value) string {
	switch {
	case x.IsNil():
		return unsaid
	case x.IsInteger() && x.Big().BitLen() <= longestName:
		return x.Big().String()
	case x.IsInteger() || len(s.c.Symbol(x).Name) > longestName:
		panic(wrong(s.c, x, "short enough for the name of a file"))
	}
	return s.c.Symbol(x).Name
}

// namestring parses a text such as "DSK:SHRDLU;PLNR 185". The device and the directory may also come after the names.
func namestring(text string) fileName {
	n := newName(unsaid, unsaid, unsaid, unsaid)
	for _, part := range []struct {
		end   string
		place *string
	}{{":", &n.device}, {";", &n.directory}} {
		if before, after, found := strings.Cut(text, part.end); found {
			words := append([]string{unsaid}, strings.Fields(before)...)
			last := len(words) - 1
			*part.place = strings.ToUpper(words[last])
			text = strings.Join(words[1:max(last, 1)], " ") + " " + after
		}
	}
	words := append(strings.Fields(text), unsaid, unsaid)
	n.first = words[0]
	n.second = strings.ToUpper(words[1])
	n.typed = words[0] + "." + words[1]
	if !strings.ContainsAny(n.first, "./") {
		n.first = strings.ToUpper(n.first)
	}
	return n
}

// namelist returns n as the list ((device directory) first second).
func (s *system) namelist(n fileName) value {
	word := s.heap.Intern
	return s.heap.List(s.heap.List(word(n.device), word(n.directory)), word(n.first), word(n.second))
}
