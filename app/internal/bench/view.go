package bench

import (
	"math"
	"slices"

	"tactus/app/internal/residualplot"
	"tactus/app/internal/wire"
	"tactus/internal/figure"
)

// Settings returns how the residuals are shown.
func (b *Bench) Settings() residualplot.Settings { return b.settings }

// Show changes how the residuals are shown, and keeps the settings consistent:
// components belong on pre-fit residuals, and the spread on a time axis.
func (b *Bench) Show(change func(*residualplot.Settings)) {
	b.do("", func() {
		old, s := b.settings, &b.settings
		change(s)
		if s.Components && !old.Components {
			s.Residual = wire.PreFit
		}
		if s.Spread && !old.Spread && !wire.IsTime(s.Axis) {
			s.Axis = wire.MJD
		}
		s.Components = s.Components && s.Residual == wire.PreFit
		s.Spread = s.Spread && wire.IsTime(s.Axis)
		if s.Colour != old.Colour {
			s.Hidden = nil
		}
		b.redraw = true
	})
}

// ToggleGroup hides or shows a group of the legend. With alone, it shows that group only, or all again.
func (b *Bench) ToggleGroup(label string, alone bool) {
	var others []string
	for _, entry := range b.Chart().Legend {
		if entry.Label != label {
			others = append(others, entry.Label)
		}
	}
	b.SelectNone()
	b.Show(func(s *residualplot.Settings) {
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

// nudge lets the bench catch up with a change that needs no task of its own.
func (b *Bench) nudge() {
	if _, busy := b.client.Busy(); busy {
		b.client.Changed()
		return
	}
	b.do("", func() {})
}

// Chart returns what to draw, or nil. The last chart stands while the worker computes the next.
func (b *Bench) Chart() *residualplot.Chart {
	if !b.redraw {
		return b.chart
	}
	var sources []residualplot.Source
	for _, p := range b.Work().Pulsars {
		shown := b.shown[p.ID]
		if shown == nil || shown.job.Query != b.settings.Query {
			return b.chart
		}
		source := residualplot.Source{ID: p.ID, Name: p.Name(), Result: shown.result, Active: p == b.Pulsar()}
		source.Fitted = shown.job.Pulsar.Fit != nil
		if lesson := shown.job.Pulsar.Lesson; lesson != nil {
			source.Date = lesson.Date
		}
		if source.Active && len(b.Selected()) > 0 {
			source.Selected = b.selection.has
		}
		sources = append(sources, source)
	}
	old := b.chart
	b.chart, b.redraw, b.frame = nil, false, nil
	if len(sources) > 0 {
		b.chart = residualplot.New(b.settings, sources)
	}
	if old != nil {
		b.zoom = zoomAfter(b.zoom, old.Settings, b.settings)
	}
	b.cursor.follow(old, b.chart)
	return b.chart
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
func (b *Bench) Resize(width, height float64) { b.width, b.height, b.frame = width, height, nil }

// Frame returns the chart as it is laid out, or nil. It is the same frame until something has changed.
func (b *Bench) Frame() *figure.Frame {
	if b.Chart() == nil {
		return nil
	}
	if b.frame == nil {
		b.frame = figure.Viewport(&b.chart.Figure, b.zoom, b.width, b.height)
	}
	return b.frame
}

func (b *Bench) activePanel() int {
	return max(slices.IndexFunc(b.chart.Sources, func(s residualplot.Source) bool { return s.Active }), 0)
}

// Zoomed reports whether only a part of the plot is in view.
func (b *Bench) Zoomed() bool { return b.zoom.Active() }

// SetZoom chooses the part in view.
func (b *Bench) SetZoom(z figure.Zoom) {
	b.zoom, b.frame = z, nil
	b.client.Changed()
}

// Unzoom shows everything.
func (b *Bench) Unzoom() { b.SetZoom(figure.Zoom{}) }

// FitHeight lets the y axes follow the data again.
func (b *Bench) FitHeight() { b.SetZoom(figure.Zoom{X: b.zoom.X}) }

// Slide pans by a fraction of the plot's width, and magnifies about the cursor or the middle.
func (b *Bench) Slide(fraction, factor float64) {
	f := b.Frame()
	if f == nil {
		return
	}
	at := (f.X[0].From + f.X[0].To) / 2
	if card, ok := b.Card(); ok {
		at = card.X
	}
	b.SetZoom(f.MovedX(0, figure.Move{From: at, To: at - fraction*(f.X[0].To-f.X[0].From), Factor: factor}))
}

// ZoomToSelection fills the plot with the dates, or other x values, of the selected TOAs.
func (b *Bench) ZoomToSelection() {
	f := b.Frame()
	first, last := math.Inf(1), math.Inf(-1)
	for _, toa := range b.Selected() {
		if x := b.Result().TOAs.X[toa]; !math.IsNaN(x) {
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
	b.SetZoom(figure.Zoom{X: figure.Range{Min: first - margin, Max: last + margin}})
	b.SelectNone()
}

// FrameToSave returns the plot as a picture that stands alone, with the groups that are shown as its legend.
func (b *Bench) FrameToSave() *figure.Frame {
	const leastWidth, leastHeight = 900, 520
	fig := b.Chart().Figure
	fig.Panels = slices.Clone(fig.Panels)
	for i := range fig.Panels {
		panel := &fig.Panels[i]
		panel.Title, panel.Dim, panel.Points = b.chart.Sources[i].Name, false, slices.Clone(panel.Points)
		for j := range panel.Points {
			panel.Points[j].Selected = false
		}
	}
	legend := slices.DeleteFunc(slices.Clone(b.chart.Legend), func(e figure.LegendEntry) bool {
		return slices.Contains(b.settings.Hidden, e.Label)
	})
	frame := figure.Viewport(&fig, b.zoom, math.Round(max(b.width, leastWidth)), math.Round(max(b.height, leastHeight)))
	frame.AddLegend(legend)
	return frame
}
