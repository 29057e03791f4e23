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

// formerMostNumbers is how many values of a flag each had a colour in version 1. More were put in ranges.
const formerMostNumbers = 14

// withoutFormerRanges replaces hidden ranges of version 1 with their values, where those now each have a colour.
func withoutFormerRanges(hidden []string, sources []residualplot.Source) []string {
	former := slices.DeleteFunc(slices.Clone(hidden), func(label string) bool {
		return !grouping.IsRange(label) || hasGroup(label, sources)
	})
	if len(former) == 0 {
		return hidden
	}
	hidden = slices.Clone(hidden)
	replaced := map[string]bool{}
	for _, source := range sources {
		var values []string
		for _, group := range source.Result.TOAs.Group {
			values = append(values, source.Result.Groups[group].Label)
		}
		ranges := slices.Clone(values)
		grouping.BinNumbers(ranges, formerMostNumbers)
		for toa, label := range ranges {
			if !slices.Contains(former, label) {
				continue
			}
			replaced[label] = true
			if !slices.Contains(hidden, values[toa]) {
				hidden = append(hidden, values[toa])
			}
		}
	}
	return slices.DeleteFunc(hidden, func(label string) bool { return replaced[label] })
}

// hasGroup reports whether some pulsar has a group with a label.
func hasGroup(label string, sources []residualplot.Source) bool {
	for _, source := range sources {
		if slices.ContainsFunc(source.Result.Groups, func(g grouping.Group) bool { return g.Label == label }) {
			return true
		}
	}
	return false
}
