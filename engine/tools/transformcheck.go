package tools

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/format"
)

// How the tool transform checks the new model against the old.

// comparisonTOAs returns the TOAs at which to compare the models.
func comparisonTOAs(in *input) *tim.File {
	if len(in.Pulsars) > 0 {
		return in.pulsar().TOAs()
	}
	first, last, known := dataSpan(in)
	if !known {
		epoch := numberOf(in.Model, "PEPOCH")
		first, last = epoch-2000, epoch+2000
	}
	dates := make([]float64, 500)
	for k := range dates { // uneven, so as not to keep step with an orbit
		dates[k] = first + (last-first)*(float64(k)+math.Mod(float64(k*k)*math.Phi, 1))/float64(len(dates))
	}
	site := "coe"
	if !hasParameter(in.Model, "RAJ") && !hasParameter(in.Model, "ELONG") {
		site = "@"
	}
	toas := syntheticTOAs(dates, site, 1400)
	for k := 0; k < len(dates); k += 2 { // so that a chromatic term is more than a constant
		toas.TOAs[k].Freq = 700
	}
	return toas
}

func (t *transformation) changes() Table {
	table := Table{Name: "changes", Title: "What changed", Columns: []Column{
		textColumn("parameter", "Parameter"),
		textColumn("old", "Old"),
		textColumn("new", "New"),
		numberColumn("sigma", "Uncertainty", ""),
	}}
	old := map[string]string{}
	for _, p := range t.old.Parameters() {
		old[p.Name] = p.Value
	}
	for _, p := range t.new.Parameters() {
		if row := []string{p.Label(), old[p.Name], p.Value, ""}; row[1] != row[2] {
			if p.Sigma > 0 {
				row[3] = format.Sigma(p.Sigma)
			}
			table.addRow(row...)
		}
		delete(old, p.Name)
	}
	for _, p := range t.old.Parameters() {
		if _, gone := old[p.Name]; gone {
			table.addRow(p.Label(), p.Value, "", "")
		}
	}
	return table
}

// compare reports how far the two models' pulses are from each other, apart from a constant.
func (t *transformation) compare(ctx context.Context, in *input, report *Report) error {
	in.Progress("Comparing the models", 0, 0)
	r, err := residualsAt(ctx, in.Data, t.old, t.oldTOAs)
	if err != nil {
		return err
	}
	before, err := r.Phases()
	if err != nil {
		return err
	}
	after, err := phasesAt(ctx, in.Data, t.new, t.newTOAs)
	if err != nil {
		return err
	}
	gaps, dates := make([]float64, len(before)), make([]float64, len(before))
	for i, toa := range r.Index {
		gaps[i] = after[i].Sub(before[i]).Sub(after[0].Sub(before[0])).Float64() / t.old.F0()
		dates[i] = t.oldTOAs.TOAs[toa].MJD.Float64()
	}
	mean := stat.Mean(gaps, nil)
	for i := range gaps {
		gaps[i] -= mean
	}
	worst, rms := maxAbs(gaps), stat.PopStdDev(gaps, nil)
	where := format.Count(len(gaps), "TOA")
	if len(in.Pulsars) == 0 {
		where = fmt.Sprintf("%d dates from MJD %.0f to %.0f", len(dates), dates[0], dates[len(dates)-1])
	}
	report.note("The new model's pulses are within %.3f ns of the old one's (%.3f ns rms), at %s.",
		worst*1e9, rms*1e9, where)
	if worst > 1e-9 {
		report.Warnings.Add(diag.Pos{}.Warn(diag.ConversionInexact,
			"the new model cannot say all that the old one does, and differs from it by up to %s",
			format.Duration(worst)))
	}
	report.Tables = append(report.Tables, Table{Name: "agreement", Title: "New model less old",
		Columns: []Column{numberColumn("largest", "Largest", "ns"), numberColumn("rms", "Rms", "ns")},
		Rows:    [][]string{{fmt.Sprintf("%.4f", worst*1e9), fmt.Sprintf("%.4f", rms*1e9)}},
	})
	scale, unit := format.TimeUnit(worst)
	for i := range gaps {
		gaps[i] *= scale
	}
	report.Figures = []Figure{{Name: "difference", Title: report.Title, Panels: []Panel{{
		X:      Axis{Label: "Date (MJD)"},
		Y:      Axis{Label: "New model less old (" + unit + ")"},
		Series: []Series{{Style: Points, X: dates, Y: gaps}},
	}}}}
	return nil
}
