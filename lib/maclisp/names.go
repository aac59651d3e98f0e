// The names of files, as ITS had them, and finding the file in the granted folder that one stands for.

package maclisp

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"lisp15/internal/core"
)

// fileName is such as DSK:SHRDLU;PLNR 185, which is the file plnr.185. The device and the directory are ignored.
// The first name may also be a path within the folder, with no second name. A part that was not given is "*".
type fileName struct{ device, directory, first, second string }

const unsaid = "*"

func (n fileName) String() string { return n.device + ":" + n.directory + ";" + n.short() }

func (n fileName) short() string { return n.first + " " + n.second }

// asGiven is short, but leaves out a second name that was not given.
func (n fileName) asGiven() string { return strings.TrimSuffix(n.short(), " "+unsaid) }

// isSystems reports whether n is in a directory of MACLISP's own, whose files count as loaded.
func (n fileName) isSystems() bool {
	return n.directory == "LISP" || n.device == "COM" || n.directory == "COMMON"
}

// isVoid reports whether what is written to n goes nowhere. CLI sent a message to another user.
func (n fileName) isVoid() bool { return n.device == "NUL" || n.device == "CLI" }

func (n fileName) merged(defaults fileName) fileName {
	or := func(part, otherwise string) string {
		if part == unsaid {
			return otherwise
		}
		return part
	}
	return fileName{or(n.device, defaults.device), or(n.directory, defaults.directory), or(n.first, defaults.first), or(n.second, defaults.second)}
}

// nameOfPath is the name by which a program knows a file in the folder.
func nameOfPath(file string) fileName {
	second := path.Ext(file)
	return fileName{"DSK", unsaid, strings.ToUpper(strings.TrimSuffix(file, second)), cmp.Or(strings.ToUpper(strings.TrimPrefix(second, ".")), unsaid)}
}

// nameIn returns the name that a file object, a namestring, a namelist or the arguments of UREAD give.
func (s *system) nameIn(x value) fileName {
	if f := s.fileIn(x); f != nil {
		return f.name
	} else if x.IsSymbol() {
		return namestring(x.Symbol().Name)
	}
	parts := s.c.Elements(x, "the name of a file")
	word := func(parts []value, i int) string {
		switch part := optional(parts, i); {
		case part.IsNil():
			return unsaid
		case part.IsInteger():
			return part.Big().String()
		default:
			return s.c.Symbol(part).Name
		}
	}
	if place := optional(parts, 0); place.IsCons() {
		where := s.c.Elements(place, "a directory")
		if len(where) == 1 && !where[0].Is("DSK") && !where[0].Is("TTY") {
			where = []value{core.Nil, where[0]}
		}
		return fileName{word(where, 0), word(where, 1), word(parts, 1), word(parts, 2)}
	}
	return fileName{word(parts, 2), word(parts, 3), word(parts, 0), word(parts, 1)}
}

func namestring(text string) fileName {
	n := fileName{unsaid, unsaid, unsaid, unsaid}
	for _, part := range []struct {
		end   string
		place *string
	}{{":", &n.device}, {";", &n.directory}} {
		if before, after, found := strings.Cut(text, part.end); found {
			words := append([]string{unsaid}, strings.Fields(before)...)
			*part.place, text = strings.ToUpper(words[len(words)-1]), strings.Join(words[1:max(len(words)-1, 1)], " ")+" "+after
		}
	}
	words := append(strings.Fields(text), unsaid, unsaid)
	if n.first, n.second = words[0], strings.ToUpper(words[1]); !strings.ContainsAny(n.first, "./") {
		n.first = strings.ToUpper(n.first)
	}
	return n
}

func (s *system) namelist(n fileName) value {
	word := s.heap.Intern
	return s.heap.List(s.heap.List(word(n.device), word(n.directory)), word(n.first), word(n.second))
}

// versions returns the files that have the first name of n, the oldest first.
func (s *system) versions(n fileName) (files []string) {
	folder, first := path.Split(n.first)
	listing, _ := s.folder(n).List(path.Clean(folder)) // a folder that is not there has no files
	for _, name := range listing {
		if stem := strings.TrimSuffix(name, path.Ext(name)); strings.EqualFold(stem, first) || strings.EqualFold(name, first) {
			files = append(files, folder+name)
		}
	}
	slices.SortStableFunc(files, func(a, b string) int { return slices.Compare(age(a), age(b)) })
	return files
}

// age ranks the second names: a number, then LISP or LSP or none, then one that ends in a number, and then what is no source.
func age(file string) []int {
	second := nameOfPath(file).second
	stem := strings.TrimRight(second, "0123456789")
	version, _ := strconv.Atoi(second[len(stem):])
	switch {
	case stem == "":
		return []int{3, version}
	case second == "LISP" || second == "LSP" || second == unsaid:
		return []int{2}
	case stem != second:
		return []int{1, version}
	}
	return []int{0}
}

// find returns the file that n stands for, or "". A FASL stands for its source.
func (s *system) find(n fileName) string {
	files := s.versions(n)
	for _, file := range files {
		if n.second == unsaid && strings.EqualFold(file, n.first) || n.second != "FASL" && nameOfPath(file).second == n.second {
			return file
		}
	}
	switch {
	case len(files) > 0 && n.second == "<":
		return files[max(slices.IndexFunc(files, func(file string) bool { return age(file)[0] == 3 }), 0)]
	case len(files) > 0 && (n.second == unsaid || n.second == ">" || n.second == "FASL") && nameOfPath(files[len(files)-1]).second != "FASL":
		return files[len(files)-1]
	}
	return ""
}

// pathFor returns the file to write for n. The second name > makes a new version.
func (s *system) pathFor(n fileName) string {
	if n.second == unsaid && strings.ContainsAny(n.first, "./") {
		return n.first
	} else if n.second == ">" || n.second == unsaid {
		n.second = "1"
		if files := s.versions(n); len(files) > 0 && age(files[len(files)-1])[0] == 3 {
			n.second = strconv.Itoa(age(files[len(files)-1])[1] + 1)
		}
	}
	return strings.ToLower(n.first + "." + n.second)
}
