// The built site.

package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// site is the contents of each file, by name. It has no folders.
type site map[string][]byte

// assetNames are the files that index.html refers to, by the names that it has for them in the checkout.
var assetNames = []string{"page.js", "page.css", "worker.js", "lisp15.wasm.gz", "examples.json"}

// published returns an asset's name in the site. It depends on the contents, so that a cache cannot mix two builds.
func published(name string, data []byte) string {
	return strings.Replace(name, ".", fmt.Sprintf("-%.6x.", sha256.Sum256(data)), 1)
}

func quoted(name string) []byte { return []byte(`"` + name + `"`) }

func newSite(index []byte, assets map[string][]byte) site {
	s := site{}
	for _, name := range assetNames {
		final := published(name, assets[name])
		s[final], index = assets[name], bytes.ReplaceAll(index, quoted(name), quoted(final))
	}
	s["index.html"] = index
	return s
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	if s[name] == nil {
		http.NotFound(w, r)
		return
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(s[name]))
}

// mayWriteIn refuses a folder that has files of someone else's.
func mayWriteIn(dir string) error {
	entries, _ := os.ReadDir(dir)
	index, _ := os.ReadFile(filepath.Join(dir, "index.html"))
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") && !bytes.Contains(index, []byte(`<meta name="generator" content="lisp15">`)) {
			return fmt.Errorf("%s is neither empty nor an earlier playground, so nothing was written", dir)
		}
	}
	return nil
}

// write puts s in place of any earlier site in dir. The index changes only when all that it needs is there.
func (s site) write(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	earlier := assetsIn(dir)
	for name, data := range s {
		if name == "index.html" {
			continue
		}
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			return err
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "index.html"), s["index.html"], 0o666); err != nil {
		return err
	}
	var err error
	for _, name := range earlier {
		if s[name] == nil {
			err = errors.Join(err, os.Remove(filepath.Join(dir, name)))
		}
	}
	return err
}

// assetsIn returns the files in dir that a build wrote: those named for their own contents, and those
// with plain names if the site is so old that its index uses them.
func assetsIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir)
	index, _ := os.ReadFile(filepath.Join(dir, "index.html"))
	plain := bytes.Contains(index, quoted("page.js"))
	for _, entry := range entries {
		if slices.ContainsFunc(assetNames, func(asset string) bool {
			if stem, _, _ := strings.Cut(asset, "."); !strings.HasPrefix(entry.Name(), stem+"-") {
				return plain && entry.Name() == asset
			}
			data, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
			return entry.Name() == published(asset, data)
		}) {
			names = append(names, entry.Name())
		}
	}
	return names
}
