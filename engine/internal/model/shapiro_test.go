package model

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestARoughLogarithmIsWithinItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	arguments := []float64{1, 2, math.Sqrt2, 1 / math.Sqrt2, math.Nextafter(math.Sqrt2, 0), 1e-310}
	for range 10_000 {
		arguments = append(arguments, math.Exp(60*(random.Float64()-0.8)))
	}
	for _, x := range arguments {
		if got := roughLog(x); !(math.Abs(got-math.Log(x)) < 1e-9) {
			t.Errorf("ln %v is %v, not %v", x, math.Log(x), got)
		}
	}
	if !math.IsInf(roughLog(0), -1) || !math.IsNaN(roughLog(-1)) || !math.IsNaN(roughLog(math.NaN())) {
		t.Error("what has no logarithm has been given one")
	}
}
