// Package ephem reads planetary ephemerides (JPL's binary format, SPK kernels
// and the built-in slim format) and the built-in time ephemerides.
//
// Files are read piece by piece as times are asked for, and each piece is kept.
// An Ephemeris or TimeEphemeris may be shared between goroutines; each goroutine
// evaluates it through a cursor of its own. A result depends on the time alone,
// never on what was asked before.
package ephem

import (
	"fmt"
	"math"

	"tactus/engine/internal/vec"
)

const (
	secondsPerDay    = 86400
	kmPerLightSecond = 299792.458
)

// The bodies, in the order of a slim file.
const (
	earth = iota
	sun
	venus
	jupiter
	saturn
	uranus
	neptune
	bodyCount
)

// State is the solar system at one time: barycentric positions in light-seconds
// and velocities over c, in the ephemeris's own frame and (TDB) units.
type State struct {
	Earth, EarthVelocity vec.Vec
	Sun                  vec.Vec
	Planets              [5]vec.Vec // Venus, Jupiter, Saturn, Uranus, Neptune, with their moons
}

// Ephemeris is an open planetary ephemeris.
type Ephemeris struct {
	name   string
	span   span
	bodies [bodyCount][]term
}

// term is one part of the sum that gives a body's position in light-seconds.
type term struct {
	weight float64
	track  track
}

// Span returns the first and last MJD covered.
func (e *Ephemeris) Span() (firstMJD, lastMJD float64) { return e.span.first, e.span.last }

// Cursor evaluates an Ephemeris, for one goroutine. It keeps the records that it
// last used, so nearby times need no lock and no allocation.
type Cursor struct {
	ephemeris *Ephemeris
	bodies    [bodyCount][]trackCursor
}

// Cursor returns a new cursor.
func (e *Ephemeris) Cursor() *Cursor {
	c := &Cursor{ephemeris: e}
	for body, terms := range e.bodies {
		for _, t := range terms {
			c.bodies[body] = append(c.bodies[body], trackCursor{term: t})
		}
	}
	return c
}

// At returns the state at the MJD day + fraction in Teph. The day should be
// whole; the fraction may stray outside [0, 1). Planets are zero unless asked for.
func (c *Cursor) At(day, fraction float64, planets bool) (State, error) {
	e := c.ephemeris
	if mjd := day + fraction; !e.span.holds(mjd) {
		return State{}, fmt.Errorf("MJD %.5f is outside the ephemeris %s, which covers %v", mjd, e.name, e.span)
	}
	var s State
	var err error
	if s.Earth, s.EarthVelocity, err = c.body(earth, day, fraction); err != nil {
		return State{}, err
	}
	if s.Sun, err = c.position(sun, day, fraction); err != nil {
		return State{}, err
	}
	// Full files have no checksum. This catches gross damage, and units other than km.
	if distance := s.Earth.Sub(s.Sun).Norm(); !(math.Abs(distance-499) < 15) {
		return State{}, fmt.Errorf(
			"the ephemeris %s is damaged: at MJD %.5f it puts the Earth %.4g light-seconds from the Sun",
			e.name, day+fraction, distance)
	}
	if planets {
		s.Planets, err = c.Planets(day, fraction)
	}
	return s, err
}

// Planets returns those of a State, at a time that At accepts.
func (c *Cursor) Planets(day, fraction float64) (planets [5]vec.Vec, err error) {
	for i := range planets {
		planets[i], err = c.position(venus+i, day, fraction)
		if err != nil {
			return planets, err
		}
	}
	return planets, nil
}

func (c *Cursor) position(body int, day, fraction float64) (position vec.Vec, err error) {
	for i := range c.bodies[body] {
		part := &c.bodies[body][i]
		if err := part.seek(day + fraction); err != nil {
			return vec.Vec{}, err
		}
		position = position.AddScaled(part.weight, part.piece.valueAt(day, fraction))
	}
	return position, nil
}

func (c *Cursor) body(body int, day, fraction float64) (position, velocity vec.Vec, err error) {
	for i := range c.bodies[body] {
		part := &c.bodies[body][i]
		if err := part.seek(day + fraction); err != nil {
			return vec.Vec{}, vec.Vec{}, err
		}
		value, rate := part.piece.at(day, fraction)
		position = position.AddScaled(part.weight, value)
		velocity = velocity.AddScaled(part.weight, rate)
	}
	return position, velocity, nil
}
