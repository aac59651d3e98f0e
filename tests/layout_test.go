package tests

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lisp15/internal/core/shapes"
	"lisp15/internal/session"
)

func TestImportsPointDown(t *testing.T) {
	for pkg, barred := range map[string]string{
		"machine": `^lisp15/(lib|internal/(session|console))`,
		"session": `^(os|lisp15/internal/console)$`,
		"console": `^(os|syscall)|liner|x/term`,
	} {
		imports, err := exec.Command("go", "list", "-f", `{{join .Imports "\n"}}`, "lisp15/internal/"+pkg).Output()
		if found := regexp.MustCompile("(?m)" + barred).Find(imports); err != nil || found != nil || !strings.Contains(string(imports), "core") {
			t.Errorf("%s imports %s: %v", pkg, found, err)
		}
	}
}

func TestOnlyADialectsOwnFolderNamesIt(t *testing.T) {
	names := strings.Join(session.Dialects()[1:], "|")
	naming := regexp.MustCompile(`"(lisp15/lib/)?(` + names + `)"`)
	allowed := regexp.MustCompile(`^lib/(` + names + `)/|^internal/session/dialects.go$|^eval/options.go$|_test.go$`)
	var found []string
	err := fs.WalkDir(os.DirFS(".."), ".", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Base(path) == "node_modules" {
			return fs.SkipDir
		}
		if slices.Contains([]string{".go", ".ts", ".js"}, filepath.Ext(path)) && naming.MatchString(contents(t, "../"+path)) {
			found = append(found, path)
		}
		return err
	})
	if strays := slices.DeleteFunc(slices.Clone(found), allowed.MatchString); err != nil || len(strays) > 0 || len(found) == 0 {
		t.Errorf("these name a dialect: %v %v", strays, err)
	}
}

// The page colours and indents as it is typed in, and so cannot wait to ask the interpreter.
func TestThePageKnowsTheFormsThatHaveBodies(t *testing.T) {
	listed := regexp.MustCompile(`const BODIES = /\^\((.*)\)`).FindStringSubmatch(contents(t, "../web/page/language.ts"))
	for name, shape := range shapes.Standard() {
		hasBody := shape.DefinesFunction() || shape.IsFunction() || shape.IsProg()
		if hasBody && name == strings.ToUpper(name) && !slices.Contains(strings.Split(listed[1], "|"), name) {
			t.Errorf("BODIES lacks %s", name)
		}
	}
}

func TestAProgramForTheFirstReleaseStillBuilds(t *testing.T) {
	expectOutput(t, newModule(t, contents(t, "testdata/released.go")), "", "go run -mod=mod .", "continuous 0 1 2 true 3\n")
}
