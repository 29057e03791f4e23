package panels

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"tactus/engine/tools"
	"tactus/internal/base/format"
	plot "tactus/internal/figure"
)

// Finding, and naming, what is at a place in a figure. Places are in the frame's points.

// spot is a point of a series, or a cell of a map.
type spot struct {
	figure, panel int
	series        int // inMap for a cell
	index         int // of the point, or of the cell by rows
}

const inMap = -1

func hasTOAs(figure tools.Figure) bool {
	return slices.ContainsFunc(figure.Panels, func(p tools.Panel) bool {
		return slices.ContainsFunc(p.Series, func(s tools.Series) bool { return len(s.TOAs)+len(s.Averaged) > 0 })
	})
}

func isGuide(s *tools.Series) bool {
	return s.Colour == tools.Grey && s.Name == "" && s.Style != tools.Points && s.Style != tools.Bars
}

// values returns a spot's x and y.
func (d *drawnFigure) values(s spot) (x, y float64) {
	panel := &d.source.Panels[s.panel]
	if m := panel.Map; s.series == inMap {
		return m.X[s.index%len(m.X)], m.Y[s.index/len(m.X)]
	}
	return panel.Series[s.series].X[s.index], panel.Series[s.series].Y[s.index]
}

// place returns where a spot is drawn, and whether that is in view.
func (d *drawnFigure) place(s spot) (at plot.XY, inView bool) {
	x, y := d.values(s)
	xScale, yScale := &d.Frame.X[s.panel], &d.Frame.Y[s.panel]
	return plot.XY{X: xScale.Pixel(x), Y: yScale.Pixel(y)}, xScale.Contains(x) && yScale.Contains(y)
}

// eachPoint visits the points of a panel that are in view, guides apart.
func (d *drawnFigure) eachPoint(panel int, visit func(spot, plot.XY)) {
	for k := range d.source.Panels[panel].Series {
		series := &d.source.Panels[panel].Series[k]
		if isGuide(series) {
			continue
		}
		for i := range series.X {
			s := spot{d.index, panel, k, i}
			if at, inView := d.place(s); inView {
				visit(s, at)
			}
		}
	}
}

// spotAt returns the nearest point within reach of a place, or else the bar or the cell there, or nil.
// A measurement wins over a line, and over a map only a measurement counts.
func (d *drawnFigure) spotAt(at plot.XY, reach float64) (found *spot) {
	index := d.Frame.PanelAt(at.X, at.Y)
	panel, least := &d.source.Panels[index], math.Inf(1)
	inside := d.Frame.Area(index).Contains(at.X, at.Y)
	d.eachPoint(index, func(s spot, place plot.XY) {
		distance := math.Hypot(place.X-at.X, place.Y-at.Y)
		switch style := panel.Series[s.series].Style; {
		case style == tools.Bars && inside:
			distance = 2*reach + math.Abs(place.X-at.X)
		case distance > reach:
			return
		case style == tools.Points || style == tools.Marker:
		case panel.Map != nil:
			return
		default:
			distance += reach
		}
		if distance < least {
			found, least = &s, distance
		}
	})
	m := panel.Map
	if found != nil || m == nil || !inside {
		return found
	}
	x, y := d.Frame.X[index].Value(at.X), d.Frame.Y[index].Value(at.Y)
	if cells := d.Frame.Panels[index].Map; !cells.X.Contains(x) || !cells.Y.Contains(y) {
		return nil
	}
	return &spot{d.index, index, inMap, nearestIn(m.Y, y)*len(m.X) + nearestIn(m.X, x)}
}

func nearestIn(centres []float64, value float64) (nearest int) {
	for i, centre := range centres {
		if math.Abs(centre-value) < math.Abs(centres[nearest]-value) {
			nearest = i
		}
	}
	return nearest
}

// firstSpot returns where the keyboard starts in a panel, or nil if it shows nothing.
func (d *drawnFigure) firstSpot(panel int) *spot {
	if area := d.Frame.Area(panel); d.source.Panels[panel].Map != nil {
		return d.spotAt(plot.XY{X: area.Left + 0.01, Y: area.Top + 0.01}, 0)
	}
	if points := d.fromLeftToRight(panel); len(points) > 0 {
		return &points[0]
	}
	return nil
}

