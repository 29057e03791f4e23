package tools

import (
	"math"
	"slices"

	"tactus/internal/base/calendar"
	"tactus/internal/base/text"
)

const residualAxisNames = "mjd, year, day_of_year, serial, freq, err, orbital_phase, elevation, hour_angle, " +
	"parallactic_angle, solar_elongation, length (the flag -length or -tobs), or flag:NAME for any flag that holds a number"

func abscissaOption() Option {
	offers := []string{"mjd", "year", "day_of_year", "serial", "freq", "err", "orbital_phase", "elevation", "hour_angle",
		"parallactic_angle", "solar_elongation", "length"}
	return Option{Name: "x", Default: "mjd", Offers: offers, Help: "what to plot against, such as year, freq, orbital_phase or flag:snr"}
}

func residualPlotOptions() []Option {
	return []Option{
		abscissaOption(),
		{Name: "y", Kind: Choice, Choices: []string{"residual", "whitened", "turns", "normalised"}, Default: "residual", Help: "what to plot"},
		groupOption(),
		{Name: "average", Kind: Number, Unit: "days", Min: 0, Max: 1e5, Help: "average each group's TOAs over epochs of this length"},
		prefitOption(),
	}
}

// residualPlot is a sample on chosen axes.
type residualPlot struct {
	*sample
	xAxis  Axis
	x      []float64 // for each row
	y      string    // one of the option's choices
	series []Series  // one for each group; times are in seconds
}

func newResidualPlot(in *input, s *sample) (plot *residualPlot, err error) {
	plot = &residualPlot{sample: s, y: in.text("y")}
	if plot.x, plot.xAxis, err = s.abscissa(in.text("x")); err != nil {
		return nil, err
	}
	groups, err := s.groups(in.text("by"))
	if err != nil {
		return nil, err
	}
	values, errs := s.times, s.errs
	switch spin := s.pulsar.Model().F0(); plot.y {
	case "whitened":
		values = s.stored("whitened")
	case "turns":
		values, errs = scaledBy(values, spin), scaledBy(errs, spin)
	case "normalised":
		if err := s.checkErrors(); err != nil {
			return nil, err
		}
	}
	for colour, group := range groups {
		series := Series{Name: group.name, Style: Points, Colour: colour}
		epochs := slices.Collect(slices.Chunk(group.rows, 1))
		if in.number("average") > 0 {
			epochs = s.epochs(group.rows, in.number("average"))
		}
		for _, rows := range epochs {
			y, sigma := s.mean(values, rows), s.meanError(errs, rows)
			if plot.y == "normalised" {
				y, sigma = y/sigma, 1
			}
			// The middle one, since the mean of an angle or a phase may lie half a turn away.
			series.X, series.Y, series.Err = append(series.X, plot.x[rows[len(rows)/2]]), append(series.Y, y), append(series.Err, sigma)
		}
		plot.series = append(plot.series, series)
	}
	return plot, nil
}

func (s *sample) checkErrors() error {
	if row := slices.Index(s.errs, 0); row >= 0 {
		return s.toa(row).Pos.Errorf("the TOA has no uncertainty, so its residual cannot be normalised")
	}
	return nil
}

// reach returns the largest value that is plotted.
func (plot *residualPlot) reach() (size float64) {
	for _, series := range plot.series {
		size = max(size, largest(series.Y))
	}
	return size
}

// panel draws the plot, in the unit that suits a reach.
func (plot *residualPlot) panel(reach float64) Panel {
	scale, unit := timeUnitFor(reach)
	label := withUnit("Residual", unit)
	switch plot.y {
	case "whitened":
		label = withUnit("Whitened residual", unit)
	case "turns":
		scale, label = 1, "Residual (turns)"
	case "normalised":
		scale, label = 1, "Residual / uncertainty"
	}
	panel := Panel{X: plot.xAxis, Y: Axis{Label: label}, Series: []Series{zeroLine(slices.Min(plot.x), slices.Max(plot.x))}}
	var errs []float64
	var low, high float64
	for _, series := range plot.series {
		series.Y, series.Err = scaledBy(series.Y, scale), scaledBy(series.Err, scale)
		errs, low, high = append(errs, series.Err...), min(low, slices.Min(series.Y)), max(high, slices.Max(series.Y))
		if plot.y == "normalised" {
			series.Err = nil
		}
		if series.Name == "all" || len(plot.series) > maxLegend {
			series.Name = ""
		}
		panel.Series = append(panel.Series, series)
	}
	// Every point is in the frame, but a few long error bars do not set its height.
	margin := 0.05*(high-low) + medianOf(errs)
	panel.Y.Min, panel.Y.Max = low-margin, high+margin
	return panel
}

