// Package residualplot turns the worker's results into a figure, and remembers which
// TOAs each of its points stands for.
package residualplot

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"tactus/app/internal/protocol"
	"tactus/internal/figure"
)

// Settings is how the user wants the residuals shown. It is stored with saved work.
type Settings struct {
	protocol.Query
	Turns       bool     `json:"turns,omitempty"`
	ErrorBars   bool     `json:"errorBars"`
	Average     bool     `json:"average,omitempty"`
	ShowDeleted bool     `json:"showDeleted"`
	Hidden      []string `json:"hidden,omitempty"` // labels of groups
	Reach       float64  `json:"reach,omitempty"`  // s; the y axis runs at least this far each way
}

// Default returns the settings of a first visit.
func Default() Settings {
	query := protocol.Query{Residual: protocol.PostFit, Axis: protocol.MJD, Colour: protocol.Frequency}
	return Settings{Query: query, ErrorBars: true, ShowDeleted: true}
}

// Source is what one panel shows.
type Source struct {
	ID, Name string
	Result   *protocol.Result
	Fitted   bool
	Active   bool
	Selected []bool  // by TOA; nil if none is
	Date     float64 // an MJD to mark, or 0
}

// Chart is a figure with one panel for each source.
type Chart struct {
	figure.Figure
	Settings Settings
	Sources  []Source
	Legend   []figure.LegendEntry
	members  [][][]int // by panel and point
}

// spreadMargin is how far past the last TOA the axis runs when the model's spread is shown.
const spreadMargin = 0.25

// New builds a chart. The results must answer the query in s.
func New(s Settings, sources []Source) *Chart {
	c := &Chart{Settings: s, Sources: sources, Legend: legend(sources)}
	c.SharedX, c.ErrorBars = true, s.ErrorBars
	var x figure.Axis
	for _, source := range sources {
		panel, members := c.panel(source)
		c.Panels = append(c.Panels, panel)
		c.members = append(c.members, members)
		for _, axis := range source.Result.Axes {
			if axis.Key == s.Axis {
				x.Label = axis.Label
			}
		}
		if panel.Band != nil {
			x.Headroom = spreadMargin
		}
	}
	for i := range c.Panels {
		c.Panels[i].X = x
	}
	return c
}

// TOAs lists the TOAs that a point stands for: one, unless it is an average.
func (c *Chart) TOAs(panel, point int) []int { return c.members[panel][point] }

// legend gives a label the same series in every panel.
func legend(sources []Source) []figure.LegendEntry {
	var groups []protocol.Group
	for _, source := range sources {
		for _, group := range source.Result.Groups {
			if !slices.Contains(groups, group) {
				groups = append(groups, group)
			}
		}
	}
	sort.SliceStable(groups, func(i, j int) bool { return groups[i].Rank < groups[j].Rank })
	entries := make([]figure.LegendEntry, len(groups))
	for i, group := range groups {
		if group.Series == protocol.AnySeries {
			group.Series = i % figure.MaxSeries
		}
		entries[i] = figure.LegendEntry{Label: group.Label, Series: uint8(group.Series)}
	}
	return entries
}

func (c *Chart) panel(source Source) (figure.Panel, [][]int) {
	r := source.Result
	panel := figure.Panel{Shaded: shaded(r.Range, c.Settings.Axis)}
	panel.Y = figure.Axis{Label: c.yName(source), Unit: "s", MarkZero: true}
	if len(c.Sources) > 1 {
		panel.Title, panel.Dim = source.Name, !source.Active
	}
	scale := 1.0
	if c.Settings.Turns && r.Period > 0 {
		scale, panel.Y.Unit = 1/r.Period, "turns"
	}
	panel.Y.Reach = c.Settings.Reach * scale
	if source.Date != 0 && protocol.IsTime(c.Settings.Axis) {
		panel.Rules = []float64{protocol.OnAxis(c.Settings.Axis, source.Date)}
	}
	members := c.visible(r)
	series := make([]uint8, len(r.Groups))
	for i, group := range r.Groups {
		at := slices.IndexFunc(c.Legend, func(e figure.LegendEntry) bool { return e.Label == group.Label })
		series[i] = c.Legend[at].Series
	}
	looks := [...]figure.Look{
		protocol.Used: figure.Solid, protocol.Deleted: figure.Crossed, protocol.Outside: figure.Faint,
	}
	panel.Points = make([]figure.Point, len(members))
	for i, toas := range members {
		x, y, err := mean(&r.TOAs, toas)
		panel.Points[i] = figure.Point{
			X: x, Y: y * scale, Err: err * scale,
			Series: series[r.TOAs.Group[toas[0]]], Look: looks[r.TOAs.Status[toas[0]]],
			Selected: source.Selected != nil && source.Selected[toas[0]],
		}
	}
	addCurves(&panel, r, scale)
	if len(r.Spread.X) > 0 {
		panel.Band = &figure.Band{X: r.Spread.X, Half: scaled(r.Spread.Sigma, scale)}
	}
	return panel, members
}

func (c *Chart) yName(source Source) string {
	switch {
	case c.Settings.Residual == protocol.Whitened:
		return "Whitened residual"
	case !source.Fitted:
		return "Residual"
	case c.Settings.Residual == protocol.PreFit:
		return "Pre-fit residual"
	}
	return "Post-fit residual"
}

// visible lists the TOAs of each point that is to be drawn.
func (c *Chart) visible(r *protocol.Result) [][]int {
	hidden := make([]bool, len(r.Groups))
	for i, group := range r.Groups {
		hidden[i] = slices.Contains(c.Settings.Hidden, group.Label)
	}
	t := &r.TOAs
	shown := make([]int, 0, len(t.X))
	for i := range t.X {
		wanted := !hidden[t.Group[i]] && (c.Settings.ShowDeleted || t.Status[i] != protocol.Deleted)
		if sum := t.X[i] + t.Y[i] + t.Err[i]; wanted && !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			shown = append(shown, i)
		}
	}
	if c.Settings.Average {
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

// addCurves orders the components along the axis. The first is their sum, which is drawn on top.
func addCurves(panel *figure.Panel, r *protocol.Result, scale float64) {
	if len(r.Components) == 0 {
		return
	}
	var order []int
	for i, x := range r.TOAs.X {
		if r.TOAs.Status[i] == protocol.Used && !math.IsNaN(x) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(r.TOAs.X[a], r.TOAs.X[b]) })
	x := pick(r.TOAs.X, order)
	panel.Traces = make([]figure.Trace, len(r.Components))
	for i, component := range r.Components {
		series := uint8(figure.InkSeries)
		if i > 0 {
			series = uint8((i - 1) % figure.MaxSeries)
		}
		y := scaled(pick(component.Y, order), scale)
		panel.Traces[len(r.Components)-1-i] = figure.Trace{Style: figure.Curve, Series: series, X: x, Y: y}
		entry := figure.LegendEntry{Label: component.Label, Series: series, Style: figure.Curve}
		panel.Legend = append(panel.Legend, entry)
	}
}

func pick(values []float64, order []int) []float64 {
	picked := make([]float64, len(order))
	for i, at := range order {
		picked[i] = values[at]
	}
	return picked
}

func scaled(values []float64, scale float64) []float64 {
	values = slices.Clone(values)
	for i := range values {
		values[i] *= scale
	}
	return values
}
