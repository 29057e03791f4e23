// Package residualplot turns the worker's results into a figure, and remembers which
// TOAs each of its points stands for.
package residualplot

import (
	"math"
	"slices"

	"tactus/app/internal/protocol"
	"tactus/internal/base/grouping"
	"tactus/internal/base/numeric"
	"tactus/internal/figure"
)

// Source is a pulsar to plot.
type Source struct {
	ID, Name string
	Result   *protocol.Result
	Fitted   bool
	Active   bool
	Selected []bool  // by TOA; nil if none is
	Lit      []bool  // by TOA: those to point out, by dimming the rest; nil to dim none
	Date     float64 // an MJD to mark, or 0

	entries []int // the place of each of its groups in the legend
}

// Chart is a figure with a panel for each pulsar. Beneath them it may have a second panel of the active one.
type Chart struct {
	figure.Figure
	Settings Settings
	Sources  []Source // by panel
	Legend   []figure.LegendEntry
	Notes    []string // what a reader might otherwise take the points for

	contents []content // by panel
	foldX    bool      // the x axis shows magnitudes, because it is logarithmic and some values are negative
}

// content is what the marks of a panel stand for.
type content struct {
	column  protocol.Column
	members [][]int            // the TOAs of each point
	offsets []*protocol.Offset // by span
}

// spreadMargin is how far past the last TOA the axis runs when the model's spread is shown.
const spreadMargin = 0.25

// New builds a chart. The results must answer the query in s. If litGroup is in the legend, the others are dimmed.
func New(s Settings, sources []Source, litGroup string) *Chart {
	c := &Chart{Settings: s}
	c.SharedX, c.ErrorBars, c.Histogram = true, s.ErrorBars, s.Histogram
	sources = slices.Clone(sources)
	c.makeLegend(sources)
	c.light(sources, litGroup)
	x := c.xAxis(sources)
	for _, source := range sources {
		c.addResidualPanel(source, len(sources) > 1)
		if len(source.Result.Spread.X) > 0 {
			x.Headroom = spreadMargin
		}
	}
	for _, source := range sources {
		if source.Active && s.Lower != "" {
			c.addLowerPanel(source)
		}
	}
	for i := range c.Panels {
		c.Panels[i].X = x
	}
	return c
}

// TOAs lists the TOAs that a point stands for: one, unless it is an average or a set such as a DMX range.
func (c *Chart) TOAs(panel, point int) []int { return c.contents[panel].members[point] }

// SetName returns the name of the set of TOAs that a point stands for, or "".
func (c *Chart) SetName(panel, point int) string {
	column := &c.contents[panel].column
	if len(column.Sets) == 0 {
		return ""
	}
	return column.Sets[column.InSet[c.TOAs(panel, point)[0]]]
}

// Residual returns that of a point, whatever is on its axes: in seconds from the mean of all that are in use.
func (c *Chart) Residual(panel, point int) (residual, sigma float64) {
	r := c.Sources[panel].Result
	residual, sigma = mean(r.TOAs.Y, r.TOAs.Err, c.TOAs(panel, point))
	return residual - r.Offset, sigma
}

// makeLegend gives a group the same series in every panel.
func (c *Chart) makeLegend(sources []Source) {
	var legend grouping.Legend
	for i := range sources {
		for _, group := range sources[i].Result.Groups {
			sources[i].entries = append(sources[i].entries, legend.Add(group))
		}
	}
	for _, group := range legend {
		c.Legend = append(c.Legend, figure.LegendEntry{Label: group.Label, Series: uint8(group.Colour % figure.GreySeries)})
	}
}

// entryOf returns the entry of the legend that a TOA comes under.
func (c *Chart) entryOf(source *Source, toa int) *figure.LegendEntry {
	return &c.Legend[source.entries[source.Result.TOAs.Group[toa]]]
}

func (c *Chart) light(sources []Source, label string) {
	if label == "" || slices.Contains(c.Settings.Hidden, label) {
		return
	}
	anyLit, all := false, make([][]bool, len(sources))
	for i := range sources {
		all[i] = make([]bool, len(sources[i].Result.TOAs.Group))
		for toa := range all[i] {
			all[i][toa] = c.entryOf(&sources[i], toa).Label == label
			anyLit = anyLit || all[i][toa]
		}
	}
	for i := range sources {
		if anyLit {
			sources[i].Lit = all[i]
		}
	}
}

func (c *Chart) xAxis(sources []Source) figure.Axis {
	var chosen protocol.Choice
	for _, source := range sources {
		for _, choice := range source.Result.Axes {
			if choice.Key == c.Settings.Axis && chosen.Unit == "" {
				chosen = choice
			}
		}
		c.foldX = c.foldX || c.Settings.LogX && anyNegative(source.Result.TOAs.X)
	}
	x := figure.Axis{Label: c.name(chosen, sources[0]), Unit: chosen.Unit, Log: c.Settings.LogX}
	if c.foldX {
		x.Label = "|" + x.Label + "|"
	}
	return x
}

func anyNegative(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return v < 0 })
}

func (c *Chart) addResidualPanel(source Source, stacked bool) {
	r, column := source.Result, source.Result.Y
	if c.Settings.Y == "" {
		column.Choice = protocol.Choice{Key: protocol.Residual, Unit: "s", Heading: protocol.ResidualsHeading}
		column.Values, column.Errs = r.TOAs.Y, r.TOAs.Err
	}
	panel, scale := c.addPanel(source, column, c.Settings.LogY)
	if stacked {
		panel.Title, panel.Dim = source.Name, !source.Active
	}
	if c.Settings.Y == "" && !c.Settings.LogY {
		panel.Y.Reach = c.Settings.Reach * scale
	}
	if !c.foldX {
		addCurves(panel, r, scale)
	}
	if len(r.Spread.X) > 0 {
		panel.Band = &figure.Band{X: r.Spread.X, Half: scaled(r.Spread.Sigma, scale)}
	}
	c.addSpans(len(c.Panels) - 1)
	c.noteWhatIsShown(len(c.Panels) - 1)
}

