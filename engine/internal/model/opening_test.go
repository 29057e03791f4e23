package model_test

import (
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

// docs/model.md promises that each effect's file, and each orbit model's, opens with its formula and source.
func TestEveryEffectOpensWithItsFormulaAndSource(t *testing.T) {
	definesEffect := regexp.MustCompile(`(?m)^func \w+\(.*\) (definition|kernel) {`)
	formula := regexp.MustCompile(`(?m)^\t.*[=Σ]`)
	source := regexp.MustCompile(`(?ms)^Source: .*\b(19|20)\d\d\b|^Source: .*PINT \d`)
	for _, folder := range []string{".", "binary"} {
		checked := 0
		for _, path := range fixture.Must(filepath.Glob(filepath.Join(folder, "*.go")))(t) {
			code := fixture.Must(os.ReadFile(path))(t)
			if strings.HasSuffix(path, "_test.go") || !definesEffect.Match(code) {
				continue
			}
			checked++
			opening := openingOf(t, path)
			if !formula.MatchString(opening) {
				t.Errorf("%s does not open with an indented formula", path)
			}
			if !source.MatchString(opening) {
				t.Errorf(`%s does not open with "Source: " and a paper or a program's version`, path)
			}
		}
		if checked == 0 {
			t.Errorf("no effect was found in %s", folder)
		}
	}
}

// openingOf returns the comment that stands before a file's first declaration, other than its imports.
func openingOf(t *testing.T, path string) string {
	file := fixture.Must(parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments))(t)
	first := file.Decls[min(len(file.Imports), 1)]
	if len(file.Comments) == 0 || file.Comments[0].Pos() > first.Pos() {
		return ""
	}
	return file.Comments[0].Text()
}
