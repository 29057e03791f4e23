package tools

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/internal/base/format"
)

func plkTool() Tool {
	return Tool{
		Name:    "plk",
		Summary: "Plot the residuals against date, orbital phase, frequency and more",
		About: "A good model leaves residuals with no pattern. A pattern against orbital phase suggests an error in the orbit; " +
			"against the day of the year, in the position; and against frequency, in the dispersion measure.\n\n" +
			"The x axis is one of " + residualAxisNames + ".",
		Example: "tactus plk psr.par psr.tim --x orbital_phase --by flag:be --plot residuals.pdf",
		Needs:   OnePulsar,
		Options: append(residualPlotOptions(),
			Option{Name: "prefit", Kind: Switch, Help: "add a panel of the pre-fit residuals"},
			Option{Name: "components", Kind: Switch, Help: "add a figure of how each parameter's change in the fit altered the residuals"}),
		run: runPlk,
	}
}

func runPlk(ctx context.Context, in *input) (*Report, error) {
	for _, option := range []string{"prefit", "components"} {
		if in.on(option) && in.on("nofit") {
			return nil, optionErrorf(option, "it needs a fit, so leave out --nofit")
		}
	}
	report := &Report{}
	s, err := in.sample(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	plot, err := newResidualPlot(in, s)
	if err != nil {
		return nil, err
	}
	report.Title = s.title("residuals")
	report.Tables = []Table{plot.table()}
	report.Notes = []string{fmt.Sprintf("%s, with an rms residual of %s.", s.span(), format.Duration(s.RMS))}
	figure := Figure{Name: "residuals", Title: report.Title, Panels: []Panel{plot.panel(plot.reach())}, SharedX: true}
	if in.on("prefit") {
		before, err := newResidualPlot(in, s.before())
		if err != nil {
			return nil, err
		}
		figure.Title, figure.Panels = titleFor("Residuals", s.pulsar.Model()), slices.Insert(figure.Panels, 0, before.panel(before.reach()))
		figure.Panels[0].Title, figure.Panels[1].Title = "Pre-fit: rms "+format.Duration(s.fit.Pre.RMS), "Post-fit: rms "+format.Duration(s.RMS)
	}
	report.Figures = []Figure{figure}
	if in.on("components") {
		components, err := s.fit.Components(ctx)
		if err != nil {
			return nil, err
		}
		addComponents(report, plot, components)
	}
	return report, nil
}

// addComponents draws the pre-fit residuals with the sum of the components, and below it the largest of them.
func addComponents(report *Report, plot *residualPlot, components []engine.Component) {
	const mostDrawn = 5
	s := plot.sample
	before := plot.before()
	sum := make([]float64, len(s.times))
	sizes := map[string]float64{}
	for i, c := range components {
		components[i].Values = shiftedBy(c.Values, -stat.Mean(c.Values, s.weights))
		sizes[c.Name] = math.Sqrt(stat.PopVariance(c.Values, s.weights))
		floats.Add(sum, components[i].Values)
	}
	slices.SortStableFunc(components, func(a, b engine.Component) int { return cmp.Compare(sizes[b.Name], sizes[a.Name]) })
	scale, unit := timeUnitFor(largest(before.times))
	whole := Panel{X: plot.xAxis, Y: Axis{Label: withUnit("Residual", unit)}, Series: []Series{
		{Name: "pre-fit residuals", Style: Points, Colour: Grey, X: plot.x, Y: scaledBy(before.times, scale), Err: scaledBy(s.errs, scale)},
	}}
	whole.Series = append(whole.Series, lineThrough(plot.x, scaledBy(sum, scale), "sum of the components")...)
	parts := Panel{X: plot.xAxis, Y: Axis{Label: withUnit("Component", unit)}}
	table := Table{Name: "components", Title: "What each parameter's change took out", Columns: []Column{wordColumn("name", "Parameter"), unitColumn("rms", "RMS", "µs")}}
	for i, c := range components {
		p, _ := s.pulsar.Model().Parameter(c.Name)
		if table.addRow(p.Label(), cellMicro(sizes[c.Name])); i < mostDrawn {
			parts.Series = append(parts.Series, Series{Name: p.Label(), Style: Points, Colour: i, X: plot.x, Y: scaledBy(c.Values, scale)})
		}
	}
	report.Tables = append(report.Tables, table)
	report.Figures = append(report.Figures, Figure{Name: "components", Title: titleFor("Fit components", s.pulsar.Model()), Panels: []Panel{whole, parts}, SharedX: true})
}
