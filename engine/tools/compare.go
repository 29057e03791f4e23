package tools

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/base/format"
)

func compareTool() Tool {
	asWritten := prefitOption()
	asWritten.Start = "true" // a form starts from pre-fit against post-fit, which a fit would make the same
	return Tool{
		Name:    "compare",
		Summary: "Compare two models on one set of TOAs",
		About: "Each model is fitted, so what remains is the effect of a different clock, ephemeris or orbit model. " +
			"With --nofit they are compared as written. Differences are B less A. The two share their TOAs and so their noise: " +
			"a difference is therefore given in the larger of the two uncertainties, not in their sum.",
		Example: "tactus compare de405.par de440.par psr.tim --plot difference.png",
		Needs:   TwoModels,
		Options: []Option{abscissaOption(), asWritten},
		run:     runCompare,
	}
}

// comparison is two samples, and the rows of each that belong together.
type comparison struct {
	a, b         *sample
	rowsA, rowsB []int
	names        [2]string
}

func newComparison(ctx context.Context, in *input, report *Report) (c *comparison, err error) {
	c = &comparison{names: [2]string{"A", "B"}}
	for i, name := range in.Names[:min(len(in.Names), 2)] {
		c.names[i] += ": " + name
	}
	if c.a, err = in.sample(ctx, in.Pulsars[0], report); err != nil {
		return nil, err
	}
	c.b, err = in.sample(ctx, in.Pulsars[1], report)
	return c, err
}

func runCompare(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Two models", in.Model)}
	c, err := newComparison(ctx, in, report)
	if err != nil {
		return nil, err
	}
	for row, index := range c.a.Index {
		if other, used := slices.BinarySearch(c.b.Index, index); used && c.a.toa(row).MJD == c.b.toa(other).MJD {
			c.rowsA, c.rowsB = append(c.rowsA, row), append(c.rowsB, other)
		}
	}
	if c.rowsA == nil {
		return nil, errors.New("the two models have no TOA in use in common")
	}
	c.addParameters(report)
	report.Tables = append(report.Tables, c.summary())
	c.warnOfBases(report)
	return report, c.addResiduals(in, report)
}

// warnOfBases says when values differ for a reason that is no disagreement.
func (c *comparison) warnOfBases(report *Report) {
	if a, b := c.a.pulsar.Setup().TimeScale, c.b.pulsar.Setup().TimeScale; a != b {
		report.Warnings.Add(warn(diag.NotComparable,
			"A is in %s and B in %s, so their parameters differ by that alone; transform one first", a, b))
	}
	for _, epoch := range []string{"PEPOCH", "POSEPOCH", "DMEPOCH"} {
		if a, b := numberOf(c.a.pulsar.Model(), epoch), numberOf(c.b.pulsar.Model(), epoch); a != 0 && b != 0 && math.Abs(a-b) > 1e-2 {
			report.Warnings.Add(warn(diag.NotComparable,
				"the models have different values of %s, so what refers to it differs by that alone; transform one first", epoch))
		}
	}
}

// pairedParameters matches two lists by label. One that a model lacks has no name.
func pairedParameters(a, b []engine.Parameter) (pairs [][2]engine.Parameter) {
	for _, p := range a {
		pairs = append(pairs, [2]engine.Parameter{p})
	}
	for _, p := range b {
		if i := slices.IndexFunc(pairs, func(pair [2]engine.Parameter) bool { return pair[1].Name == "" && pair[0].Label() == p.Label() }); i >= 0 {
			pairs[i][1] = p
		} else {
			pairs = append(pairs, [2]engine.Parameter{1: p})
		}
	}
	return slices.DeleteFunc(pairs, func(pair [2]engine.Parameter) bool { return pair[0].Group == "Notes" || pair[1].Group == "Notes" })
}

