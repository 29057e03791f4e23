package state

import (
	"maps"
	"math"
	"slices"

	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
	"tactus/internal/figure"
)

// Settings returns how the residuals are shown.
func (pg *Page) Settings() residualplot.Settings { return pg.settings }

// Show changes how the residuals are shown.
func (pg *Page) Show(change func(*residualplot.Settings)) {
	pg.do("", func() {
		old := pg.settings
		change(&pg.settings)
		pg.settings.Reconcile(old)
		pg.redraw = true
	})
}

// ToggleGroup hides or shows a group of the legend. With alone, it shows that group only, or all again.
func (pg *Page) ToggleGroup(label string, alone bool) {
	var others []string
	for _, entry := range pg.Chart().Legend {
		if entry.Label != label {
			others = append(others, entry.Label)
		}
	}
	pg.SelectNone()
	pg.Show(func(s *residualplot.Settings) {
		switch at := slices.Index(s.Hidden, label); {
		case alone && slices.Equal(s.Hidden, others):
			s.Hidden = nil
		case alone:
			s.Hidden = others
		case at >= 0:
			s.Hidden = slices.Delete(slices.Clone(s.Hidden), at, at+1)
		default:
			s.Hidden = append(slices.Clone(s.Hidden), label)
		}
	})
}

// refresh runs the idle work, after a change that needs no task of its own.
func (pg *Page) refresh() {
	if _, busy := pg.client.Busy(); busy {
		pg.client.Changed()
		return
	}
	pg.do("", func() {})
}

// Chart returns what to draw, or nil. The last chart stands while the worker computes the next.
func (pg *Page) Chart() *residualplot.Chart {
	if !pg.redraw {
		return pg.chart
	}
	var sources []residualplot.Source
	for _, p := range pg.Work().Pulsars {
		shown := pg.shown[p.ID]
		if shown == nil || shown.job.Query != pg.settings.Query {
			return pg.chart
		}
		source := residualplot.Source{ID: p.ID, Name: p.Name(), Result: shown.result, Active: p == pg.Pulsar()}
		source.Fitted = shown.job.Pulsar.Fit != nil
		source.Lit = pg.litTOAs(shown.result)
		if lesson := shown.job.Pulsar.Lesson; lesson != nil {
			source.Date = lesson.Date
		}
		if source.Active && len(pg.Selected()) > 0 {
			source.Selected = pg.selection.has
		}
		sources = append(sources, source)
	}
	old := pg.chart
	pg.chart, pg.redraw, pg.frame = nil, false, nil
	if len(sources) > 0 {
		if len(pg.settings.Hidden) > 0 {
			pg.settings.Hidden = withoutFormerBands(pg.settings.Hidden, sources)
			pg.settings.Hidden = withoutFormerRanges(pg.settings.Hidden, sources)
		}
		pg.chart = residualplot.New(pg.settings, sources, pg.light.group)
	}
	if old != nil && pg.chart != nil {
		pg.releaseChangedAxes(old, pg.chart)
	}
	pg.cursor.follow(old, pg.chart)
	return pg.chart
}

// releaseChangedAxes drops the zoom of the axes whose meaning has changed, and with it the ruler's ends.
func (pg *Page) releaseChangedAxes(old, now *residualplot.Chart) {
	was, is := &old.Settings, &now.Settings
	otherResiduals := was.Residual != is.Residual
	otherX := was.Axis != is.Axis || was.LogX != is.LogX || otherResiduals && is.Axis == protocol.Residual
	otherY := was.Y != is.Y || was.LogY != is.LogY || was.Turns != is.Turns || otherResiduals
	last := len(old.Panels) - 1
	otherLower := was.Lower != is.Lower || last >= len(now.Panels) || old.Sources[last].ID != now.Sources[last].ID
	switch {
	case otherX || was.Spread != is.Spread:
		pg.zoom = figure.Zoom{}
	case otherY:
		pg.zoom.Y = nil
	case otherLower && old.Panels[last].Minor:
		pg.zoom.Y = maps.Clone(pg.zoom.Y)
		delete(pg.zoom.Y, last)
	case !otherLower:
		return
	}
	pg.ruler.ends = nil
}