func (c *Chart) addLowerPanel(source Source) {
	panel, _ := c.addPanel(source, source.Result.Lower, false)
	panel.Minor = true
	if len(panel.Points) == 0 && len(source.Result.TOAs.Y) > 0 {
		c.note("The TOAs that are shown have no values of “" + source.Result.Lower.Label + "”.")
	}
}

// addPanel plots a column. It returns the panel, and the factor from the column's values to those of the points.
func (c *Chart) addPanel(source Source, column protocol.Column, log bool) (*figure.Panel, float64) {
	r, s := source.Result, &c.Settings
	panel := figure.Panel{Shaded: shaded(r.Range, s.Axis)}
	panel.Y = figure.Axis{Label: c.name(column.Choice, source), Unit: column.Unit, Log: log, MarkZero: true}
	scale := 1.0
	if s.Turns && r.Period > 0 && column.Heading == protocol.ResidualsHeading && column.Unit == "s" {
		scale, panel.Y.Unit = 1/r.Period, "turns"
	}
	foldY := log && anyNegative(column.Values)
	if foldY {
		panel.Y.Label = "|" + panel.Y.Label + "|"
	}
	if s.Average && len(column.Sets) == 0 && len(column.Errs) > 0 {
		panel.Y.Label += ", averaged"
	}
	if source.Date != 0 && protocol.IsTime(s.Axis) {
		panel.Rules = []float64{protocol.OnAxis(s.Axis, source.Date)}
	}
	c.note(column.Note)
	members := c.gather(&source, &column)
	panel.Points = make([]figure.Point, len(members))
	for i, toas := range members {
		point := &panel.Points[i]
		*point = c.point(&source, &column, toas)
		point.Y *= scale
		point.Err *= scale
		if foldY {
			point.Y = math.Abs(point.Y)
		}
	}
	c.Sources = append(c.Sources, source)
	c.contents = append(c.contents, content{column: column, members: members})
	c.Panels = append(c.Panels, panel)
	return &c.Panels[len(c.Panels)-1], scale
}

var looks = [...]figure.Look{
	protocol.Used: figure.Solid, protocol.Deleted: figure.Crossed, protocol.Outside: figure.Faint,
}

// point takes its x from the middle TOA, because an average of phases or angles can land far from all of them.
func (c *Chart) point(source *Source, column *protocol.Column, toas []int) figure.Point {
	t, middle := &source.Result.TOAs, toas[len(toas)/2]
	p := figure.Point{X: c.place(t.X[middle]), Series: c.entryOf(source, middle).Series, Look: looks[t.Status[middle]]}
	if len(column.Sets) > 0 {
		p.Y, p.Err, p.Series = column.Values[middle], column.Errs[middle], figure.InkSeries
	} else {
		p.Y, p.Err = mean(column.Values, column.Errs, toas)
	}
	p.Selected = anyOf(source.Selected, toas)
	if source.Lit != nil && !anyOf(source.Lit, toas) && p.Look != figure.Crossed {
		p.Look = figure.Dimmed
	}
	return p
}

func (c *Chart) place(x float64) float64 {
	if c.foldX {
		return math.Abs(x)
	}
	return x
}

func anyOf(has []bool, toas []int) bool {
	if has == nil {
		return false
	}
	for _, i := range toas {
		if has[i] {
			return true
		}
	}
	return false
}

// Shows reports whether a TOA of a panel is one that the user has not hidden.
func (c *Chart) Shows(panel, toa int) bool { return c.shows(&c.Sources[panel], toa) }

func (c *Chart) shows(source *Source, toa int) bool {
	if source.Result.TOAs.Status[toa] == protocol.Deleted && !c.Settings.ShowDeleted {
		return false
	}
	return c.Settings.Hidden == nil || !slices.Contains(c.Settings.Hidden, c.entryOf(source, toa).Label)
}

// gather lists the TOAs of each point that is to be drawn.
func (c *Chart) gather(source *Source, column *protocol.Column) [][]int {
	t := &source.Result.TOAs
	shown := make([]int, 0, len(column.Values))
	for i, y := range column.Values {
		sum := t.X[i] + y + t.Y[i] + t.Err[i]
		if numeric.Finite(sum) && c.shows(source, i) {
			shown = append(shown, i)
		}
	}
	switch {
	case len(column.Sets) > 0:
		return sets(t, column, shown)
	case c.Settings.Average:
		return epochs(t, shown)
	}
	members := make([][]int, len(shown))
	for i := range shown {
		members[i] = shown[i : i+1]
	}
	return members
}

// shaded returns the dates that a fit leaves out.
func shaded(span protocol.Span, axis string) (ranges []figure.Range) {
	const far = 1e9
	if protocol.IsTime(axis) && span.Start != 0 {
		ranges = append(ranges, figure.Range{Min: -far, Max: protocol.OnAxis(axis, span.Start)})
	}
	if protocol.IsTime(axis) && span.Finish != 0 {
		ranges = append(ranges, figure.Range{Min: protocol.OnAxis(axis, span.Finish), Max: far})
	}
	return ranges
}
