package model

import (
	"math"

	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// The Shapiro delay is the extra light time through the gravitational fields of the Sun
// and planets (Shapiro 1964). The Sun's has a second-order term, from the bending of
// the ray (Ashby & Bertotti 2010; Linet & Teyssandier 2013).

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

type shapiroEffect struct{ planets [5]float64 }

// grazing returns d (1 + cos θ), which vanishes as the ray nears the body.
func grazing(siteFromBody, toPulsar vec.Vec) float64 {
	return siteFromBody.Norm() + siteFromBody.Dot(toPulsar)
}

// SecondOrderShapiro returns the Sun's second-order delay, in seconds.
func SecondOrderShapiro(siteFromSun, toPulsar vec.Vec) float64 {
	return -4 * units.SolarMass * units.SolarMass / grazing(siteFromSun, toPulsar)
}

func (e *shapiroEffect) apply(s *Signal) {
	gap := grazing(s.FromSun, s.Direction)
	s.Delays[ShapiroSun] = -2 * units.SolarMass * math.Log(gap/units.AU)
	s.Delays[ShapiroSun2] = SecondOrderShapiro(s.FromSun, s.Direction)
	if s.FromPlanets != nil {
		for i := range s.FromPlanets {
			s.Delays[ShapiroPlanets] -= 2 * e.planets[i] * math.Log(grazing(s.FromPlanets[i], s.Direction)/units.AU)
		}
	}
}

// The planets' part of the derivative is below 10⁻⁶ of the Roemer delay's, and is left out.
func (e *shapiroEffect) partials(s *Signal, g *gradient) {
	byLogGap := -2*units.SolarMass*g.delays[ShapiroSun] - s.Delays[ShapiroSun2]*g.delays[ShapiroSun2]
	g.addByDirection(s, s.FromSun.Scale(byLogGap/grazing(s.FromSun, s.Direction)))
}
