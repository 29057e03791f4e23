package tools

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine"
	"tactus/engine/internal/param"
	"tactus/internal/base/format"
)

// The table and figure of the differences between two models' parameters.

// pairedParameters matches two lists by label. One that a model lacks has no name.
func pairedParameters(a, b []engine.Parameter) (pairs [][2]engine.Parameter) {
	for _, p := range a {
		pairs = append(pairs, [2]engine.Parameter{p})
	}
	for _, p := range b {
		isPartner := func(pair [2]engine.Parameter) bool { return pair[1].Name == "" && pair[0].Label() == p.Label() }
		if i := slices.IndexFunc(pairs, isPartner); i >= 0 {
			pairs[i][1] = p
		} else {
			pairs = append(pairs, [2]engine.Parameter{1: p})
		}
	}
	return slices.DeleteFunc(pairs, func(pair [2]engine.Parameter) bool {
		return pair[0].Group == param.GroupNotes || pair[1].Group == param.GroupNotes
	})
}

// parameterDifference returns b less a, if both are numbers.
func parameterDifference(a, b engine.Parameter) (difference float64, ok bool) {
	if !isNumeric(a) || !isNumeric(b) {
		return 0, false
	}
	difference = b.Number.Sub(a.Number).Float64()
	if a.Name == "RAJ" {
		difference = math.Remainder(difference, 86400)
	} else if a.Unit == "deg" {
		difference = math.Remainder(difference, 360)
	}
	return difference, true
}

// addParameters lists those that have an uncertainty or differ.
func (c *comparison) addParameters(report *Report) {
	table := Table{Name: "parameters", Columns: []Column{
		textColumn("name", "Parameter"),
		numberColumn("a", "A", ""),
		numberColumn("a_sigma", "±", ""),
		numberColumn("b", "B", ""),
		numberColumn("b_sigma", "±", ""),
		numberColumn("difference", "B − A", ""),
		numberColumn("sigmas", "In σ", ""),
		textColumn("unit", "Unit"),
	}}
	var labels []string
	var shifts []float64
	for _, pair := range pairedParameters(c.a.parameters(), c.b.parameters()) {
		a, b, named := pair[0], pair[1], pair[0]
		if a.Name == "" {
			named = b
		}
		sigma := max(a.Sigma, b.Sigma)
		difference, numeric := parameterDifference(a, b)
		same := a.Value == b.Value || numeric && difference == 0
		if sigma == 0 && same {
			continue
		}
		row := []string{
			named.Label(), format.ToSigma(a.Value, a.Sigma), format.SigmaCell(a.Sigma),
			format.ToSigma(b.Value, b.Sigma), format.SigmaCell(b.Sigma), "", "", sigmaUnit(named),
		}
		if numeric {
			row[5] = format.Digits(difference, 3)
			row[6] = format.Fixed(difference/sigma, 2)
		}
		table.addRow(row...)
		if numeric && sigma > 0 {
			labels = append(labels, named.Label())
			shifts = append(shifts, difference/sigma)
		}
	}
	report.Tables = append(report.Tables, table)
	if shifts == nil {
		return
	}
	worst := slices.IndexFunc(shifts, func(shift float64) bool { return math.Abs(shift) == maxAbs(shifts) })
	report.note("The parameter that differs most is %s, by %.2fσ.", labels[worst], math.Abs(shifts[worst]))
	report.Figures = append(report.Figures, Figure{
		Name:   "parameters",
		Title:  titleFor("Parameter differences", c.a.pulsar.Model()),
		Panels: []Panel{shiftPanel(labels, shifts)},
	})
}

// shiftPanel draws the largest shifts, in the order given.
func shiftPanel(labels []string, shifts []float64) Panel {
	const mostDrawn = 24
	sizes, order := make([]float64, len(shifts)), make([]int, len(shifts))
	for i, shift := range shifts {
		sizes[i] = -math.Abs(shift)
	}
	floats.ArgsortStable(sizes, order)
	order = slices.Sorted(slices.Values(order[:min(len(order), mostDrawn)]))
	limit := 1.1 * max(maxAbs(shifts), 1)
	panel := Panel{
		X: Axis{Label: "B − A (σ)", Min: -limit, Max: limit},
		Y: Axis{Categories: atRows(labels, order), Reversed: true},
	}
	if len(order) < len(shifts) {
		panel.Title = fmt.Sprintf("The %d largest of %d", len(order), len(shifts))
	}
	points := Series{Style: Marker, X: atRows(shifts, order)}
	for y, x := range points.X {
		points.Y = append(points.Y, float64(y))
		panel.Series = append(panel.Series, Series{
			Style: Line, Colour: Grey, X: []float64{0, x}, Y: []float64{float64(y), float64(y)},
		})
	}
	panel.Series = append(panel.Series,
		Series{Style: Dashed, Colour: Grey, X: []float64{0, 0}, Y: []float64{-0.5, float64(len(order)) - 0.5}}, points)
	return panel
}
