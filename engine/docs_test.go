package engine_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tactus/engine"
	"tactus/internal/dev/fixture"
)

var update = flag.Bool("update", false, "write the generated docs")

const parametersIntro = `# Parameters

Every key that a par file may have. This page is generated from the declarations by ` + "`make docs`" + `.

- A name that ends in *k* is a family: F0, F1, …; DMX_0001, DMX_0002, ….
- Orbit parameters take the suffix ` + "`_2`, `_3`" + ` for further companions in ` + "`BINARY T2`" + `.
- A line shown with *selector* picks TOAs with ` + "`-flag value`, `MJD a b`, `FREQ a b`, `TEL site` or `NAME text`" + `.
- [model.md](model.md) says how the parameters work together, and [files.md](files.md) how they are written.
`

func TestTheParameterReferenceIsCurrent(t *testing.T) {
	page, group := parametersIntro, ""
	for _, d := range engine.Catalogue() {
		if d.Group != group {
			group = d.Group
			page += "\n## " + group + "\n\n| name | also | unit | fit | meaning |\n|---|---|---|---|---|\n"
		}
		name, fit := "`"+d.Name+"`", ""
		if strings.Contains(d.Example, "-flag") {
			name += " *selector*"
		}
		if d.Fittable {
			fit = "yes"
		}
		page += fmt.Sprintf("| %s | %s | %s | %s | %s |\n", name, strings.Join(d.Aliases, ", "), d.Unit, fit, d.Description)
	}
	if *update {
		if err := os.WriteFile(fixture.Path("docs", "parameters.md"), []byte(page), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(fixture.Read(t, "docs", "parameters.md"), page); diff != "" {
		t.Errorf("run make docs: %s", diff)
	}
}
