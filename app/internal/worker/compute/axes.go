package compute

import (
	"context"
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
	for i := range toas.TOAs {
		for name, value := range toas.TOAs[i].Flags.All() {
			place, seen := places[name]
			if !seen {
				place = len(flags)
				flags = append(flags, flagUse{name, true})
				places[name] = place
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
	if value, err := strconv.ParseFloat(text, 64); err == nil && isFinite(value) {
		return value
	}
	return math.NaN()
}

func isFinite(v float64) bool { return math.Abs(v) < 1e17 }

// axes lists what the pulsar can be plotted against, and the axis in use whether or not it can.
func (c *pulsarCache) axes(current string) []protocol.Choice {
	axes := []protocol.Choice{
		{Key: protocol.MJD, Label: "MJD"},
		{Key: protocol.Year, Label: "Year"},
		{Key: protocol.DayOfYear, Label: "Day of year"},
		{Key: protocol.OrbitalPhase, Label: "Orbital phase"},
		{Key: protocol.Serial, Label: "TOA number"},
		{Key: protocol.Frequency, Label: "Frequency (MHz)"},
		{Key: protocol.Uncertainty, Label: "Uncertainty (µs)"},
		{Key: protocol.Elevation, Label: "Elevation (°)"},
		{Key: protocol.HourAngle, Label: "Hour angle (h)"},
		{Key: protocol.ParallacticAngle, Label: "Parallactic angle (°)"},
		{Key: protocol.SolarElongation, Label: "Solar elongation (°)"},
	}
	if !c.now.hasOrbit() && current != protocol.OrbitalPhase {
		axes = slices.DeleteFunc(axes, func(a protocol.Choice) bool { return a.Key == protocol.OrbitalPhase })
	}
	for _, flag := range c.flags {
		if flag.numeric {
			axes = withFlag(axes, "-"+flag.name)
		}
	}
	return withFlag(axes, current)
}

// withFlag adds a choice for a key that is a flag, unless there is one.
func withFlag(choices []protocol.Choice, key string) []protocol.Choice {
	listed := slices.ContainsFunc(choices, func(c protocol.Choice) bool { return c.Key == key })
	if listed || !strings.HasPrefix(key, "-") {
		return choices
	}
	return append(choices, protocol.Choice{Key: key, Label: "Flag " + key})
}

func (st *snapshot) hasOrbit() bool {
	_, ok := st.pulsar.Model().Parameter("BINARY")
	return ok
}

// axis returns each TOA's place on an axis, or NaN if it has none.
func (s *Server) axis(ctx context.Context, st *snapshot, key string, mjds []float64) ([]float64, error) {
	toas := st.toas().TOAs
	each := func(value func(i int) float64) []float64 {
		values := make([]float64, len(toas))
		for i := range values {
			values[i] = value(i)
		}
		return values
	}
	switch flag, isFlag := strings.CutPrefix(key, "-"); {
	case isFlag:
		return each(func(i int) float64 { return flagNumber(&toas[i], flag) }), nil
	case protocol.IsTime(key) || key == protocol.DayOfYear:
		return each(func(i int) float64 { return protocol.OnAxis(key, mjds[i]) }), nil
	case key == protocol.Serial:
		return each(func(i int) float64 { return float64(i + 1) }), nil
	case key == protocol.OrbitalPhase && !st.hasOrbit():
		return nans(len(toas)), nil
	case key == protocol.OrbitalPhase || key == protocol.Frequency || key == protocol.Uncertainty:
		return st.column(ctx, key)
	}
	// The rest are angles, which mean nothing away from the Earth's surface.
	angles, err := st.column(ctx, key)
	if err != nil {
		return nil, err
	}
	sites := s.sites(st.toas())
	return each(func(i int) float64 {
		site := sites[toas[i].Site]
		onSurface := site.Latitude != 0 || site.Longitude != 0
		// The geocentre has a clock, and a solar elongation. The barycentre has neither.
		if !onSurface && (site.Clock == "" || key != protocol.SolarElongation) {
			return math.NaN()
		}
		return angles[i]
	}), nil
}
