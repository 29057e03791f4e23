package state

import (
	"math"
	"slices"

	"tactus/app/internal/residualplot"
)

// formerBands are those that every pulsar had in saved views of version 1, by the frequency in MHz below which each held.
var formerBands = []struct {
	top   float64
	label string
}{
	{math.SmallestNonzeroFloat64, "Infinite frequency"}, {500, "Below 500 MHz"}, {1000, "500–1000 MHz"},
	{1700, "1000–1700 MHz"}, {2500, "1700–2500 MHz"}, {1e6, "Above 2500 MHz"}, {math.Inf(1), "Infinite frequency"},
}

func formerBand(freq float64) string {
	i := 0
	for i < len(formerBands)-1 && freq >= formerBands[i].top {
		i++
	}
	return formerBands[i].label
}

// hideFormerBands replaces hidden bands of version 1 with the chart's own bands whose middles lie in them.
// It reports whether there were any.
func hideFormerBands(s *residualplot.Settings, c *residualplot.Chart) bool {
	var hidden []string
	for _, band := range c.Groups {
		middle := math.Sqrt(band.Low) * math.Sqrt(band.High)
		isNew := !slices.Contains(s.Hidden, band.Label)
		if band.IsBand && isNew && slices.Contains(s.Hidden, formerBand(middle)) {
			hidden = append(hidden, band.Label)
		}
	}
	if hidden != nil {
		s.Hidden = hidden
	}
	return hidden != nil
}
