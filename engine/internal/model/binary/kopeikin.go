package binary

import (
	"math"

	"tactus/engine/internal/units"
)

// The line of sight to an orbit swings with the system's proper motion μ and with the Earth's position E,
// and so reveals the orbit's orientation. T2 adds two delays for a pulsar at a place (away, across) in its
// orbit:
//
//	swing = μt − PX E,  resolved along the line of nodes and square to it
//	Kopeikin's delay = x (across along − away square cos i) / sin i
//	orbital parallax = PX x² (across² + away² cos² i) / (2 AU sin² i)
//
// Source: as tempo2 2025.02.1 defines them, after Kopeikin (1995, 1996).

func (r *reader) readOrientation(withMotion bool) {
	r.set(elInclination, KIN, units.Degree)
	r.set(elNode, KOM, units.Degree)
	r.elements[elParallax] = r.lift(r.pulsar.Parallax).times(units.Milliarcsecond)
	if withMotion {
		r.elements[elMotionEast] = r.lift(r.pulsar.MotionEast).times(units.Milliarcsecond / units.Year)
		r.elements[elMotionNorth] = r.lift(r.pulsar.MotionNorth).times(units.Milliarcsecond / units.Year)
	}
}

// swing is the change in the line of sight since T0, in radians, along and square to
// the direction that lies KOM from east through north.
type swing struct {
	along, square    float64
	sinNode, cosNode float64
}

func (in *instant) swing() swing {
	east := in.el[elMotionEast]*in.t - in.el[elParallax]*in.earth.east
	north := in.el[elMotionNorth]*in.t - in.el[elParallax]*in.earth.north
	sin, cos := math.Sincos(in.el[elNode])
	return swing{along: east*cos + north*sin, square: north*cos - east*sin, sinNode: sin, cosNode: cos}
}

// addBySwing passes on derivatives with respect to a swing's two components.
func (in *instant) addBySwing(s swing, byAlong, bySquare float64) {
	byEast, byNorth := byAlong*s.cosNode-bySquare*s.sinNode, byAlong*s.sinNode+bySquare*s.cosNode
	in.by[elNode] += byAlong*s.square - bySquare*s.along
	in.by[elMotionEast] += byEast * in.t
	in.by[elMotionNorth] += byNorth * in.t
	in.by[elParallax] -= byEast*in.earth.east + byNorth*in.earth.north
	in.byT += byEast*in.el[elMotionEast] + byNorth*in.el[elMotionNorth]
}

// kopeikinDelay is T2's Kopeikin delay for a pulsar at a place in its orbit, with its
// derivatives in x and the place. T2 counts KOM from north through east, and KIN as
// the IAU does; elNode holds 90° − KOM.
func (in *instant) kopeikinDelay(x, away, across float64) (delay, byX, byAway, byAcross float64) {
	s := in.swing()
	sin, cos := math.Sincos(in.el[elInclination])
	byAway, byAcross = -x*s.square*cos/sin, x*s.along/sin
	byX = (across*s.along - away*s.square*cos) / sin
	in.addBySwing(s, x*across/sin, -x*away*cos/sin)
	in.by[elInclination] += x * (away*s.square - across*s.along*cos) / (sin * sin)
	return x * byX, byX, byAway, byAcross
}

func (c *circle) kopeikin() float64 {
	away, across := c.place()
	delay, byX, byAway, byAcross := c.kopeikinDelay(c.x, away, across)
	c.addByDrifting(elX, elXDot, byX)
	c.addByPlace(byAway, byAcross)
	return delay
}

func (p *ellipse) kopeikin() float64 {
	away, across := p.place()
	delay, byX, byAway, byAcross := p.kopeikinDelay(p.x, away, across)
	p.byX += byX
	p.addByPlace(byAway, byAcross)
	return delay
}

// orbitalParallax is the curvature of the wave front across the pulsar's own orbit.
func (p *ellipse) orbitalParallax() float64 {
	away, across := p.place()
	sin, cos := math.Sincos(p.el[elInclination])
	scale := p.x / (2 * units.AU * sin * sin)
	offset2 := across*across + away*away*cos*cos
	size := p.el[elParallax] * scale * p.x
	p.by[elParallax] += scale * p.x * offset2
	p.byX += 2 * p.el[elParallax] * scale * offset2
	p.by[elInclination] -= 2 * size * cos * (offset2/sin + away*away*sin)
	p.addByPlace(2*size*away*cos*cos, 2*size*across)
	return size * offset2
}
