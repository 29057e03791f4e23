package tools

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"tactus/internal/base/format"
)

// What compare and compareres share: two sets of residuals, side by side.

// comparison is two sets of residuals, and the rows of each that belong together.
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
		size := plot.reach()
		if alike {
			size = max(a, b)
		}
		panels = append(panels, plot.panel(size))
		panels[i].Title = c.names[i]
	}
	if alike {
		first, second := &panels[0].Y, &panels[1].Y
		first.Min, first.Max = min(first.Min, second.Min), max(first.Max, second.Max)
		*second = *first
	}
	return panels
}
