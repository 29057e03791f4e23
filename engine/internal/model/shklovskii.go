package model

import (
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The Shklovskii delay grows because a pulsar that moves across the sky also draws away from us:
//
//	delay = μ² t² DSHK / 2c
//
// μ is the proper motion, and t the time since POSEPOCH.
//
// Source: as tempo2 2025.02.1 defines it; Hobbs, Edwards & Manchester (2006) describe it in section 3.6.

// DSHK turns the delay on.
var DSHK = &param.Decl{
	Name: "DSHK", Unit: "kpc", Dimension: param.Dimension{Time: 1},
	About: "Distance, for the Shklovskii effect",
}

func shklovskii() definition {
	decls := []*param.Decl{DSHK}
	return definition{group: param.GroupAstrometry, decls: decls, build: buildShklovskii}
}

func buildShklovskii(b *builder) effect {
	if b.Set.Get(DSHK) == nil {
		return nil
	}
	return &shklovskiiEffect{b.sky, b.Take(DSHK), b.weights[Shklovskii]}
}

type shklovskiiEffect struct {
	sky      *sky
	distance param.Ref
	weight   float64
}

// scale returns the delay for each kiloparsec and each (rad/s)² of proper motion.
func (e *shklovskiiEffect) scale(s *Signal) float64 {
	t := s.daysSince(e.sky.epoch.MJD(), s.ToBarycentre) * units.Day
	return t * t * units.Kiloparsec / 2
}

func (e *shklovskiiEffect) apply(s *Signal) {
	s.Delays[Shklovskii] = e.scale(s) * e.distance.Value * e.sky.motion.Dot(e.sky.motion)
	s.lead += e.weight * s.Delays[Shklovskii]
	s.atBinary = s.lead
}

func (e *shklovskiiEffect) partials(s *Signal, g *gradient) {
	by := e.weight * g.time * e.scale(s)
	g.Add(e.distance, by*e.sky.motion.Dot(e.sky.motion))
	g.motion = g.motion.AddScaled(2*by*e.distance.Value, e.sky.motion)
}
