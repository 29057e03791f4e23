package residualplot

import (
	"cmp"
	"math"
	"slices"

	"tactus/app/internal/protocol"
)

// epochLength is the longest time, in days, that one average may span.
const epochLength = 0.5

// epochs gathers TOAs of one colour and one status that were observed together.
func epochs(t *protocol.TOAs, toas []int) [][]int {
	kind := func(i int) int { return int(t.Status[i])<<8 | int(t.Group[i]) }
	slices.SortFunc(toas, func(a, b int) int {
		return cmp.Or(kind(a)-kind(b), cmp.Compare(t.MJD[a], t.MJD[b]))
	})
	var all [][]int
	for len(toas) > 0 {
		first, n := toas[0], 1
		for n < len(toas) && kind(toas[n]) == kind(first) && t.MJD[toas[n]]-t.MJD[first] < epochLength {
			n++
		}
		all = append(all, toas[:n])
		toas = toas[n:]
	}
	return all
}

// mean returns the weighted mean of some TOAs, and its uncertainty. Its x is that
// of the middle TOA, because an average of phases or angles can land far from all of them.
func mean(t *protocol.TOAs, toas []int) (x, y, err float64) {
	x = t.X[toas[len(toas)/2]]
	if len(toas) == 1 {
		return x, t.Y[toas[0]], t.Err[toas[0]]
	}
	const leastError = 1e-15 // s; TOAs without uncertainties get equal weights
	var weights float64
	for _, i := range toas {
		sigma := max(t.Err[i], leastError)
		weight := 1 / (sigma * sigma)
		weights += weight
		y += weight * t.Y[i]
	}
	return x, y / weights, 1 / math.Sqrt(weights)
}
