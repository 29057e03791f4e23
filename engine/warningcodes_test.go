package engine_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tactus/internal/dev/fixture"
)

// inspectSource visits every node of the Go files under a folder, tests apart.
func inspectSource(t *testing.T, folder string, visit func(node ast.Node, at token.Position)) {
	files := token.NewFileSet()
	err := filepath.WalkDir(fixture.Path(folder), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		for node := range ast.Preorder(must(parser.ParseFile(files, path, nil, parser.ParseComments))(t)) {
			visit(node, files.Position(node.Pos()))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func isSelector(expr ast.Expr, name string) bool {
	selector, ok := expr.(*ast.SelectorExpr)
	return ok && selector.Sel.Name == name
}

func hasField(literal ast.Expr, name string) bool {
	composite, ok := literal.(*ast.CompositeLit)
	return ok && slices.ContainsFunc(composite.Elts, func(element ast.Expr) bool {
		pair, ok := element.(*ast.KeyValueExpr)
		return ok && fmt.Sprint(pair.Key) == name
	})
}

// makesUncodedWarning knows Warnf, and a literal that has a message and no code.
func makesUncodedWarning(node ast.Node) bool {
	uncoded := func(literal ast.Expr) bool { return hasField(literal, "Message") && !hasField(literal, "Code") }
	switch node := node.(type) {
	case *ast.CallExpr:
		return isSelector(node.Fun, "Warnf")
	case *ast.CompositeLit:
		return isSelector(node.Type, "Warning") && uncoded(node) ||
			isSelector(node.Type, "Warnings") && slices.ContainsFunc(node.Elts, uncoded)
	}
	return false
}

func TestEveryWarningHasACode(t *testing.T) {
	for _, sample := range []string{`pos.Warnf("a")`, `diag.Warning{Message: "a"}`, `diag.Warnings{{Message: "a"}}`} {
		if !makesUncodedWarning(must(parser.ParseExpr(sample))(t)) {
			t.Errorf("%s is not found", sample)
		}
	}
	for _, folder := range []string{"app", "cmd", "engine", "internal"} {
		inspectSource(t, folder, func(node ast.Node, at token.Position) {
			if makesUncodedWarning(node) {
				t.Errorf("%v: this warning has no code", at)
			}
		})
	}
}

// The manual's table is made from the comment on each code, which ends with its severities in brackets.
func TestDocsListEveryWarningCode(t *testing.T) {
	const header = "| code | what it means | severity |\n|---|---|---|\n"
	commentForm := regexp.MustCompile(`^(.*) \(([^()]*(?:note|caution|serious|effect)[^()]*)\)$`)
	var rows []string
	places := map[string]token.Position{}
	inspectSource(t, "engine/diag", func(node ast.Node, at token.Position) {
		spec, ok := node.(*ast.ValueSpec)
		if !ok || fmt.Sprint(spec.Type) != "Code" {
			return
		}
		code := must(strconv.Unquote(spec.Values[0].(*ast.BasicLit).Value))(t)
		if first, again := places[code]; again {
			t.Errorf("%v: %s is declared at %v too", at, code, first)
		}
		places[code] = at
		parts := commentForm.FindStringSubmatch(strings.TrimSpace(spec.Comment.Text()))
		if parts == nil {
			t.Errorf("%v: end the comment on %s with its severities in brackets", at, code)
			return
		}
		rows = append(rows, fmt.Sprintf("| `%s` | %s | %s |\n", code, parts[1], parts[2]))
	})
	slices.Sort(rows)
	page := fixture.Read(t, "docs", "warnings.md")
	written, _, _ := strings.Cut(page, header)
	want := written + header + strings.Join(rows, "")
	if *update {
		page = want
		if err := os.WriteFile(fixture.Path("docs", "warnings.md"), []byte(page), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(page, want); diff != "" {
		t.Errorf("run make docs: %s", diff)
	}
}
