package sample

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// target is a posterior with known marginals.
type target struct {
	Problem
	// cdf returns the probability below a value of a parameter.
	cdf func(parameter int, x float64) float64
}

func problemOf(parameters []Parameter, likelihood Likelihood) Problem {
	withGradient := func(x, gradient []float64) float64 {
		if gradient == nil {
			gradient = make([]float64, len(x))
		}
		clear(gradient)
		return likelihood(x, gradient)
	}
	return Problem{Parameters: parameters, NewLikelihood: func() Likelihood { return withGradient }}
}

func boxes(n int, low, high float64) []Parameter {
	return slices.Repeat([]Parameter{{Prior: Uniform{low, high}}}, n)
}

// normalTerm returns −½ (x/σ)², and its derivative.
func normalTerm(x, sigma float64) (value, slope float64) {
	return -x * x / (2 * sigma * sigma), -x / (sigma * sigma)
}

// chained is a Gaussian in which each parameter has a correlation of 0.9 with the next, and whose widths
// fall from 1 to 0.001.
func chained(n int) target {
	const correlation = 0.9
	widths := make([]float64, n)
	for i := range widths {
		widths[i] = math.Pow(0.001, float64(i)/float64(n-1))
	}
	likelihood := func(x, gradient []float64) (lnL float64) {
		lnL, gradient[0] = normalTerm(x[0], 1)
		for i := 1; i < n; i++ {
			surprise := x[i]/widths[i] - correlation*x[i-1]/widths[i-1]
			value, slope := normalTerm(surprise, math.Sqrt(1-correlation*correlation))
			lnL += value
			gradient[i] += slope / widths[i]
			gradient[i-1] -= slope * correlation / widths[i-1]
		}
		return lnL
	}
	cdf := func(i int, x float64) float64 { return distuv.UnitNormal.CDF(x / widths[i]) }
	return target{problemOf(boxes(n, -7, 9), likelihood), cdf}
}

// banana is a thin ridge along y = x², on which x is a unit normal.
func banana() target {
	likelihood := func(x, gradient []float64) float64 {
		along, byAlong := normalTerm(x[0], 1)
		across, byAcross := normalTerm(x[1]-x[0]*x[0], 0.2)
		gradient[0], gradient[1] = byAlong-2*x[0]*byAcross, byAcross
		return along + across
	}
	cdf := func(i int, y float64) (sum float64) {
		if i == 0 {
			return distuv.UnitNormal.CDF(y)
		}
		const step = 0.01
		for x := -6.0; x < 6; x += step {
			sum += step * distuv.UnitNormal.Prob(x) * distuv.UnitNormal.CDF((y-x*x)/0.2)
		}
		return sum
	}
	return target{problemOf([]Parameter{{Prior: Uniform{-6, 6}}, {Prior: Uniform{-2, 38}}}, likelihood), cdf}
}

// twoSummits has 30% of its probability at x₀ = x₁ = −4, and the rest in a wider summit at +4: 40 sigmas
// away. Its other parameters are skewed, so that no mixture fits them.
func twoSummits(n int) target {
	low, high := distuv.Normal{Mu: -4, Sigma: 0.2}, distuv.Normal{Mu: 4, Sigma: 0.3}
	likelihood := func(x, gradient []float64) float64 {
		a := math.Log(0.3) + low.LogProb(x[0]) + low.LogProb(x[1])
		b := math.Log(0.7) + high.LogProb(x[0]) + high.LogProb(x[1])
		lnL := lnSum(a, b)
		for i := range 2 {
			gradient[i] = math.Exp(a-lnL)*low.ScoreInput(x[i]) + math.Exp(b-lnL)*high.ScoreInput(x[i])
		}
		for i := 2; i < n; i++ { // the log of an exponential deviate
			lnL += x[i] - math.Exp(x[i])
			gradient[i] = 1 - math.Exp(x[i])
		}
		return lnL
	}
	cdf := func(i int, x float64) float64 {
		if i < 2 {
			return 0.3*low.CDF(x) + 0.7*high.CDF(x)
		}
		return 1 - math.Exp(-math.Exp(x))
	}
	return target{problemOf(boxes(n, -14, 14), likelihood), cdf}
}

// plateaus is like the EQUADs of several backends: each is flat up to a bump, beyond which there is nothing.
func plateaus(n int) target {
	lnL := func(x float64) (value, slope float64) {
		power := math.Pow(10, 2*(x+6.5))
		value, slope = normalTerm(power-1, 0.5)
		return value, slope * power * 2 * math.Ln10
	}
	likelihood := func(x, gradient []float64) (sum float64) {
		for i := range x {
			value, slope := lnL(x[i])
			sum += value
			gradient[i] = slope
		}
		return sum
	}
	integral := func(limit float64) (sum float64) {
		const steps = 2000
		step := (limit + 9) / steps
		for k := range steps {
			value, _ := lnL(-9 + (float64(k)+0.5)*step)
			sum += step * math.Exp(value)
		}
		return sum
	}
	cdf := func(_ int, x float64) float64 { return integral(x) / integral(-5) }
	return target{problemOf(boxes(n, -9, -5), likelihood), cdf}
}

// priorsAlone has no data.
func priorsAlone() target {
	parameters := []Parameter{
		{Prior: Uniform{2, 5}}, {Prior: Normal{3, 0.1}}, {Prior: IsotropicSine{}}, {Prior: IsotropicAngle{}},
	}
	cdf := func(i int, x float64) float64 {
		return []float64{
			(x - 2) / 3, distuv.UnitNormal.CDF((x - 3) / 0.1), 1 - math.Sqrt(1-x*x), (1 - math.Cos(x*degree)) / 2,
		}[i]
	}
	return target{problemOf(parameters, func(_, _ []float64) float64 { return 0 }), cdf}
}

// degenerate is like T0 and OM in a round orbit: flat priors, and a correlation within 1e-14 of 1.
// The spread that it is given is three times too small.
func degenerate() target {
	const across, scale = 1e-7, 1e-12
	likelihood := func(x, gradient []float64) float64 {
		along, byAlong := normalTerm(x[0], 1)
		off, byOff := normalTerm(x[1]/scale-x[0], across)
		gradient[0], gradient[1] = byAlong-byOff, byOff/scale
		return along + off
	}
	parameters := []Parameter{
		{Prior: Flat{}, Spread: []float64{0.3, 0}},
		{Prior: Flat{}, Spread: []float64{0.3 * scale, 0.3 * scale * across}},
	}
	cdf := func(i int, x float64) float64 { return distuv.UnitNormal.CDF(x / []float64{1, scale}[i]) }
	return target{problemOf(parameters, likelihood), cdf}
}
