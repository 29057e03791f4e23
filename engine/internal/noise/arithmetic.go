package noise

import "math"

// Arithmetic says how the noise's powers are found. Their last bit reaches every weight and prior, and the fit of a
// young pulsar magnifies it.
type Arithmetic int

const (
	// Portable gives the same bits on every processor.
	Portable Arithmetic = iota
	// FirstRelease is math.Pow, which rests on a math.Exp that each processor has its own assembly for.
	FirstRelease
)

// pow returns x to the power y, for a positive x, within a part in 10¹⁴.
func (a Arithmetic) pow(x, y float64) float64 {
	if a == FirstRelease {
		return math.Pow(x, y)
	}
	whole := math.Trunc(y)
	return math.Pow(x, whole) * expOf((y-whole)*math.Log(x)) // a whole power is only products
}

// expOf is math.Exp by way of math.Expm1, which is plain Go.
func expOf(x float64) float64 {
	if x < 0 {
		return 1 / (1 + math.Expm1(-x))
	}
	return 1 + math.Expm1(x)
}
