// Several files that come in no order, as when they are dropped on a page.

package session

import (
	"cmp"
	"slices"
	"strings"

	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
)

// standing is what decides a file's place among others.
type standing struct {
	File
	dialect dialect.Dialect
	loads   int // how many of the others
	size    int // which is 0 unless it tells a dialect
}

// dialectOf returns the dialect that f tells. Any name in defined may be a FEXPR of the program's.
func dialectOf(f File, defined map[string]bool) dialect.Dialect {
	s := New(Options{})
	sample := s.sample(f.Lines, s.Machine)
	builtIn := sample.Knows
	sample.Knows = func(name string) dialect.Known {
		if defined[name] {
			return dialect.Known{Function: true, Special: true, Own: true}
		}
		return builtIn(name)
	}
	all := dialects()
	return all[max(slices.IndexFunc(all, func(d dialect.Dialect) bool { return d.Tells != nil && d.Tells(sample) }), 0)]
}

// definedIn returns the names of the functions in those of the files that are in LISP 1.5.
func definedIn(files []File) map[string]bool {
	s, defined := New(Options{}), map[string]bool{}
	for _, f := range files {
		if dialectOf(f, nil).Name != s.dialect.Name {
			continue
		}
		for item := range s.sample(f.Lines, s.Machine).Items {
			for _, d := range item.Definitions(s.Shapes()) {
				defined[d.Name.Name] = true
			}
		}
	}
	return defined
}

func standingOf(f File, all []File, defined map[string]bool) standing {
	s := standing{File: f, dialect: dialectOf(f, defined)}
	if s.dialect.Name != dialects()[0].Name {
		s.size = len(f.Lines)
	}
	var others []string
	for _, other := range all {
		if other.Name != f.Name {
			others = append(others, other.Name)
		}
	}
	if s.dialect.Loads != nil {
		s.loads = s.dialect.Loads(f.Lines, others)
	}
	return s
}

// Order returns files in the order of their names, but those that tell a dialect go first. Among them a loader goes
// before what it loads, and a system before the short deck that starts it.
func Order(files []File) (ordered []File) {
	var standings []standing
	defined := definedIn(files)
	for _, f := range files {
		standings = append(standings, standingOf(f, files, defined))
	}
	slices.SortStableFunc(standings, func(a, b standing) int { return cmp.Or(b.loads-a.loads, b.size-a.size, cmp.Compare(a.Name, b.Name)) })
	for _, s := range standings {
		ordered = append(ordered, s.File)
	}
	return ordered
}

// Survey returns the dialect that the first file tells, and those of the files that are to be run: only that one, if it loads others.
func Survey(files []File) (dialect string, run []File) {
	if len(files) == 0 {
		return dialects()[0].Name, nil
	}
	first := standingOf(files[0], files, nil)
	if first.loads > 0 {
		files = files[:1]
	}
	return first.dialect.Name, files
}

// ForEditor returns the text of a file for an editor that has only one kind of line end, so that it means what the file does.
func ForEditor(lines []text.Line) string {
	if !dialectOf(File{Lines: lines}, nil).FromITS {
		return strings.ReplaceAll(text.Join(lines), "\r", "\n")
	}
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(strings.ReplaceAll(strings.Map(line.Meant, line.Text), "\r", "\n"))
		b.WriteString(strings.ReplaceAll(line.End(), "\r", " ")) // which ends no comment
	}
	return b.String()
}
