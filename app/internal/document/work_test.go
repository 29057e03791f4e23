package document

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func deleted(m *Mark) { m.Deleted = true }

func TestMarksAreRunsAndLeaveOldValuesAlone(t *testing.T) {
	first := Marks{}.Changed(Lines{"a": {5, 3, 4, 9}}, deleted)
	second := first.Changed(Lines{"a": {4}}, func(m *Mark) { m.Turns-- })
	if diff := cmp.Diff(Marks{"a": {{3, 5, Mark{Deleted: true}}, {9, 9, Mark{Deleted: true}}}}, first); diff != "" {
		t.Error(diff)
	}
	for line, want := range map[int]Mark{2: {}, 3: {Deleted: true}, 4: {Deleted: true, Turns: -1}, 6: {}, 10: {}} {
		if got := second.At("a", line); got != want {
			t.Errorf("line %d has %+v, want %+v", line, got, want)
		}
	}
	if none := first.ChangedEverywhere(func(m *Mark) { m.Deleted = false }); !none.Equal(nil) {
		t.Errorf("%v is left", none)
	}
}

func TestMarksFollowTheirLines(t *testing.T) {
	const a, b, c = "a 1400 55000.1 1 pks", "b 1400 55001.2 1 pks", "c 700 55002.3 2 pks"
	before := strings.Join([]string{a, b, c}, "\n")
	for what, test := range map[string]struct {
		after []string
		want  int // the line of b, or 0
	}{
		"a line added above":   {[]string{"MODE 1", a, b, c}, 3},
		"a line removed above": {[]string{b, c}, 1},
		"the line moved":       {[]string{c, a, b}, 3},
		"the line altered":     {[]string{"MODE 1", a, "b 1400 55001.2 9 pks -x y", c}, 3},
		"the line removed":     {[]string{a, c}, 0},
		"the line replaced":    {[]string{a, "d 3100 56000.9 4 pks", c}, 0},
	} {
		var want Marks
		if test.want > 0 {
			want = want.Changed(Lines{"f": {test.want}}, deleted)
		}
		if got := (Marks{}).Changed(Lines{"f": {2}}, deleted).Rewritten("f", before, strings.Join(test.after, "\n")); !got.Equal(want) {
			t.Errorf("%s: the marks are %v, want %v", what, got, want)
		}
	}
}

func TestHistory(t *testing.T) {
	h := History{}.Then(Step{Action: "open"}).Then(Step{Action: "delete"}).Then(Step{Action: "fit"})
	branch := h.Undone().Then(Step{Action: "wrap"})
	if branch.CanRedo() || branch.Undone().Now().Action != "delete" || h.Now().Action != "fit" {
		t.Error("a step after an undo should replace what was undone, in the new history alone")
	}
	if got := h.Undone().Undone().Undone().Redone().Now().Action; got != "delete" {
		t.Errorf("undoing past the start and redoing gives %q", got)
	}
	for range 2 * maxSteps {
		h = h.Then(Step{})
	}
	near := h.Undone().Near(3)
	if len(h.Steps) != maxSteps || len(near.Steps) != 5 || near.Now() != h.Undone().Now() {
		t.Errorf("%d steps are kept, and %d are near", len(h.Steps), len(near.Steps))
	}
}
