package solar

import (
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/internal/base/calendar"
	"tactus/internal/figure"
)

// plan is the orbit, laid out in an area.
type plan struct {
	*Scene
	s      *scene.Sketch
	area   scene.Rect
	sun    scene.XY
	radius float64
	date   float64
	earth  scene.XY
}

func (e *Scene) plan(s *scene.Sketch, area scene.Rect) plan {
	const margin, secondsInYear = 28, 16
	p := plan{Scene: e, s: s, area: area, sun: scene.Within(area, 0.5, 0.5)}
	p.radius = min(area.Width(), area.Height())/2 - margin
	p.date = s.Value(date, 0)
	if p.date == 0 {
		p.date = e.X.From + scene.DaysPerYear*scene.Fraction(s.Time()/secondsInYear)
	}
	p.earth = p.at(p.date)
	return p
}

// at returns the Earth's place on a date.
func (p plan) at(mjd float64) scene.XY {
	scale := p.radius / astronomicalUnit
	return scene.Moved(p.sun, scale*p.X.At(mjd), -scale*p.Y.At(mjd))
}

// far returns the place near the edge of the picture that lies at a longitude from the Sun.
func (p plan) far(longitude float64) scene.XY {
	const margin, widest = 17, 2.3 // the latter in radii of the orbit
	across := min(p.area.Width()/2-margin, widest*p.radius)
	up := min(p.area.Height()/2-margin, widest*p.radius)
	sin, cos := math.Sincos(longitude * scene.Degree)
	return scene.Polar(p.sun, 1/math.Hypot(cos/across, sin/up), longitude*scene.Degree)
}

func (p plan) draw() {
	s := p.s
	switch {
	case s.Shows(Pulsar):
		p.drawFronts(p.Pulsar, scene.Stroke(scene.Blue, 1.6))
	case s.Shows(Guess):
		p.drawFronts(p.guess(s.Cue), scene.Dashed(scene.Pink, 1.4))
	}
	orbit := scene.Curve(p.X.From, p.X.From+scene.DaysPerYear, 96, p.at)
	s.Line(scene.Faded(scene.Stroke(scene.Muted, 1.2), 0.7), orbit...)
	p.drawMonths()
	if s.Shows(Residuals) {
		p.drawResiduals()
	}
	if s.Shows(Guess) {
		p.drawGuess()
	}
	s.Star(s.Mark("sun", p.sun), 8, scene.Gold)
	if s.Shows(Pulsar) && !s.Shows(Ray) { // the ray would seem to miss it
		p.drawPulsar()
	}
	if s.Shows(Lead) {
		p.drawLead()
	}
	if s.Shows(Ray) {
		p.drawRay()
	}
	s.Earth(s.Mark("earth", p.earth), 7)
	s.Label("Sun", scene.Moved(p.sun, 0, 21), scene.Middle, scene.Gold)
	if s.Waiting { // afterwards its grip names it
		s.Label("Earth", scene.Moved(p.earth, 0, 18), scene.Middle, scene.Green)
	}
	if s.Has(date) {
		s.Heading(scene.Day(p.date), scene.Moved(scene.Within(p.area, 0, 0), 8, 14), scene.Start, scene.Ink)
	}
	s.Grip(date, p.at)
}

// drawMonths ticks the start of each month, and names those that the Earth and its own name leave room for.
func (p plan) drawMonths() {
	const room = 34
	var ticks scene.Shape
	first := calendar.Date(p.X.From)
	for months := 1; months <= 12; months++ {
		start := first.AddDate(0, months, 1-first.Day())
		at := p.at(p.X.From + start.Sub(first).Hours()/24)
		ticks.Line(at, scene.Along(at, p.sun, 4/p.radius))
		name := scene.Along(at, p.sun, 18/p.radius)
		crowded := p.s.Shows(Residuals) || scene.Distance(name, p.earth) < room
		if start.Month()%3 == 1 && !crowded {
			p.s.Label(start.Format("Jan"), name, scene.Middle, scene.Muted)
		}
	}
	p.s.Paint(ticks, scene.Stroke(scene.Muted, 1))
}

// front returns the part of the picture's line that is square to a longitude, some way towards it from the Sun.
func (p plan) front(longitude, distance float64) figure.Path {
	middle := scene.Polar(p.sun, distance, longitude*scene.Degree)
	reach, square := p.area.Width()+p.area.Height(), (longitude+90)*scene.Degree
	return p.area.ClipLine([]scene.XY{scene.Polar(middle, reach, square), scene.Polar(middle, -reach, square)})
}

// towards returns how far a place is from the Sun in the direction of a longitude.
func (p plan) towards(longitude float64, at scene.XY) float64 {
	return scene.Distance(p.sun, at) * math.Cos(scene.Bearing(p.sun, at)-longitude*scene.Degree)
}

