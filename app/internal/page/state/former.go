package state

import (
	"math"
	"slices"

	"tactus/app/internal/residualplot"
	"tactus/internal/base/grouping"
)

type fixedBand struct {
	top   float64 // MHz
	label string
}

// formerBands are those that every pulsar had in saved views of version 1.
var formerBands = []fixedBand{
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

// withoutFormerBands replaces hidden bands of version 1 with those of the data whose middles lie in them.
func withoutFormerBands(hidden []string, sources []residualplot.Source) []string {
	var legend grouping.Legend
	for _, source := range sources {
		for _, group := range source.Result.Groups {
			legend.Add(group)
		}
	}
	for _, band := range legend {
		former := formerBand(math.Sqrt(band.Low) * math.Sqrt(band.High))
		if band.IsBand && slices.Contains(hidden, former) && !slices.Contains(hidden, band.Label) {
			hidden = append(slices.Clip(hidden), band.Label)
		}
	}
	return slices.DeleteFunc(slices.Clone(hidden), func(label string) bool {
		isFormer := slices.ContainsFunc(formerBands, func(b fixedBand) bool { return b.label == label })
		return isFormer && !slices.ContainsFunc(legend, func(g grouping.Group) bool { return g.Label == label })
	})
}
