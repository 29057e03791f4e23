package tools

import (
	"fmt"
	"strconv"
	"sync"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/convert"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/model"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// The names of general2 for where the site, the Earth, the Sun and the pulsar are.

// signalTable adds what the model computes on the way to each TOA's delays: positions, velocities and noise.
type signalTable struct {
	*general2Table
	dataset *model.Dataset
	pulsar  convert.Place
	signals func() []model.Signal
}

// vector is an equatorial vector that follows from a TOA.
type vector func(*model.Signal) vec.Vec

// newSignalTable adds the names that need the signals.
func newSignalTable(l *general2Table) *signalTable {
	c := &signalTable{general2Table: l}
	c.dataset = datasetOf(l.residuals.Residuals)
	set := c.dataset.Set
	c.pulsar, _ = convert.PlaceOf(set.View(set.Values(), nil), c.dataset.Obliquity)
	c.signals = sync.OnceValue(func() []model.Signal { return perRow(l, l.signalsOf) })
	c.addVectors()
	c.addDelays()
	c.addNoise()
	return c
}

func (l *general2Table) signalsOf(r *engine.Residuals) ([]model.Signal, error) {
	dataset := datasetOf(r)
	signals := make([]model.Signal, len(dataset.TOAs))
	keep := func(row int, s *model.Signal, _ *model.Evaluator) { signals[row] = *s }
	return signals, dataset.Each(l.ctx, dataset.Set.Values(), keep)
}

func (c *signalTable) quantity(of func(*model.Signal) float64) func() quantity {
	return func() quantity {
		signals := c.signals()
		return func(row int) dd.Float { return dd.New(of(&signals[row])) }
	}
}

// fixedFormat declares a name that tempo2 writes in a format of its own.
func (c *signalTable) fixedFormat(name string, write func(*model.Signal) string) {
	c.builders[name] = func() field {
		signals := c.signals()
		return func(row int) string { return write(&signals[row]) }
	}
}

// components returns a vector's components in the frame of the par file's position.
func (c *signalTable) components(v vec.Vec) [3]float64 {
	if model.Ecliptic(c.dataset.Set) {
		v = v.AboutX(-c.dataset.Obliquity)
	}
	return [3]float64{v.X, v.Y, v.Z}
}

func sitePosition(s *model.Signal) vec.Vec { return s.Position.Sub(s.Earth) }

func sunPosition(s *model.Signal) vec.Vec { return s.Position.Sub(s.FromSun) }

// siteVelocity is that about the geocentre. tempo1 has the site circle the pole of J2000.
func (c *signalTable) siteVelocity(s *model.Signal) vec.Vec {
	const spin = units.Turn / (siderealDay * units.Day)
	site := sitePosition(s)
	velocity := s.Pole.Cross(site).Scale(spin)
	if c.dataset.Rotation == earth.Tempo && velocity.Norm() > 0 {
		return vec.Vec{X: -site.Y, Y: site.X}.Unit().Scale(velocity.Norm())
	}
	return velocity
}

func (c *signalTable) addVectors() {
	motion := c.pulsar.Motion.Scale(100 * units.Milliarcsecond) // radians in a century
	earthPosition := func(s *model.Signal) vec.Vec { return s.Earth }
	earthVelocity := func(s *model.Signal) vec.Vec { return s.Velocity.Sub(c.siteVelocity(s)) }
	for _, v := range []struct {
		stem  string
		first int
		of    vector
	}{
		{"earth_ssb", 1, earthPosition},
		{"earth_ssb", 4, earthVelocity},
		{"sun_ssb", 1, sunPosition},
		{"sun_earth", 1, func(s *model.Signal) vec.Vec { return sunPosition(s).Sub(s.Earth) }},
	} {
		for axis := range 3 {
			part := func(s *model.Signal) float64 { return c.components(v.of(s))[axis] }
			c.unformatted(v.stem+strconv.Itoa(v.first+axis), c.quantity(part))
		}
	}
	c.unformatted("earth_ssb", c.quantity(func(s *model.Signal) float64 { return s.Earth.Norm() }))
	for _, v := range []struct {
		name, verb string
		of         vector
	}{
		{"postel", "%f", sitePosition},
		{"telepos", "%.8f", sitePosition},
		{"televel", "%.8g", c.siteVelocity},
		{"telssb", "%.8f", func(s *model.Signal) vec.Vec { return s.Position }},
		{"telvel", "%.8g", func(s *model.Signal) vec.Vec { return s.Velocity }},
		{"pospulsar", "%f", func(*model.Signal) vec.Vec { return c.pulsar.Position }},
		{"velpulsar", "%f", func(*model.Signal) vec.Vec { return motion }},
	} {
		c.fixedFormat(v.name, func(s *model.Signal) string {
			parts := c.components(v.of(s))
			return fmt.Sprintf(v.verb+" "+v.verb+" "+v.verb, parts[0], parts[1], parts[2])
		})
	}
	for axis := range 3 {
		c.fixedFormat("sitevel"+strconv.Itoa(axis), func(s *model.Signal) string {
			return fmt.Sprintf("%f", c.components(c.siteVelocity(s))[axis])
		})
	}
	c.fixedFormat("zenith", func(s *model.Signal) string {
		up := s.Zenith.Scale(s.Site.Height)
		return fmt.Sprintf("%f %f %f", up.X, up.Y, up.Z)
	})
}

func (c *signalTable) addDelays() {
	for planet, letter := range "vjsun" {
		c.unformatted("shapiro"+string(letter),
			c.quantity(func(s *model.Signal) float64 { return s.PlanetShapiro(planet) }))
	}
	c.unformatted("einstein", c.quantity(func(s *model.Signal) float64 { return s.EinsteinRate }))
	c.unformatted("spherical_sw", c.quantity(func(s *model.Signal) float64 {
		if s.FreqSSB == 0 {
			return 0
		}
		return s.SphericalWind() / (s.FreqSSB * s.FreqSSB)
	}))
	c.unformatted("spherical_sw_dm",
		c.quantity(func(s *model.Signal) float64 { return s.SphericalWind() * units.Dispersion }))
	c.formatted("freqcoe", c.quantity(func(s *model.Signal) float64 {
		return s.Source.Freq * (1 - c.pulsar.Position.Dot(c.siteVelocity(s)))
	}))
	c.fixedFormat("dtcoe", func(s *model.Signal) string {
		return fmt.Sprintf("%f", c.pulsar.Position.Dot(sitePosition(s)))
	})
}
