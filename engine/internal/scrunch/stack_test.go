package scrunch

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"tactus/internal/base/profile"
)

func TestAStackIsTheSumOfTheTransforms(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, n := range []int{64, 125} {
		stack := newStack(n, 100)
		for range 2 {
			got, want := profile.NewSpectrum(n), profile.NewSpectrum(n)
			for range 100 {
				bins := make([]float64, n)
				for i := range bins {
					bins[i] = random.NormFloat64()
				}
				scale, advance := random.Float64(), 9*random.NormFloat64()
				stack.Add(bins, scale, advance)
				want.Add(profile.SpectrumOf(bins).Moved(scale, -advance))
			}
			stack.Take(got)
			if gap := cmplxs.Distance(got, want, 2) / cmplxs.Norm(want, 2); gap > 3e-6 {
				t.Errorf("with %d bins, the sum is out by %.1e", n, gap)
			}
		}
	}
}
