package correlation

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Each pair of pulsars measures A²Γ, as
//
//	ρ = X_a·X_b / b,    σ = 1/√b,    b = trace(Z_a Z_b)
//
// and the optimal statistic fits A² to the pairs by weighted least squares. The pairs count as independent.
// So its sigma is the scatter that is expected with no correlations, and not the uncertainty of A² with them.

// Pair is the correlation of two pulsars.
type Pair struct {
	A, B       int     // their places in the array
	Cos        float64 // of the angle between them
	Rho, Sigma float64
}

// Angle returns the angle between the pulsars, in degrees.
func (p Pair) Angle() float64 { return math.Acos(min(max(p.Cos, -1), 1)) * 180 / math.Pi }

// Estimate is a value of A².
type Estimate struct{ A2, Sigma float64 }

// SNR returns the signal-to-noise ratio.
func (e Estimate) SNR() float64 { return e.A2 / e.Sigma }

// Optimal returns the statistic for one correlation alone. Its sigma is infinite if Γ is 0 for every pair.
func Optimal(pairs []Pair, law Law) Estimate {
	var sum, weight float64
	for _, p := range pairs {
		expected := law.At(p.Cos) / p.Sigma
		sum += expected * p.Rho / p.Sigma
		weight += expected * expected
	}
	if weight == 0 {
		return Estimate{0, math.Inf(1)}
	}
	return Estimate{sum / weight, 1 / math.Sqrt(weight)}
}

// Joint fits several correlations together. It returns nil if the pairs cannot tell them apart.
func Joint(pairs []Pair, laws []Law) []Estimate {
	const worstCondition = 1e10
	n := len(laws)
	normal, sums := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	row := mat.NewVecDense(n, nil)
	for _, p := range pairs {
		for k, law := range laws {
			row.SetVec(k, law.At(p.Cos)/p.Sigma)
		}
		normal.SymRankOne(normal, 1, row)
		sums.AddScaledVec(sums, p.Rho/p.Sigma, row)
	}
	var factors mat.Cholesky
	var covariance mat.SymDense
	if !factors.Factorize(normal) || factors.Cond() > worstCondition || factors.InverseTo(&covariance) != nil {
		return nil
	}
	row.MulVec(&covariance, sums)
	estimates := make([]Estimate, n)
	for k := range estimates {
		estimates[k] = Estimate{row.AtVec(k), math.Sqrt(covariance.At(k, k))}
	}
	return estimates
}

// Bin is the weighted mean of some pairs at like angles.
type Bin struct {
	Pairs      int
	Angle      float64 // degrees
	Curve      float64 // the Hellings–Downs Γ
	Rho, Sigma float64
}

// Binned divides the pairs by angle into bins that have the same number, as nearly as may be.
func Binned(pairs []Pair, count int) []Bin {
	sorted := slices.SortedStableFunc(slices.Values(pairs), func(a, b Pair) int { return cmp.Compare(b.Cos, a.Cos) })
	bins := make([]Bin, min(count, len(pairs)))
	for k := range bins {
		members := sorted[k*len(pairs)/len(bins) : (k+1)*len(pairs)/len(bins)]
		mean := Optimal(members, Monopole)
		bins[k] = Bin{Pairs: len(members), Rho: mean.A2, Sigma: mean.Sigma}
		for _, p := range members {
			share := mean.Sigma * mean.Sigma / (p.Sigma * p.Sigma)
			bins[k].Angle += share * p.Angle()
			bins[k].Curve += share * HellingsDowns.At(p.Cos)
		}
	}
	return bins
}
