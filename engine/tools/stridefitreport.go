package tools

import (
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/internal/base/format"
)

// The table and figure of the tool stridefit.

func strideTable(strides []stride, chosen []engine.Parameter) Table {
	table := Table{Name: "windows", Columns: []Column{
		unitColumn("mjd", "MJD", ""), unitColumn("first", "First", ""), unitColumn("last", "Last", ""), unitColumn("toas", "TOAs", ""), unitColumn("rms", "RMS", "µs"),
	}}
	for _, p := range chosen {
		table.Columns = append(table.Columns, unitColumn(p.Name, p.Label(), p.Unit), unitColumn(p.Name+"_offset", "Offset", sigmaUnit(p)), unitColumn(p.Name+"_sigma", "±", ""))
	}
	for _, w := range strides {
		row := []string{cellFixed(w.mjd, 3), cellFixed(w.first, 1), cellFixed(w.last, 1), strconv.Itoa(w.toas), cellFixed(w.rms*1e6, 3)}
		for k, v := range w.values {
			if v.sigma > 0 {
				row = append(row, cellValue(chosen[k], v.value, v.sigma), format.ToSigma(fmt.Sprint(v.offset), v.sigma), cellSigma(v.sigma))
			} else {
				row = append(row, "", "", "")
			}
		}
		table.addRow(row...)
	}
	return table
}

func stridePanel(strides []stride, k int, p engine.Parameter) (panel Panel, points Series) {
	points.Style = Points
	for _, w := range strides {
		if v := w.values[k]; v.sigma > 0 {
			points.X, points.Y, points.Err = append(points.X, w.mjd), append(points.Y, v.offset), append(points.Err, v.sigma)
		}
	}
	panel = Panel{X: Axis{Label: "MJD"}, Y: Axis{Label: withUnit("Δ"+p.Label(), offsetUnit(p))}, Series: []Series{zeroLine(strides[0].first, strides[len(strides)-1].last), points}}
	if points.X == nil {
		return panel, points
	}
	// A window that barely constrains the parameter does not set the scale.
	var low, high float64
	loose := 0
	usable := 30 * medianOf(points.Err)
	for i, y := range points.Y {
		if points.Err[i] <= usable {
			low, high = min(low, y-points.Err[i]), max(high, y+points.Err[i])
		} else {
			loose++
		}
	}
	if loose > 0 {
		panel.Y.Min, panel.Y.Max = low-0.05*(high-low), high+0.05*(high-low)
		panel.Title = "The scale leaves out " + format.Count(loose, "poorly measured window")
	}
	return panel, points
}

func constancyNote(p engine.Parameter, points Series) string {
	weights := make([]float64, len(points.Err))
	for i, sigma := range points.Err {
		weights[i] = 1 / (sigma * sigma)
	}
	chi2 := stat.PopVariance(points.Y, weights) * floats.Sum(weights)
	return fmt.Sprintf("A constant offset in %s leaves χ² = %.1f for %s of freedom.", p.Label(), chi2, format.Count(len(weights)-1, "degree"))
}
