package lsq

import (
	"errors"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

// decompose returns the singular values of J, its columns scaled to unit length, from the largest
// down. vectors[k] is the right singular vector of values[k].
//
// These are the three steps that LAPACK's DGESVD takes for a square matrix. Its other cases would
// add 50 kB to the page's first download.
func (t *triangle) decompose() (values []float64, vectors [][]float64, err error) {
	n := t.n
	norms := t.norms()
	a := make([]float64, n*n)
	for i := range n {
		for j := i; j < n; j++ {
			a[i*n+j] = t.row(i)[j] / norms[j]
		}
	}
	const workPerRow = 128 // enough for the blocked forms
	var routines gonum.Implementation
	work := make([]float64, workPerRow*n)
	values = make([]float64, n)
	offDiagonal := make([]float64, n)
	tauQ, tauP := make([]float64, n), make([]float64, n)

	routines.Dgebrd(n, n, a, n, values, offDiagonal, tauQ, tauP, work, len(work))
	routines.Dorgbr(lapack.GeneratePT, n, n, n, a, n, tauP, work, len(work))
	if !routines.Dbdsqr(blas.Upper, n, n, 0, 0, values, offDiagonal, a, n, nil, 1, nil, 1, work) {
		return nil, nil, errors.New("the singular value decomposition did not converge")
	}
	for k := range n {
		vectors = append(vectors, a[k*n:][:n])
	}
	return values, vectors, nil
}