func (d *drawnFigure) fromLeftToRight(panel int) (points []spot) {
	d.eachPoint(panel, func(s spot, _ plot.XY) { points = append(points, s) })
	slices.SortStableFunc(points, func(a, b spot) int {
		first, _ := d.place(a)
		second, _ := d.place(b)
		return cmp.Compare(first.X, second.X)
	})
	return points
}

// stepped returns the spot some steps to the right of another and, in a map, some steps down.
func (d *drawnFigure) stepped(s spot, right, down int) *spot {
	if s.series != inMap {
		points := d.fromLeftToRight(s.panel)
		if len(points) == 0 {
			return nil
		}
		return &points[min(max(slices.Index(points, s)+right, 0), len(points)-1)]
	}
	m := d.source.Panels[s.panel].Map
	along := func(scale *plot.Scale, centres []float64, from, steps int) int {
		if scale.Pixel(centres[len(centres)-1]) < scale.Pixel(centres[0]) {
			steps = -steps
		}
		to := min(max(from+steps, 0), len(centres)-1)
		for to != from && !scale.Contains(centres[to]) {
			to -= cmp.Compare(to, from)
		}
		return to
	}
	column := along(&d.Frame.X[s.panel], m.X, s.index%len(m.X), right)
	row := along(&d.Frame.Y[s.panel], m.Y, s.index/len(m.X), down)
	s.index = row*len(m.X) + column
	return &s
}

// facts returns the lines of a spot's card.
func (d *drawnFigure) facts(s spot) (lines []string) {
	panel := &d.source.Panels[s.panel]
	xAxis := panel.X
	if d.source.SharedX && d.source.Columns < 2 {
		xAxis = d.source.Panels[len(d.source.Panels)-1].X
	}
	x, y := d.values(s)
	across, up := onAxis(xAxis, d.Frame.X[s.panel].Range, x), onAxis(panel.Y, d.Frame.Y[s.panel].Range, y)
	if m := panel.Map; s.series == inMap {
		z := m.Z[s.index/len(m.X)][s.index%len(m.X)]
		return []string{
			labelled(cmp.Or(m.Label, "Value"), cellValue(z)),
			labelled(cmp.Or(panel.Y.Label, "Row"), up), labelled(cmp.Or(xAxis.Label, "Column"), across),
		}
	}
	series := &panel.Series[s.series]
	if len(series.Err) > 0 && series.Err[s.index] > 0 {
		up = format.WithError(y, series.Err[s.index])
	}
	lines = []string{labelled(panel.Y.Label, up), labelled(xAxis.Label, across)}
	if name := cmp.Or(series.Name, panel.Title); name != "" {
		lines = append(lines, name)
	}
	return lines
}

func labelled(label, value string) string {
	if label == "" {
		return value
	}
	return label + ": " + value
}

// onAxis writes a value to a ten-thousandth or so of the range in view.
func onAxis(axis tools.Axis, inView plot.Range, value float64) string {
	if i := int(math.Round(value)); i >= 0 && i < len(axis.Categories) {
		return axis.Categories[i]
	}
	if axis.Clock {
		const day = 24 * 60
		minutes := (int(math.Round(value*60))%day + day) % day
		return fmt.Sprintf("%02d:%02d", minutes/60, minutes%60)
	}
	digits := 5
	if !axis.Log && value != 0 {
		digits += max(int(math.Ceil(math.Log10(math.Abs(value)/inView.Width()))), 0)
	}
	return format.Typeset(strconv.FormatFloat(value, 'g', min(digits, 16), 64))
}

// cellValue has four digits, and more where it takes more to tell a correlation from 1.
func cellValue(z float64) string {
	const most = 9
	digits := 4
	if gap := 1 - math.Abs(z); gap > 0 && gap < 0.01 {
		digits = min(2-int(math.Ceil(math.Log10(gap))), most)
	}
	return format.Typeset(strconv.FormatFloat(z, 'g', digits, 64))
}
