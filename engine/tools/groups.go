package tools

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/internal/base/text"
)

// Groups of TOAs: by band, frequency, site or flag.

// toaGroup is rows that have something in common.
type toaGroup struct {
	name string
	rows []int
}

func groupOption() Option {
	return Option{Name: "by", Default: "band", Offers: []string{"band", "freq", "site", "none"},
		Help: "group the TOAs by band, freq, site, flag:NAME or none"}
}

// groups splits the rows as groupOption asks.
func (res *residualTable) groups(by string) ([]toaGroup, error) {
	rows := res.rows()
	var nameOf func(row int) string
	flag, isFlag := flagNamed(by)
	switch {
	case by == "none":
		return []toaGroup{{"all", rows}}, nil
	case by == "band":
		return res.bands(sortedBy(rows, res.freqs)), nil
	case by == "freq":
		rows = sortedBy(rows, res.freqs)
		nameOf = func(row int) string { return bandName(res.freqs[row], res.freqs[row]) }
	case by == "site":
		nameOf = res.siteName
	case isFlag:
		if err := res.checkFlag("by", flag); err != nil {
			return nil, err
		}
		nameOf = func(row int) string {
			value, _ := res.toa(row).Flags.Get(flag)
			return cmp.Or(value, "(none)")
		}
	default:
		return nil, optionErrorf("by", "it must be band, freq, site, flag:NAME or none")
	}
	var groups []toaGroup
	places := map[string]int{}
	for _, row := range rows {
		name := nameOf(row)
		if _, met := places[name]; !met {
			places[name] = len(groups)
			groups = append(groups, toaGroup{name: name})
		}
		groups[places[name]].rows = append(groups[places[name]].rows, row)
	}
	if by != "freq" {
		slices.SortFunc(groups, func(a, b toaGroup) int { return cmp.Compare(a.name, b.name) })
	}
	return groups, nil
}

// siteName is the same for every alias of a site.
func (res *residualTable) siteName(row int) string {
	site, _ := res.pulsar.Data().Site(res.toa(row).Site) // the pulsar was loaded, so it is known
	return site.Name
}

// flagNamed reads "flag:be" or "-be".
func flagNamed(word string) (name string, ok bool) {
	name = strings.TrimPrefix(strings.TrimPrefix(word, "flag:"), "-")
	return name, name != word
}

func (res *residualTable) checkFlag(option, flag string) error {
	var names []string
	for row := range res.Index {
		for name := range res.toa(row).Flags.All() {
			if name == flag {
				return nil
			}
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	if names == nil {
		return optionErrorf(option, "the TOAs have no flags")
	}
	return optionErrorf(option, "no TOA has the flag -%s; they have %s%s",
		flag, text.List(names), text.Suggest(flag, names))
}

// bands splits rows, which are in order of frequency, at each gap of over 15%. It splits what
// still spans more than an octave at the widest gap near its middle.
func (res *residualTable) bands(rows []int) []toaGroup {
	low, high := res.freqs[rows[0]], res.freqs[rows[len(rows)-1]]
	cut, widest := 0, 1.0
	for i := 1; i < len(rows); i++ {
		below, above := res.freqs[rows[i-1]], res.freqs[rows[i]]
		if above > 1.15*below {
			cut = i
			break
		}
		central := above >= math.Cbrt(low*low*high) && below <= math.Cbrt(low*high*high)
		if high > 2*low && central && above/below > widest {
			cut, widest = i, above/below
		}
	}
	if cut == 0 {
		return []toaGroup{{bandName(low, high), rows}}
	}
	return append(res.bands(rows[:cut]), res.bands(rows[cut:])...)
}

func bandName(low, high float64) string {
	switch {
	case high == 0:
		return "infinite frequency"
	case math.Round(low) == math.Round(high):
		return fmt.Sprintf("%.0f MHz", low)
	}
	return fmt.Sprintf("%.0f–%.0f MHz", low, high)
}
