package tools

import (
	"math"

	"tactus/internal/base/calendar"
	"tactus/internal/base/text"
)

// What residuals can be plotted against.

const residualAxisNames = "mjd, year, day_of_year, serial, freq, err, orbital_phase, elevation, hour_angle, " +
	"parallactic_angle, solar_elongation, length (the flag -length or -tobs), " +
	"or flag:NAME for any flag that holds a number"

func xAxisOption() Option {
	offers := []string{
		"mjd", "year", "day_of_year", "serial", "freq", "err", "orbital_phase", "elevation", "hour_angle",
		"parallactic_angle", "solar_elongation", "length",
	}
	return Option{Name: "x", Default: "mjd", Offers: offers,
		Help: "what to plot against, such as year, freq, orbital_phase or flag:snr"}
}

// xValues returns what xAxisOption names, for each row.
func (res *residualTable) xValues(name string) (x []float64, axis Axis, err error) {
	labels := map[string]string{
		"mjd":               "MJD",
		"year":              "Year",
		"day_of_year":       "Day of the year",
		"serial":            "TOA number",
		"freq":              "Frequency (MHz)",
		"err":               "Uncertainty (µs)",
		"orbital_phase":     "Orbital phase",
		"elevation":         "Elevation (°)",
		"hour_angle":        "Hour angle (h)",
		"parallactic_angle": "Parallactic angle (°)",
		"solar_elongation":  "Angle from the Sun (°)",
		"length":            "Length of observation (s)",
	}
	axis.Label = labels[name]
	flag, isFlag := flagNamed(name)
	_, hasOrbit := res.pulsar.Model().Parameter("BINARY")
	switch {
	case isFlag:
		x, err = res.flagNumbers(flag)
		axis.Label = "Flag -" + flag
	case axis.Label == "":
		err = optionErrorf("x", "it must be one of %s", residualAxisNames)
	case name == "orbital_phase" && !hasOrbit:
		err = optionErrorf("x", "the model has no orbit")
	case name == "length":
		x, err = res.flagNumbers("length", "tobs")
	case name == "mjd":
		x = res.dates
	case name == "serial":
		for _, index := range res.Index {
			x = append(x, float64(index+1))
		}
	case name == "year" || name == "day_of_year":
		for _, date := range res.dates {
			x = append(x, placeInYear(date, name == "year"))
		}
	default:
		x, err = res.Column(name)
	}
	return x, axis, err
}

// placeInYear returns a date as a year and its fraction, or as days since that year began, from 1.
func placeInYear(mjd float64, asYear bool) float64 {
	moment := calendar.Date(math.Floor(mjd))
	days := float64(moment.YearDay()-1) + mjd - math.Floor(mjd)
	if !asYear {
		return days + 1
	}
	year := moment.Year()
	return float64(year) + days/(calendar.NewYear(year+1)-calendar.NewYear(year))
}

// flagNumbers returns, for each row, the value of the first of some flags that it has.
func (res *residualTable) flagNumbers(flags ...string) ([]float64, error) {
	numbers := make([]float64, len(res.Index))
	for row := range numbers {
		toa, value := res.toa(row), ""
		for _, flag := range flags {
			if value == "" {
				value, _ = toa.Flags.Get(flag)
			}
		}
		var err error
		if numbers[row], err = text.Number(value); err != nil {
			if absent := res.checkFlag("x", flags[0]); absent != nil && row == 0 {
				return nil, absent
			}
			return nil, toa.Pos.Errorf("the TOA has no number in a flag -%s to plot against", flags[0])
		}
	}
	return numbers, nil
}
