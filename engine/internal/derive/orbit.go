package derive

import (
	"math"

	"tactus/engine/dd"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/units"
)

// sun is the unit of the masses.
const sun = "M☉"

func (l *list) orbit(o binary.Summary, pulsarMass float64) {
	n := units.Turn * o.Frequency.Float64()
	if l.Set.Slot(binary.PB, 1) < 0 {
		period := dd.New(1).Div(o.Frequency.MulFloat(units.Day))
		l.all = append(l.all, Quantity{Name: "orbital_period", Label: "Orbital period", Unit: "d", Value: period})
	}
	if o.Eps1 != 0 || o.Eps2 != 0 {
		l.add("eccentricity", "Orbital eccentricity", "", math.Hypot(o.Eps1, o.Eps2))
		l.add("periastron", "Longitude of periastron", "deg", math.Mod(math.Atan2(o.Eps1, o.Eps2)/units.Degree+360, 360))
	}
	function := n * n * math.Abs(o.X*o.X*o.X) / units.SolarMass
	if function == 0 {
		return
	}
	l.add("mass_function", "Mass function", sun, function)
	l.addRough("minimum_companion_mass", "Minimum companion mass (i = 90°)", sun, companionMass(function, pulsarMass))
	median := companionMass(function/math.Pow(0.75, 1.5), pulsarMass) // sin² 60° = 0.75
	l.addRough("median_companion_mass", "Median companion mass (i = 60°)", sun, median)
	l.shapiroMasses(o, function)
	l.relativisticMasses(o)
}

// shapiroMasses adds what follows from the Shapiro delay and the mass function.
func (l *list) shapiroMasses(o binary.Summary, function float64) {
	if companion := o.Range / units.SolarMass; companion > 0 && o.Shape > 0 && o.Shape <= 1 {
		if l.Set.Slot(binary.M2, 1) < 0 {
			l.add("companion_mass", "Companion mass", sun, companion)
		}
		if l.Set.Slot(binary.KIN, 1) < 0 {
			l.add("inclination", "Inclination, or 180° less it", "deg", math.Asin(o.Shape)/units.Degree)
		}
		if mass := math.Sqrt(math.Pow(companion*o.Shape, 3)/function) - companion; mass > 0 {
			l.add("pulsar_mass", "Pulsar mass", sun, mass)
		}
	}
}

// relativisticMasses adds what general relativity makes of OMDOT and GAMMA.
func (l *list) relativisticMasses(o binary.Summary) {
	advanceIsDerived := l.Set.Slot(binary.MTOT, 1) >= 0 && l.Set.Slot(binary.OMDOT, 1) < 0
	if advanceIsDerived || o.OmegaDot <= 0 {
		return
	}
	n := units.Turn * o.Frequency.Float64()
	total := math.Pow(o.OmegaDot/n*(1-o.Ecc*o.Ecc)/3, 1.5) / n // seconds
	l.add("total_mass", "Total mass, if OMDOT is all relativistic", sun, total/units.SolarMass)
	if o.Gamma > 0 && o.Ecc > 0 {
		product := o.Gamma / o.Ecc * math.Cbrt(n) * math.Pow(total, 4.0/3) // m₂ (M + m₂)
		companion := (math.Sqrt(total*total+4*product) - total) / 2
		l.add("companion_mass_gr", "Companion mass from OMDOT and GAMMA", sun, companion/units.SolarMass)
		l.add("pulsar_mass_gr", "Pulsar mass from OMDOT and GAMMA", sun, (total-companion)/units.SolarMass)
		e2 := o.Ecc * o.Ecc
		enhancement := (1 + 73.0/24*e2 + 37.0/96*e2*e2) / math.Pow(1-e2, 3.5) // of the decay, by the eccentricity
		l.add("orbital_decay_gr", "PBDOT that general relativity gives for those masses", "",
			-192*math.Pi/5*math.Pow(n, 5.0/3)*enhancement*(total-companion)*companion/math.Cbrt(total))
	}
}

// companionMass solves m³ = function (pulsar + m)², by an iteration that always contracts.
func companionMass(function, pulsar float64) (mass float64) {
	for range 100 {
		mass = math.Cbrt(function * (pulsar + mass) * (pulsar + mass))
	}
	return mass
}

// CompanionMass returns the mass that a mass function implies at some inclination, in solar masses.
func CompanionMass(function, pulsarMass, sinInclination float64) float64 {
	return companionMass(function/(sinInclination*sinInclination*sinInclination), pulsarMass)
}
