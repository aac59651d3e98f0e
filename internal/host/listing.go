// The names in a folder. Those of a large one are kept, or a program that opens all its files would take quadratic time.

package host

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"
)

const (
	// largeFolder is how many names make a listing worth keeping.
	largeFolder = 200
	// keptFor is how many times as long as it took to make a listing is trusted. The time at which
	// the folder last changed is not enough, since two changes in quick succession can have the same.
	keptFor = 20
)

type listing struct {
	byStem  map[string][]entry // each sorted by name
	changed time.Time          // when the folder had last changed
	expires time.Time
}

type entry struct {
	name     string
	isFolder bool
}

// stem returns what is the same for all the spellings and versions of a file's name.
func stem(name string) string {
	first, _, _ := strings.Cut(path.Base(name), ".")
	return strings.ToUpper(first)
}

// list returns the listing of dir, which is empty if that cannot be read.
func (f *Folder) list(dir string) *listing {
	if l := f.kept(dir); l != nil {
		return l
	}
	start := time.Now()
	l := &listing{byStem: map[string][]entry{}, changed: f.changed(dir)}
	entries, _ := fs.ReadDir(f.Root.FS(), dir) // opening a file will say what is wrong
	for _, e := range entries {
		l.add(entry{e.Name(), e.IsDir()})
	}
	l.expires = time.Now().Add(keptFor * time.Since(start))
	if len(entries) >= largeFolder {
		if f.listings == nil {
			f.listings = map[string]*listing{}
		}
		f.listings[dir] = l
	}
	return l
}

// kept returns the listing of dir if there is one that can still be trusted, and otherwise nil.
func (f *Folder) kept(dir string) *listing {
	l := f.listings[dir]
	if l != nil && time.Now().Before(l.expires) && l.changed.Equal(f.changed(dir)) {
		return l
	}
	delete(f.listings, dir)
	return nil
}

func (f *Folder) changed(dir string) time.Time {
	info, err := f.Root.Stat(dir)
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}

func (l *listing) add(e entry) {
	key := stem(e.name)
	i, found := slices.BinarySearchFunc(l.byStem[key], e, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	if !found {
		l.byStem[key] = slices.Insert(l.byStem[key], i, e)
	}
}

// changing calls change, which may make the named file but leaves no other, and keeps the listing of its folder true.
func (f *Folder) changing(name string, change func() error) error {
	dir := path.Dir(name)
	l := f.kept(dir)
	err := change()
	if l == nil || err != nil {
		return err
	}
	if _, missing := f.Root.Lstat(name); missing == nil {
		l.add(entry{name: path.Base(name)})
	}
	l.changed = f.changed(dir)
	return nil
}
