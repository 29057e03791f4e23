package tools

import (
	"context"
	"errors"
	"math"
	"slices"

	"tactus/engine"
	"tactus/internal/base/format"
)

func bootstrapTool() Tool {
	return Tool{
		Name:    "bootstrap",
		Summary: "Check the uncertainties by refitting resampled TOAs",
		About: "Refits the model many times, on TOAs drawn at random with replacement. The scatter of a parameter " +
			"over those fits is a second estimate of its uncertainty, which does not rely on the TOAs' own. It " +
			"should be close to the least-squares one. The same seed gives the same draws, on any number of cores.",
		Example: "tactus bootstrap psr.par psr.tim --parameters DECJ --plot decj.pdf",
		Needs:   OnePulsar,
		Slow:    true,
		Options: []Option{
			{Name: "resamples", Kind: Integer, Default: "1024", Min: 2, Max: 1e6, Help: "how many refits to make"},
			{Name: "seed", Kind: Integer, Default: "1", Min: 0, Max: 1 << 53, Help: "seed of the draws"},
			{Name: "parameters", Kind: Parameters,
				Help: "show only these; otherwise the table has all, and the histograms the first twelve"},
		},
		run: runBootstrap,
	}
}

func runBootstrap(ctx context.Context, in *input) (*Report, error) {
	const mostDrawn = 12
	report := &Report{Title: titleFor("Bootstrap", in.Model)}
	f, err := in.fit(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	names, _ := f.Covariance()
	if len(names) == 0 || !f.Converged {
		return nil, errors.New("a bootstrap needs a fit that has free parameters, and converges")
	}
	shown, err := in.chosenAmongFitted("parameters", f, names)
	if err != nil {
		return nil, err
	}
	b, err := f.Bootstrap(ctx, engine.BootstrapOptions{
		Resamples: in.integer("resamples"), Seed: uint64(in.number("seed")), Progress: in.Progress,
	})
	if err != nil {
		return nil, err
	}
	report.Warnings.Add(b.Warnings...)
	table := Table{Name: "comparison", Columns: []Column{
		textColumn("name", "Parameter"),
		numberColumn("value", "Least squares", ""),
		numberColumn("sigma", "±", ""),
		numberColumn("bootstrap_value", "Bootstrap", ""),
		numberColumn("bootstrap_sigma", "±", ""),
		numberColumn("ratio", "Ratio", ""),
		textColumn("unit", "Unit"),
	}}
	figure := Figure{Name: "histograms", Title: report.Title}
	var ratios []float64
	for _, scatter := range atRows(b.Parameters, shown) {
		p, _ := f.Pulsar.Model().Parameter(scatter.Name)
		row := []string{p.Label(), valueCell(p, p.Number, p.Sigma), format.SigmaCell(p.Sigma), "", "", "", sigmaUnit(p)}
		if scatter.Sigma > 0 && p.Sigma > 0 {
			ratios = append(ratios, scatter.Sigma/p.Sigma)
			row[3] = valueCell(p, p.Number.AddFloat(scatter.Bias), p.Sigma)
			row[4] = format.SigmaCell(scatter.Sigma)
			row[5] = format.Fixed(scatter.Sigma/p.Sigma, 2)
			if in.has("parameters") || len(figure.Panels) < mostDrawn {
				figure.Panels = append(figure.Panels, bootstrapHistogram(p, scatter))
			}
		}
		table.addRow(row...)
	}
	report.Tables = []Table{table}
	if ratios != nil {
		report.Figures = []Figure{figure}
		report.note(
			"The median ratio of bootstrap to least-squares uncertainty is %.2f. With %s, each ratio is good to "+
				"about %.1f%%.",
			medianOf(ratios), format.Count(in.integer("resamples"), "resample"), 100/math.Sqrt(2*in.number("resamples")))
	}
	return report, nil
}

func bootstrapHistogram(p engine.Parameter, scatter engine.BootstrapParameter) Panel {
	limit := math.Abs(scatter.Bias) + 4*max(scatter.Sigma, p.Sigma)
	bins := min(int(3*math.Cbrt(float64(len(scatter.Offsets)))), 100) | 1 // odd, so that one is centred on the fit
	bars, _ := histogramOf(scatter.Offsets, -limit, limit, bins)
	panel := Panel{
		Title:  p.Label(),
		X:      Axis{Label: withUnit("Offset from the fit", offsetUnit(p))},
		Y:      Axis{Label: "Resamples"},
		Series: []Series{bars},
	}
	height := []float64{0, 1.05 * slices.Max(bars.Y)}
	for _, side := range []float64{-1, 1} {
		drawn, formal := scatter.Bias+side*scatter.Sigma, side*p.Sigma
		lines := []Series{
			{Style: Dashed, Colour: 1, X: []float64{drawn, drawn}, Y: height},
			{Style: Dotted, Colour: black, X: []float64{formal, formal}, Y: height},
		}
		if side < 0 {
			lines[0].Name, lines[1].Name = "bootstrap ±1σ", "least squares ±1σ"
		}
		panel.Series = append(panel.Series, lines...)
	}
	return panel
}
