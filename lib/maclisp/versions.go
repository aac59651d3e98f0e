// Finding the file in the granted folder that a name stands for, to read it or to write it.

package maclisp

import (
	"cmp"
	"math/big"
	"path"
	"slices"
	"strconv"
	"strings"

	"lisp15/internal/core/text"
)

// These are the kinds of second name, from the least likely to be wanted to the most.
// A name such as FOO > stands for a file of the highest kind that the folder has.
const (
	noSource    = iota // such as FASL, or the name of an editor's backup
	unknown            // such as BUGS
	initialled         // such as JONL2, an author's own version
	plainSource        // no second name, LISP or LSP
	numbered           // such as 185
)

// rank orders the files that have one first name, from the oldest to the newest.
type rank struct {
	kind    int
	version string // in decimal, with no zero in front
}

func (r rank) compare(other rank) int {
	return cmp.Or(r.kind-other.kind, len(r.version)-len(other.version), strings.Compare(r.version, other.version))
}

// rankOf returns the rank of a second name, which is "" for a file that has none.
func rankOf(second string) rank {
	letters := strings.TrimRightFunc(second, isDigit)
	version := strings.TrimLeft(second[len(letters):], "0")
	switch upper := strings.ToUpper(letters); {
	case letters == "" && second != "":
		return rank{numbered, version}
	case strings.HasSuffix(upper, "FASL") || strings.ContainsAny(upper, "~."):
		return rank{kind: noSource}
	case letters != second:
		return rank{initialled, version}
	}
	if i := slices.Index([]string{"", "LISP", "LSP"}, strings.ToUpper(second)); i >= 0 {
		return rank{plainSource, strconv.Itoa(i)}
	}
	return rank{kind: unknown}
}

// secondName returns the second name of file, which must be a version of n.
func secondName(file string, n fileName) string {
	second, _ := cutFirstName(file, n)
	return second
}

// isVersion reports whether file has the first name of n.
func isVersion(file string, n fileName) bool {
	_, found := cutFirstName(file, n)
	return found
}

func cutFirstName(file string, n fileName) (second string, found bool) {
	for i := range len(file) {
		if file[i] == '.' && strings.EqualFold(file[:i], n.first) {
			return file[i+1:], true
		}
	}
	return "", strings.EqualFold(file, n.first)
}

// versions returns the files that have the first name of n. The files that are spelled most like n come first.
func (s *system) versions(n fileName) (files []string) {
	folder, _ := path.Split(n.first)
	for _, name := range s.folder(n).Namesakes(n.first) {
		if isVersion(folder+name, n) {
			files = append(files, folder+name)
		}
	}
	typed := cmp.Or(n.typed, n.first+"."+n.second)
	typedFirst := strings.TrimSuffix(typed, path.Ext(typed))
	distance := func(file string) int {
		switch {
		case file == typed || file == typedFirst:
			return 0
		case strings.HasPrefix(file, typedFirst):
			return 1
		case file == strings.ToLower(file): // pathFor writes names in lower case
			return 2
		}
		return 3
	}
	slices.SortStableFunc(files, func(a, b string) int { return distance(a) - distance(b) })
	return files
}

// named returns the first of files whose second name is that of n, in any case, or "" if there is none.
func named(files []string, n fileName) string {
	for _, file := range files {
		if n.has(cmp.Or(secondName(file, n), unsaid)) {
			return file
		}
	}
	return ""
}

// newest returns the file of the highest rank among files. It returns "" if no file is at least of the kind leastKind.
func newest(files []string, n fileName, leastKind int) (found string, highest rank) {
	for _, file := range files {
		if r := rankOf(secondName(file, n)); r.kind >= leastKind && (found == "" || r.compare(highest) > 0) {
			found, highest = file, r
		}
	}
	return found, highest
}

// oldest returns the file with the lowest version number among files. If no file has a number, it returns the newest.
func oldest(files []string, n fileName) string {
	found, lowest := newest(files, n, unknown)
	for _, file := range files {
		if r := rankOf(secondName(file, n)); r.kind == numbered && r.compare(lowest) < 0 {
			found, lowest = file, r
		}
	}
	return found
}

