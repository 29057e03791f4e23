package binary

import "math"

// solveKepler returns the eccentric anomaly u for which u − e sin u is the mean anomaly,
// with its sine and cosine. The mean anomaly is in [0, 2π), and |e| is below 1.
//
// The root lies within |e| of the mean anomaly, so Newton's method runs inside that
// bracket and bisects whenever it would leave. It cannot fail, however large e is.
func solveKepler(mean, e float64) (u, sin, cos float64) {
	low, high := mean-math.Abs(e), mean+math.Abs(e)
	u = mean
	for range 100 {
		sin, cos = math.Sincos(u)
		miss, slope := u-e*sin-mean, 1-e*cos
		if miss > 0 {
			high = u
		} else {
			low = u
		}
		step := -miss / slope
		if size := math.Abs(step); size < 1e-5 && math.Abs(e)*size*size < 1e-16*slope {
			// What Newton leaves is below rounding, and so is the rest of these series.
			shrink := 1 - step*step/2
			return u + step, sin*shrink + cos*step, cos*shrink - sin*step
		}
		u += step
		if !(u >= low && u <= high) {
			u = (low + high) / 2
		}
	}
	return u, sin, cos
}
