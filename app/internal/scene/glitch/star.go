package glitch

import "tactus/app/internal/scene"

const (
	crust scene.Colour = 0x9fc4e0
	core  scene.Colour = 0x16294d
	fluid scene.Colour = 0xa98bff
)

func (g *Scene) drawStar(s *scene.Sketch, sky scene.Rect, mjd float64) {
	room := scene.Inset(sky, 16, 18, 16, 36)
	centre := s.Mark("centre", scene.Within(room, 0.5, 0.5))
	reach := min(room.Width(), room.Height()) / 2
	radius := 0.52 * reach
	if s.Shows(inside) {
		radius = 0.64 * reach
	}
	// The picture is turned so that the star's beam ends at the foot, and a lagging model's has room for its name.
	_, last := g.span()
	angle := func(turns float64) float64 { return scene.Turn * (turns - g.Star.turns(last) + 0.79) }
	star, model := angle(g.Star.turns(mjd)), angle(g.model(s.Cue).turns(mjd))

	s.Glow(centre, 1.7*radius, scene.Faded(scene.Fill(scene.Blue), 0.5))
	s.Beam(centre, star, 1.5*reach)
	s.Line(scene.Stroke(scene.Blue, 2.5), centre, s.Mark("beam", scene.Polar(centre, reach, star)))
	s.Mark("model", scene.Polar(centre, reach, model))
	left, right := scene.Polar(centre, reach, model+0.1), scene.Polar(centre, reach, model-0.1)
	s.Line(scene.Stroke(scene.Pink, 1.8), centre, left, right, centre)
	s.Line(scene.Stroke(scene.Orange, 2.5), scene.Arc(centre, (radius+reach)/2+3, model, star)...)

	s.Disc(centre, radius, scene.Fill(crust))
	s.Disc(centre, 0.8*radius, scene.Fill(core))
	drawPlates(s, centre, radius, star)
	if s.Shows(inside) {
		g.drawFluid(s, centre, radius, mjd)
	} else {
		turning := scene.Faded(scene.Stroke(scene.Ink, 1.4), 0.6)
		s.Glow(centre, 0.8*radius, scene.Faded(scene.Fill(crust), 0.55))
		s.Arrow(scene.Polar(centre, 0.5*radius, star+4.2), scene.Polar(centre, 0.5*radius, star+4.7), turning)
		s.Line(turning, scene.Arc(centre, 0.5*radius, star+0.6, star+4.2)...)
	}
	if !s.Waiting {
		s.Label(leadInWords(g.lead(s.Cue, mjd)), scene.At(centre.X, centre.Y+reach+24), scene.Middle, scene.Orange)
	}
	s.Label("star’s beam", scene.At(sky.Left+8, sky.Top+12), scene.Start, scene.Blue)
	s.Label("model’s beam", scene.At(sky.Right-8, sky.Top+12), scene.End, scene.Pink)
	s.Grip(step, func(value float64) scene.XY {
		return scene.Polar(centre, reach, angle(g.model(s.With(step, value)).turns(last)))
	})
}

// drawPlates paints cracks across the crust, by which it can be seen to turn.
func drawPlates(s *scene.Sketch, centre scene.XY, radius, angle float64) {
	const plates = 12
	var cracks scene.Shape
	for i := range plates {
		at := angle + scene.Turn*(float64(i)+0.5)/plates
		cracks.Line(scene.Polar(centre, 0.8*radius, at), scene.Polar(centre, radius, at))
	}
	s.Paint(cracks, scene.Stroke(core, 1.5))
	s.Disc(scene.Polar(centre, 0.9*radius, angle), 0.09*radius, scene.Fill(0xffffff))
}

// drawFluid sketches a superfluid. It keeps the star's first rate, until it gives some to the crust.
func (g *Scene) drawFluid(s *scene.Sketch, centre scene.XY, radius, mjd float64) {
	const streams, flashDays = 9, 90
	first, _ := g.span()
	since := mjd - g.Star.Epoch.Value
	turns := (g.Star.rate(first)*(mjd-first) - g.Star.Step.Value*max(0, since)) * scene.SecondsPerDay
	var flow scene.Shape
	for i := range streams {
		start := scene.Turn * (turns + 0.38*float64(i))
		flow.Line(scene.Arc(centre, radius*(0.34+0.045*float64(i)), start, start+1.3)...)
	}
	s.Glow(centre, 0.8*radius, scene.Faded(scene.Fill(fluid), 0.5))
	s.Paint(flow, scene.Faded(scene.Stroke(fluid, 1.8), 0.9))
	if since > 0 && since < flashDays {
		left := 1 - since/flashDays
		s.Ring(centre, 0.8*radius, scene.Faded(scene.Stroke(0xffffff, 5), left))
		s.Ring(centre, radius*(1.6-0.6*left), scene.Faded(scene.Stroke(0xffffff, 2), left))
	}
	s.Label("fluid", centre, scene.Middle, scene.Ink)
	s.Label("crust", scene.Polar(centre, radius+4, -0.75), scene.Start, crust)
}
