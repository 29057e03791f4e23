package model

import (
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The Roemer delay is the light time from the site to the barycentre, with proper motion
// to second order and the curvature of the wave front (Edwards, Hobbs & Manchester 2006).

// The parameters of distance and radial motion.
var (
	PX   = &param.Decl{Name: "PX", Unit: "mas", About: "Parallax", Dimension: perTime}
	PMRV = &param.Decl{Name: "PMRV", Unit: "mas/yr", About: "Radial velocity over distance", Dimension: perTime}
)

func roemer() definition {
	return definition{group: param.GroupAstrometry, decls: []*param.Decl{PX, PMRV}, atSite: true, build: func(b *builder) effect {
		return &roemerEffect{sky: b.sky, parallax: b.Take(PX), radialMotion: b.Take(PMRV)}
	}}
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
	r, motion, t, by := s.Position, e.sky.motion, s.age-s.Delays[ISM], g.delays[Roemer]
	along := e.sky.position.Dot(r)
	g.position = g.position.AddScaled(by*(1-motion.Dot(motion)*t*t/2+2*e.parallax.Value*curvature*along), r)
	g.motion = g.motion.AddScaled(by*t*(1-t*e.radialMotion.Value*masPerYear), r).AddScaled(-by*t*t*along, motion)
	g.Add(e.parallax, -by*curvature*(r.Dot(r)-along*along))
	g.Add(e.radialMotion, -by*t*t*masPerYear*motion.Dot(r))
}
