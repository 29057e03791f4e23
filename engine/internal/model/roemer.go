package model

import (
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The Roemer delay is the light time from the site to the barycentre, with the proper motion μ to second
// order and the curvature of the wave front:
//
//	delay = n·r (1 − μ²t²/2) + t μ·r (1 − PMRV t) − PX (r² − (n·r)²)/(2 AU)
//
// r is the site's barycentric position, n the pulsar's direction at POSEPOCH, and t the time since then.
//
// Source: as tempo2 2025.02.1 defines it; Hobbs, Edwards & Manchester (2006) describe it in section 3.4.

// The parameters of distance and radial motion.
var (
	PX   = &param.Decl{Name: "PX", Unit: "mas", About: "Parallax", Dimension: perTime}
	PMRV = &param.Decl{Name: "PMRV", Unit: "mas/yr", About: "Radial velocity over distance", Dimension: perTime}
)

func roemer() definition {
	decls := []*param.Decl{PX, PMRV}
	return definition{group: param.GroupAstrometry, decls: decls, atSite: true, build: buildRoemer}
}

func buildRoemer(b *builder) effect {
	return &roemerEffect{sky: b.sky, parallax: b.Take(PX), radialMotion: b.Take(PMRV)}
}

type roemerEffect struct {
	sky                    *sky
	parallax, radialMotion param.Ref
}

// curvature is the delay per square light-second off the line of sight, for a parallax of 1 mas.
const curvature = units.Milliarcsecond / (2 * units.AU)

func (e *roemerEffect) apply(s *Signal) {
	r, motion, t := s.Position, e.sky.motion, s.age-s.Delays[ISM]
	along := e.sky.position.Dot(r)
	s.Delays[Roemer] = along*(1-motion.Dot(motion)*t*t/2) +
		t*motion.Dot(r)*(1-t*e.radialMotion.Value*masPerYear) -
		e.parallax.Value*curvature*(r.Dot(r)-along*along)
}

func (e *roemerEffect) partials(s *Signal, g *gradient) {
	r, motion, t := s.Position, e.sky.motion, s.age-s.Delays[ISM]
	by := g.delays[Roemer]
	along := e.sky.position.Dot(r)
	g.position = g.position.AddScaled(by*(1-motion.Dot(motion)*t*t/2+2*e.parallax.Value*curvature*along), r)
	g.motion = g.motion.AddScaled(by*t*(1-t*e.radialMotion.Value*masPerYear), r).AddScaled(-by*t*t*along, motion)
	g.Add(e.parallax, -by*curvature*(r.Dot(r)-along*along))
	g.Add(e.radialMotion, -by*t*t*masPerYear*motion.Dot(r))
}