// parameterDifference returns b less a, if both are numbers.
func parameterDifference(a, b engine.Parameter) (difference float64, ok bool) {
	if !isNumeric(a) || !isNumeric(b) {
		return 0, false
	}
	difference = b.Number.Sub(a.Number).Float64()
	if a.Name == "RAJ" {
		difference = math.Remainder(difference, 86400)
	} else if a.Unit == "deg" {
		difference = math.Remainder(difference, 360)
	}
	return difference, true
}

// addParameters lists those that have an uncertainty or differ.
func (c *comparison) addParameters(report *Report) {
	table := Table{Name: "parameters", Columns: []Column{
		wordColumn("name", "Parameter"), unitColumn("a", "A", ""), unitColumn("a_sigma", "±", ""), unitColumn("b", "B", ""), unitColumn("b_sigma", "±", ""),
		unitColumn("difference", "B − A", ""), unitColumn("sigmas", "In σ", ""), wordColumn("unit", "Unit"),
	}}
	var labels []string
	var shifts []float64
	for _, pair := range pairedParameters(c.a.parameters(), c.b.parameters()) {
		a, b, named := pair[0], pair[1], pair[0]
		if a.Name == "" {
			named = b
		}
		sigma := max(a.Sigma, b.Sigma)
		difference, numeric := parameterDifference(a, b)
		if sigma == 0 && (a.Value == b.Value || numeric && difference == 0) {
			continue
		}
		row := []string{named.Label(), format.ToSigma(a.Value, a.Sigma), cellSigma(a.Sigma), format.ToSigma(b.Value, b.Sigma), cellSigma(b.Sigma), "", "", sigmaUnit(named)}
		if numeric {
			row[5], row[6] = cellDigits(difference, 3), cellFixed(difference/sigma, 2)
		}
		if table.addRow(row...); numeric && sigma > 0 {
			labels, shifts = append(labels, named.Label()), append(shifts, difference/sigma)
		}
	}
	report.Tables = append(report.Tables, table)
	if shifts == nil {
		return
	}
	worst := slices.IndexFunc(shifts, func(shift float64) bool { return math.Abs(shift) == largest(shifts) })
	report.Notes = append(report.Notes, fmt.Sprintf("The parameter that differs most is %s, by %.2fσ.", labels[worst], math.Abs(shifts[worst])))
	report.Figures = append(report.Figures, Figure{Name: "parameters", Title: titleFor("Parameter differences", c.a.pulsar.Model()), Panels: []Panel{shiftPanel(labels, shifts)}})
}

// shiftPanel draws the largest shifts, in the order given.
func shiftPanel(labels []string, shifts []float64) Panel {
	const mostDrawn = 24
	sizes, order := make([]float64, len(shifts)), make([]int, len(shifts))
	for i, shift := range shifts {
		sizes[i] = -math.Abs(shift)
	}
	floats.ArgsortStable(sizes, order)
	order = slices.Sorted(slices.Values(order[:min(len(order), mostDrawn)]))
	limit := 1.1 * max(largest(shifts), 1)
	panel := Panel{X: Axis{Label: "B − A (σ)", Min: -limit, Max: limit}, Y: Axis{Categories: atRows(labels, order), Reversed: true}}
	if len(order) < len(shifts) {
		panel.Title = fmt.Sprintf("The %d largest of %d", len(order), len(shifts))
	}
	points := Series{Style: Marker, X: atRows(shifts, order)}
	for y, x := range points.X {
		points.Y = append(points.Y, float64(y))
		panel.Series = append(panel.Series, Series{Style: Line, Colour: Grey, X: []float64{0, x}, Y: []float64{float64(y), float64(y)}})
	}
	panel.Series = append(panel.Series, Series{Style: Dashed, Colour: Grey, X: []float64{0, 0}, Y: []float64{-0.5, float64(len(order)) - 0.5}}, points)
	return panel
}

