package lsq

import (
	"math"
	"slices"
)

// CovarianceRoot returns the rows of a matrix L whose L Lᵀ is the covariance of the columns, in the
// parameters' units and scaled by χ²/dof. Held columns have rows of zeros.
func (p *Problem) CovarianceRoot(s *Solution) ([][]float64, error) {
	free, kept := s.last.restricted(heldBy(s.Degeneracies, s.last.n), nil)
	rows, err := free.covarianceRoot()
	if err != nil {
		return nil, err
	}
	widening := 1.0
	if s.Dof > 0 {
		widening = math.Sqrt(s.Chi2 / float64(s.Dof))
	}
	zeros := make([]float64, free.n)
	root := slices.Repeat([][]float64{zeros}, s.last.n)
	for i, j := range kept {
		for k := range rows[i] {
			rows[i][k] *= widening * p.scale(j)
		}
		root[j] = rows[i]
	}
	return root, nil
}

// maxDecomposed is the size past which the decomposition would take longer than the fit.
const maxDecomposed = 64

// covarianceRoot returns the rows of a matrix L whose L Lᵀ is (JᵀJ)⁻¹. J must have full rank.
func (t *triangle) covarianceRoot() ([][]float64, error) {
	if t.n > maxDecomposed {
		return t.inverse(), nil
	}
	values, vectors, err := t.decompose()
	if err != nil {
		return nil, err
	}
	rows := make([][]float64, t.n)
	for i, norm := range t.norms() {
		rows[i] = make([]float64, t.n)
		for k, value := range values {
			rows[i][k] = vectors[k][i] / (value * norm)
		}
	}
	return rows, nil
}
