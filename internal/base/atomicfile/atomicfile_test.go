//go:build unix

package atomicfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWriteKeepsTheLinkAndThePermissions(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	for _, err := range []error{os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link), Write(link, []byte("new"))} {
		if err != nil {
			t.Fatal(err)
		}
	}
	content, _ := os.ReadFile(target)
	info, _ := os.Stat(target)
	entries, _ := os.ReadDir(dir)
	if string(content) != "new" || info.Mode().Perm() != 0o600 || len(entries) != 2 {
		t.Errorf("the file holds %q with mode %v, among %v", content, info.Mode(), entries)
	}
}

func TestAFailureNamesTheFile(t *testing.T) {
	name := filepath.Join(t.TempDir(), "missing", "out.par")
	if err := Write(name, nil); err == nil || !strings.Contains(err.Error(), name) || strings.Contains(err.Error(), ".tactus-") {
		t.Errorf("got %v", err)
	}
}
