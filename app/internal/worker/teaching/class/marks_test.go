package class

import (
	"os"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

func sampleMarks(t *testing.T) string {
	return strings.TrimSpace(string(fixture.Must(os.ReadFile("testdata/hand-ins-v1.json"))(t)))
}

func TestATableOfVersion1(t *testing.T) {
	marks := fixture.Must(ReadMarks(sampleMarks(t)))(t)
	row := strings.Join(NewRegister(marks.Commonest(), nil, marks).Table()[1], "|")
	for _, want := range []string{"Ada|yes|yes: 1 changed, 2 added, 3 removed|", "|167|7.5", "|120.5|120.4|2.0|ada.tactus"} {
		if !strings.Contains(row, want) {
			t.Errorf("the row %s lacks %s", row, want)
		}
	}
	if again := fixture.Must(marks.Stored())(t); again != sampleMarks(t) {
		t.Errorf("it is stored again as %s", again)
	}
}

func TestAFaultyTableIsRefused(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"version":1`, `"version":2`, "newer version"},
		{`["notes.txt"]`, `[]`, "damaged"},
		{`}]}`, `}`, "damaged"},
	} {
		_, err := ReadMarks(strings.Replace(sampleMarks(t), c.old, c.new, 1))
		fixture.WantError(t, err, c.want)
	}
}
