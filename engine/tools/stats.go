package tools

import (
	"context"
	"slices"
	"strconv"

	"tactus/internal/base/format"
)

func statsTool() Tool {
	return Tool{
		Name:    "stats",
		Summary: "Summarise the fit, and the residuals by frequency, site or flag",
		About: "Each group's rms, plain and weighted, is about its own mean. A mean that is many times its " +
			"uncertainty suggests that the group needs a JUMP. A χ² per TOA far from 1 suggests an EFAC or an EQUAD. " +
			"With --by band, a group ends at a gap of 15% in frequency, and spans an octave at most. With --by freq, " +
			"there is a group for each frequency, to the nearest MHz.",
		Example: "tactus stats psr.par psr.tim --by flag:be",
		Needs:   OnePulsar,
		Options: []Option{groupOption(), noFitOption()},
		run:     runStats,
	}
}

func runStats(ctx context.Context, in *input) (*Report, error) {
	report := &Report{TableFirst: true}
	res, err := in.residualTable(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	groups, err := res.groups(in.text("by"))
	if err != nil {
		return nil, err
	}
	table := Table{Name: "groups", Columns: []Column{
		textColumn("group", "Group"),
		numberColumn("toas", "TOAs", ""),
		numberColumn("first", "First MJD", ""),
		numberColumn("last", "Last MJD", ""),
		numberColumn("median_err", "Median σ", "µs"),
		numberColumn("mean", "Mean", "µs"),
		numberColumn("mean_err", "±", "µs"),
		numberColumn("rms", "RMS", "µs"),
		numberColumn("weighted_rms", "W. rms", "µs"),
		numberColumn("chi2_per_toa", "χ²/TOA", ""),
	}}
	scale, unit := format.TimeUnit(res.RMS)
	panel := Panel{X: Axis{Label: withUnit("Scatter", unit), Log: true}, Y: Axis{Reversed: true}, Series: []Series{
		{Name: "rms", Style: Marker}, {Name: "median uncertainty", Style: Points, Colour: 1},
	}}
	whitened := res.storedColumn("whitened")
	for i, group := range groups {
		times := atRows(res.residuals, group.rows)
		errs := atRows(res.errs, group.rows)
		dates := atRows(res.dates, group.rows)
		var chi2 float64
		weights := make([]float64, len(errs))
		for k, row := range group.rows {
			weights[k] = 1 / (errs[k] * errs[k])
			chi2 += whitened[row] * whitened[row] * weights[k]
		}
		rms := rmsAboutMean(times, nil)
		table.addRow(
			group.name,
			strconv.Itoa(len(times)),
			format.Fixed(slices.Min(dates), 0),
			format.Fixed(slices.Max(dates), 0),
			format.Fixed(medianOf(errs)*1e6, 3),
			format.Fixed(res.mean(res.residuals, group.rows)*1e6, 3),
			format.Fixed(res.meanError(res.errs, group.rows)*1e6, 3),
			format.Fixed(rms*1e6, 3),
			format.Fixed(rmsAboutMean(times, weights)*1e6, 3),
			format.Fixed(chi2/float64(len(times)), 2),
		)
		panel.Y.Categories = append(panel.Y.Categories, group.name)
		for k, x := range []float64{rms, medianOf(errs)} {
			if series := &panel.Series[k]; x > 0 {
				series.addPoint(x*scale, float64(i))
			}
		}
	}
	report.Title = res.title("statistics")
	report.Tables = []Table{table, summaryTable(res)}
	report.Figures = []Figure{{Name: "groups", Title: res.title("scatter"), Panels: []Panel{panel}}}
	if res.pulsar.Setup().Correlated {
		report.Notes = []string{
			"The model has correlated noise. The means and rms include it; χ²/TOA is of what it leaves.",
		}
	}
	return report, nil
}

func summaryTable(res *residualTable) Table {
	table := Table{
		Name: "summary",
		Columns: []Column{
			textColumn("quantity", "Quantity"), numberColumn("value", "Value", ""), textColumn("unit", "Unit"),
		},
	}
	weighted := res.pulsar.Setup().Weighted
	rms := "rms"
	if weighted {
		rms = "weighted rms"
	}
	table.addRow("TOAs used", strconv.Itoa(len(res.Index)), "")
	table.addRow("TOAs left out", strconv.Itoa(len(res.pulsar.TOAs().TOAs)-len(res.Index)), "")
	table.addRow("Observing days", strconv.Itoa(len(res.epochs(res.rows(), 0.5))), "")
	table.addRow("Span", format.Fixed((slices.Max(res.dates)-slices.Min(res.dates))/365.25, 2), "yr")
	table.addRow("Pre-fit "+rms, format.Micro(res.prefit().RMS), "µs")
	if weighted {
		table.addRow("Pre-fit χ²", format.Fixed(res.prefit().Chi2, 2), "")
	}
	if res.fit == nil {
		return table
	}
	fitted, _ := res.fit.Covariance()
	table.addRow("Fitted parameters", strconv.Itoa(len(fitted)), "")
	table.addRow("Degrees of freedom", strconv.Itoa(res.fit.Dof), "")
	table.addRow("Post-fit "+rms, format.Micro(res.RMS), "µs")
	table.addRow("Post-fit "+rms+" in phase", format.Digits(res.RMS*res.pulsar.Model().F0(), 4), "turns")
	if weighted {
		table.addRow("Post-fit χ²", format.Fixed(res.Chi2, 2), "")
		table.addRow("Reduced χ²", format.Fixed(res.Chi2/float64(res.fit.Dof), 3), "")
	}
	return table
}
