package model

import (
	"errors"
	"slices"

	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
)

// The delay from the pulsar's orbit is the sum of those from its companions, each computed at the same time
// t = bat − shklovskii. Package binary has the formula of each model.
//
//	emission = t − Σ delay_k(t)
//
// In a hierarchical system the outermost comes first, and each is computed at t less the delays so far.
//
// Source: Hobbs, Edwards & Manchester (2006), equation 1 and section 5.3.

func orbits() definition {
	return definition{group: param.GroupOrbit, decls: binary.Decls(), build: buildOrbits}
}

func buildOrbits(b *builder) effect {
	pulsar := binary.Pulsar{
		Spin: b.spin, Parallax: b.Take(PX),
		MotionEast: b.sky.motionEast, MotionNorth: b.sky.motionNorth, East: b.sky.east, North: b.sky.north,
	}
	all, warnings, err := binary.Orbits(b.View, pulsar)
	b.warnings.Add(warnings...)
	b.err = errors.Join(b.err, err)
	if len(all) == 0 {
		return nil
	}
	return &orbitEffect{all, b.weights[Binary], all[len(all)-1].Nested()}
}

type orbitEffect struct {
	orbits []*binary.Orbit
	weight float64
	nested bool
}

func (e *orbitEffect) apply(s *Signal) {
	arrival := s.Time.AddSeconds(s.lead + s.late.time)
	if e.nested {
		for _, orbit := range slices.Backward(e.orbits) {
			s.Delays[Binary] += orbit.Delay(arrival.AddSeconds(-s.Delays[Binary]), s.Earth)
		}
	} else {
		for _, orbit := range e.orbits {
			s.Delays[Binary] += orbit.Delay(arrival, s.Earth)
		}
	}
	s.OrbitalPhase = e.orbits[0].Phase()
	s.lead += e.weight * s.Delays[Binary]
}

func (e *orbitEffect) partials(_ *Signal, g *gradient) {
	byDelay := e.weight * g.time
	for _, orbit := range e.orbits {
		byArrival := byDelay * orbit.Partials(g.Row, byDelay)
		g.late.time += byArrival
		if e.nested {
			byDelay -= byArrival
		}
	}
	g.time += g.late.time
}
