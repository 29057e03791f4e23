package convert_test

import (
	"testing"

	"tactus/internal/dev/fixture"
)

func TestTransformKeepsThePhaseOfEachTerm(t *testing.T) {
	for _, name := range fixture.TermNames(t) {
		p := fixture.LoadTerm(t, name)
		scale := "units=tdb"
		if p.Setup().TimeScale == "TDB" {
			scale = "units=tcb"
		}
		for _, options := range []string{scale, "frame=ecliptic", "epoch=55600"} {
			next, _, err := transformed(t, p, options)
			if err != nil {
				t.Fatalf("%s %s: %v", name, options, err)
			}
			if gap := fixture.PhaseGap(t, p, next); !(gap < 1) {
				t.Errorf("%s %s moves the pulses by %.3f ns", name, options, gap)
			}
		}
	}
}

func TestTransformLeavesAnELL1kOrbitAlone(t *testing.T) {
	for _, options := range []string{"binary=ell1", "binary=dd"} {
		if _, _, err := transformed(t, fixture.LoadTerm(t, "ell1k"), options); err == nil {
			t.Errorf("%s drops the advance of periastron", options)
		}
	}
}
