package compute

import (
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/engine/tim"
)

// flagUse is a flag that some TOA has.
type flagUse struct {
	name    string
	numeric bool
}

func surveyFlags(toas *tim.File) (flags []flagUse) {
	places := map[string]int{}
	placeOf := func(name string) int {
		if _, seen := places[name]; !seen {
			places[name] = len(flags)
			flags = append(flags, flagUse{name, true})
		}
		return places[name]
	}
	for i := range toas.TOAs {
		place := -1
		for name, value := range toas.TOAs[i].Flags.All() {
			place++ // most lines have the same flags in the same order, which saves looking them up
			if place == len(flags) || flags[place].name != name {
				place = placeOf(name)
			}
			flags[place].numeric = flags[place].numeric && looksNumeric(value)
		}
	}
	sort.SliceStable(flags, func(i, j int) bool {
		return strings.ToLower(flags[i].name) < strings.ToLower(flags[j].name)
	})
	return flags
}

// looksNumeric is far quicker than parsing. A value that passes and is no number is not plotted.
func looksNumeric(value string) bool {
	for i := range len(value) {
		c := value[i]
		digit := '0' <= c && c <= '9'
		signOrPoint := c == '.' || c == '-' || c == '+'
		exponent := i > 0 && (c == 'e' || c == 'E')
		if !digit && !signOrPoint && !exponent {
			return false
		}
	}
	return value != ""
}

func flagNumber(toa *tim.TOA, name string) float64 {
	text, _ := toa.Flags.Get(name)
	if value, err := strconv.ParseFloat(text, 64); err == nil && isPlottable(value) {
		return value
	}
	return math.NaN()
}

// isPlottable is false for NaN, and for a size that no real column reaches.
func isPlottable(v float64) bool { return math.Abs(v) < 1e17 }

// withFlag adds a choice for a key that is a flag, unless there is one.
func withFlag(choices []protocol.Choice, key string) []protocol.Choice {
	listed := slices.ContainsFunc(choices, func(c protocol.Choice) bool { return c.Key == key })
	if listed || !strings.HasPrefix(key, "-") {
		return choices
	}
	return append(choices, protocol.Choice{Key: key, Label: "Flag " + key})
}
