package sample

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tactus/internal/base/numeric"
)

// Problem is a posterior to be sampled.
type Problem struct {
	Parameters []Parameter
	// NewLikelihood returns a likelihood for one goroutine.
	NewLikelihood func() Likelihood
	// NewSweep, if there is one, takes its place: it returns a likelihood and a sweep, which may share their work.
	NewSweep func() (Likelihood, Sweep)
	// SweepsAll is whether a sweep moves every parameter.
	SweepsAll bool
}

// Sweep is a problem's own kind of step. It moves x in a way that leaves the posterior as it is.
// The result must not depend on earlier calls.
type Sweep func(x []float64, random *rand.Rand)

// Parameter is one dimension of a Problem.
type Parameter struct {
	Prior Prior
	Start float64 // a likely value
	// Spread, if the posterior's width is roughly known, is the parameter's row of a matrix whose product
	// with its transpose is the covariance. A Flat prior needs it. All such rows have one length.
	Spread []float64
}

// Likelihood returns ln L, or −∞ where there is none, and fills in its gradient unless that is nil.
// The result must not depend on earlier calls.
type Likelihood func(x, gradient []float64) float64

// guide returns a first guess at the posterior of the priors' deviates z. The sampler works in
// coordinates u in which that guess is a unit sphere, so that no two of them are almost fully correlated.
func (p Problem) guide() ellipsoid {
	n := len(p.Parameters)
	shared := 0
	for _, parameter := range p.Parameters {
		shared = max(shared, len(parameter.Spread))
	}
	centre := make([]float64, n)
	rows := mat.NewDense(n, shared+n, nil)
	for i, parameter := range p.Parameters {
		row := rows.RawRowView(i)
		if floats.Norm(parameter.Spread, 2) == 0 {
			row[shared+i] = 1 // the prior itself
			continue
		}
		centre[i] = parameter.startingDeviate()
		_, slope := parameter.Prior.At(centre[i])
		floats.ScaleTo(row[:shared], 1/slope, parameter.Spread)
		if !isFlat(parameter.Prior) {
			floats.Scale(1/max(floats.Norm(row, 2), 1), row) // no wider than the prior
		}
	}
	var factors mat.LQ
	var lower mat.Dense
	factors.Factorize(rows)
	factors.LTo(&lower)
	return ellipsoid{Centre: centre, Root: packLower(&lower, n)}
}

// startingDeviate returns z at the start, or a little inside the prior's range if the start is not.
func (p Parameter) startingDeviate() float64 {
	const inside = 2.5
	z := p.Prior.Deviate(p.Start)
	if math.IsInf(z, 0) {
		return math.Copysign(inside, z)
	}
	return z
}

// posterior is a Problem in the sampler's coordinates. It serves one goroutine.
type posterior struct {
	parameters []Parameter
	likelihood Likelihood
	ownStep    Sweep // may be nil
	guide      ellipsoid

	z, x, slopes, byZ []float64
}

func (p Problem) newPosterior(guide ellipsoid) *posterior {
	n := len(p.Parameters)
	made := &posterior{
		parameters: p.Parameters, guide: guide,
		z: make([]float64, n), x: make([]float64, n), slopes: make([]float64, n), byZ: make([]float64, n),
	}
	if p.NewSweep != nil {
		made.likelihood, made.ownStep = p.NewSweep()
	} else {
		made.likelihood = p.NewLikelihood()
	}
	return made
}

// locate sets z, x and slopes to those at u, and returns the log of the prior's density in z.
func (p *posterior) locate(u []float64) (lnPrior float64) {
	p.guide.place(p.z, u)
	for i, parameter := range p.parameters {
		p.x[i], p.slopes[i] = parameter.Prior.At(p.z[i])
		if !isFlat(parameter.Prior) {
			lnPrior -= p.z[i] * p.z[i] / 2
		}
	}
	return lnPrior
}

// point is a place in the sampler's coordinates, with the log of the likelihood and of the posterior there.
type point struct {
	u        []float64
	lnL, lnP float64
}

func newPoint(n int) point { return point{u: make([]float64, n)} }

func (p *point) set(other *point) {
	copy(p.u, other.u)
	p.lnL, p.lnP = other.lnL, other.lnP
}

// evaluate fills in a point's values, and the gradient of lnP unless that is nil.
func (p *posterior) evaluate(at *point, gradient []float64) {
	lnPrior := p.locate(at.u)
	if gradient == nil {
		at.lnL = p.likelihood(p.x, nil)
	} else {
		at.lnL = p.likelihood(p.x, p.byZ)
		p.chainGradient(gradient)
	}
	at.lnP = at.lnL + lnPrior
	if sum := at.lnP + floats.Sum(gradient); !numeric.Finite(sum) {
		at.lnL, at.lnP = math.Inf(-1), math.Inf(-1)
		clear(gradient)
	}
}

// chainGradient turns the gradient of ln L by x, which is in byZ, into that of lnP by u.
func (p *posterior) chainGradient(gradient []float64) {
	for i, parameter := range p.parameters {
		p.byZ[i] *= p.slopes[i]
		if !isFlat(parameter.Prior) {
			p.byZ[i] -= p.z[i]
		}
	}
	clear(gradient)
	p.guide.Root.addTransposed(gradient, 1, p.byZ)
}
