package compute

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// colours lists what the pulsar can be coloured by, and the choice in use whether or not it can.
func (c *pulsarCache) colours(current string) []protocol.Choice {
	colours := []protocol.Choice{
		{Key: protocol.Frequency, Label: "Frequency"},
		{Key: protocol.Site, Label: "Site"},
		{Key: protocol.Plain, Label: "None"},
	}
	for _, flag := range c.flags {
		colours = withFlag(colours, "-"+flag.name)
	}
	for _, flag := range jumpFlags(c.now.marks) {
		colours = withFlag(colours, "-"+flag)
	}
	return withFlag(colours, current)
}

func jumpFlags(marks document.Marks) (flags []string) {
	for _, runs := range marks {
		for _, run := range runs {
			flags = append(flags, strings.Fields(run.Jumps)...)
		}
	}
	slices.Sort(flags)
	return slices.Compact(flags)
}

// sites finds the site of each code in a file. An unknown one keeps its code as its name.
func (s *Server) sites(toas *tim.File) map[string]engine.Site {
	sites := map[string]engine.Site{}
	for i := range toas.TOAs {
		code := toas.TOAs[i].Site
		if _, seen := sites[code]; !seen {
			site, err := s.data.Site(code)
			if err != nil {
				site.Name = code
			}
			sites[code] = site
		}
	}
	return sites
}

// groups sorts TOAs into colours, and returns the group of each.
func (s *Server) groups(toas *tim.File, key string) ([]protocol.Group, []byte) {
	labels := make([]string, len(toas.TOAs))
	switch flag, isFlag := strings.CutPrefix(key, "-"); {
	case key == protocol.Frequency:
		return frequencyGroups(toas)
	case key == protocol.Site:
		sites := s.sites(toas)
		for i := range labels {
			labels[i] = sites[toas.TOAs[i].Site].Name
		}
	case isFlag:
		for i := range labels {
			labels[i] = flagLabel(&toas.TOAs[i], flag)
		}
		binNumbers(labels)
	default:
		labels = slices.Repeat([]string{"All TOAs"}, len(labels))
	}
	return groupsOf(labels)
}

func flagLabel(toa *tim.TOA, flag string) string {
	value, has := toa.Flags.Get(flag)
	if !has {
		return "no -" + flag
	}
	return cmp.Or(value, "-"+flag)
}

// frequencyGroups uses the bands of plk, each always in the same colour.
func frequencyGroups(toas *tim.File) (groups []protocol.Group, of []byte) {
	tops := []float64{500, 1000, 1700, 2500, 1e6} // MHz
	bands := []protocol.Group{
		{Label: "Below 500 MHz", Series: 1}, {Label: "500–1000 MHz", Series: 4}, {Label: "1000–1700 MHz", Series: 0},
		{Label: "1700–2500 MHz", Series: 2}, {Label: "Above 2500 MHz", Series: 3}, {Label: "Infinite frequency", Series: 5},
	}
	of = make([]byte, len(toas.TOAs))
	present := make([]bool, len(bands))
	for i := range of {
		band, freq := 0, toas.TOAs[i].Freq
		for band < len(tops) && (freq >= tops[band] || freq == 0) {
			band++
		}
		of[i] = byte(band)
		present[band] = true
	}
	number := make([]byte, len(bands))
	for band := range bands {
		bands[band].Rank = band
		if present[band] {
			number[band] = byte(len(groups))
			groups = append(groups, bands[band])
		}
	}
	for i := range of {
		of[i] = number[of[i]]
	}
	return groups, of
}

// binNumbers replaces numbers that take many values with the ranges of a few equal shares.
func binNumbers(labels []string) {
	const fewEnough, bins = 14, 6
	numbers := map[string]float64{}
	var sorted []float64
	for _, label := range labels {
		if value, err := strconv.ParseFloat(label, 64); err == nil && isFinite(value) {
			numbers[label] = value
			sorted = append(sorted, value)
		}
	}
	if len(numbers) <= fewEnough {
		return
	}
	slices.Sort(sorted)
	var edges []float64
	for bin := range bins + 1 {
		edges = append(edges, sorted[bin*(len(sorted)-1)/bins])
	}
	edges = slices.Compact(edges)
	if len(edges) < 2 {
		return
	}
	// Enough digits to tell the edges apart, however far from zero they lie.
	low, high := edges[0], edges[len(edges)-1]
	precision := 3 + max(0, int(math.Log10(max(-low, high)/(high-low))))
	var names []string
	for bin := range len(edges) - 1 {
		from, to := format.Significant(edges[bin], precision), format.Significant(edges[bin+1], precision)
		names = append(names, from+" to "+to)
	}
	for i, label := range labels {
		if value, ok := numbers[label]; ok {
			bin, _ := slices.BinarySearch(edges[1:], value)
			labels[i] = names[bin]
		}
	}
}

// groupsOf makes a group of each label. If there are too many, the rarest share one.
func groupsOf(labels []string) (groups []protocol.Group, of []byte) {
	counts := map[string]int{}
	for _, label := range labels {
		counts[label]++
	}
	commonestFirst := func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) }
	kept := slices.SortedFunc(maps.Keys(counts), commonestFirst)
	if len(kept) > figure.MaxSeries {
		kept = kept[:figure.MaxSeries-1]
	}
	slices.SortFunc(kept, func(a, b string) int {
		return cmp.Or(cmp.Compare(leadingNumber(a), leadingNumber(b)), strings.Compare(a, b))
	})
	number := map[string]byte{}
	for i, label := range kept {
		number[label] = byte(i)
		groups = append(groups, protocol.Group{Label: label, Series: protocol.AnySeries})
	}
	if len(kept) < len(counts) {
		others := format.Count(len(counts)-len(kept), "other")
		groups = append(groups, protocol.Group{Label: others, Series: protocol.AnySeries})
	}
	of = make([]byte, len(labels))
	for i, label := range labels {
		group, ok := number[label]
		if !ok {
			group = byte(len(kept))
		}
		of[i] = group
	}
	return groups, of
}

// leadingNumber puts labels that are numbers, or ranges, in order and ahead of words.
func leadingNumber(label string) float64 {
	first, _, _ := strings.Cut(label, " ")
	if value, err := strconv.ParseFloat(strings.Replace(first, "−", "-", 1), 64); err == nil {
		return value
	}
	return math.Inf(1)
}
