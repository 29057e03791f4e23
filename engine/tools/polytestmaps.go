package tools

import (
	"fmt"
	"math"

	"tactus/engine/predict"
	"tactus/internal/base/format"
)

// polytestGrid is one segment of a predictor beside the full model.
type polytestGrid struct {
	predict.Range
	number         int
	minutes, freqs []float64 // the columns, from the segment's middle, and the rows
	reference      float64   // MHz

	errors [][]float64 // the model less the predictor, seconds
	shifts [][]float64 // the apparent pulse frequency over that at the reference, less 1

	band, own, low errorStats // across the band, at the reference, and where the pulsar is low
}

// draw adds the two contour maps of Hobbs, Edwards & Manchester (2006).
func (g *polytestGrid) draw(report *Report) {
	if len(g.freqs) < 2 {
		return
	}
	const integration = 100 // seconds, as in the paper's table of smearing
	shift := maxAbsInRows(g.shifts)
	report.note("In segment %d, the pulse frequency differs from that at %g MHz by up to %.3g of itself: "+
		"folded at one frequency, the profile smears by %s in %d s.",
		g.number, g.reference, shift, format.Duration(shift*integration), integration)

	scale, unit := format.TimeUnit(maxAbsInRows(g.errors))
	power := math.Floor(math.Log10(max(shift, 1e-15)))
	report.Figures = append(report.Figures,
		Figure{Name: "error", Title: fmt.Sprintf("The model less the predictor, in segment %d", g.number),
			Panels: []Panel{g.contours(g.errors, scale, "Difference", unit)}},
		Figure{Name: "frequency", Title: fmt.Sprintf("Apparent pulse frequency against that at %g MHz", g.reference),
			Panels: []Panel{
				g.contours(g.shifts, math.Pow(10, -power), "Fractional difference", fmt.Sprintf("× 1e%g", power)),
			}},
	)
}

func maxAbsInRows(rows [][]float64) (size float64) {
	for _, row := range rows {
		size = max(size, maxAbs(row))
	}
	return size
}

// contours maps some values. As in the paper, negative contours are dashed and zero is dotted.
func (g *polytestGrid) contours(values [][]float64, scale float64, label, unit string) Panel {
	m := &Map{Label: fmt.Sprintf("%s (%s)", label, unit), X: g.minutes, Y: g.freqs, Diverging: true}
	for _, row := range values {
		m.Z = append(m.Z, scaledBy(row, scale))
	}
	const most = 10 // contours on each side of zero
	step := contourSpacing(max(maxAbsInRows(m.Z), 1e-3) / most)
	panel := Panel{
		Title: fmt.Sprintf("Contours every %g %s", step, unit), Map: m, Y: Axis{Label: "Observing frequency (MHz)"},
		X: Axis{Label: fmt.Sprintf("Minutes from MJD %.5f", (g.Start.Float64()+g.End.Float64())/2)},
	}
	for k := -most; k <= most; k++ {
		style := Dotted
		if k < 0 {
			style = Dashed
		} else if k > 0 {
			style = Line
		}
		panel.Series = append(panel.Series, m.contour(float64(k)*step, Series{Style: style, Colour: black})...)
	}
	return panel
}

// contourSpacing rounds up to 1, 2 or 5 times a power of ten.
func contourSpacing(least float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power >= least {
			return digit * power
		}
	}
	return 10 * power
}
