package tools

import (
	"context"
	"fmt"
	"slices"

	"tactus/internal/base/format"
)

func gapsTool() Tool {
	return Tool{
		Name:    "gaps",
		Summary: "List the long gaps between TOAs",
		About:   "A count of pulses is likeliest to slip across a long gap.",
		Example: "tactus gaps psr.par psr.tim --over 60 --plot gaps.png",
		Needs:   OnePulsar,
		Options: []Option{
			{Name: "over", Kind: Number, Default: "30", Unit: "days", Min: 0, Max: 1e5, Help: "list gaps longer than this"},
		},
		run: runGaps,
	}
}

func runGaps(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Gaps in the TOAs", in.Model)}
	res, err := in.residualTable(ctx, in.pulsar(), report) // fits, and passes on the warnings
	if err != nil {
		return nil, err
	}
	table := Table{Name: "gaps", Columns: []Column{
		numberColumn("start", "Start", "MJD"),
		numberColumn("length", "Length", "days"),
	}}
	points := Series{Style: Points}
	dates := slices.Sorted(slices.Values(res.dates))
	for i, start := range dates[:len(dates)-1] {
		if length := dates[i+1] - start; length > in.number("over") {
			table.addRow(format.Fixed(start, 1), format.Fixed(length, 1))
			points.X, points.Y = append(points.X, start), append(points.Y, length)
		}
	}
	panel := Panel{X: Axis{Label: "MJD"}, Y: Axis{Label: "Gap (days)"}, Series: []Series{points}}
	report.Tables = []Table{table}
	report.Figures = []Figure{{Name: "gaps", Title: report.Title, Panels: []Panel{panel}}}
	report.Notes = []string{fmt.Sprintf("%d gaps are over %g days.", len(table.Rows), in.number("over"))}
	return report, nil
}
