package state

import (
	"math"
	"slices"

	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
	"tactus/internal/figure"
)

// Settings returns how the residuals are shown.
func (pg *Page) Settings() residualplot.Settings { return pg.settings }

// Show changes how the residuals are shown, and keeps the settings consistent:
// components belong on pre-fit residuals, and the spread on a time axis.
func (pg *Page) Show(change func(*residualplot.Settings)) {
	pg.do("", func() {
		old, s := pg.settings, &pg.settings
		change(s)
		if s.Components && !old.Components {
			s.Residual = protocol.PreFit
		}
		if s.Spread && !old.Spread && !protocol.IsTime(s.Axis) {
			s.Axis = protocol.MJD
		}
		s.Components = s.Components && s.Residual == protocol.PreFit
		s.Spread = s.Spread && protocol.IsTime(s.Axis)
		if s.Colour != old.Colour {
			s.Hidden = nil
		}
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
		pg.chart = residualplot.New(pg.settings, sources)
	}
	if old != nil {
		pg.zoom = zoomAfter(pg.zoom, old.Settings, pg.settings)
	}
	pg.cursor.follow(old, pg.chart)
	return pg.chart
}

// zoomAfter lets go of the axes whose meaning has changed.
func zoomAfter(z figure.Zoom, old, now residualplot.Settings) figure.Zoom {
	if old.Axis != now.Axis || old.Spread != now.Spread {
		return figure.Zoom{}
	}
	if old.Residual != now.Residual || old.Turns != now.Turns {
		z.Y = nil
	}
	return z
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
	first, last := math.Inf(1), math.Inf(-1)
	for _, toa := range pg.Selected() {
		if x := pg.Result().TOAs.X[toa]; !math.IsNaN(x) {
			first, last = min(first, x), max(last, x)
		}
	}
	if f == nil || first > last {
		return
	}
	margin := (last - first) / 20
	if margin == 0 {
		margin = f.X[0].Width() / 20
	}
	pg.SetZoom(figure.Zoom{X: figure.Range{Min: first - margin, Max: last + margin}})
	pg.SelectNone()
}

// FrameToSave returns the plot as a picture that stands alone, with the groups that are shown as its legend.
func (pg *Page) FrameToSave() *figure.Frame {
	const leastWidth, leastHeight = 900, 520
	fig := pg.Chart().Figure
	fig.Panels = slices.Clone(fig.Panels)
	for i := range fig.Panels {
		panel := &fig.Panels[i]
		panel.Title = pg.chart.Sources[i].Name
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
