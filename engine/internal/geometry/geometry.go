// Package geometry finds, for each TOA, all that does not depend on the pulsar: the
// clock correction, the Einstein delay, and where the site and the planets are.
package geometry

import (
	"context"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/clock"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/ephem"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// Settings are the choices in a par file on which the geometry depends.
type Settings struct {
	TDB           bool // otherwise TCB
	TimeEphemeris string
	Rotation      earth.Method
	Ephemeris     string
	Clock         string
	Chain         string // clock tables picked by hand, separated by blanks
	Planets       bool
	Troposphere   bool
}

// Tables are the data to use.
type Tables struct {
	Clocks      *clock.Graph
	Orientation *earth.Orientation
	Atmosphere  *earth.Atmosphere
	Ephemeris   *ephem.Ephemeris
	Time        *ephem.TimeEphemeris

	// FirstEdition keeps to the first release's arithmetic, since a fit of a noisy pulsar magnifies the last bit.
	FirstEdition bool
}

// Event is a time at a site, by the site's clock.
type Event struct {
	Site *earth.Site
	Time dd.MJD
}

// Fault is why an event has no geometry.
type Fault struct {
	Event int
	error
}

// Point is the geometry of one Event. Vectors are in the ephemeris's frame, in
// light-seconds of the model's time scale. At the barycentre all of it is zero.
type Point struct {
	Clock        float64 // TT less the site's time, seconds
	Einstein     float64 // TCB or TDB less TT, seconds
	EinsteinRate float64 // the rate of TCB or TDB against TT at the site

	Position, Velocity vec.Vec // the site's, barycentric; velocity over c
	Earth              vec.Vec
	FromSun            vec.Vec // to the site
	Zenith, Pole       vec.Vec

	// These are nil unless asked for. Points may share them.
	Planets *Planets
	Air     *earth.Column
}

// FromPlanet returns the vector from one of Planets to the site.
func (p *Point) FromPlanet(planet int) vec.Vec { return p.Position.Sub(p.Planets[planet]) }

// Result is the geometry of a list of events.
type Result struct {
	Points   []Point
	Clock    string // the realisation of TT that was used, or UNCORR
	Chains   clock.Uses
	Warnings diag.Warnings
}

// Compute returns a Point for each event. An error that concerns one of them is a Fault.
func Compute(ctx context.Context, tables Tables, settings Settings, events []Event) (*Result, error) {
	result := &Result{Points: make([]Point, len(events)), Clock: settings.Clock}
	spans := parallel.Split(len(events), 1000)
	workers := make([]*worker, len(spans))
	err := parallel.Each(ctx, len(spans), func(i int) error {
		workers[i] = &worker{Tables: tables, Settings: settings}
		return workers[i].run(events[spans[i].Start:spans[i].End], result.Points[spans[i].Start:], spans[i].Start)
	})
	if err != nil {
		return nil, err
	}
	var correctors []*clock.Corrector
	for _, w := range workers {
		for _, corrector := range w.correctors {
			correctors = append(correctors, corrector.Corrector)
		}
	}
	result.Warnings = clock.Warnings(correctors...)
	for _, w := range workers {
		w.report(result)
	}
	return result, nil
}

// worker computes points on one goroutine.
type worker struct {
	Tables
	Settings
	correctors []siteCorrector
	rotator    *earth.Rotator
	bodies     *ephem.Cursor
	time       *ephem.TimeCursor
	last       surroundings
	warnings   diag.Warnings
}

type siteCorrector struct {
	site *earth.Site
	*clock.Corrector
}

func (w *worker) run(events []Event, points []Point, first int) error {
	for i, event := range events {
		if event.Site.Barycentre {
			continue
		}
		if w.rotator == nil {
			w.rotator = w.Orientation.Rotator(w.Rotation)
			w.bodies = w.Tables.Ephemeris.Cursor()
			w.time = w.Time.Cursor()
		}
		point := &points[i]
		if w.Troposphere && !event.Site.Geocentre {
			point.Air = w.airAt(event)
		}
		if err := w.locate(event, point); err != nil {
			return Fault{first + i, err}
		}
	}
	return nil
}

func (w *worker) corrector(site *earth.Site) (*clock.Corrector, error) {
	for _, known := range w.correctors {
		if known.site == site {
			return known.Corrector, nil
		}
	}
	corrector, err := w.Clocks.Corrector(site.Clock, w.Clock, strings.Fields(w.Chain))
	if err == nil {
		w.correctors = append(w.correctors, siteCorrector{site, corrector})
	}
	return corrector, err
}

func (w *worker) locate(event Event, p *Point) error {
	corrector, err := w.corrector(event.Site)
	if err != nil {
		return err
	}
	day, fraction := event.Time.Split()
	correction, err := corrector.At(day, fraction)
	if err != nil {
		return err
	}
	tt := fraction + correction.ToTarget/units.Day
	geocentric, rate, err := w.time.At(day, tt)
	if err != nil {
		return err
	}
	bodies, err := w.solarSystem(p, day, tt+geocentric/units.Day)
	if err != nil {
		return err
	}
	site, err := w.rotator.At(event.Site, day, fraction+correction.ToUTC/units.Day, correction.ToTarget-correction.ToUTC)
	if err != nil {
		return err
	}
	if w.Rotation == earth.Tempo && !event.Site.Geocentre {
		// tempo1 has the site circle the pole of J2000, which changes a dispersion delay by parts in 10⁹.
		site.Velocity = vec.Vec{X: -site.Position.Y, Y: site.Position.X}.Unit().Scale(site.Velocity.Norm())
	}
	p.Clock = correction.ToTarget
	p.Zenith, p.Pole = site.Zenith, site.Pole
	w.place(p, &bodies, &site, day, tt, geocentric, rate)
	return nil
}

// solarSystem returns the Earth and the Sun at a date in TDB, and gives a Point its planets if they are asked for.
func (w *worker) solarSystem(p *Point, day, tdb float64) (ephem.State, error) {
	bodies, err := w.bodies.At(day, tdb, false)
	if err == nil && w.Planets {
		p.Planets, err = w.planetsAt(day, tdb)
	}
	return bodies, err
}

// lengthScale takes the ephemeris's lengths to those of the model's time scale.
func (s *Settings) lengthScale() float64 {
	if s.TDB {
		return 1
	}
	return units.K
}

// place puts a site in the solar system at the date day + tt, when TDB − TT at the geocentre and its rate are as given.
func (w *worker) place(p *Point, bodies *ephem.State, site *earth.Place, day, tt, geocentric, rate float64) {
	// The site's own term in the Einstein delay is 2 µs at most, which moves the Earth 6 cm.
	local, localRate := siteTerm(bodies, site)
	bodies.Earth = bodies.Earth.AddScaled(local, bodies.EarthVelocity)
	p.Einstein, p.EinsteinRate = geocentric+local, 1+rate+localRate
	if !w.TDB {
		p.Einstein = units.KMinus1*(day-units.CommonEpoch+tt)*units.Day + units.K*(p.Einstein-units.TephOffset)
		p.EinsteinRate *= units.K
	}
	scale := w.lengthScale()
	p.Earth = bodies.Earth.Scale(scale)
	p.Position, p.Velocity = p.Earth.Add(site.Position), bodies.EarthVelocity.Add(site.Velocity)
	p.FromSun = p.Position.AddScaled(-scale, bodies.Sun)
}

// siteTerm returns v·s/(1 − L_C), by which simultaneity differs between the site and the
// geocentre, and its rate. The Sun's pull alone gives the Earth's acceleration to 1%.
func siteTerm(bodies *ephem.State, site *earth.Place) (term, rate float64) {
	fromSun := bodies.Earth.Sub(bodies.Sun)
	distance := fromSun.Norm()
	acceleration := fromSun.Scale(-units.SolarMass / (distance * distance * distance))
	term = bodies.EarthVelocity.Dot(site.Position)
	rate = acceleration.Dot(site.Position) + bodies.EarthVelocity.Dot(site.Velocity)
	return term / (1 - units.LC), rate / (1 - units.LC)
}

func (w *worker) report(result *Result) {
	for _, corrector := range w.correctors {
		result.Clock = corrector.Setting()
		for _, use := range corrector.Chains() {
			result.Chains.Add(use)
		}
	}
	if w.rotator != nil {
		result.Warnings.Add(w.rotator.Warnings()...)
	}
	result.Warnings.Add(w.warnings...)
}
