package main

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func mustWrite(t *testing.T, s site, dir string) {
	t.Helper()
	if err := s.write(dir); err != nil {
		t.Fatal(err)
	}
}

func TestOnlyAPlaygroundIsWrittenOver(t *testing.T) {
	dir := t.TempDir()
	index, _ := os.ReadFile("page/index.html")
	for page, allowed := range map[string]bool{"<p>mine": false, string(index): true} {
		mustWrite(t, site{"index.html": []byte(page)}, dir)
		if err := mayWriteIn(dir); (err == nil) != allowed {
			t.Errorf("%.20q: %v", page, err)
		}
	}
}

// siteOf returns a site whose assets all hold text.
func siteOf(text string) site {
	index, _ := os.ReadFile("page/index.html")
	assets := site{}
	for _, name := range assetNames {
		assets[name] = []byte(text)
	}
	return newSite(index, assets)
}

func TestTwoBuildsShareOnlyTheIndexName(t *testing.T) {
	first, second := siteOf("first"), siteOf("second")
	for name := range second {
		if name != "index.html" && (first[name] != nil || !strings.Contains(string(second["index.html"]), name)) {
			t.Error(name, "is in both builds, or not in the index")
		}
	}
}

func TestARebuildRemovesOnlyWhatABuildWrote(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a[1]")
	theirs := site{"CNAME": {1}, "page-0123456789ab.js": {2}, "page-notes.css": {3}}
	plain := site{"index.html": []byte(`<script src="page.js">`), "page.js": {4}, "lisp15.wasm.gz": {5}}
	maps.Copy(plain, theirs)
	mustWrite(t, plain, dir)
	for _, text := range []string{"first", "second", "second"} {
		want := siteOf(text)
		mustWrite(t, want, dir)
		maps.Copy(want, theirs)
		got, err := readFolder(dir)
		if diff := cmp.Diff(slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got))); diff != "" || err != nil {
			t.Error(text, err, diff)
		}
		theirs["worker.js"] = []byte{6} // no longer a name of ours
		if err := os.WriteFile(filepath.Join(dir, "worker.js"), theirs["worker.js"], 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestMissingNodeIsNamed(t *testing.T) {
	t.Setenv("PATH", "")
	if err := folder(".").install(); !errors.Is(err, errNoNode) {
		t.Error(err)
	}
}
