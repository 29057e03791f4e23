package array

import (
	"math"

	"tactus/engine/internal/kernel"
	"tactus/internal/base/correlation"
)

// Pairs returns every pair of some pulsars, which should have the common process among their noise.
// It leaves out a pair that measures nothing.
func Pairs(pulsars []Pulsar) []correlation.Pair {
	pairs := make([]correlation.Pair, 0, len(pulsars)*(len(pulsars)-1)/2)
	for a, first := range pulsars {
		for b := a + 1; b < len(pulsars); b++ {
			second := pulsars[b]
			if weight := kernel.Dot(first.Z.Data, second.Z.Data); weight > 0 {
				rho := kernel.Dot(first.X, second.X) / weight
				cos := first.Direction.Dot(second.Direction)
				pairs = append(pairs, correlation.Pair{A: a, B: b, Cos: cos, Rho: rho, Sigma: 1 / math.Sqrt(weight)})
			}
		}
	}
	return pairs
}
