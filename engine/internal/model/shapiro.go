package model

import (
	"math"

	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// The Shapiro delay is the extra light time through the gravitational fields of the Sun and planets. The
// Sun's has a second-order term, from the bending of the ray:
//
//	delay = −2 (GM/c³) ln(d (1 + cos θ)/AU)
//	second order = −4 (GM/c³)² / (d (1 + cos θ))
//
// d is the body's distance from the site in light-seconds, and θ the angle at the body between the pulsar
// and the site.
//
// Source: as tempo2 2025.02.1 defines it; Hobbs, Edwards & Manchester (2006) describe it in section 3.4.1.
// tempo2 lacks the second order, for which see Linet & Teyssandier (2013, arXiv:1304.3683).

// planetMasses holds GM/c³ of Venus, Jupiter, Saturn, Uranus and Neptune, in seconds.
func planetMasses() [5]float64 {
	return [5]float64{1.2061e-11, 4.70255e-9, 1.40797e-9, 2.14539e-10, 2.54488e-10}
}

func shapiro() definition {
	return definition{atSite: true, build: func(b *builder) effect {
		if !b.Shapiro {
			return nil
		}
		return &shapiroEffect{planets: planetMasses()}
	}}
}

type shapiroEffect struct {
	planets [5]float64
	gap     float64 // the Sun's grazing, at the last apply
}

// grazing returns d (1 + cos θ), which vanishes as the ray nears the body.
func grazing(siteFromBody, toPulsar vec.Vec) float64 {
	return siteFromBody.Norm() + siteFromBody.Dot(toPulsar)
}

// SecondOrderShapiro returns the Sun's second-order delay, in seconds.
func SecondOrderShapiro(siteFromSun, toPulsar vec.Vec) float64 {
	return secondOrder(grazing(siteFromSun, toPulsar))
}

func secondOrder(gap float64) float64 { return -4 * units.SolarMass * units.SolarMass / gap }

func (e *shapiroEffect) apply(s *Signal) {
	e.gap = grazing(s.FromSun, s.Direction)
	s.Delays[ShapiroSun] = -2 * units.SolarMass * math.Log(e.gap/units.AU)
	s.Delays[ShapiroSun2] = secondOrder(e.gap)
	if s.Planets == nil {
		return
	}
	// Found before any logarithm, these overlap in the processor.
	var gaps [5]float64
	for i := range gaps {
		gaps[i] = grazing(s.FromPlanet(i), s.Direction) / units.AU
	}
	for i, gap := range gaps {
		s.Delays[ShapiroPlanets] -= 2 * e.planets[i] * math.Log(gap)
	}
}

// The planets' part of the derivative is below 10⁻⁶ of the Roemer delay's, and is left out.
func (e *shapiroEffect) partials(s *Signal, g *gradient) {
	byLogGap := -2*units.SolarMass*g.delays[ShapiroSun] - s.Delays[ShapiroSun2]*g.delays[ShapiroSun2]
	g.addByDirection(s, s.FromSun.Scale(byLogGap/e.gap))
}
