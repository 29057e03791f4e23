package sample

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	// scouts is how many climbs are made. They miss a summit whose basin is a quarter of the prior once in 1,000 runs.
	scouts = 24
	// sweptScouts is how many are made if sweeps move every parameter, since those cross the whole prior too.
	sweptScouts = 8
	// scoutSweeps is how many sweeps bring a scout near the posterior, for far less than a climb would cost.
	scoutSweeps = 4
	// maxSummits bounds the cost of their curvatures.
	maxSummits = 8
	// negligibleSummit is how far ln(probability) must lie below the best summit's for one to be left out.
	negligibleSummit = 15
	// leastCurvature keeps the Gaussian at a flat summit within about three times the guide's width.
	leastCurvature = 0.1
)

// ErrNoLikelihood says that there is nowhere to start.
var ErrNoLikelihood = errors.New("the likelihood is not finite anywhere that was tried within the priors")

// findSummits returns a Gaussian at each summit of the posterior, with its share of the probability
// by Laplace's approximation, the likeliest first.
func (r *runner) findSummits(ctx context.Context, scouts int) (mixture, error) {
	tops := make([]point, scouts)
	r.Observe(Progress{Stage: Climbing, Total: scouts})
	tops[0] = r.walkers[0].scout(ctx, r.Seed, 0, nil)
	var known mixture
	if !math.IsInf(tops[0].lnP, -1) {
		known = mixture{r.walkers[0].summitAt(tops[0])}
	}
	for first := 1; first < scouts; first += len(r.walkers) {
		r.Observe(Progress{Stage: Climbing, Done: first, Total: scouts})
		errands := make([]errand, min(len(r.walkers), scouts-first))
		for i := range errands {
			errands[i] = errand{walker: i, seed: r.Seed, scout: first + i, known: known}
		}
		climbs, err := r.team.Do(ctx, errands, nil)
		if err != nil {
			return nil, err
		}
		for i, climb := range climbs {
			tops[first+i] = climb.top
		}
	}
	slices.SortStableFunc(tops, func(a, b point) int { return cmp.Compare(b.lnP, a.lnP) })
	if math.IsInf(tops[0].lnP, -1) {
		return nil, ErrNoLikelihood
	}
	summits := known
	for _, top := range tops {
		hopeless := top.lnP < tops[0].lnP-3*negligibleSummit // even if it is far wider
		if hopeless || len(summits) == maxSummits || ctx.Err() != nil {
			break
		}
		if !summits.hasCentreNear(top.u) {
			summits = append(summits, r.walkers[0].summitAt(top))
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	slices.SortStableFunc(summits, func(a, b component) int { return cmp.Compare(b.LnWeight, a.LnWeight) })
	least := summits[0].LnWeight - negligibleSummit
	return slices.DeleteFunc(summits, func(c component) bool { return c.LnWeight < least }).normalised(), nil
}

// hasCentreNear reports whether a point is within one sigma of some component's centre.
func (m mixture) hasCentreNear(u []float64) bool {
	whitened := make([]float64, len(u))
	return slices.ContainsFunc(m, func(c component) bool { return c.whiten(whitened, u) < 1 })
}

// scout climbs from the problem's own start if its index is 0, and otherwise from a random one.
func (w *walker) scout(ctx context.Context, seed uint64, index int, known mixture) point {
	start := make([]float64, len(w.parameters))
	if index == 0 {
		for i, parameter := range w.parameters {
			w.z[i] = parameter.startingDeviate()
		}
		w.guide.whiten(start, w.z)
	} else {
		w.reseed(seed, index, scoutingRound)
		fillNormal(start, 1, w.random)
	}
	if w.ownStep != nil && index > 0 {
		copy(w.here.u, start)
		for range scoutSweeps {
			w.sweep()
		}
		copy(start, w.here.u)
	}
	return w.climb(ctx, start, known)
}

func (p *posterior) summitAt(top point) component {
	shape := p.laplace(top)
	return component{shape, top.lnP + shape.Root.lnDet()}
}

// laplace returns the Gaussian that has the posterior's curvature at a summit.
func (p *posterior) laplace(top point) ellipsoid {
	const step = 1e-4
	n := len(top.u)
	beside := newPoint(n)
	atTop, gradient := make([]float64, n), make([]float64, n)
	p.evaluate(&top, atTop)
	curvature := mat.NewSymDense(n, nil)
	for i := range n {
		copy(beside.u, top.u)
		beside.u[i] += step
		p.evaluate(&beside, gradient)
		for j := i; j < n; j++ {
			curvature.SetSym(i, j, (atTop[j]-gradient[j])/step)
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(curvature, true) {
		return ellipsoid{top.u, identity(n)}
	}
	var axes, lower mat.Dense
	eigen.VectorsTo(&axes)
	values := eigen.Values(nil)
	axes.Apply(func(_, j int, x float64) float64 { return x / math.Sqrt(max(values[j], leastCurvature)) }, &axes)
	var factors mat.LQ
	factors.Factorize(&axes)
	factors.LTo(&lower)
	return ellipsoid{top.u, packLower(&lower, n)}
}

func identity(n int) triangle {
	t := newTriangle(n)
	for i, row := range t {
		row[i] = 1
	}
	return t
}
