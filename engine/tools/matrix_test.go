package tools

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tactus/internal/dev/fixture"
)

// The TEMPO2 paper's matrix for PSR J0437−4715.
func TestGlobalCorrelationsOfThePaper(t *testing.T) {
	var cholesky mat.Cholesky
	if !cholesky.Factorize(mat.NewSymDense(5, []float64{
		1, -0.13474657, 0.11393821, -0.13474630, 0.00709055,
		0, 1, 0.00841676, 0.99999998, 0.18355036,
		0, 0, 1, 0.00841640, 0.10675629,
		0, 0, 0, 1, 0.18355054,
		0, 0, 0, 0, 1,
	})) {
		t.Fatal("the matrix is not positive")
	}
	var lower mat.TriDense
	cholesky.LTo(&lower)
	var root [][]float64
	for i := range 5 {
		root = append(root, mat.Row(nil, i, &lower))
	}
	c := fixture.Must(newCorrelations([]string{"F0", "T0", "A1", "OM", "ECC"}, root))(t)
	for i, want := range []float64{0.17835063, 0.99999998, 0.15566451, 0.99999998, 0.21251747} {
		if got := c.global(i); math.Abs(got-want) > 1e-5*(1-want)+5e-9 { // the matrix is rounded to eight decimals
			t.Errorf("the gcor of %s is %.8f, want %.8f", c.labels[i], got, want)
		}
	}
	if got, want := c.digits(1), -math.Log10(4e-8)/2; math.Abs(got-want) > 0.01 {
		t.Errorf("the dp of T0 is %.2f, want %.2f", got, want)
	}
}
