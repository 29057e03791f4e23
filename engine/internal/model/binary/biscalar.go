package binary

import (
	"tactus/engine/diag"
	"tactus/engine/internal/units"
)

// The tensor-biscalar theory T(β′, β″) agrees with general relativity in weak fields, and departs from it
// within neutron stars. For stars of compactness c₁ and c₂ and shares of the mass X₁ and X₂, it multiplies
// DDGR's terms:
//
//	G = 1 + α₁α₂,  α₁α₂ = β′B (c₁² + c₂²)/2
//	SINI by G^(−1/3)
//	GAMMA by G^(−1/3) (1 + X₂G + β′B c₂²/2)/(1 + X₂)
//	OMDOT by G^(−1/3) (1 − α₁α₂/3 − (X₁ α₁β₂α₁ + X₂ α₂β₁α₂)/6G)
//
// Source: as tempo's DDT model defines it, after Damour & Taylor (1992).

// The constants of the theory's model of a neutron star.
const (
	compactnessPerMass = 0.21 / units.SolarMass // of a neutron star
	biscalarA          = 2.1569176
	biscalarB          = 1.0261529
)

// applyBiscalar scales general relativity's OMDOT, GAMMA and SINI. At zero it changes nothing.
func (r *reader) applyBiscalar(m1, m2 dual) {
	r.warn(diag.TermApproximate, diag.Caution,
		"BP and BPP change OMDOT, GAMMA and SINI only: PBDOT stays that of general relativity, so fit XPBDOT with them")
	first, second := r.take(BP), r.take(BPP)
	c1, c2 := m1.times(compactnessPerMass), m2.times(compactnessPerMass)
	share := m2.div(m1.add(m2))
	coupling := func(c dual) dual { return first.mul(c.squared()).times(biscalarB / 2) }
	mutual := coupling(c1).add(coupling(c2)) // α₁α₂
	gravity := mutual.plus(1)                // the effective constant of gravitation, over G
	shrink := gravity.pow(-1.0 / 3)
	nonlinear := share.from(1).mul(selfCoupling(first, second, c1, c2)).add(share.mul(selfCoupling(first, second, c2, c1)))

	el := &r.elements
	el[elShape] = el[elShape].mul(shrink)
	el[elGamma] = el[elGamma].mul(shrink).mul(share.mul(gravity).add(coupling(c2)).plus(1)).div(share.plus(1))
	advance := mutual.times(1.0 / 3).from(1).sub(nonlinear.div(gravity).times(1.0 / 6))
	el[elOmegaDot] = el[elOmegaDot].mul(shrink).mul(advance)
}

// selfCoupling returns α₁β₂α₁ for bodies of compactness c1 and c2.
func selfCoupling(first, second, c1, c2 dual) dual {
	const a, b = biscalarA, biscalarB
	c1c1 := c1.squared()
	linear := c2.polynomial(0, -1, a-3*b).add(c1c1.mul(c2.polynomial(-b, -2*(a-b), 2*a*a-7*a*b+5*b*b)))
	quadratic := c2.polynomial(0, 0, 0, -3, 1).
		add(c1c1.mul(c2.squared()).times(2)).
		add(c1c1.squared().mul(c2.polynomial(0, 0.5, a)))
	return first.mul(linear).add(first.times(b).squared().mul(quadratic)).add(second.mul(c2.squared()).times(b / 2))
}
