package array

import (
	"math"

	"tactus/engine/internal/kernel"
	"tactus/internal/base/correlation"
)

// With its coefficients marginalised, a common process adds to ln L
//
//	½ A² Xᵀ B⁻¹ X − ½ ln det B − ½ ln det (Γ ⊗ I),    B = Γ⁻¹ ⊗ I + A² diag(Z)
//
// where X and Z are those of all the pulsars, one after another.

// The range of log₁₀ A in which the likeliest is sought.
const (
	LeastAmplitude = -20.0
	MostAmplitude  = -10.0
)

// Gain returns ln L with a common process of some log₁₀ A, less ln L with none. It is −∞ if
// rounding has spoilt the products, as it may at an amplitude far beyond what the data allow.
func Gain(pulsars []Pulsar, c correlation.Law, logAmplitude float64) (gain float64) {
	if c == correlation.Uncorrelated && len(pulsars) > 1 {
		for a := range pulsars {
			gain += Gain(pulsars[a:a+1], c, logAmplitude)
		}
		return gain
	}
	count, size := len(pulsars), len(pulsars[0].X)
	root := factor(c, directionsOf(pulsars))
	inverseRoot, inverse := kernel.NewMatrix(count, count), kernel.NewMatrix(count, count)
	kernel.Invert(inverseRoot, root)
	kernel.InvertCholesky(inverse, inverseRoot)

	power := math.Pow(10, 2*logAmplitude)
	matrix := kernel.NewMatrix(count*size, count*size)
	var x []float64
	for a, p := range pulsars {
		x = append(x, p.X...)
		for i := range size {
			row := matrix.Row(a*size + i)
			kernel.AddScaled(row[a*size:][:size], power, p.Z.Row(i))
			for b := a; b < count; b++ {
				row[b*size+i] += inverse.At(a, b)
			}
		}
	}
	if !kernel.Cholesky(matrix) {
		return math.Inf(-1)
	}
	kernel.SolveT(matrix, x)
	return (power*kernel.Dot(x, x) - kernel.LogDet(matrix) - float64(size)*kernel.LogDet(root)) / 2
}

// Amplitude is the likeliest log₁₀ A of an uncorrelated common process.
type Amplitude struct {
	Best      float64
	Low, High float64 // where ln L has fallen by ½, or the ends of the range
	Gain      float64 // at the best
}

// Likeliest scans the whole range of amplitudes, and then closes in on the best.
func Likeliest(pulsars []Pulsar) Amplitude {
	const coarse, precision = 0.1, 1e-4
	gain := func(logAmplitude float64) float64 { return Gain(pulsars, correlation.Uncorrelated, logAmplitude) }
	a := Amplitude{Best: LeastAmplitude, Gain: gain(LeastAmplitude)}
	try := func(logAmplitude float64) {
		logAmplitude = min(max(logAmplitude, LeastAmplitude), MostAmplitude)
		if there := gain(logAmplitude); there > a.Gain {
			a.Best, a.Gain = logAmplitude, there
		}
	}
	for at := LeastAmplitude; at < MostAmplitude; at += coarse {
		try(at)
	}
	for step := coarse; step > precision; step /= 2 {
		centre := a.Best
		try(centre - step)
		try(centre + step)
	}
	limit := func(outside float64) float64 {
		inside := a.Best
		for math.Abs(outside-inside) > precision {
			middle := (inside + outside) / 2
			if gain(middle) > a.Gain-0.5 {
				inside = middle
			} else {
				outside = middle
			}
		}
		return outside
	}
	a.Low, a.High = limit(LeastAmplitude), limit(MostAmplitude)
	return a
}

// WithCommon returns the pulsar with an uncorrelated common process counted among its noise.
// By Woodbury's identity, that divides X and Z by I + A²Z. It reports whether that could be done.
func (p Pulsar) WithCommon(logAmplitude float64) (Pulsar, bool) {
	size := len(p.X)
	factor := kernel.NewMatrix(size, size)
	for i := range size {
		kernel.AddScaled(factor.Row(i), math.Pow(10, 2*logAmplitude), p.Z.Row(i))
		factor.Row(i)[i]++
	}
	if !kernel.Cholesky(factor) {
		return p, false
	}
	divided := Pulsar{p.Direction, append([]float64(nil), p.X...), kernel.NewMatrix(size, size)}
	divided.Z.CopyFrom(p.Z)
	kernel.SolveT(factor, divided.X)
	kernel.Solve(factor, divided.X)
	kernel.SolveMatrixT(factor, divided.Z)
	kernel.SolveMatrix(factor, divided.Z)
	return divided, true
}
