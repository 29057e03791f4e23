package clocktable

import (
	"math"
	"slices"

	"tactus/engine/internal/units"
)

// Kind is a kind of flaw.
type Kind string

// The kinds.
const (
	Gap   Kind = "gap"   // a long time with no row
	Jump  Kind = "jump"  // a step that stays
	Spike Kind = "spike" // one row off from both its neighbours
)

// Flaw is a place where interpolation may mislead.
type Flaw struct {
	Kind       Kind
	Start, End float64 // MJD
	Size       float64 // seconds: the change across it, or a spike's height

	row int // that ends it
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}

// Spacing returns the median days between rows.
func (t *Table) Spacing() float64 {
	var spacings []float64
	for i := 1; i < len(t.Rows); i++ {
		spacings = append(spacings, t.Rows[i].MJD-t.Rows[i-1].MJD)
	}
	return median(spacings)
}

// Check finds the gaps, jumps and spikes, each judged against the rows around it.
func (t *Table) Check() (flaws []Flaw) {
	const (
		gapDays, gapRatio     = 10, 10
		leastJump, jumpSigmas = 20e-9, 10
	)
	for i := 1; i < len(t.Rows); i++ {
		before, row := t.Rows[i-1], t.Rows[i]
		drift, scatter, spacing := t.around(i)
		surprise := func(i int) float64 {
			return t.Rows[i].Value - t.Rows[i-1].Value - drift*(t.Rows[i].MJD-t.Rows[i-1].MJD)
		}
		days := row.MJD - before.MJD
		limit := max(leastJump, jumpSigmas*scatter*max(1, days/max(spacing, 1e-9)))
		switch size := surprise(i); {
		case days > max(gapDays, gapRatio*spacing) && row.Value != before.Value:
			flaws = append(flaws, Flaw{Gap, before.MJD, row.MJD, row.Value - before.Value, i})
		case math.Abs(size) <= limit:
		case i+1 < len(t.Rows) && t.Rows[i+1].MJD-row.MJD < gapDays && math.Abs(size+surprise(i+1)) < math.Abs(size)/4:
			flaws = append(flaws, Flaw{Spike, row.MJD, row.MJD, size, i})
			i++
		default:
			flaws = append(flaws, Flaw{Jump, before.MJD, row.MJD, size, i})
		}
	}
	return flaws
}

// around returns the median drift in s/day, the scatter of the changes about it, and the
// median spacing, of the rows near one. Rows that only mark a step do not count.
func (t *Table) around(i int) (drift, scatter, spacing float64) {
	const reach, instant = 10, 1e-5 // rows, days
	var spacings, changes, rates []float64
	for k := max(i-reach, 1); k <= min(i+reach, len(t.Rows)-1); k++ {
		days := t.Rows[k].MJD - t.Rows[k-1].MJD
		change := t.Rows[k].Value - t.Rows[k-1].Value
		if days > instant {
			spacings = append(spacings, days)
			changes = append(changes, change)
			rates = append(rates, change/days)
		}
	}
	drift = median(rates)
	for k := range changes {
		changes[k] = math.Abs(changes[k] - drift*spacings[k])
	}
	const madToSigma = 1.4826
	return drift, madToSigma * median(changes), median(spacings)
}

// Stability returns the overlapping Allan deviation at doubling times, in days. The table is
// resampled evenly first, and no difference is taken across a flaw.
func (t *Table) Stability(flaws []Flaw) (times, deviations []float64) {
	const maxSamples, leastTerms = 200_000, 10
	first, last := t.Span()
	step := max(t.Spacing(), (last-first)/maxSamples, 1e-5)
	even := t.Resampled(step).Rows
	flawsBefore := make([]int, len(even)+2) // how many flawed intervals precede each sample
	for _, f := range flaws {
		from, to := t.Rows[f.row-1].MJD, t.Rows[f.row].MJD
		if f.Kind == Spike {
			to = t.Rows[f.row+1].MJD
		}
		origin := math.Ceil(first / step)
		for k := max(int(math.Floor(from/step)-origin)+1, 0); k <= min(int(math.Ceil(to/step)-origin), len(even)); k++ {
			flawsBefore[k] = 1
		}
	}
	for k := range even {
		flawsBefore[k+1] += flawsBefore[k]
	}
	for m := 1; 4*m < len(even); m *= 2 {
		sum, terms := 0.0, 0
		for k := range len(even) - 2*m {
			if flawsBefore[k+2*m] == flawsBefore[k] {
				bend := even[k+2*m].Value - 2*even[k+m].Value + even[k].Value
				sum, terms = sum+bend*bend, terms+1
			}
		}
		if terms >= leastTerms && sum > 0 {
			tau := float64(m) * step
			times = append(times, tau)
			deviations = append(deviations, math.Sqrt(sum/float64(2*terms))/(tau*units.Day))
		}
	}
	return times, deviations
}
