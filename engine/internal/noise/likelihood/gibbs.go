package likelihood

import (
	"math"
	"math/rand/v2"
	"slices"

	"tactus/engine/internal/noise"
)

// A sweep is a step of a Markov chain in x, for priors that are uniform in x. It is a Gibbs sampler:
//
//  1. each power law moves in the marginal likelihood, which is cheap while the white noise stands still;
//  2. the coefficients a of T are drawn from their Gaussian posterior;
//  3. the white noise moves in the likelihood of r − T a, which needs no matrix.
//
// Each move is a slice sampler over one parameter's whole prior, so it needs no tuning, and crosses at once
// the plateau of an EQUAD that is too small to matter. In some moves a second parameter follows, along a ridge.

// Sweeper makes sweeps with an Evaluator.
type Sweeper struct {
	*Evaluator
	ridges []ridge
	rest   []float64 // r − T a, by row
	random *rand.Rand
}

// ridge is a line along which a typical TOA keeps its variance, as one white parameter moves and another follows.
type ridge struct {
	leader, follower int // in x
	typical          row
	jitter           int // of that TOA, or −1
}

// Sweeper returns one that shares the Evaluator's stages.
func (e *Evaluator) Sweeper() *Sweeper {
	s := &Sweeper{Evaluator: e, rest: make([]float64, len(e.rows))}
	type kind struct{ class, jitter int }
	var kinds []kind
	stated := map[kind][]float64{}
	for _, c := range e.clusters {
		for i, row := range in(c.rows, e.rows) {
			k := kind{row.class, c.jitter}
			if i >= c.times {
				k.jitter = -1
			}
			if stated[k] == nil {
				kinds = append(kinds, k)
			}
			stated[k] = append(stated[k], row.stated)
		}
	}
	slices.SortStableFunc(kinds, func(a, b kind) int { return len(stated[b]) - len(stated[a]) })
	for _, k := range kinds {
		slices.Sort(stated[k])
		s.addRidges(row{class: k.class, stated: stated[k][len(stated[k])/2]}, k.jitter)
	}
	return s
}

// addRidges pairs the free parameters of a TOA. An EFAC only follows, since it has no plateau to cross.
func (s *Sweeper) addRidges(typical row, jitter int) {
	var places []int
	for _, index := range s.classes[typical.class].appendParameters([]int{jitter}) {
		if k := slices.Index(s.indices, index); k >= 0 {
			places = append(places, k)
		}
	}
	for _, leader := range places {
		for _, follower := range places {
			known := func(r ridge) bool { return r.leader == leader && r.follower == follower }
			if leader != follower && s.free[leader].Role != noise.Factor && !slices.ContainsFunc(s.ridges, known) {
				s.ridges = append(s.ridges, ridge{leader, follower, typical, jitter})
			}
		}
	}
}

// Sweep moves x, unless ln L is −∞ there.
func (s *Sweeper) Sweep(x []float64, random *rand.Rand) {
	s.random = random
	if math.IsInf(s.LnL(x), 0) {
		return
	}
	for index := range s.processes {
		s.moveLaw(x, &s.processes[index])
	}
	s.LnL(x)
	s.drawRest()
	for k, q := range s.free {
		if q.Process < 0 {
			s.slice(x, k, func() float64 { return s.whiteLnL(x, k, k) })
		}
	}
	for _, r := range s.ridges {
		s.moveAlong(x, r)
	}
}

// slice moves x[k] within its prior, given the log of the density at the present x, which may set other entries.
// It draws a level below the density, and then points from an interval that shrinks until one is above that.
func (s *Sweeper) slice(x []float64, k int, lnDensity func() float64) {
	const mostTries = 100 // by then the interval is a point
	start := x[k]
	level := lnDensity() - s.random.ExpFloat64()
	if math.IsInf(level, 0) || math.IsNaN(level) { // rounding has put x outside a prior
		return
	}
	low, high := s.free[k].Prior.Bounds()
	for range mostTries {
		x[k] = low + (high-low)*s.random.Float64()
		if lnDensity() > level {
			return
		}
		if x[k] < start {
			low = x[k]
		} else {
			high = x[k]
		}
	}
	x[k] = start
	lnDensity()
}

