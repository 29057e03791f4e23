package solar

import (
	"math"
	"strings"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// LadderKind is the corrections, as bars on a scale of powers of ten.
var LadderKind = scene.Kind{Name: "ladder", New: func() scene.Scene { return &Ladder{} }}

// Ladder has its sizes in seconds, from the lowest value to the highest.
type Ladder struct {
	Rungs []Rung
	Left  float64 // in the residuals
}

// Rung is a correction.
type Rung struct {
	Label string
	Size  float64 // 0 while it is switched off
}

// Draw implements scene.Scene.
func (l *Ladder) Draw(s *scene.Sketch) {
	const names, widest, tallest = 118, 620, 300
	const lowest, highest = -10, 3.2 // powers of ten
	g := scene.Graph{
		Area: scene.Inset(scene.Centred(s.Area, widest, tallest), names, 20, 16, 22),
		X:    figure.Range{Min: lowest, Max: highest},
		Y:    figure.Range{Max: float64(len(l.Rungs))},
	}
	power := func(seconds float64) float64 { return scene.Clamp(math.Log10(seconds), lowest, highest) }
	ticks := []scene.Tick{
		{Value: -9, Label: "1 ns"}, {Value: -6, Label: "1 µs"}, {Value: -3, Label: "1 ms"}, {Value: 0, Label: "1 s"},
	}
	var grid scene.Shape
	for _, tick := range ticks {
		grid.Line(g.At(tick.Value, 0), g.At(tick.Value, g.Y.Max))
	}
	s.Paint(grid, scene.Faded(scene.Stroke(scene.Faint, 1), 0.5))
	s.Axes(g, ticks, nil)

	left := power(l.Left)
	s.Line(scene.Stroke(scene.Orange, 2), s.Mark("left", g.At(left, 0)), g.At(left, g.Y.Max))
	s.Label("left in the plot", scene.Moved(g.At(left, g.Y.Max), 0, -9), scene.Middle, scene.Orange)
	for i, rung := range l.Rungs {
		middle := g.Y.Max - float64(i) - 0.5
		foot := g.At(lowest, middle)
		if rung.Size == 0 {
			s.Label(rung.Label, scene.Moved(foot, -7, 0), scene.End, scene.Muted)
			s.Label("?", scene.Moved(foot, 7, 0), scene.Start, scene.Muted)
			continue
		}
		end := s.Mark(rung.Label, g.At(power(rung.Size), middle))
		half := 0.33 * g.Area.Height() / g.Y.Max
		bar := scene.Rect{Left: foot.X, Top: foot.Y - half, Right: end.X, Bottom: foot.Y + half}
		s.Path(bar.Outline(), scene.Faded(scene.Fill(scene.Blue), 0.6))
		s.Label(rung.Label, scene.Moved(foot, -7, 0), scene.End, scene.Ink)
		size := duration(rung.Size)
		if end.X+5+scene.TextWidth(size, scene.TextSize) < s.Area.Right {
			s.Label(size, scene.Moved(end, 5, 0), scene.Start, scene.Ink)
		} else {
			s.Text(size, scene.Moved(end, -5, 0), figure.Font{Size: scene.TextSize, Colour: scene.Ink, Anchor: scene.End})
		}
	}
}

// Words implements scene.Scene.
func (l *Ladder) Words(scene.Cue) (description, exaggeration string) {
	var sizes []string
	for _, rung := range l.Rungs {
		size := "switched off"
		if rung.Size > 0 {
			size = duration(rung.Size)
		}
		sizes = append(sizes, rung.Label+", "+size)
	}
	description = "A bar for how much each delay changes: " + strings.Join(sizes, "; ") +
		". The residuals still spread over " + duration(l.Left) + "."
	return description, "Each bar is a delay’s whole swing. From one line to the next is a thousand times more."
}
