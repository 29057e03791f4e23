package main

import (
	"context"
	"fmt"
	"math"

	"tactus/cli"
	"tactus/engine/tools"
)

func main() {
	outliers := tools.Tool{
		Name:    "outliers",
		Summary: "List the TOAs that lie far from the fitted model",
		Needs:   tools.OnePulsar,
		Options: []tools.Option{
			{Name: "sigmas", Kind: tools.Number, Default: "3", Min: 0, Max: 1000, Help: "list TOAs beyond this"},
		},
	}
	cli.Main(tools.New(outliers, listOutliers))
}

func listOutliers(ctx context.Context, in *tools.Input) (*tools.Report, error) {
	report := &tools.Report{Title: "Outliers"}
	fit, err := in.Fit(ctx, in.Pulsars[0], report) // passes on the fit's warnings
	if err != nil {
		return nil, err
	}
	seconds, err := fit.Post.Column("residual")
	if err != nil {
		return nil, err
	}
	table := tools.Table{
		Name:    "outliers",
		Columns: []tools.Column{{Name: "toa"}, {Name: "residual", Unit: "µs", Numeric: true}},
	}
	points := tools.Series{Style: tools.Points}
	for row, index := range fit.Post.Index {
		toa := fit.Pulsar.TOAs().TOAs[index]
		microseconds := seconds[row] * 1e6
		sigmas := microseconds / toa.ScaledErr()
		points.X = append(points.X, toa.MJD.Float64())
		points.Y = append(points.Y, sigmas)
		if math.Abs(sigmas) > in.Number("sigmas") {
			table.Rows = append(table.Rows, []string{toa.Name, fmt.Sprintf("%.3f", microseconds)})
		}
	}
	panel := tools.Panel{X: tools.Axis{Label: "MJD"}, Y: tools.Axis{Label: "σ"}, Series: []tools.Series{points}}
	report.Tables = []tools.Table{table}
	report.Figures = []tools.Figure{{Name: "residuals", Panels: []tools.Panel{panel}}}
	return report, nil
}
