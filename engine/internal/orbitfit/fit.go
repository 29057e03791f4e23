package orbitfit

// A full fit is by Levenberg and Marquardt's method. Uncertainties of periods are often too small, so a common factor
// s ≥ 1 on them is one more unknown. The two offsets in position have a Gaussian prior, which s does not touch.

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"tactus/engine/internal/units"
	"tactus/internal/base/numeric"
)

// Shape is the kind of orbit.
type Shape int

// The shapes.
const (
	Isolated Shape = iota
	Circular
	Eccentric
)

func (s Shape) String() string { return [...]string{"none", "circular", "eccentric"}[s] }

// kind is which parameters are free.
type kind struct {
	shape    Shape
	spinDown bool
}

func (k kind) free() []int {
	free := []int{spinOffset, offsetX, offsetY, orbitFreq, orbitPhase, speed, eccSin, eccCos}
	free = free[:[...]int{3, 6, 8}[k.shape]]
	if k.spinDown {
		return append(free, spinDown)
	}
	return free
}

// unknowns counts the free parameters that only the data constrain.
func (k kind) unknowns() int { return len(k.free()) - 2 }

// fit is one model at its best.
type fit struct {
	kind
	params
	chi2        float64 // of the values whose uncertainties s scales, with s = 1
	scale       float64 // the typical s
	logEvidence float64
	covariance  [numParams][numParams]float64
}

// fitter fits one kind of model. Its residuals are those that s scales, and then the rest.
type fitter struct {
	*problem
	kind
	free         []int
	scaled, rows int
	dof          float64 // of the scaled residuals
}

func (p *problem) fitter(k kind) *fitter {
	f := &fitter{problem: p, kind: k, free: k.free(), scaled: len(p.points), rows: p.values + 2}
	for i := range p.points {
		if p.points[i].hasDrift && p.isScaled(&p.points[i]) {
			f.scaled++
		}
	}
	f.dof = float64(max(f.scaled-k.unknowns(), 1))
	return f
}

// residuals fills r with (value − model)/σ.
func (f *fitter) residuals(p *params, r []float64) []float64 {
	nextScaled, nextFixed := len(f.points), f.scaled
	for i := range f.points {
		pt := &f.points[i]
		shift, drift := p.predict(pt)
		r[i] = (pt.shift - shift) / pt.shiftErr
		if !pt.hasDrift {
			continue
		}
		next := &nextFixed
		if f.isScaled(pt) {
			next = &nextScaled
		}
		r[*next] = (pt.drift - drift) / pt.driftErr
		*next++
	}
	r[nextFixed], r[nextFixed+1] = -p[offsetX]/f.PositionError, -p[offsetY]/f.PositionError
	return r
}

func sumOfSquares(values []float64) (sum float64) {
	for _, value := range values {
		sum += value * value
	}
	return sum
}

// cost returns −2 ln L at the best s, and that s.
func (f *fitter) cost(r []float64) (cost, scale float64) {
	chi2 := sumOfSquares(r[:f.scaled])
	variance := max(chi2/f.dof, 1)
	return chi2/variance + f.dof*math.Log(variance) + sumOfSquares(r[f.scaled:]), math.Sqrt(variance)
}

// widths returns how far each parameter could move before the model is quite another.
func (f *fitter) widths(p *params) params {
	size := max(math.Abs(p[speed]), f.shiftSpread)
	return params{
		spinOffset: 1, offsetX: 1, offsetY: 1, spinDown: 1 / f.span,
		orbitFreq: math.Abs(p[orbitFreq]), orbitPhase: 0.5, speed: size, eccSin: 0.5, eccCos: 0.5,
	}
}

// linearised holds Jᵀ J, Jᵀ r and rᵀ r for the scaled residuals, and for the rest.
type linearised struct {
	normal   [2][numParams][numParams]float64
	gradient [2][numParams]float64
	chi2     [2]float64
	prior    [numParams]float64 // the weak precision that keeps a degenerate fit finite
	size     int
}

