package host

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFailedRenameNamesOnlyTheUsersFile(t *testing.T) {
	dir := t.TempDir()
	name := filepath.Join(dir, "film.html")
	err := CannotWrite(name, At(name).Replace(func(io.Writer) error { return os.Mkdir(name, 0o777) }))
	if err == nil || !strings.Contains(err.Error(), name) || strings.Contains(err.Error(), ".lisp15-") {
		t.Errorf("the error is %v", err)
	}
	if left, _ := os.ReadDir(dir); len(left) != 1 {
		t.Errorf("the folder has %v", left)
	}
}
