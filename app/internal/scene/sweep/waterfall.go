package sweep

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// bins is the number of samples across a row that is noisy, and across the sum.
const bins = 100

// waterfall is the stretch of time that the rows show. It holds still while a slider moves.
type waterfall struct {
	times figure.Range // s, from the pulse at the highest frequency
	width float64      // of a pulse, as a Gaussian's σ
	cycle float64      // between the pulses that are played
}

func (w *Scene) layOut(cue scene.Cue) waterfall {
	early, late := min(0, w.tail(cue)), max(0, w.tail(cue))
	for _, parameter := range []string{trueDM, modelDM} {
		slider, _ := cue.Slider(parameter)
		from, to := w.tail(cue.With(parameter, slider.From)), w.tail(cue.With(parameter, slider.To))
		early, late = min(early, from, to), max(late, from, to)
	}
	if cue.Has(tuning) {
		early = min(early, w.withNoGas(cue))
	}
	if cue.Shows(next) {
		late = max(late, w.Period)
	}
	margin := 0.07 * max(late-early, w.Period/10)
	f := waterfall{times: figure.Range{Min: early - margin, Max: late + margin}}
	f.width, f.cycle = 1.1*f.times.Width()/bins, f.times.Width()
	if cue.Shows(next) {
		f.cycle = w.Period
	}
	return f
}

// withNoGas is when the pulse would have come through empty space.
func (w *Scene) withNoGas(cue scene.Cue) float64 {
	return -(w.True.Under(cue, trueDM) - w.Model.Under(cue, modelDM)) * w.Delay.At(w.Delay.To)
}

// clock returns the time that is being played, slowly enough to follow.
func (f waterfall) clock(s *scene.Sketch) float64 {
	const secondsToCross = 3.4
	return s.Spin(f.times.Width()/f.cycle/secondsToCross) * f.cycle
}

// pulse is the signal at some time from its peak.
func (f waterfall) pulse(since float64) float64 {
	if math.Abs(since) > 4*f.width {
		return 0
	}
	return scene.Bell(since / f.width)
}

// static is a row's noise at some time from its pulse, in units of the pulse's height. It slides with the row.
func (f waterfall) static(row int, since float64) float64 {
	const strength = 0.52 // so that no one row shows the pulse, and twenty together do
	place := since / f.times.Width() * bins
	before, part := int(math.Floor(place)), scene.Fraction(place)
	mixed := (1-part)*random(row, before) + part*random(row, before+1)
	return strength * mixed / math.Hypot(1-part, part)
}

func (w *Scene) drawWaterfall(s *scene.Sketch, area scene.Rect, f waterfall, now float64) {
	rows := scene.Inset(area, 68, 8, 10, 24)
	if s.Shows(sum) {
		var top scene.Rect
		top, rows = scene.Above(rows, 0.27)
		w.drawSum(s, scene.Inset(top, 0, 0, 0, 4), f)
	} else {
		rows.Top += 18
	}
	height := min(26, 2.2*rows.Height()/float64(max(len(w.Rows), 12)))
	if s.Shows(noise) {
		height *= 0.33
	}
	rows.Top += height
	g := scene.Graph{Area: rows, X: f.times, Y: figure.Range{Min: w.Delay.From, Max: w.Delay.To}}
	if s.Shows(found) {
		band := scene.Rect{Left: g.At(-2*f.width, 0).X, Right: g.At(2*f.width, 0).X, Top: area.Top + 4, Bottom: rows.Bottom}
		s.Path(band.Outline(), scene.Faded(scene.Fill(scene.Ink), 0.16))
	}
	for i, row := range w.Rows {
		w.drawRow(s, g, f, i, height)
		s.Mark(fmt.Sprint(row.MHz), g.At(w.lag(s.Cue, row), float64(row.MHz)))
	}
	if !s.Shows(noise) {
		w.drawArrivals(s, g, f, now, height)
	}
	w.drawAxes(s, g)
	w.drawTuner(s, g)
	s.Grip(modelDM, func(value float64) scene.XY { return g.At(w.tail(s.With(modelDM, value)), g.Y.Min) })
}

func (w *Scene) drawRow(s *scene.Sketch, g scene.Graph, f waterfall, i int, height float64) {
	mhz, lag := float64(w.Rows[i].MHz), w.lag(s.Cue, w.Rows[i])
	pen := scene.Stroke(w.colour(mhz), 1.4)
	raised := func(time, signal float64) scene.XY { return scene.Moved(g.At(time, mhz), 0, -height*signal) }
	if s.Shows(noise) {
		// The samples are the noise's own, so that the row slides without changing its shape.
		bin := f.times.Width() / bins
		first := lag + bin*math.Ceil((f.times.Min-lag)/bin)
		pen.Width = 1
		s.Jagged(pen, scene.Curve(first, first+(bins-1)*bin, bins-1, func(time float64) scene.XY {
			return raised(time, f.pulse(time-lag)+f.static(i, time-lag))
		}))
		return
	}
	s.Line(scene.Faded(scene.Stroke(pen.Colour, 1), 0.3), raised(f.times.Min, 0), raised(f.times.Max, 0))
	var pulses scene.Shape
	for _, peak := range w.peaks(s.Cue, f, lag) {
		pulses.Line(scene.Curve(peak-3*f.width, peak+3*f.width, 12, func(time float64) scene.XY {
			return raised(time, f.pulse(time-peak))
		})...)
	}
	s.Paint(pulses, scene.Faded(scene.Fill(pen.Colour), 0.45))
	s.Paint(pulses, pen)
}

