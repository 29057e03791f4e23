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

func strideTable(fits []windowFit, chosen []engine.Parameter) Table {
	table := Table{Name: "windows", Columns: []Column{
		numberColumn("mjd", "MJD", ""),
		numberColumn("first", "First", ""),
		numberColumn("last", "Last", ""),
		numberColumn("toas", "TOAs", ""),
		numberColumn("rms", "RMS", "µs"),
	}}
	for _, p := range chosen {
		table.Columns = append(table.Columns, numberColumn(p.Name, p.Label(), p.Unit), numberColumn(p.Name+"_offset",
			"Offset", sigmaUnit(p)), numberColumn(p.Name+"_sigma", "±", ""))
	}
	for _, w := range fits {
		row := []string{
			format.Fixed(w.mjd, 3), format.Fixed(w.first, 1), format.Fixed(w.last, 1), strconv.Itoa(w.toas),
			format.Fixed(w.rms*1e6, 3),
		}
		for k, v := range w.values {
			if v.sigma > 0 {
				row = append(row, valueCell(chosen[k], v.value, v.sigma), format.ToSigma(fmt.Sprint(v.offset),
					v.sigma), format.SigmaCell(v.sigma))
			} else {
				row = append(row, "", "", "")
			}
		}
		table.addRow(row...)
	}
	return table
}

func stridePanel(fits []windowFit, k int, p engine.Parameter) (panel Panel, points Series) {
	points.Style = Points
	for _, w := range fits {
		if v := w.values[k]; v.sigma > 0 {
			points.addMeasurement(w.mjd, v.offset, v.sigma)
		}
	}
	panel = Panel{
		X:      Axis{Label: "MJD"},
		Y:      Axis{Label: withUnit("Δ"+p.Label(), offsetUnit(p))},
		Series: []Series{zeroLine(fits[0].first, fits[len(fits)-1].last), points},
	}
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
	return fmt.Sprintf("A constant offset in %s leaves χ² = %.1f for %s of freedom.",
		p.Label(), chi2, format.Count(len(weights)-1, "degree"))
}
