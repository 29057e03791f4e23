package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Gauss–Newton takes JᵀJ for the curvature of χ², and leaves out the residuals times their second
// derivatives. In a parameter that the data barely measure, such as STIG, that term is as large
// as JᵀJ, and the steps then overshoot or crawl without end.
//
// So a slow fit measures the missing term from the change in the gradient over each step, by
// symmetric rank-one updates (Dennis, Gay & Welsch 1981, ACM TOMS 7, 348; Nocedal & Wright 2006,
// section 6.2). It does so only in the columns that are far from linear, with the others always at
// their best values (Golub & Pereyra 1973, SIAM J. Numer. Anal. 10, 413).

// secant is the estimate of that term.
type secant struct {
	columns  []int
	missing  *mat.SymDense
	position *mat.VecDense // at the last point
	gradient *mat.VecDense // of χ²/2 there
}

// aligned is the least cosine between a step and its surprise for which an update is stable.
const aligned = 1e-6

// corrected returns the problem at the search's point, with the missing curvature added.
func (c *secant) corrected(s *search) *triangle {
	linear, curved := s.splitColumns()
	if len(curved) == 0 {
		return s.here.triangle
	}
	order := slices.Concat(linear, curved)
	sorted := s.here.reordered(order)
	hessian, gradient := sorted.tail(len(curved)).normalEquations()
	position := mat.NewVecDense(len(curved), nil)
	for i, j := range curved {
		position.SetVec(i, s.value(s.here.states, j)/s.scale(j))
	}
	if slices.Equal(curved, c.columns) {
		c.update(hessian, position, gradient)
	} else {
		c.columns, c.missing = curved, mat.NewSymDense(len(curved), nil)
	}
	c.position, c.gradient = position, gradient

	hessian.AddSym(hessian, c.missing)
	if !sorted.replaceTail(hessian, gradient) {
		c.missing.Zero() // it describes a saddle, so it was measured too far from here
		return s.here.triangle
	}
	restored := newTriangle(s.here.n)
	restored.merge(sorted, order, nil)
	return restored
}

// update makes the curvature account for the change in the gradient since the last point.
func (c *secant) update(hessian *mat.SymDense, position, gradient *mat.VecDense) {
	var step, expected, surprise mat.VecDense
	var total mat.SymDense
	step.SubVec(position, c.position)
	total.AddSym(hessian, c.missing)
	expected.MulVec(&total, &step)
	surprise.SubVec(gradient, c.gradient)
	surprise.SubVec(&surprise, &expected)
	if along := mat.Dot(&surprise, &step); math.Abs(along) > aligned*math.Abs(mat.Dot(&expected, &step)) {
		c.missing.SymRankOne(c.missing, 1/along, &surprise)
	}
}

// splitColumns sorts the columns that are not held by whether the residuals are far from linear in them.
func (s *search) splitColumns() (linear, curved []int) {
	for j := range s.Columns {
		switch {
		case s.held[j]:
		case s.isCurved(j):
			curved = append(curved, j)
		default:
			linear = append(linear, j)
		}
	}
	return linear, curved
}

// reordered returns the problem in some columns alone, in the given order.
func (t *triangle) reordered(order []int) *triangle {
	place := slices.Repeat([]int{-1}, t.n)
	for i, j := range order {
		place[j] = i
	}
	sorted := newTriangle(len(order))
	sorted.merge(t, place, nil)
	return sorted
}

// normalEquations returns JᵀJ and Jᵀr.
func (t *triangle) normalEquations() (*mat.SymDense, *mat.VecDense) {
	whole := mat.NewDense(t.n+1, t.n+1, t.r)
	jacobian := whole.Slice(0, t.n+1, 0, t.n)
	var hessian mat.SymDense
	var gradient mat.VecDense
	hessian.SymOuterK(1, jacobian.T())
	gradient.MulVec(jacobian.T(), whole.ColView(t.n))
	return &hessian, &gradient
}

// replaceTail gives the last columns, with the others at their best, the given normal equations.
// It reports whether those have a minimum.
func (t *triangle) replaceTail(hessian *mat.SymDense, gradient *mat.VecDense) bool {
	var cholesky mat.Cholesky
	if !cholesky.Factorize(hessian) {
		return false
	}
	factor := cholesky.RawU()
	size := gradient.Len()
	first := t.n - size
	for i := range size {
		row := t.row(first + i)
		residual := gradient.AtVec(i) // forward substitution in Uᵀ r = gradient
		for k := range i {
			residual -= factor.At(k, i) * t.row(first + k)[t.n]
		}
		row[t.n] = residual / factor.At(i, i)
		for k := i; k < size; k++ {
			row[first+k] = factor.At(i, k)
		}
	}
	return true
}