// maxLegend is how many series can be told apart by colour and shape.
const maxLegend = 32

func (plot *residualPlot) table() Table {
	scale, unit := 1e6, "µs"
	switch plot.y {
	case "turns":
		scale, unit = 1, "turns"
	case "normalised":
		scale, unit = 1, "σ"
	}
	table := Table{Name: "points", Title: "The points", Long: true, Columns: []Column{
		wordColumn("group", "Group"), unitColumn("x", plot.xAxis.Label, ""), unitColumn("residual", "Residual", unit), unitColumn("err", "Uncertainty", unit),
	}}
	for _, series := range plot.series {
		for i := range series.X {
			table.addRow(series.Name, cellFixed(series.X[i], 6), cellDigits(series.Y[i]*scale, 7), cellDigits(series.Err[i]*scale, 5))
		}
	}
	return table
}

// abscissa returns what abscissaOption names, for each row.
func (s *sample) abscissa(name string) (x []float64, axis Axis, err error) {
	labels := map[string]string{
		"mjd": "MJD", "year": "Year", "day_of_year": "Day of the year", "serial": "TOA number", "freq": "Frequency (MHz)",
		"err": "Uncertainty (µs)", "orbital_phase": "Orbital phase", "elevation": "Elevation (°)", "hour_angle": "Hour angle (h)",
		"parallactic_angle": "Parallactic angle (°)", "solar_elongation": "Angle from the Sun (°)", "length": "Length of observation (s)",
	}
	axis.Label = labels[name]
	flag, isFlag := flagNamed(name)
	_, hasOrbit := s.pulsar.Model().Parameter("BINARY")
	switch {
	case isFlag:
		x, err = s.flagNumbers(flag)
		axis.Label = "Flag -" + flag
	case axis.Label == "":
		err = optionErrorf("x", "it must be one of %s", residualAxisNames)
	case name == "orbital_phase" && !hasOrbit:
		err = optionErrorf("x", "the model has no orbit")
	case name == "length":
		x, err = s.flagNumbers("length", "tobs")
	case name == "mjd":
		x = s.dates
	case name == "serial":
		for _, index := range s.Index {
			x = append(x, float64(index+1))
		}
	case name == "year" || name == "day_of_year":
		for _, date := range s.dates {
			x = append(x, calendarPlace(date, name == "year"))
		}
	default:
		x, err = s.Column(name)
	}
	return x, axis, err
}

// calendarPlace returns a date as a year and its fraction, or as days since that year began, from 1.
func calendarPlace(mjd float64, asYear bool) float64 {
	moment := calendar.Date(math.Floor(mjd))
	days := float64(moment.YearDay()-1) + mjd - math.Floor(mjd)
	if !asYear {
		return days + 1
	}
	year := moment.Year()
	return float64(year) + days/(calendar.NewYear(year+1)-calendar.NewYear(year))
}

// flagNumbers returns, for each row, the value of the first of some flags that it has.
func (s *sample) flagNumbers(flags ...string) ([]float64, error) {
	numbers := make([]float64, len(s.Index))
	for row := range numbers {
		toa, value := s.toa(row), ""
		for _, flag := range flags {
			if value == "" {
				value, _ = toa.Flags.Get(flag)
			}
		}
		var err error
		if numbers[row], err = text.Number(value); err != nil {
			if absent := s.checkFlag("x", flags[0]); absent != nil && row == 0 {
				return nil, absent
			}
			return nil, toa.Pos.Errorf("the TOA has no number in a flag -%s to plot against", flags[0])
		}
	}
	return numbers, nil
}
