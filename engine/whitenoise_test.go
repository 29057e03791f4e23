package engine_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"tactus/internal/dev/fixture"
)

// NANOGrav's convention is EFAC √(s² + EQUAD²), and TempoNest's is √(EF² s² + EQ²), with EQ in log10 s.
func TestWhiteNoiseFollowsItsFormulae(t *testing.T) {
	const toas = "FORMAT 1\na 1400 55000 3 @ -f A\nb 1400 55001 3 @ -f B\n"
	for lines, want := range map[string][]float64{ // µs
		"T2EFAC -f A 2\nT2EQUAD -f A 4":               {10, 3},
		"TNEF -f A 2\nTNEQ -f A -5":                   {math.Sqrt(36 + 100), 3},
		"TNGlobalEF 2":                                {6, 6},
		"TNGlobalEQ -5":                               {math.Sqrt(9 + 100), math.Sqrt(9 + 100)},
		"TNGlobalEF 0\nTNGlobalEQ 0":                  {3, 3},
		"TNGlobalEF 2\nTNGlobalEQ -5\nTNEF -f B 3":    {math.Sqrt(36 + 100), 3 * math.Sqrt(36+100)},
		"T2EQUAD -f A 4\nTNGlobalEF 2\nTNGlobalEQ -5": {math.Sqrt(100 + 100), math.Sqrt(36 + 100)},
	} {
		got := columnOf(t, fixture.Load(t, bareTCB+lines, toas), "err")
		if largestGap(got, want, false) > 1e-12 {
			t.Errorf("%q gives %v µs; want %v", lines, got, want)
		}
	}
}

func TestAnEpochOfJitterLastsOneSecond(t *testing.T) {
	toas := "FORMAT 1\n"
	for _, seconds := range []float64{0, 0.9, 1.1, 2, 2.2, 2.3} {
		toas += fmt.Sprintf("a 1400 %.10f 1 @ -f A\n", 55000+seconds/86400)
	}
	epochs := fixture.Load(t, bareTCB+"ECORR -f A 1", toas).Dataset().Noise.Epochs
	var got [][]int
	for _, epoch := range epochs {
		got = append(got, epoch.TOAs)
	}
	if !slices.EqualFunc(got, [][]int{{0, 1}, {2, 3}, {4, 5}}, slices.Equal) {
		t.Errorf("the epochs are %v", got)
	}
}

// A time and a DM can only be joined in one χ² by their uncertainties.
func TestWidebandTOAsAreAlwaysWeighted(t *testing.T) {
	for flags, want := range map[string]bool{"": false, "-pp_dm 10 -pp_dme 0.1": true} {
		p := fixture.Load(t, bareTCB+"DM 10\nMODE 0\n", "FORMAT 1\na 1400 55000 1 coe "+flags+"\n")
		if p.Dataset().Weighted != want {
			t.Errorf("with the flags %q, weighted is %v", flags, !want)
		}
	}
}