func (c *comparison) summary() Table {
	table := Table{Name: "summary", Columns: []Column{
		wordColumn("name", "Case"), unitColumn("toas", "TOAs", ""), unitColumn("median_err", "Median σ", "µs"), unitColumn("rms", "RMS", "µs"),
		unitColumn("chi2", "χ²", ""), unitColumn("dof", "Degrees of freedom", ""),
	}}
	for i, s := range []*sample{c.a, c.b} {
		chi2, dof := "", ""
		if s.pulsar.Setup().Weighted {
			chi2 = cellFixed(s.Chi2, 2)
		}
		if s.fit != nil {
			dof = strconv.Itoa(s.fit.Dof)
		}
		table.addRow(c.names[i], strconv.Itoa(len(s.Index)), cellMicro(medianOf(s.errs)), cellMicro(s.RMS), chi2, dof)
	}
	return table
}

// addResiduals draws both sets of residuals, and their difference about its mean.
func (c *comparison) addResiduals(in *input, report *Report) error {
	xA, axis, err := c.a.abscissa(in.text("x"))
	if err != nil {
		return err
	}
	xB, _, err := c.b.abscissa(in.text("x"))
	if err != nil {
		return err
	}
	difference := floats.SubTo(make([]float64, len(c.rowsA)), atRows(c.b.times, c.rowsB), atRows(c.a.times, c.rowsA))
	mean := floats.Sum(difference) / float64(max(len(difference), 1))
	for i := range difference {
		difference[i] = math.Round((difference[i]-mean)*1e14) / 1e14 // anything finer is rounding
	}
	table := Table{Name: "residuals", Title: "Residuals", Long: true, Columns: []Column{
		unitColumn("mjd", "MJD", ""), unitColumn("freq", "Frequency", "MHz"), unitColumn("a", "A", "µs"), unitColumn("b", "B", "µs"), unitColumn("difference", "B − A", "µs"),
	}}
	for k, row := range c.rowsA {
		table.addRow(cellFixed(c.a.dates[row], 6), cellFixed(c.a.freqs[row], 3), cellMicro(c.a.times[row]), cellMicro(c.b.times[c.rowsB[k]]), cellMicro(difference[k]))
	}
	figure := Figure{Name: "residuals", Title: c.a.title("residuals"), SharedX: true}
	if c.a.fit == nil {
		figure.Title = titleFor("Residuals", c.a.pulsar.Model()) + ", with no further fit"
	}
	figure.Panels = c.panels(axis, xA, xB)
	if len(difference) > 0 {
		scale, unit := timeUnitFor(largest(difference))
		figure.Panels = append(figure.Panels, Panel{Title: "Difference, about its mean", X: axis, Y: Axis{Label: withUnit("B − A", unit)},
			Series: []Series{{Style: Points, Colour: 2, X: atRows(xA, c.rowsA), Y: scaledBy(difference, scale)}}})
		report.Notes = append(report.Notes, fmt.Sprintf("Over %s in common, the residuals differ by %s rms, and by %s at most.",
			format.Count(len(difference), "TOA"), format.Duration(scatterOf(difference, nil)), format.Duration(largest(difference))))
	}
	report.Tables, report.Figures = append(report.Tables, table), slices.Insert(report.Figures, 0, figure)
	return nil
}

// panels draws A and B: on one scale, unless that would flatten one of them.
func (c *comparison) panels(axis Axis, x ...[]float64) (panels []Panel) {
	a, b := largest(c.a.times), largest(c.b.times)
	alike := max(a, b) < 10*min(a, b)
	for i, s := range []*sample{c.a, c.b} {
		plot := residualPlot{sample: s, xAxis: axis, x: x[i]}
		plot.series = []Series{{Style: Points, Colour: i, X: plot.x, Y: s.times, Err: s.errs}}
		reach := plot.reach()
		if alike {
			reach = max(a, b)
		}
		panels = append(panels, plot.panel(reach))
		panels[i].Title = c.names[i]
	}
	if first, second := &panels[0].Y, &panels[1].Y; alike {
		first.Min, first.Max = min(first.Min, second.Min), max(first.Max, second.Max)
		*second = *first
	}
	return panels
}
