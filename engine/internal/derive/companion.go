package derive

// CompanionMass returns the mass that a mass function implies at some inclination, in solar masses.
func CompanionMass(function, pulsarMass, sinInclination float64) float64 {
	return companionMass(function/(sinInclination*sinInclination*sinInclination), pulsarMass)
}
