// Building the site from the checkout.

package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// folder is this package's, in the checkout.
type folder string

func sourceFolder() (folder, error) {
	dir, err := folder(".").output(nil, "go", "list", "-f", "{{.Dir}}", "lisp15/web")
	return folder(strings.TrimSpace(dir)), err
}

func (f folder) path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// output runs a command in f.
func (f folder) output(env []string, name string, args ...string) (string, error) {
	command := exec.Command(name, args...)
	var complaints strings.Builder
	command.Dir, command.Env, command.Stderr = string(f), append(os.Environ(), env...), &complaints
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", name, strings.Join(args, " "), err, &complaints)
	}
	return string(out), nil
}

var errNoNode = errors.New("building the playground needs Node 18 or later, with npm, and they are not on PATH; the lisp15 command does not need them")

// installed reports whether the packages in the lock file are there.
func (f folder) installed() bool {
	wanted, _ := os.Stat(f.path("package-lock.json"))
	got, err := os.Stat(f.path("node_modules/.package-lock.json"))
	return err == nil && wanted != nil && !got.ModTime().Before(wanted.ModTime())
}

func (f folder) install() error {
	if _, err := exec.LookPath("npm"); err != nil {
		return errNoNode
	}
	if f.installed() {
		return nil
	}
	fmt.Fprintln(os.Stderr, "Installing the page's packages.")
	_, err := f.output(nil, "npm", "ci")
	return err
}

func (f folder) build() (site, error) {
	scratch, err := os.MkdirTemp("", "playground")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	goroot, err := f.output(nil, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	goroot = strings.TrimSpace(goroot)
	wasm := filepath.Join(scratch, "lisp15.wasm")
	if _, err := f.output([]string{"GOOS=js", "GOARCH=wasm"}, "go", "build", "-trimpath", "-ldflags=-s -w", "-o", wasm, "./interpreter"); err != nil {
		return nil, err
	}
	if _, err := f.output(nil, "npm", "exec", "--no", "--", "esbuild", "page=page/main.ts", "page=page/style.css", "worker=worker/worker.ts",
		"--bundle", "--minify", "--loader:.lisp=text", "--alias:go-runtime="+filepath.Join(goroot, "lib", "wasm", "wasm_exec.js"),
		"--log-level=warning", "--outdir="+scratch); err != nil {
		return nil, err
	}
	assets, err := readFolder(scratch)
	if err != nil {
		return nil, err
	}
	// Few static hosts compress WebAssembly, so the page inflates it.
	assets["lisp15.wasm.gz"] = compressed(assets["lisp15.wasm"])
	if assets["examples.json"], err = f.examples(); err != nil {
		return nil, err
	}
	index, err := os.ReadFile(f.path("page/index.html"))
	if err != nil {
		return nil, err
	}
	built := newSite(index, assets)
	built["licences.txt"], err = f.licences(goroot)
	return built, err
}

// readFolder returns the contents of each file in dir, by name.
func readFolder(dir string) (map[string][]byte, error) {
	entries, err := os.ReadDir(dir)
	files := map[string][]byte{}
	for _, entry := range entries {
		if err == nil && !entry.IsDir() {
			files[entry.Name()], err = os.ReadFile(filepath.Join(dir, entry.Name()))
		}
	}
	return files, err
}

func compressed(data []byte) []byte {
	var b bytes.Buffer
	w, _ := gzip.NewWriterLevel(&b, gzip.BestCompression) // nothing can fail in memory
	_, _ = w.Write(data)
	_ = w.Close()
	return b.Bytes()
}

func (f folder) examples() ([]byte, error) {
	files, err := readFolder(f.path("../examples"))
	if err != nil {
		return nil, err
	}
	texts := map[string]string{}
	for name, data := range files {
		texts[name] = string(data)
	}
	return json.Marshal(texts)
}

// licences gathers those of Go and of the packages that the page is made with, which ask to go with every copy.
func (f folder) licences(goroot string) (all []byte, err error) {
	packages, err := f.output(nil, "npm", "ls", "--omit=dev", "--all", "--parseable")
	for line := range strings.Lines(packages + goroot) {
		dir := strings.TrimSpace(line)
		if text, trouble := os.ReadFile(filepath.Join(dir, "LICENSE")); trouble == nil {
			all = fmt.Appendf(all, "== %s\n\n%s\n", filepath.Base(dir), text)
		} else if !errors.Is(trouble, os.ErrNotExist) {
			err = errors.Join(err, trouble)
		}
	}
	return all, err
}
