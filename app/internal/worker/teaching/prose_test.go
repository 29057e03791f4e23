package teaching

import (
	"slices"
	"testing"
)

func TestAUnitOrAStopStaysWithItsNumberOrTerm(t *testing.T) {
	s := atStep(t, "dispersion", "curve")
	const text = "At {slider.tuning}. Or {slider.tuning} ms, or {slider.tuning} turns of [F0], in a [fit]"
	nodes := s.prose(text)
	var kept []string
	for _, node := range nodes {
		if node.Attributes["class"] == "unbroken" {
			kept = append(kept, textOf(node))
		}
	}
	if want := []string{"1,400.", "1,400 ms,", "1,400", "F0,", "fit"}; !slices.Equal(kept, want) {
		t.Errorf("the unbroken runs are %q", kept)
	}
	if got := textOf(nodes...); got != "At 1,400. Or 1,400 ms, or 1,400 turns of F0, in a fit" {
		t.Errorf("the text is %q", got)
	}
}
