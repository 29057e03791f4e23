package model

import (
	"math"

	"tactus/engine/internal/units"
)

// The parts of a Signal's delays that no effect needs to keep, for listings.

// PlanetShapiro returns the Shapiro delay of one of Planets, in seconds, or 0 if the model has none.
func (s *Signal) PlanetShapiro(planet int) float64 {
	if s.Planets == nil || s.Delays[ShapiroPlanets] == 0 {
		return 0
	}
	return -2 * planetMasses()[planet] * math.Log(grazing(s.FromPlanet(planet), s.Direction)/units.AU)
}

// SphericalWind returns the delay of a spherical solar wind of 1 cm⁻³ at 1 AU, in s MHz².
func (s *Signal) SphericalWind() float64 {
	across := s.FromSun.Cross(s.Direction).Norm()
	if across == 0 {
		return 0
	}
	return windDelay * math.Atan2(across, s.FromSun.Dot(s.Direction)) / across
}