// Resize sets the size of the plot.
func (pg *Page) Resize(width, height float64) { pg.width, pg.height, pg.frame = width, height, nil }

// Frame returns the chart as it is laid out, or nil. It is the same frame until something has changed.
func (pg *Page) Frame() *figure.Frame {
	if pg.Chart() == nil {
		return nil
	}
	if pg.frame == nil {
		pg.frame = figure.Viewport(&pg.chart.Figure, pg.zoom, pg.width, pg.height)
	}
	return pg.frame
}

func (pg *Page) activePanel() int {
	return max(slices.IndexFunc(pg.chart.Sources, func(s residualplot.Source) bool { return s.Active }), 0)
}

// Zoomed reports whether only a part of the plot is in view.
func (pg *Page) Zoomed() bool { return pg.zoom.Active() }

// SetZoom chooses the part in view.
func (pg *Page) SetZoom(z figure.Zoom) {
	pg.zoom, pg.frame = z, nil
	pg.client.Changed()
}

// Unzoom shows everything.
func (pg *Page) Unzoom() { pg.SetZoom(figure.Zoom{}) }

// FitHeight lets the y axes follow the data again.
func (pg *Page) FitHeight() { pg.SetZoom(figure.Zoom{X: pg.zoom.X}) }

// PanAndZoom pans by a fraction of the plot's width, and magnifies about the cursor or the middle.
func (pg *Page) PanAndZoom(fraction, factor float64) {
	f := pg.Frame()
	if f == nil {
		return
	}
	at := (f.X[0].From + f.X[0].To) / 2
	if card, ok := pg.Card(); ok {
		at = card.X
	}
	pg.SetZoom(f.MovedX(0, figure.Move{From: at, To: at - fraction*(f.X[0].To-f.X[0].From), Factor: factor}))
}

// ZoomToSelection fills the plot with the dates, or other x values, of the selected TOAs.
func (pg *Page) ZoomToSelection() {
	f := pg.Frame()
	if f == nil {
		return
	}
	x := &f.X[0]
	first, last := math.Inf(1), math.Inf(-1) // pixels, so that the margins are alike on any scale
	for _, point := range f.Panels[pg.activePanel()].Points {
		if point.Selected && (!x.Log || point.X > 0) {
			first, last = min(first, x.Pixel(point.X)), max(last, x.Pixel(point.X))
		}
	}
	if first > last {
		return
	}
	margin := (last - first) / 20
	if margin == 0 {
		margin = (x.To - x.From) / 20
	}
	pg.SetZoom(figure.Zoom{X: figure.Range{Min: x.Value(first - margin), Max: x.Value(last + margin)}})
	pg.SelectNone()
}

// FrameToSave returns the plot as a picture that stands alone, with the groups that are shown as its legend.
func (pg *Page) FrameToSave() *figure.Frame {
	const leastWidth, leastHeight = 900, 520
	fig := pg.Chart().Figure
	fig.Panels = slices.Clone(fig.Panels)
	for i := range fig.Panels {
		panel := &fig.Panels[i]
		if !panel.Minor {
			panel.Title = pg.chart.Sources[i].Name
		}
		panel.Dim = false
		panel.Points = slices.Clone(panel.Points)
		for j := range panel.Points {
			panel.Points[j].Selected = false
		}
	}
	legend := slices.DeleteFunc(slices.Clone(pg.chart.Legend), func(e figure.LegendEntry) bool {
		return slices.Contains(pg.settings.Hidden, e.Label)
	})
	width := math.Round(max(pg.width, leastWidth))
	height := math.Round(max(pg.height, leastHeight))
	frame := figure.Viewport(&fig, pg.zoom, width, height)
	frame.AddLegend(legend)
	return frame
}
