package tools

import (
	"context"
	"slices"
	"strconv"
)

func statsTool() Tool {
	return Tool{
		Name:    "stats",
		Summary: "Summarise the fit, and the residuals by frequency, site or flag",
		About: "Each group's rms, plain and weighted, is about its own mean. A mean that is many times its uncertainty suggests that the group needs a JUMP. " +
			"A χ² per TOA far from 1 suggests an EFAC or an EQUAD. " +
			"With --by band, a group ends at a gap of 15% in frequency, and spans an octave at most. With --by freq, there is a group for each frequency, to the nearest MHz.",
		Example: "tactus stats psr.par psr.tim --by flag:be",
		Needs:   OnePulsar,
		Options: []Option{groupOption(), prefitOption()},
		run:     runStats,
	}
}

func runStats(ctx context.Context, in *input) (*Report, error) {
	report := &Report{TableFirst: true}
	s, err := in.sample(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	groups, err := s.groups(in.text("by"))
	if err != nil {
		return nil, err
	}
	table := Table{Name: "groups", Columns: []Column{
		wordColumn("group", "Group"), unitColumn("toas", "TOAs", ""), unitColumn("first", "First MJD", ""), unitColumn("last", "Last MJD", ""),
		unitColumn("median_err", "Median σ", "µs"), unitColumn("mean", "Mean", "µs"), unitColumn("mean_err", "±", "µs"),
		unitColumn("rms", "RMS", "µs"), unitColumn("weighted_rms", "W. rms", "µs"), unitColumn("chi2_per_toa", "χ²/TOA", ""),
	}}
	scale, unit := timeUnitFor(s.RMS)
	panel := Panel{X: Axis{Label: withUnit("Scatter", unit), Log: true}, Y: Axis{Reversed: true}, Series: []Series{
		{Name: "rms", Style: Marker}, {Name: "median uncertainty", Style: Points, Colour: 1},
	}}
	whitened := s.stored("whitened")
	for i, group := range groups {
		times, errs, dates := atRows(s.times, group.rows), atRows(s.errs, group.rows), atRows(s.dates, group.rows)
		var chi2 float64
		weights := make([]float64, len(errs))
		for k, row := range group.rows {
			weights[k] = 1 / (errs[k] * errs[k])
			chi2 += whitened[row] * whitened[row] * weights[k]
		}
		rms := scatterOf(times, nil)
		table.addRow(group.name, strconv.Itoa(len(times)), cellFixed(slices.Min(dates), 0), cellFixed(slices.Max(dates), 0),
			cellFixed(medianOf(errs)*1e6, 3), cellFixed(s.mean(s.times, group.rows)*1e6, 3), cellFixed(s.meanError(s.errs, group.rows)*1e6, 3),
			cellFixed(rms*1e6, 3), cellFixed(scatterOf(times, weights)*1e6, 3), cellFixed(chi2/float64(len(times)), 2))
		panel.Y.Categories = append(panel.Y.Categories, group.name)
		for k, x := range []float64{rms, medianOf(errs)} {
			if series := &panel.Series[k]; x > 0 {
				series.X, series.Y = append(series.X, x*scale), append(series.Y, float64(i))
			}
		}
	}
	report.Title, report.Tables = s.title("statistics"), []Table{table, summaryTable(s)}
	report.Figures = []Figure{{Name: "groups", Title: s.title("scatter"), Panels: []Panel{panel}}}
	if s.pulsar.Setup().Correlated {
		report.Notes = []string{"The model has correlated noise. The means and rms include it; χ²/TOA is of what it leaves."}
	}
	return report, nil
}

func summaryTable(s *sample) Table {
	table := Table{Name: "summary", Columns: []Column{wordColumn("quantity", "Quantity"), unitColumn("value", "Value", ""), wordColumn("unit", "Unit")}}
	weighted := s.pulsar.Setup().Weighted
	rms := "rms"
	if weighted {
		rms = "weighted rms"
	}
	table.addRow("TOAs used", strconv.Itoa(len(s.Index)), "")
	table.addRow("TOAs left out", strconv.Itoa(len(s.pulsar.TOAs().TOAs)-len(s.Index)), "")
	table.addRow("Observing days", strconv.Itoa(len(s.epochs(s.rows(), 0.5))), "")
	table.addRow("Span", cellFixed((slices.Max(s.dates)-slices.Min(s.dates))/365.25, 2), "yr")
	table.addRow("Pre-fit "+rms, cellMicro(s.before().RMS), "µs")
	if weighted {
		table.addRow("Pre-fit χ²", cellFixed(s.before().Chi2, 2), "")
	}
	if s.fit == nil {
		return table
	}
	fitted, _ := s.fit.Covariance()
	table.addRow("Fitted parameters", strconv.Itoa(len(fitted)), "")
	table.addRow("Degrees of freedom", strconv.Itoa(s.fit.Dof), "")
	table.addRow("Post-fit "+rms, cellMicro(s.RMS), "µs")
	table.addRow("Post-fit "+rms+" in phase", cellDigits(s.RMS*s.pulsar.Model().F0(), 4), "turns")
	if weighted {
		table.addRow("Post-fit χ²", cellFixed(s.Chi2, 2), "")
		table.addRow("Reduced χ²", cellFixed(s.Chi2/float64(s.fit.Dof), 3), "")
	}
	return table
}
