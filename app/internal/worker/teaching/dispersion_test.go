package teaching

import (
	"fmt"
	"slices"
	"testing"

	"tactus/internal/dev/fixture"
)

func TestTheSweepIsTheColdPlasmaLaw(t *testing.T) {
	law := func(dm, mhz float64) float64 { return dm / 2.41e-4 / (mhz * mhz) } // s
	s := atStep(t, "dispersion", "race")
	at := s.dragTo("true.DM", 20)
	const period = 0.5
	secondsPerPixel := period / (at["next"].X - at["1400"].X)
	for _, mhz := range []float64{1000, 700, 500} {
		drawn := (at[fmt.Sprint(mhz)].X - at["1400"].X) * secondsPerPixel
		fixture.WantClose(t, "the lag", drawn, law(20, mhz)-law(20, 1400), 0.002)
	}
	s.dragTo("true.DM", 50) // at which the residuals wrap
	fixture.WantClose(t, "a lag of over a turn", s.value("scene.lag").value, law(50, 500)-law(50, 1400), 0.002)

	s = atStep(t, "dispersion", "curve")
	at = s.dragTo("tuning", 700)
	fixture.WantClose(t, "blocks", (at["delay"].X-at["no gas"].X)/(at["1400"].X-at["no gas"].X), 4, 0.01)
	fixture.WantClose(t, "the end of the blocks", at["delay"].X, at["700"].X, 1)
}

func TestTheRowsOfARealPulsarAreItsResiduals(t *testing.T) {
	s := atStep(t, "dispersion", "real")
	var peaks []float64
	for _, dm := range []float64{219, 224.1, 228} {
		peaks = append(peaks, s.dragTo("DM", dm)["sum"].Y)
		fixture.WantClose(t, "the tail's lag", s.value("scene.lag").value, s.value("gap").value, 1e-8)
	}
	if slices.Min(peaks) != peaks[1] {
		t.Errorf("the sum is not tallest at the true DM: its tops are at %v", peaks)
	}
}