func (f *fitter) linearise(p params, r []float64) *linearised {
	l := &linearised{size: len(f.free)}
	widths := f.widths(&p)
	steps := params{
		spinOffset: 1e-8, offsetX: 1e-5, offsetY: 1e-5, spinDown: 1e-8 / f.span,
		orbitFreq: 1e-7 / f.span, orbitPhase: 1e-7, speed: 1e-5 * widths[speed], eccSin: 1e-7, eccCos: 1e-7,
	}
	slopes := make([][]float64, len(f.free))
	for j, index := range f.free {
		moved := p
		moved[index] += steps[index]
		slopes[j] = f.residuals(&moved, make([]float64, f.rows))
		for i := range r {
			slopes[j][i] = (r[i] - slopes[j][i]) / (moved[index] - p[index])
		}
		l.prior[j] = 1 / (widths[index] * widths[index])
	}
	for i := range r {
		group := 0
		if i >= f.scaled {
			group = 1
		}
		l.chi2[group] += r[i] * r[i]
		for j := range slopes {
			l.gradient[group][j] += slopes[j][i] * r[i]
			for k := j; k < len(slopes); k++ {
				l.normal[group][j][k] += slopes[j][i] * slopes[k][i]
			}
		}
	}
	return l
}

// solved is the linear problem at one s. Its matrix is scaled to a unit diagonal.
type solved struct {
	factor mat.Cholesky
	units  []float64
	step   []float64
	chi2   float64 // after the step
}

// solve returns nil if the matrix is singular.
func (l *linearised) solve(scale, damping float64) *solved {
	weight := 1 / (scale * scale)
	entry := func(j, k int) float64 { return weight*l.normal[0][j][k] + l.normal[1][j][k] }
	s := &solved{units: make([]float64, l.size), chi2: weight*l.chi2[0] + l.chi2[1]}
	for j := range s.units {
		s.units[j] = 1 / math.Sqrt(entry(j, j)+l.prior[j])
	}
	matrix, gradient := mat.NewSymDense(l.size, nil), mat.NewVecDense(l.size, nil)
	for j := range l.size {
		gradient.SetVec(j, (weight*l.gradient[0][j]+l.gradient[1][j])*s.units[j])
		matrix.SetSym(j, j, 1+damping)
		for k := j + 1; k < l.size; k++ {
			matrix.SetSym(j, k, entry(j, k)*s.units[j]*s.units[k])
		}
	}
	var step mat.VecDense
	if !numeric.Finite(mat.Sum(matrix)) || !s.factor.Factorize(matrix) || s.factor.SolveVecTo(&step, gradient) != nil {
		return nil
	}
	s.chi2 -= mat.Dot(&step, gradient)
	for j := range l.size {
		s.step = append(s.step, step.AtVec(j)*s.units[j])
	}
	return s
}

// leastDamping keeps the scaled matrix regular in float64.
const leastDamping = 1e-14

// run fits from a starting point. It returns nil if it ends on no orbit within the range of the search.
func (f *fitter) run(p params) *fit {
	const (
		mostSteps     = 60
		settled       = 1e-3 // in −2 ln L
		strongDamping = 1e3
	)
	if !p.isPhysical() {
		return nil
	}
	r, trialR := f.residuals(&p, make([]float64, f.rows)), make([]float64, f.rows)
	cost, scale := f.cost(r)
	l, damping := f.linearise(p, r), 1e-6
	for step := 0; step < mostSteps && damping < strongDamping; step++ {
		trial, trialCost, trialScale := p, math.Inf(1), scale
		if s := l.solve(scale, damping); s != nil {
			for j, index := range f.free {
				trial[index] += s.step[j]
			}
			if trial.isPhysical() {
				trialCost, trialScale = f.cost(f.residuals(&trial, trialR))
			}
		}
		if !(trialCost < cost+settled/10) {
			damping = max(damping*30, 1e-9)
			continue
		}
		gain := cost - trialCost
		p, cost, scale, r, trialR = trial, trialCost, trialScale, trialR, r
		l = f.linearise(p, r)
		if gain < settled {
			break
		}
		damping = max(damping/100, leastDamping)
	}
	if p[speed] < 0 {
		p = p.withPositiveSize()
		l = f.linearise(p, r)
	}
	if f.shape != Isolated && !f.covers(1/p[orbitFreq]) {
		return nil
	}
	return f.weigh(p, l, scale)
}

// covers reports whether an orbital period is in the range of the search, or has just left it.
func (p *problem) covers(days float64) bool {
	slack := 1 / (trialsPerAlias * p.span)
	return days > 0 && 1/days > 0.5/p.Longest && 1/days > 1/p.Longest-slack && 1/days < 1/p.Shortest+slack
}

// size returns x, in light-seconds.
func (p *params) size() float64 { return p[speed] * units.Day / (units.Turn * p[orbitFreq]) }
