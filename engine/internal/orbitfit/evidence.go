package orbitfit

// The evidence for a model is its likelihood, averaged over its prior. The integral over the parameters is by
// Laplace's approximation, and that over the factor s on the uncertainties is numerical. The priors:
//
//	PB, the orbital speed, e and |F1|    even in the logarithm
//	orbital phase, ω                     even
//	s                                    half at 1 and half as 1/s² above it; as 1/s if no uncertainties are stated
//
// Each kind of model is as likely as another beforehand.

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tactus/engine/internal/units"
	"tactus/internal/base/numeric"
)

// The natural logarithms of the priors' ranges: about five decades each.
const (
	periodRange       = 12.0
	speedRange        = 9.0
	eccentricityRange = 12.0
	spinDownRange     = 16.0
)

// weigh completes a fit with its evidence and covariance. It returns nil if they cannot be found.
func (f *fitter) weigh(p params, l *linearised, likeliest float64) *fit {
	scales, logWeights := f.scalePrior(likeliest)
	for i, scale := range scales {
		s := l.solve(scale, leastDamping)
		if s == nil {
			logWeights[i] = math.Inf(-1)
			continue
		}
		logWeights[i] -= float64(f.scaled)*math.Log(scale) + s.chi2/2 + s.factor.LogDet()/2
		for _, unit := range s.units {
			logWeights[i] += math.Log(unit * math.Sqrt(units.Turn))
		}
	}
	result := &fit{kind: f.kind, params: p, chi2: l.chi2[0], logEvidence: floats.LogSumExp(logWeights)}
	if !numeric.Finite(result.logEvidence) {
		return nil
	}
	logScale := 0.0
	for i, scale := range scales {
		logScale += math.Log(scale) * math.Exp(logWeights[i]-result.logEvidence)
	}
	result.scale = math.Exp(logScale)

	var inverse mat.SymDense
	s := l.solve(result.scale, leastDamping)
	if s == nil || s.factor.InverseTo(&inverse) != nil {
		return nil
	}
	for j, row := range f.free {
		for k, column := range f.free {
			result.covariance[row][column] = inverse.At(j, k) * s.units[j] * s.units[k]
		}
	}
	result.logEvidence += result.logPrior()
	return result
}

// scalePrior returns values of s about the likeliest, and the logarithm of the prior's mass at each.
func (f *fitter) scalePrior(likeliest float64) (scales, logMasses []float64) {
	const below, above = 4, 8 // steps; the tail is longer above
	step := 1 / math.Sqrt(f.dof+1)
	if likeliest < math.Exp(below*step) { // the edge at 1 needs finer steps
		step /= 2
	}
	first := max(math.Log(likeliest)-below*step, step/2)
	for logScale := first; logScale < math.Log(likeliest)+above*step; logScale += step {
		logMass := math.Log(step / 2)
		if f.statesErrors {
			logMass -= logScale
		}
		scales = append(scales, math.Exp(logScale))
		logMasses = append(logMasses, logMass)
	}
	if f.statesErrors {
		return append(scales, 1), append(logMasses, math.Log(0.5))
	}
	return scales, logMasses
}

// logPrior returns the prior's density. A value within its uncertainty of 0 counts as that large.
func (f *fit) logPrior() float64 {
	size := func(index int) float64 { return math.Hypot(f.params[index], f.sigma(index)) }
	density := 1.0
	if f.shape != Isolated {
		density /= size(orbitFreq) * periodRange * size(speed) * speedRange
	}
	if f.shape == Eccentric {
		e := math.Hypot(size(eccSin), size(eccCos))
		density /= units.Turn * e * e * eccentricityRange
	}
	if f.spinDown {
		density /= 2 * size(spinDown) * spinDownRange
	}
	return math.Log(density)
}

func (f *fit) sigma(index int) float64 { return math.Sqrt(f.covariance[index][index]) }
