package orbit

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
)

// pulsarMass is the slider of Balance, and one of those of Masses, in Suns.
const pulsarMass = "mass"

// BalanceKind is two stars that circle their centre of mass, where the pulsar's circle tells its mass.
var BalanceKind = scene.Kind{
	Name:  "balance",
	Grips: []string{pulsarMass},
	New:   func() scene.Scene { return &Balance{} },
}

// Balance is the pair as it was measured.
type Balance struct {
	Pulsar, Partner float64 // Suns
	Radius          float64 // of the pulsar's circle, in light-seconds
}

// radius returns that of the circle of a pulsar of another mass, with the same partner and period.
// By Kepler's third law it goes as the total mass to the power −2/3.
func (b *Balance) radius(mass float64) float64 {
	return b.Radius * math.Pow((b.Pulsar+b.Partner)/(mass+b.Partner), 2.0/3)
}

func millionKm(lightSeconds float64) string {
	return fmt.Sprintf("%.2f million km", lightSeconds*scene.KmPerLightSecond/1e6)
}

// Draw implements scene.Scene.
func (b *Balance) Draw(s *scene.Sketch) {
	area := s.Area
	slider, has := s.Offers(pulsarMass)
	if has {
		drawMassRail(s, area, slider, scene.Blue)
		area.Bottom -= scene.RailHeight
	} else {
		slider = scene.Slider{From: b.Pulsar / 2, To: b.Pulsar * 1.5, Value: b.Pulsar}
	}
	s.Stars(area)
	sky, panel := scene.Beside(area, 0.62)
	b.drawPair(s, sky, slider)
	b.drawRims(s, panel, slider)
}

func (b *Balance) drawPair(s *scene.Sketch, area scene.Rect, mass scene.Slider) {
	const secondsInOrbit = 10
	partnerRadius := func(mass float64) float64 { return b.radius(mass) * mass / b.Partner }
	scale := (min(area.Width(), area.Height())/2 - 12) / max(partnerRadius(mass.To), b.radius(mass.From))
	centre := s.Mark("centre", scene.Within(area, 0.5, 0.5))
	near, far := scale*b.radius(mass.Value), scale*partnerRadius(mass.Value)
	angle := scene.Turn * circling(s, secondsInOrbit, 0.62)
	pulsar := s.Mark("pulsar", scene.Polar(centre, near, angle))
	partner := s.Mark("partner", scene.Polar(centre, -far, angle))

	s.Ring(centre, far, scene.Faded(scene.Stroke(partnerColour, 1), 0.3))
	s.Ring(centre, scale*b.Radius, scene.Dashed(scene.Blue, 1.4))
	s.Ring(centre, near, scene.Stroke(scene.Pink, 1.4))
	s.Line(scene.Stroke(scene.Muted, 2), pulsar, partner)
	s.Line(scene.Fill(scene.Ink), centre, scene.Moved(centre, -5, 9), scene.Moved(centre, 5, 9))
	s.Star(pulsar, 5.5*math.Cbrt(mass.Value), scene.Blue)
	s.Star(partner, 5.5*math.Cbrt(b.Partner), partnerColour)
	drawKey(s, area)
}

// drawRims magnifies the top of the pulsar's circle, until the slider's range fills the area.
func (b *Balance) drawRims(s *scene.Sketch, area scene.Rect, mass scene.Slider) {
	frame := scene.Inset(area, 2, 26, 8, 6)
	smallest, largest := min(b.radius(mass.To), b.Radius), max(b.radius(mass.From), b.Radius)
	scale := (frame.Height() - 84) / (largest - smallest)
	centre := scene.Moved(scene.Within(frame, 0.5, 0), 0, 42+scale*largest)
	s.Path(frame.Outline(), scene.Fill(scene.Sky))
	s.Path(frame.Outline(), scene.Stroke(scene.Faint, 1))
	s.Label("Its circle, close up", scene.Moved(scene.Within(frame, 0.5, 0), 0, -12), scene.Middle, scene.Ink)

	model := b.radius(mass.Value)
	rim := func(radius float64) []scene.XY { return scene.Arc(centre, scale*radius, scene.Turn/8, 3*scene.Turn/8) }
	s.Path(frame.ClipLine(rim(b.Radius)), scene.Dashed(scene.Blue, 2))
	s.Path(frame.ClipLine(rim(model)), scene.Stroke(scene.Pink, 2))
	// Each name is on the side away from the other rim.
	name := func(text string, radius float64, outside bool, colour scene.Colour) {
		at := scene.Moved(s.Mark(text, scene.Moved(centre, 0, -scale*radius)), 0, 18)
		if outside {
			at.Y -= 44
		}
		s.Label(text, at, scene.Middle, colour)
		s.Label(millionKm(radius), scene.Moved(at, 0, 14), scene.Middle, colour)
	}
	name("measured", b.Radius, model < b.Radius, scene.Blue)
	name("at this mass", model, model >= b.Radius, scene.Pink)
}

// Words implements scene.Scene.
func (b *Balance) Words(cue scene.Cue) (description, exaggeration string) {
	mass := cue.Value(pulsarMass, b.Pulsar)
	description = fmt.Sprintf("The two stars circle their balance point. A pulsar of %.2f Suns would keep %s from it. "+
		"The measured distance is %s.", mass, millionKm(b.radius(mass)), millionKm(b.Radius))
	return description, "The circles are to scale. The stars are drawn by their mass, and far too large."
}
