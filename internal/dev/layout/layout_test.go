// Package layout tests that the source keeps to the map in docs/architecture.md.
package layout

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// layers lists the project's packages from the top down. A package may import those of its own
// pattern and those of any lower layer. Patterns that share a layer never import each other.
// Where several patterns match a package, the longest counts.
var layers = [][]string{
	{"internal/dev/..."}, // at the top, so that only tests import it
	{".", "cmd/..."},
	{"cli/...", "app/...", "psr"},
	{"app/internal/page/...", "app/internal/worker/..."},
	{"app/internal/..."},
	{"internal/..."},
	{"engine/tools/..."},
	{"internal/tempo2/..."}, // the tools and the command share it, and the command cannot import engine/internal
	{"engine"},
	{"engine/..."},
	{"ephem-slim"},
	{"internal/base/..."},
	{"engine/dd"},
}

// place returns the pattern that a package's folder falls under, and that pattern's layer.
func place(folder string) (pattern string, layer int) {
	for i, patterns := range layers {
		for _, candidate := range patterns {
			if folder == candidate {
				return candidate, i
			}
			tree, isTree := strings.CutSuffix(candidate, "...")
			if isTree && strings.HasPrefix(folder+"/", tree) && len(candidate) > len(pattern) {
				pattern, layer = candidate, i
			}
		}
	}
	return pattern, layer
}

func mayImport(from, to string) bool {
	fromPattern, fromLayer := place(from)
	toPattern, toLayer := place(to)
	return fromPattern == toPattern || fromLayer < toLayer
}

// sourceFile is a Go file that is not a test.
type sourceFile struct {
	path, packageName string
	imports           []string // the folders of those within the project
}

// sourceFiles takes no notice of build constraints, so it covers js/wasm and every native platform.
func sourceFiles(t *testing.T) (files []sourceFile) {
	t.Helper()
	root := os.DirFS("../../..")
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		ignoredByGo := entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")
		if entry.IsDir() && ignoredByGo {
			return fs.SkipDir
		}
		if path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
			files = append(files, readSource(t, root, name))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	isWasmEntry := func(file sourceFile) bool { return file.path == "cmd/wasm/main.go" && file.imports != nil }
	if !slices.ContainsFunc(files, isWasmEntry) {
		t.Fatal("the imports of cmd/wasm/main.go were not found")
	}
	return files
}

func readSource(t *testing.T, root fs.FS, name string) sourceFile {
	t.Helper()
	content, err := fs.ReadFile(root, name)
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := parser.ParseFile(token.NewFileSet(), name, content, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	file := sourceFile{path: name, packageName: parsed.Name.Name}
	for _, spec := range parsed.Imports {
		if folder, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "tactus/"); ours {
			file.imports = append(file.imports, folder)
		}
	}
	return file
}

func TestImportsPointDown(t *testing.T) {
	for _, file := range sourceFiles(t) {
		folder := path.Dir(file.path)
		if pattern, _ := place(folder); pattern == "" {
			t.Errorf("%s is in no layer: add it to this test and to docs/architecture.md", folder)
		}
		for _, imported := range file.imports {
			if !mayImport(folder, imported) {
				t.Errorf("%s imports %s, which is not in a layer below it", file.path, imported)
			}
		}
	}
}

func TestTheLayersForbidWhatTheyShould(t *testing.T) {
	for _, pair := range [][2]string{
		{"cli", "app"},
		{"cmd/tactus", "internal/dev/fixture"},
		{"app/internal/page/view", "app/internal/worker"},
		{"app/internal/worker/compute", "app/internal/page/state"},
		{"app/internal/protocol", "app/internal/page/state"},
		{"internal/record", "cli"},
		{"engine/tools", "internal/figure"},
		{"engine", "engine/tools"},
		{"engine/internal/model", "engine"},
		{"internal/base/text", "engine/diag"},
		{"engine/dd", "internal/base/text"},
	} {
		if mayImport(pair[0], pair[1]) {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}

func TestNoTwoPackagesShareAName(t *testing.T) {
	folders := map[string]string{} // by the package's name
	for _, file := range sourceFiles(t) {
		if file.packageName == "main" {
			continue
		}
		folder := path.Dir(file.path)
		if other, taken := folders[file.packageName]; taken && other != folder {
			t.Errorf("%s and %s are both called %s", other, folder, file.packageName)
		}
		folders[file.packageName] = folder
	}
}