// drawFronts sweeps pulses across the orbit. The Earth flashes as each one passes it.
func (p plan) drawFronts(longitude float64, pen figure.Pen) {
	const perSecond, trailing = 0.55, 9
	spacing := 1.15 * p.radius
	farthest := scene.Distance(p.sun, p.far(longitude))
	travelled := scene.Fraction(p.s.Time() * perSecond)
	for n := -2.0; n <= 3; n++ {
		distance := (n - travelled) * spacing
		strength := 1 - scene.Ease(math.Abs(distance), 0.75*farthest, 1.05*farthest)
		if p.s.Shows(Ray) {
			strength /= 2.5
		}
		p.s.Path(p.front(longitude, distance+trailing/2), scene.Faded(scene.Stroke(pen.Colour, trailing), 0.1*strength))
		p.s.Path(p.front(longitude, distance), scene.Faded(pen, 0.75*strength))
	}
	since := scene.Fraction(p.towards(longitude, p.earth)/spacing + travelled)
	p.s.Glow(p.earth, 26, scene.Faded(scene.Fill(pen.Colour), 1-scene.Ease(since, 0, 0.3)))
}

func (p plan) drawPulsar() {
	at := p.s.Mark("pulsar", p.far(p.Pulsar))
	p.s.Star(at, 3.5, scene.Blue)
	if !p.s.Shows(Guess) {
		onwards := scene.Bearing(at, p.sun)
		p.s.Arrow(scene.Polar(at, 12, onwards), scene.Polar(at, 34, onwards), scene.Stroke(scene.Blue, 1.5))
	}
	p.s.Label("pulsar,", scene.Moved(at, 0, 24), scene.Middle, scene.Blue)
	p.s.Label("far off", scene.Moved(at, 0, 37), scene.Middle, scene.Blue)
}

func (p plan) drawGuess() {
	tip := p.s.Mark("guess", p.far(p.guess(p.s.Cue)))
	p.s.Arrow(p.sun, tip, scene.Stroke(scene.Pink, 2))
	if !p.s.Shows(Closeup) {
		p.s.GripSetting(Longitude, p.Guess, p.far)
	}
}

// drawLead joins the Earth to the wavefront that is just at the Sun.
func (p plan) drawLead() {
	p.s.Path(p.front(p.Pulsar, 0), scene.Faded(scene.Dashed(scene.Ink, 1), 0.5))
	foot := p.s.Mark("foot", scene.Polar(p.earth, -p.towards(p.Pulsar, p.earth), p.Pulsar*scene.Degree))
	p.s.Line(scene.Stroke(scene.Orange, 3), foot, p.earth)
	corner := scene.Moved(scene.Within(p.area, 0, 1), 8, -14)
	p.s.Heading(signed(p.Lead.At(p.date), "early", "late"), corner, scene.Start, scene.Orange)
}

// drawRay is the one path that ends at the Earth, with pulses running down it.
func (p plan) drawRay() {
	const beads, perSecond = 7, 0.12
	length := p.area.Width()
	source := p.s.Mark("source", scene.Polar(p.earth, length, p.Pulsar*scene.Degree))
	ray := p.area.ClipLine([]scene.XY{source, p.earth})
	p.s.Path(ray, scene.Stroke(scene.Blue, 3))
	var pulses scene.Shape
	for bead := range beads {
		at := scene.Along(source, p.earth, scene.Fraction(p.s.Time()*perSecond+float64(bead)/beads))
		if p.area.Contains(at.X, at.Y) {
			pulses.Dot(at)
		}
	}
	p.s.Paint(pulses, scene.Stroke(scene.Ink, 5))
	if len(ray) > 0 {
		p.nameRay(ray[0].XY)
	}
}

// nameRay writes where the ray enters the picture, above or below it, whichever has room.
func (p plan) nameRay(entry scene.XY) {
	const name, clear = "from the pulsar", 12
	reach := scene.TextWidth(name, scene.TextSize)
	inwards := scene.Bearing(entry, p.earth)
	middle := scene.Polar(entry, reach/2+clear, inwards)
	aside := clear + reach/2*math.Abs(math.Tan(inwards))
	if middle.Y > p.area.Bottom/2 {
		aside = -aside
	}
	p.s.Label(name, scene.Moved(middle, 0, scene.Clamp(aside, -reach/2, reach/2)), scene.Middle, scene.Blue)
}

// drawResiduals wraps the residual plot round the orbit: outwards is late.
func (p plan) drawResiduals() {
	const longest, worthNaming = 17, 6
	if len(p.Residuals) == 0 || p.Reach <= 0 {
		return
	}
	length := func(i int) float64 { return longest * scene.Clamp(float64(p.Residuals[i])/p.Reach, -1.3, 1.3) }
	out := func(i int, by float64) scene.XY { return scene.Along(p.at(float64(p.Dates[i])), p.sun, -by/p.radius) }
	var bars scene.Shape
	for i := range p.Residuals {
		bars.Line(out(i, 0), out(i, length(i)))
	}
	p.s.Paint(bars, scene.Faded(scene.Stroke(scene.Orange, 1.3), 0.8))
	latest := slices.Index(p.Residuals, slices.Max(p.Residuals))
	earliest := slices.Index(p.Residuals, slices.Min(p.Residuals))
	if length(latest) > worthNaming {
		p.s.Label("late", p.s.Mark("late", out(latest, -16)), scene.Middle, scene.Orange)
		p.s.Label("early", out(earliest, 16), scene.Middle, scene.Orange)
	}
}
