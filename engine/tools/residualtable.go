package tools

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/base/format"
)

// residualTable is a pulsar's residuals, with a row for each TOA in use and the columns that most tools want.
type residualTable struct {
	*engine.Residuals
	pulsar          *engine.Pulsar
	fit             *engine.Fit // nil if the model is as it was given
	dates, freqs    []float64
	residuals, errs []float64 // seconds; the residuals are about their mean
	weights         []float64 // all 1 if the fit is unweighted
}

// residualTable returns a pulsar's post-fit residuals or, with noFitOption set, those of its model as it is.
func (in *input) residualTable(ctx context.Context, p *engine.Pulsar, report *Report) (*residualTable, error) {
	if in.on("nofit") {
		r, _, err := in.residuals(ctx, p, report)
		if err != nil {
			return nil, err
		}
		return newResidualTable(p, r), nil
	}
	f, err := in.fit(ctx, p, report)
	if err != nil {
		return nil, err
	}
	res := newResidualTable(f.Pulsar, f.Post)
	res.fit = f
	return res, nil
}

func newResidualTable(p *engine.Pulsar, r *engine.Residuals) *residualTable {
	res := &residualTable{Residuals: r, pulsar: p}
	res.dates = res.storedColumn("sat")
	res.freqs = res.storedColumn("freq")
	res.residuals = res.storedColumn("residual")
	res.errs = scaledBy(res.storedColumn("err"), 1e-6)
	weighted := p.Setup().Weighted
	for _, err := range res.errs {
		weight := 1.0
		if weighted {
			weight = 1 / (err * err)
		}
		res.weights = append(res.weights, weight)
	}
	res.residuals = shiftedBy(res.residuals, -stat.Mean(res.residuals, res.weights))
	return res
}

// storedColumn returns a column that needs no evaluation of the model, and so cannot fail.
func (res *residualTable) storedColumn(name string) []float64 {
	values, _ := res.Column(name)
	return values
}

// prefit returns the pre-fit residuals.
func (res *residualTable) prefit() *residualTable {
	if res.fit == nil {
		return res
	}
	return newResidualTable(res.pulsar, res.fit.Pre)
}

func (res *residualTable) toa(row int) *tim.TOA { return &res.pulsar.TOAs().TOAs[res.Index[row]] }

func (res *residualTable) title(subject string) string {
	stage := "Post-fit "
	if res.fit == nil {
		stage = "Pre-fit "
	}
	return titleFor(stage+subject, res.pulsar.Model())
}

// parameters returns the model's, with the uncertainties of the fit if there was one.
func (res *residualTable) parameters() []engine.Parameter { return res.pulsar.Model().Parameters() }

func (res *residualTable) rows() []int { return allRows(len(res.Index)) }

// epochs splits rows into runs that each last at most so many days, in order of date.
func (res *residualTable) epochs(rows []int, days float64) (epochs [][]int) {
	for _, row := range sortedBy(rows, res.dates) {
		last := len(epochs) - 1
		if last >= 0 && res.dates[row]-res.dates[epochs[last][0]] <= days {
			epochs[last] = append(epochs[last], row)
		} else {
			epochs = append(epochs, []int{row})
		}
	}
	return epochs
}

// mean returns the weighted mean of some rows of a column.
func (res *residualTable) mean(values []float64, rows []int) float64 {
	return stat.Mean(atRows(values, rows), atRows(res.weights, rows))
}

// meanError returns the uncertainty of such a mean, given those of the rows.
func (res *residualTable) meanError(errs []float64, rows []int) float64 {
	var variance, total float64
	for _, row := range rows {
		share := res.weights[row] * errs[row]
		variance += share * share
		total += res.weights[row]
	}
	return math.Sqrt(variance) / total
}

// describeSpan says how many TOAs there are, and when.
func (res *residualTable) describeSpan() string {
	return fmt.Sprintf("%s from MJD %.1f to %.1f",
		format.Count(len(res.dates), "TOA"), slices.Min(res.dates), slices.Max(res.dates))
}
