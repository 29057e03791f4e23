// Package correlation says how alike two pulsars' residuals should be, given the angle between them,
// and fits that to the pairs of an array.
package correlation

import "math"

// Law gives Γ between two different pulsars. A pulsar with itself has 1.
type Law int

// The laws.
const (
	Uncorrelated  Law = iota
	HellingsDowns     // gravitational waves
	Monopole          // an error of the clock
	Dipole            // an error of the solar-system ephemeris
)

// Laws lists those that link one pulsar to another.
func Laws() []Law { return []Law{HellingsDowns, Monopole, Dipole} }

func (law Law) String() string {
	return [...]string{"uncorrelated", "hd", "monopole", "dipole"}[law]
}

// At returns Γ for the cosine of the angle between two pulsars.
func (law Law) At(cos float64) float64 {
	switch law {
	case HellingsDowns:
		x := (1 - cos) / 2
		if x <= 0 {
			return 0.5
		}
		return 0.5 - x/4 + 1.5*x*math.Log(x)
	case Monopole:
		return 1
	case Dipole:
		return cos
	}
	return 0
}