// moveLaw moves a power law's parameters. The slope turns about a low frequency, and then about any.
func (s *Sweeper) moveLaw(x []float64, p *process) {
	amplitude, slope := slices.Index(s.indices, p.amplitude), slices.Index(s.indices, p.slope)
	lnL := func() float64 { return s.LnL(x) }
	for _, k := range []int{amplitude, slices.Index(s.indices, p.chromaticity)} {
		if k >= 0 {
			s.slice(x, k, lnL)
		}
	}
	if slope < 0 {
		return
	}
	if amplitude < 0 {
		s.slice(x, slope, lnL)
		return
	}
	for _, share := range []float64{0.2, 1} {
		pivot := int(math.Pow(float64(len(p.frequencies)), share*s.random.Float64())) - 1
		s.turn(x, amplitude, slope, p.lnFrequencies[pivot])
	}
}

// turn moves a slope, and has the amplitude keep the power at one frequency as it is.
func (s *Sweeper) turn(x []float64, amplitude, slope int, lnFrequency float64) {
	lever := lnFrequency / (2 * math.Ln10)
	startAmplitude, startSlope := x[amplitude], x[slope]
	s.slice(x, slope, func() float64 {
		x[amplitude] = startAmplitude + lever*(x[slope]-startSlope)
		if !s.allows(amplitude, x[amplitude]) {
			return math.Inf(-1)
		}
		return s.LnL(x)
	})
}

// drawRest sets rest from a draw of the coefficients at the last x.
func (s *Sweeper) drawRest() {
	s.other.copyFrom(&s.solved)
	s.other.scatter(s.random)
	s.solve(&s.other)
	copy(s.rest, s.residuals)
	s.subtractFit(s.rest, &s.other)
}

// setWhite gives the Evaluator one entry of x.
func (s *Sweeper) setWhite(x []float64, k int) {
	if index := s.indices[k]; s.coordinates[index] != x[k] {
		s.change(index, x[k])
	}
}

// whiteLnL returns the terms of ln L of rest that depend on two entries of x, which may be the same.
// The others must be as the Evaluator has them.
func (s *Sweeper) whiteLnL(x []float64, first, second int) float64 {
	s.setWhite(x, first)
	s.setWhite(x, second)
	s.setScalings()
	sum := 0.0
	for k := range s.backends {
		b := &s.backends[k]
		if !slices.Contains(b.parameters, s.indices[first]) && !slices.Contains(b.parameters, s.indices[second]) {
			continue
		}
		sum += s.setBlocks(b)
		for c := b.clusters.first; c < b.clusters.end; c++ {
			sum += s.blocks[c].square(in(s.clusters[c].rows, s.rest))
		}
	}
	return -sum / 2
}

// moveAlong makes a move in the coordinates that are a ridge's leader and its variance V. V is linear in the
// follower's square, and the density in those coordinates has the factor 1/(dV/dx) for the follower's x.
func (s *Sweeper) moveAlong(x []float64, r ridge) {
	q, index := &s.free[r.follower], s.indices[r.follower]
	startLeader, startFollower := x[r.leader], x[r.follower]
	variance := s.varianceWith(r, s.squares[index])
	s.slice(x, r.leader, func() float64 {
		s.setWhite(x, r.leader)
		without := s.varianceWith(r, 0)
		bySquare := s.varianceWith(r, 1) - without
		x[r.follower] = startFollower
		if x[r.leader] != startLeader {
			x[r.follower] = grown(q, startFollower, (variance-without)/bySquare/squareOf(q, startFollower))
		}
		if !s.allows(r.follower, x[r.follower]) {
			return math.Inf(-1)
		}
		slope := bySquare * squareOf(q, x[r.follower]) * logSlopeOf(q, x[r.follower])
		return s.whiteLnL(x, r.leader, r.follower) - math.Log(slope)
	})
}

// varianceWith returns the variance of a ridge's TOA, were its follower's square another.
func (s *Sweeper) varianceWith(r ridge, square float64) float64 {
	own := &s.squares[s.indices[r.follower]]
	kept := *own
	*own = square
	variance := s.classes[r.typical.class].scaling(s.squares).of(r.typical.stated)
	if r.jitter >= 0 {
		variance += s.squares[r.jitter]
	}
	*own = kept
	return variance
}

// allows reports whether a coordinate is within its prior.
func (l *Likelihood) allows(k int, x float64) bool { return l.bounded(k, x) == x }
