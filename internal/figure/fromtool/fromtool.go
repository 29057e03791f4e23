// Package fromtool converts the figures of a tool's report to the description that package figure draws.
package fromtool

import (
	"errors"
	"fmt"
	"slices"

	"tactus/engine/tools"
	"tactus/internal/base/numeric"
	"tactus/internal/figure"
)

// Figures converts each of some figures.
func Figures(from ...tools.Figure) ([]*figure.Figure, error) {
	var figures []*figure.Figure
	for _, f := range from {
		if err := check(f); err != nil {
			return nil, fmt.Errorf("figure %s: %w", f.Name, err)
		}
		converted := &figure.Figure{Title: f.Title, SharedX: f.SharedX, ErrorBars: true}
		if f.Columns > 1 {
			converted.Columns, converted.SharedColumns, converted.SharedX = f.Columns, f.SharedX, false
		}
		for _, p := range f.Panels {
			converted.Panels = append(converted.Panels, panel(p))
		}
		figures = append(figures, converted)
	}
	return figures, nil
}

var styles = map[tools.Style]figure.Style{
	tools.Points: figure.Points, tools.Marker: figure.Marker, tools.Bars: figure.Filled,
	tools.Line: figure.Line, tools.Dashed: figure.Dashed, tools.Dotted: figure.Dotted,
}

// panel gathers the series of points into one list, in their order. The other series become traces.
func panel(from tools.Panel) figure.Panel {
	p := figure.Panel{Title: from.Title}
	var cellsX, cellsY figure.Range
	if m := from.Map; m != nil {
		cellsX, cellsY = cells(m.X), cells(m.Y)
		p.Map = &figure.Map{Label: m.Label, X: cellsX, Y: cellsY, Z: ascending(m), Diverging: m.Diverging}
	}
	p.X, p.Y = axis(from.X, cellsX), axis(from.Y, cellsY)
	for _, s := range from.Series {
		style, known := styles[s.Style]
		if !known {
			style = figure.Line
		}
		series := uint8(figure.GreySeries)
		if s.Colour >= 0 {
			series = uint8(s.Colour % figure.GreySeries)
		}
		entry := figure.LegendEntry{Label: s.Name, Series: series, Style: style}
		if s.Style == tools.Band {
			entry.Style = figure.Filled
		}
		if s.Name != "" && !slices.Contains(p.Legend, entry) {
			p.Legend = append(p.Legend, entry)
		}
		if style == figure.Points {
			p.Points = append(p.Points, points(s, series)...)
			continue
		}
		trace := figure.Trace{Style: style, Series: series, X: s.X, Y: s.Y, Beneath: len(p.Points) == 0}
		if style == figure.Filled {
			trace.X, trace.Y = histogram(s)
			p.Y.FromZero = true
		}
		if s.Style == tools.Band {
			p.Traces = append(p.Traces, band(s, series), trace)
			continue
		}
		p.Traces = append(p.Traces, errorBars(s, series)...)
		p.Traces = append(p.Traces, trace)
	}
	for _, label := range from.Labels {
		p.Labels = append(p.Labels, figure.Label(label))
	}
	return p
}

// axis has the range that the tool set, or else that of a map's cells, or else that of its categories.
func axis(from tools.Axis, cells figure.Range) figure.Axis {
	a := figure.Axis{
		Label: from.Label, Log: from.Log, Reversed: from.Reversed, Clock: from.Clock, Categories: from.Categories,
		Range: figure.Between(from.Min, from.Max),
	}
	if a.Range.Empty() {
		a.Range = cells
	}
	if a.Range.Empty() && len(a.Categories) > 0 {
		a.Range = figure.Range{Min: -0.5, Max: float64(len(a.Categories)) - 0.5}
	}
	return a
}

func points(s tools.Series, series uint8) []figure.Point {
	points := make([]figure.Point, len(s.X))
	for i := range points {
		points[i] = figure.Point{X: s.X[i], Y: s.Y[i], Series: series}
	}
	for i, sigma := range s.Err {
		points[i].Err = sigma
	}
	return points
}

// errorBars returns those of a series that is not points, each as a line.
func errorBars(s tools.Series, series uint8) (bars []figure.Trace) {
	for i, sigma := range s.Err {
		x, y := []float64{s.X[i], s.X[i]}, []float64{s.Y[i] - sigma, s.Y[i] + sigma}
		bars = append(bars, figure.Trace{Style: figure.Line, Series: series, X: x, Y: y, Beneath: true})
	}
	return bars
}

// band returns the outline of Y ± Err: along the top, and back along the bottom.
func band(s tools.Series, series uint8) figure.Trace {
	n := len(s.Err)
	x, y := make([]float64, 2*n), make([]float64, 2*n)
	for i, sigma := range s.Err {
		back := 2*n - 1 - i
		x[i], y[i] = s.X[i], s.Y[i]+sigma
		x[back], y[back] = s.X[i], s.Y[i]-sigma
	}
	return figure.Trace{Style: figure.Filled, Series: series, X: x, Y: y, Beneath: true}
}

// histogram returns the outline of a series of bars.
func histogram(s tools.Series) (x, y []float64) {
	half := spacing(s.X) / 2
	for i, centre := range s.X {
		x = append(x, centre-half, centre-half, centre+half, centre+half)
		y = append(y, 0, s.Y[i], s.Y[i], 0)
	}
	return x, y
}

// spacing returns the step between evenly spaced centres.
func spacing(centres []float64) float64 {
	if len(centres) < 2 {
		return 1
	}
	return (centres[len(centres)-1] - centres[0]) / float64(len(centres)-1)
}

// cells returns the range that the cells around evenly spaced centres cover.
func cells(centres []float64) figure.Range {
	half := spacing(centres) / 2
	return figure.Between(centres[0]-half, centres[len(centres)-1]+half)
}

// ascending returns a map's values in order of rising y and x.
func ascending(m *tools.Map) [][]float64 {
	rows := slices.Clone(m.Z)
	if spacing(m.Y) < 0 {
		slices.Reverse(rows)
	}
	if spacing(m.X) < 0 {
		for i := range rows {
			rows[i] = slices.Clone(rows[i])
			slices.Reverse(rows[i])
		}
	}
	return rows
}

// check finds what would otherwise be drawn wrongly.
func check(f tools.Figure) error {
	if len(f.Panels) == 0 {
		return errors.New("it has no panels")
	}
	var lists [][]float64
	for _, panel := range f.Panels {
		for _, s := range panel.Series {
			errorsMatch := len(s.Err) == 0 || len(s.Err) == len(s.Y)
			toasMatch := len(s.TOAs) == 0 || len(s.TOAs) == len(s.Y)
			if len(s.X) != len(s.Y) || !errorsMatch || !toasMatch {
				return errors.New("a series has lists of different lengths")
			}
			lists = append(lists, s.X, s.Y, s.Err)
		}
		if m := panel.Map; m != nil {
			ragged := slices.ContainsFunc(m.Z, func(row []float64) bool { return len(row) != len(m.X) })
			if len(m.X) == 0 || len(m.Y) == 0 || len(m.Z) != len(m.Y) || ragged {
				return errors.New("a map does not fill its grid")
			}
			lists = append(lists, m.X, m.Y)
			lists = append(lists, m.Z...)
		}
	}
	for _, list := range lists {
		if slices.ContainsFunc(list, func(x float64) bool { return !numeric.Finite(x) }) {
			return errors.New("a value is not finite")
		}
	}
	return nil
}
