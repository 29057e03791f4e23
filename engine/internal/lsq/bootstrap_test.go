package lsq_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/internal/dev/fixture"
)

// With only F0 free, each resample is a straight line through the TOAs that were drawn.
func TestEachResampleIsTheLeastSquaresLine(t *testing.T) {
	const count, resamples, seed, f0 = 30, 5, 7, 100
	toas := "FORMAT 1\n"
	var times, delays []float64
	for i := range count {
		ticks := i * i % 13 // of 1e-10 day, so that the MJDs are exact as written
		times = append(times, 86400*float64(i))
		delays = append(delays, 86400e-10*float64(ticks))
		toas += fmt.Sprintf("a 0 %d.%010d 1 @\n", 55000+i, ticks)
	}
	fit := fixture.Fit(t, fixture.Load(t, "F0 100 1\nPEPOCH 55000\n", toas))
	got := fixture.Must(fit.Bootstrap(t.Context(), engine.BootstrapOptions{Resamples: resamples, Seed: seed}))(t)
	offsets := got.Parameters[0].Offsets
	if len(offsets) != resamples {
		t.Fatalf("%d resamples determine F0", len(offsets))
	}
	_, fitted := stat.LinearRegression(times, delays, nil, false)
	for i, offset := range offsets {
		random := rand.New(rand.NewPCG(seed, uint64(i)))
		drawn := make([]float64, count)
		for range count {
			drawn[random.IntN(count)]++
		}
		_, slope := stat.LinearRegression(times, delays, drawn, false)
		fixture.WantClose(t, "the change in F0", offset, -f0*(slope-fitted), 1e-15)
	}
}