// find returns the file that n stands for, or "".
func (s *system) find(n fileName) string {
	files := s.versions(n)
	found := named(files, n)
	switch version := s.standIn(files, n); {
	case n.has(unsaid) && version != "":
		return version
	case n.has("FASL") && !s.made[strings.ToUpper(found)]:
		return s.sourceOf(files, n)
	case found != "" || !n.isOpen(): // there is no choice to make
	case n.has("<"):
		found = oldest(files, n)
	case strings.Contains(path.Base(n.first), "."): // so tools.lsp does not find tools.lsp.old
		found, _ = newest(files, n, numbered)
	default:
		found, _ = newest(files, n, unknown)
	}
	return found
}

// standIn returns the latest of files that openStandIn has opened for n, or "". One that is still open or was dropped is not among files.
func (s *system) standIn(files []string, n fileName) string {
	for _, version := range slices.Backward(s.standIns[strings.ToUpper(n.first)]) {
		if slices.Contains(files, version) {
			return version
		}
	}
	return ""
}

// sourceOf returns the file among files that is the source of the compiled code n, or "" if none plainly is.
func (s *system) sourceOf(files []string, n fileName) string {
	if found, _ := newest(files, n, plainSource); found != "" {
		return found
	}
	files = slices.DeleteFunc(files, func(file string) bool { return !s.looksLikeSource(file, secondName(file, n)) })
	found, _ := newest(files, n, unknown)
	return found
}

// looksLikeSource decides about a file whose second name leaves a doubt. The name must be a likely one, and the text must define something.
func (s *system) looksLikeSource(file, second string) bool {
	if rankOf(second).kind != initialled && !isOneOf(strings.ToUpper(second), "L ML MCL MACLISP SOURCE") {
		return false
	}
	quietly := s.host
	quietly.RemarkOn = func(string, []text.Line) {}
	lines, _ := quietly.ReadFile(s.c, file) // a file that cannot be read is not a source
	return mentions(lines, "(DEF", "(MACRO ")
}

// namingRule returns the hint for a name that stands for no file.
func namingRule(n fileName) string {
	if n.has("FASL") {
		return "compiled code cannot be loaded, so FOO FASL stands for its source: the highest version, such as foo.12, or else foo.lisp"
	}
	return "the file FOO 12 is foo.12, and FOO > is the highest version of foo, or else foo.lisp"
}

// pathFor returns the file to write for n, which is the file that n will find afterwards.
// It also reports whether the new file would hide an older one from a name that asks for the newest.
func (s *system) pathFor(n fileName) (file string, hides bool) {
	files := s.versions(n)
	if existing := named(files, n); existing != "" && !n.has(">") {
		return existing, false
	}
	older, _ := newest(files, n, unknown)
	switch {
	case n.has(unsaid) && strings.ContainsAny(n.first, "./"): // db.2 is also a version of db
		return n.first, older != "" || s.outranks(exactName(n.first))
	case n.has(unsaid) || n.has(">"):
		return strings.ToLower(n.first) + "." + s.nextVersion(files, n), older != ""
	}
	return strings.ToLower(n.first + "." + n.second), s.outranks(n)
}

// outranks reports whether a new file with the name n would be found in place of the newest that has its first name.
func (s *system) outranks(n fileName) bool {
	older, highest := newest(s.versions(n), n, unknown)
	return older != "" && rankOf(n.second).compare(highest) >= 0
}

// nextVersion returns one more than the highest version number of n, among files and the files that are still being written.
func (s *system) nextVersion(files []string, n fileName) string {
	for _, file := range s.host.Writers.Names() {
		if isVersion(file, n) {
			files = append(files, file)
		}
	}
	_, highest := newest(files, n, numbered)
	version, _ := new(big.Int).SetString("0"+highest.version, 10)
	return version.Add(version, big.NewInt(1)).String()
}

// trueName returns the full name of the file that n has found. The name is in capitals, unless it would then find another file.
func (s *system) trueName(file string, n fileName) fileName {
	name := nameOfPath(file)
	if other := named(s.versions(name), name); other != "" && path.Base(other) != path.Base(file) {
		name = exactName(file)
	}
	return name.merged(n)
}

// isBuiltIn reports whether n is one of MACLISP's own libraries, which count as loaded. A file that the program has written is never one.
func (s *system) isBuiltIn(n fileName) bool {
	return n.isSystems() && (len(s.made) == 0 || !s.made[strings.ToUpper(s.find(n))])
}
