package orbit

import "math"

// In general relativity, each effect of an orbit with a given period and shape goes as a power of the total mass M,
// times a function of the partner's share q of that mass:
//
//	OMDOT ∝ M^(2/3),  GAMMA ∝ q (1 + q) M^(2/3),  PBDOT ∝ q (1 − q) M^(5/3)
//
// These are the engine's formulae for DDGR. The scene only scales the engine's values for one pair of masses by them.

// Stars is two masses, in Suns.
type Stars struct{ Pulsar, Partner float64 }

func starsOf(total, share float64) Stars { return Stars{total * (1 - share), total * share} }

func (m Stars) total() float64 { return m.Pulsar + m.Partner }
func (m Stars) share() float64 { return m.Partner / m.total() }

// law is how an effect depends on the masses.
type law struct {
	power   float64
	ofShare func(q float64) float64
}

func turningLaw() law   { return law{2.0 / 3, func(float64) float64 { return 1 }} }
func clockLaw() law     { return law{2.0 / 3, func(q float64) float64 { return q * (1 + q) }} }
func shrinkingLaw() law { return law{5.0 / 3, func(q float64) float64 { return q * (1 - q) }} }

// strength is in proportion to the effect.
func (l law) strength(m Stars) float64 { return l.ofShare(m.share()) * math.Pow(m.total(), l.power) }

// locus is all the pairs of masses that give an effect some strength.
type locus struct {
	law
	level float64
}

// locus returns the pairs whose effect is some times that of a known pair.
func (l law) locus(known Stars, times float64) locus { return locus{l, times * l.strength(known)} }

// at returns the pair in which the partner has some share.
func (l locus) at(share float64) Stars {
	return starsOf(math.Pow(l.level/l.ofShare(share), 1/l.power), share)
}

// crossing returns the pair that gives both a rate of turning and a slowing of the clock.
func crossing(turning, clock locus) Stars {
	return turning.at((math.Sqrt(1+4*clock.level/turning.level) - 1) / 2)
}
