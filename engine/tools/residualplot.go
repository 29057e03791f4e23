package tools

import (
	"slices"

	"tactus/internal/base/format"
)

func residualPlotOptions() []Option {
	return []Option{
		xAxisOption(),
		{
			Name:    "y",
			Kind:    Choice,
			Choices: []string{"residual", "whitened", "turns", "normalised"},
			Default: "residual",
			Help:    "what to plot",
		},
		groupOption(),
		{Name: "average", Kind: Number, Unit: "days", Min: 0, Max: 1e5,
			Help: "average each group's TOAs over epochs of this length"},
		noFitOption(),
	}
}

// residualPlot is residuals on chosen axes.
type residualPlot struct {
	*residualTable
	xAxis  Axis
	x      []float64 // for each row
	y      string    // one of the option's choices
	place  int       // of the pulsar, among the request's
	groups []toaGroup
	series []Series // one for each group; times are in seconds
}

func newResidualPlot(in *input, res *residualTable) (plot *residualPlot, err error) {
	plot = &residualPlot{residualTable: res, y: in.text("y")}
	if plot.x, plot.xAxis, err = res.xValues(in.text("x")); err != nil {
		return nil, err
	}
	groups, err := res.groups(in.text("by"))
	if err != nil {
		return nil, err
	}
	values, errs := res.residuals, res.errs
	switch spin := res.pulsar.Model().F0(); plot.y {
	case "whitened":
		values = res.storedColumn("whitened")
	case "turns":
		values, errs = scaledBy(values, spin), scaledBy(errs, spin)
	case "normalised":
		if err := res.requireUncertainties(); err != nil {
			return nil, err
		}
	}
	plot.groups = groups
	for _, group := range groups {
		series := Series{Name: group.name, Style: Points, Colour: group.look.Colour}
		epochs := slices.Collect(slices.Chunk(group.rows, 1))
		if in.number("average") > 0 {
			epochs = res.epochs(group.rows, in.number("average"))
		}
		for _, rows := range epochs {
			y, sigma := res.mean(values, rows), res.meanError(errs, rows)
			if plot.y == "normalised" {
				y, sigma = y/sigma, 1
			}
			// x is that of the middle TOA, since the mean of an angle or a phase may lie half a turn away.
			series.addMeasurement(plot.x[rows[len(rows)/2]], y, sigma)
		}
		if len(epochs) == len(group.rows) { // no point is an average
			series.TOAs = atRows(res.Index, slices.Concat(epochs...))
		} else {
			for _, rows := range epochs {
				series.Averaged = append(series.Averaged, atRows(res.Index, rows))
			}
		}
		plot.series = append(plot.series, series)
	}
	return plot, nil
}

func (res *residualTable) requireUncertainties() error {
	if row := slices.Index(res.errs, 0); row >= 0 {
		return res.toa(row).Pos.Errorf("the TOA has no uncertainty, so its residual cannot be normalised")
	}
	return nil
}

// maxAbs returns the largest value that is plotted.
func (plot *residualPlot) maxAbs() (size float64) {
	for _, series := range plot.series {
		size = max(size, maxAbs(series.Y))
	}
	return size
}

// panel draws the plot, in the unit of time that suits a size.
func (plot *residualPlot) panel(size float64) Panel {
	scale, unit := format.TimeUnit(size)
	label := withUnit("Residual", unit)
	switch plot.y {
	case "whitened":
		label = withUnit("Whitened residual", unit)
	case "turns":
		scale, label = 1, "Residual (turns)"
	case "normalised":
		scale, label = 1, "Residual / uncertainty"
	}
	panel := Panel{
		X: plot.xAxis, Y: Axis{Label: label}, Series: []Series{zeroLine(slices.Min(plot.x), slices.Max(plot.x))},
	}
	var errs []float64
	var low, high float64
	for _, series := range plot.series {
		series.Y = scaledBy(series.Y, scale)
		series.Err = scaledBy(series.Err, scale)
		series.Pulsar = plot.place
		errs = append(errs, series.Err...)
		low = min(low, slices.Min(series.Y))
		high = max(high, slices.Max(series.Y))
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
		textColumn("group", "Group"),
		numberColumn("x", plot.xAxis.Label, ""),
		numberColumn("residual", "Residual", unit),
		numberColumn("err", "Uncertainty", unit),
	}}
	for _, series := range plot.series {
		for i := range series.X {
			table.addRow(
				series.Name,
				format.Fixed(series.X[i], 6),
				format.Digits(series.Y[i]*scale, 7),
				format.Digits(series.Err[i]*scale, 5),
			)
		}
	}
	return table
}
