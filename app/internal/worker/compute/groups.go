package compute

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/base/format"
	"tactus/internal/base/grouping"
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

// colouring is the TOAs sorted by a key.
type colouring struct {
	key    string
	groups []grouping.Group
	of     []byte
}

// groups sorts TOAs into colours, and returns the group of each.
func (s *Server) groups(c *pulsarCache, key string) ([]grouping.Group, []byte) {
	// Of all that the TOAs can be coloured by, only the flags of JUMPs change with the user's marks.
	lasting := !slices.Contains(jumpFlags(c.now.marks), strings.TrimPrefix(key, "-"))
	if lasting && c.colour.key == key && c.colour.of != nil {
		return c.colour.groups, c.colour.of
	}
	groups, places := s.groupsBy(c.now.toas(), key)
	of := make([]byte, len(places))
	for i, place := range places {
		of[i] = byte(place)
	}
	if lasting {
		c.colour = colouring{key, groups, of}
	}
	return groups, of
}

// mostNumbers is how many values of a flag may each have a colour.
const mostNumbers = 20

func (s *Server) groupsBy(toas *tim.File, key string) ([]grouping.Group, []int) {
	labels := make([]string, len(toas.TOAs))
	switch flag, isFlag := strings.CutPrefix(key, "-"); {
	case key == protocol.Frequency:
		freqs := make([]float64, len(labels))
		for i := range freqs {
			freqs[i] = toas.TOAs[i].Freq
		}
		if bands, of := grouping.Bands(freqs); len(bands) <= figure.MaxSeries {
			return bands, of
		}
	case key == protocol.Site:
		sites := s.sites(toas)
		for i := range labels {
			labels[i] = sites[toas.TOAs[i].Site].Name
		}
		return grouping.ByLabel(labels, withoutRarest(labels, ""))
	case isFlag:
		for i := range labels {
			value, has := toas.TOAs[i].Flags.Get(flag)
			if has {
				labels[i] = cmp.Or(value, key)
			}
		}
		grouping.BinNumbers(labels, mostNumbers)
		return grouping.ByLabel(labels, withoutRarest(labels, "no "+key))
	}
	return grouping.ByLabel(labels, "All TOAs")
}

// withoutRarest blanks the rarest labels if there are more than can be told apart.
// It returns what to call the TOAs that have none: blank, unless it has added to them.
func withoutRarest(labels []string, blank string) string {
	counts := map[string]int{}
	for _, label := range labels {
		counts[label]++
	}
	if len(counts) <= figure.MaxSeries {
		return blank
	}
	commonestFirst := func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) }
	rare := slices.SortedFunc(maps.Keys(counts), commonestFirst)[figure.MaxSeries-1:]
	for _, label := range rare {
		counts[label] = 0
	}
	others := len(rare)
	if counts[""] > 0 {
		others++
	}
	for i, label := range labels {
		if counts[label] == 0 {
			labels[i] = ""
		}
	}
	return format.Count(others, "other")
}
