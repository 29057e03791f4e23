package grid

import (
	"math"
	"testing"
)

func TestAroundInterpolatesWithinAndHoldsBeyond(t *testing.T) {
	dates := Dates{10, 20, 60}
	for _, c := range []struct {
		mjd           float64
		before, after int
		share         float64
	}{{0, 0, 0, 0}, {10, 0, 1, 0}, {12.5, 0, 1, 0.25}, {20, 1, 2, 0}, {50, 1, 2, 0.75}, {60, 2, 2, 0}, {99, 2, 2, 0}} {
		if before, after, share := dates.Around(c.mjd); before != c.before || after != c.after || share != c.share {
			t.Errorf("MJD %v is %v of the way from date %d to %d; want %v", c.mjd, share, before, after, c)
		}
	}
}

// On three even dates, all that has no constant and no slope is the second difference.
func TestComplementLeavesOutTheConstraintsOnce(t *testing.T) {
	level, slope, both := []float64{1, 1, 1}, []float64{55000, 55001, 55002}, []float64{0, 1, 2}
	basis := Complement(3, [][]float64{level, slope, both})
	if len(basis) != 1 {
		t.Fatalf("the basis is %v; want one vector", basis)
	}
	if overlap := dot(basis[0], []float64{1, -2, 1}); math.Abs(math.Abs(overlap)-math.Sqrt(6)) > 1e-9 {
		t.Errorf("the basis is %v; want (1, −2, 1)/√6", basis)
	}
}
