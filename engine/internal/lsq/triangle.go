// Package lsq is least squares for timing models.
//
// The weighted design matrix is never held whole. Blocks of its rows are folded into a
// small triangular factor by Householder reflections, which keeps the accuracy that
// normal equations would lose, and costs only the columns that a block touches. The
// singular value decomposition of that factor finds the parameters that the data
// cannot separate, and gives the covariance. A large basis of noise is taken out of
// the columns before they are folded: see projection.go. Either way, the TOAs of one
// observation need only one row of noise for each process: see instants.go.
package lsq

import (
	"math"

	"tactus/engine/internal/kernel"
)

// triangle is the R of a QR factorisation of [J | r]: n columns of partial derivatives,
// then the residuals. For any step δ, χ² is |R (δ, 1)|².
type triangle struct {
	n int
	r []float64 // (n+1) × (n+1), by rows

	portable bool // see portable.go
}

func newTriangle(n int) *triangle { return &triangle{n: n, r: make([]float64, (n+1)*(n+1))} }

// blank returns an empty triangle in the same arithmetic.
func (t *triangle) blank(n int) *triangle {
	blank := newTriangle(n)
	blank.portable = t.portable
	return blank
}

func (t *triangle) matrix() kernel.Matrix { return kernel.MatrixOf(t.n+1, t.n+1, t.r) }

func (t *triangle) row(i int) []float64 { return t.r[i*(t.n+1) : (i+1)*(t.n+1)] }

// chi2 returns χ² after a step; nil is no step.
func (t *triangle) chi2(step []float64) (sum float64) {
	for i := range t.n + 1 {
		row := t.row(i)
		residual := row[t.n]
		for j := i; j < len(step); j++ {
			residual += row[j] * step[j]
		}
		sum += residual * residual
	}
	return sum
}

// norms returns the length of each column of J.
func (t *triangle) norms() []float64 {
	norms := make([]float64, t.n)
	for i := range t.n {
		for j, x := range t.row(i)[i:t.n] {
			norms[i+j] += x * x
		}
	}
	for j := range norms {
		norms[j] = math.Sqrt(norms[j])
	}
	return norms
}

// solve returns the step that makes χ² least. J must have full rank.
func (t *triangle) solve() []float64 {
	step := make([]float64, t.n)
	for i := t.n - 1; i >= 0; i-- {
		row := t.row(i)
		step[i] = -(row[t.n] + kernel.PlainDot(row[i+1:t.n], step[i+1:])) / row[i]
	}
	return step
}

// tail returns the problem in the last n columns, the others being free to adjust.
func (t *triangle) tail(n int) *triangle {
	rest := t.blank(n)
	for i := range n + 1 {
		copy(rest.row(i), t.row(t.n - n + i)[t.n-n:])
	}
	return rest
}

// merge folds in the rows of another triangle. place gives each of its columns a column
// of t, or −1 to hold it at its value in step; a nil place keeps each where it is.
func (t *triangle) merge(other *triangle, place []int, step []float64) {
	t.mergeThrough(newBlock(t.n, blockRows), other, place, step)
}

// mergeThrough is merge, given an empty block to work in.
func (t *triangle) mergeThrough(b *block, other *triangle, place []int, step []float64) {
	for i := range other.n + 1 {
		row := other.row(i)
		if !t.portable && isZero(row[i:]) {
			continue
		}
		k := b.addRow()
		residual := row[other.n]
		for j := i; j < other.n; j++ {
			switch {
			case row[j] == 0:
			case place == nil:
				b.set(k, j, row[j])
			case place[j] >= 0:
				b.set(k, place[j], row[j])
			case step != nil:
				residual += row[j] * step[j]
			}
		}
		b.set(k, t.n, residual)
		if b.rows == blockRows {
			t.absorb(b)
		}
	}
	t.absorb(b)
}

func isZero(values []float64) bool {
	for _, x := range values {
		if x != 0 {
			return false
		}
	}
	return true
}