// peaks returns the times of those pulses of a row that are shown.
func (w *Scene) peaks(cue scene.Cue, f waterfall, lag float64) (times []float64) {
	const most = 4 // which keeps a frame quick
	if !cue.Shows(next) {
		return []float64{lag}
	}
	for time := lag; time < f.times.Max-3*f.width && len(times) < most; time += w.Period {
		times = append(times, time)
	}
	return times
}

// drawArrivals lights each row's pulse as the time that is played reaches it.
func (w *Scene) drawArrivals(s *scene.Sketch, g scene.Graph, f waterfall, now, height float64) {
	var lit scene.Shape
	for _, row := range w.Rows {
		lag := w.lag(s.Cue, row)
		if since := f.cycle * scene.Fraction((now-lag)/f.cycle); since > 6*f.width {
			continue
		}
		for _, peak := range w.peaks(s.Cue, f, lag) {
			lit.Dot(scene.Moved(g.At(peak, float64(row.MHz)), 0, -0.5*height))
		}
	}
	s.Paint(lit, scene.Faded(scene.Stroke(0xffffff, 13), 0.22))
	s.Paint(lit, scene.Faded(scene.Stroke(0xffffff, 4), 0.9))
}

// added returns the mean of all the rows at some time.
func (w *Scene) added(f waterfall, lags []float64, noisy bool, time float64) (mean float64) {
	for i, lag := range lags {
		mean += f.pulse(time - lag)
		if noisy {
			mean += f.static(i, time-lag)
		}
	}
	return mean / float64(len(lags))
}

func (w *Scene) drawSum(s *scene.Sketch, area scene.Rect, f waterfall) {
	g := scene.Graph{Area: area, X: f.times, Y: figure.Range{Max: 1}}
	noisy := s.Shows(noise)
	if noisy {
		g.Y = figure.Range{Min: -0.3, Max: 1.1}
	}
	lags := make([]float64, len(w.Rows))
	for i, row := range w.Rows {
		lags[i] = w.lag(s.Cue, row)
	}
	curve := scene.Curve(f.times.Min, f.times.Max, 2*bins, func(time float64) scene.XY {
		return g.At(time, w.added(f, lags, noisy, time))
	})
	s.Mark("sum", g.At(0, w.added(f, lags, noisy, 0)))
	s.Line(scene.Faded(scene.Fill(scene.Ink), 0.18), append(curve, g.At(f.times.Max, 0), g.At(f.times.Min, 0))...)
	s.Line(scene.Stroke(scene.Ink, 1.6), curve...)
	s.Label("all rows", scene.Moved(g.At(f.times.Min, 0), -6, -18), scene.End, scene.Ink)
	s.Label("added", scene.Moved(g.At(f.times.Min, 0), -6, -4), scene.End, scene.Ink)
}

func (w *Scene) drawAxes(s *scene.Sketch, g scene.Graph) {
	if !s.Has(tuning) || s.Waiting {
		for _, mhz := range []float64{g.Y.Min, g.Y.Max} {
			s.Label(fmt.Sprintf("%.0f MHz", mhz), scene.Moved(g.At(g.X.Min, mhz), -2, 0), scene.End, w.colour(mhz))
		}
		s.Upright("frequency", scene.Moved(scene.Within(g.Area, 0, 0.5), -28, 0))
	}
	s.Label("arrival time →", scene.Moved(scene.Within(g.Area, 0, 1), 0, 16), scene.Start, scene.Muted)
	if s.Shows(next) {
		top := scene.Moved(g.At(w.Period, g.Y.Max), 0, -29)
		s.Line(scene.Dashed(scene.Ink, 1), top, s.Mark("next", scene.Moved(g.At(w.Period, g.Y.Min), 0, 6)))
		s.Label("one pulse", scene.At(g.At(0, 0).X, top.Y-8), scene.Middle, scene.Ink)
		s.Label("the next", scene.Moved(top, 0, -8), scene.Middle, scene.Ink)
	}
}

// drawTuner measures the delay at one frequency, in blocks that are each as long as the delay at the highest.
func (w *Scene) drawTuner(s *scene.Sketch, g scene.Graph) {
	slider, tuned := s.Slider(tuning)
	if !tuned {
		return
	}
	zero := w.withNoGas(s.Cue)
	top := scene.Moved(g.At(zero, g.Y.Max), 0, -29)
	s.Line(scene.Dashed(scene.Ink, 1), top, s.Mark("no gas", g.At(zero, g.Y.Min)))
	s.Label("with no gas", scene.Moved(top, 0, -8), scene.Middle, scene.Ink)

	block, length := -zero, w.blocks(s.Cue)
	var bar scene.Shape
	for n := 0.0; n < min(length, bins); n++ {
		from, to := g.At(zero+n*block, slider.Value), g.At(zero+min(n+1, length)*block, slider.Value)
		from.X = min(from.X+2, to.X)
		bar.Loop(scene.Moved(from, 0, -4), scene.Moved(to, 0, -4), scene.Moved(to, 0, 4), scene.Moved(from, 0, 4))
	}
	s.Paint(bar, scene.Fill(scene.Ink))
	end := s.Mark("delay", g.At(zero+length*block, slider.Value))
	if s.Waiting {
		s.Label("1 block of delay", scene.Moved(end, 14, -7), scene.Start, scene.Ink)
		return
	}
	dial := func(mhz float64) scene.XY { return scene.At(g.Area.Left-48, g.At(0, mhz).Y) }
	s.Line(scene.Stroke(scene.Faint, 3), dial(g.Y.Min), dial(g.Y.Max))
	s.Disc(dial(slider.Value), 6, scene.Fill(w.colour(slider.Value)))
	s.Heading(fmt.Sprintf("Tuned to %.0f MHz", slider.Value), scene.At(g.Area.Right, top.Y), scene.End, scene.Ink)
	s.Grip(tuning, dial)
}
