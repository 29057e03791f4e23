package tools

import (
	"fmt"
	"math"
	"slices"

	"tactus/internal/base/format"
)

// offsetPanel draws series of seconds against MJD, in the unit that suits them. It subtracts
// a large constant, and lets a few outliers leave the frame rather than flatten the rest.
func offsetPanel(label string, series ...Series) Panel {
	var all []float64
	for _, s := range series {
		if s.Style == Line || len(series) == 1 {
			all = append(all, s.Y...)
		}
	}
	panel := Panel{X: Axis{Label: "Date (MJD)"}}
	if len(all) == 0 {
		return panel
	}
	slices.Sort(all)
	low, high, tail := all[0], all[len(all)-1], len(all)/100
	usual := all[len(all)-1-tail] - all[tail]
	cut := usual > 0 && high-low > 20*usual // usual is the range without the outer 1% at each end
	if cut {
		low, high = all[tail]-usual/2, all[len(all)-1-tail]+usual/2
		panel.Title = "Some points are off the scale; they reach " + format.Duration(maxAbs(all))
	}
	zero := 0.0
	if high-low < 1e-3 && math.Abs(low) > 0.1 {
		zero = math.Round(low*1000) / 1000
		label += fmt.Sprintf(", less %g s", zero)
	}
	scale, unit := format.TimeUnit(maxAbs([]float64{low - zero, high - zero, 1e-9}))
	panel.Y.Label = label + " (" + unit + ")"
	if cut {
		panel.Y.Min, panel.Y.Max = (low-zero)*scale, (high-zero)*scale
	}
	for _, s := range series {
		s.Y = slices.Clone(s.Y)
		for i := range s.Y {
			s.Y[i] = (s.Y[i] - zero) * scale
		}
		panel.Series = append(panel.Series, s)
	}
	return panel
}
