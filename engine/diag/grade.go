package diag

import (
	"cmp"
	"math"
	"slices"
)

// Graded returns ws with the severity of each warning that has an Effect set by its size.
// precision is a typical TOA's uncertainty in seconds, and toas is how many are in use.
//
// An error of rms e in n TOAs moves a parameter by up to e√n/precision of its sigma. An Effect is
// nearer a peak than an rms, so it is Serious from 3·precision/√n. That threshold is kept between a
// tenth of the precision and the whole of it. A tenth of the threshold is a Note.
func (ws Warnings) Graded(precision float64, toas int) Warnings {
	const peakToRMS, lowestThreshold, negligible = 3, 0.1, 0.1
	graded := slices.Clone(ws)
	for i := range graded {
		w := &graded[i]
		if w.Effect == 0 || !(precision > 0) {
			continue
		}
		touched := float64(cmp.Or(w.TOAs, toas, 1))
		threshold := precision * min(max(peakToRMS/math.Sqrt(touched), lowestThreshold), 1)
		switch effect := math.Abs(w.Effect); {
		case effect > threshold:
			w.Severity = Serious
		case effect > negligible*threshold:
			w.Severity = Caution
		default:
			w.Severity = Note
		}
	}
	return graded
}

// Ranked returns ws with the most severe first, and otherwise in the same order.
func (ws Warnings) Ranked() Warnings {
	ranked := slices.Clone(ws)
	slices.SortStableFunc(ranked, func(a, b Warning) int { return cmp.Compare(b.Severity, a.Severity) })
	return ranked
}

// Serious returns the warnings by which a result may be wrong by more than its uncertainty.
func (ws Warnings) Serious() Warnings {
	return slices.DeleteFunc(slices.Clone(ws), func(w Warning) bool { return w.Severity < Serious })
}
