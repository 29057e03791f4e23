package binary

import (
	"math"

	"tactus/engine/diag"
	"tactus/engine/internal/units"
)

// DDGR is DD with every post-Keplerian term given by the two masses, under general relativity. With the
// masses in seconds, M = m₁ + m₂, and the mean motion n:
//
//	a₀ = (M/n²)^⅓,  a = a₀ (1 + (m₁m₂/M² − 9) M/2a)^⅔
//	SINI = xM/(a m₂),  OMDOT = 3nM/(a₀ (1 − e²)),  GAMMA = e m₂ (M + m₂)/(n a₀ M)
//	PBDOT = −(192π/5) n^(5/3) (1 + 73e²/24 + 37e⁴/96) (1 − e²)^(−7/2) m₁m₂ M^(−1/3)
//	DR = (3m₁² + 6m₁m₂ + 2m₂²)/(aM),  DTHETA = (3.5m₁² + 6m₁m₂ + 2m₂²)/(aM)
//
// Source: as PINT 1.1.8 defines it, after Taylor & Weisberg (1989, ApJ 345, 434), equations 15 to 25.

func readDDGR(r *reader) kernel {
	r.readEllipse()
	r.readMasses()
	return ddKernel(secular{omega: true})
}

func (r *reader) readMasses() {
	r.needs = append(r.needs, MTOT, M2)
	el := &r.elements
	total, m2 := r.take(MTOT).times(units.SolarMass), r.take(M2).times(units.SolarMass)
	m1 := total.sub(m2)
	m1m2 := m1.mul(m2)
	n := el[elFrequency].times(units.Turn)
	e := el[elEcc]
	roundness := e.squared().from(1) // 1 − e²

	// The semi-major axis: Kepler's, then with its post-Newtonian correction, which
	// is about 10⁻⁵ and so settles to rounding in four passes.
	kepler := total.div(n.squared()).pow(1.0 / 3)
	correction := m1m2.div(total.squared()).plus(-9).mul(total).times(0.5)
	axis := kepler
	for range 5 {
		axis = kepler.mul(correction.div(axis).plus(1).pow(2.0 / 3))
	}

	el[elRange] = m2
	el[elShape] = el[elX].mul(total).div(axis.mul(m2))
	el[elOmegaDot] = n.mul(total).times(3).div(kepler.mul(roundness))
	el[elGamma] = e.mul(m2).mul(total.add(m2)).div(n.mul(kepler).mul(total))
	el[elPBDot] = n.pow(5.0 / 3).mul(e.squared().polynomial(1, 73.0/24, 37.0/96)).mul(roundness.pow(-3.5)).
		mul(m1m2).mul(total.pow(-1.0 / 3)).times(-192 * math.Pi / 5)
	shared := m1m2.times(6).add(m2.squared().times(2))
	el[elDR] = m1.squared().times(3).add(shared).div(axis.mul(total))
	el[elDTheta] = m1.squared().times(3.5).add(shared).div(axis.mul(total))
	if r.has(BP) || r.has(BPP) {
		r.applyBiscalar(m1, m2)
	}

	el[elOmegaDot] = el[elOmegaDot].add(r.take(XOMDOT).times(units.Degree / units.Year))
	el[elPBDot] = el[elPBDot].add(r.take(XPBDOT))
	speed := n.mul(axis).mul(m2).div(total.mul(roundness.pow(0.5)))
	el[elA0] = r.take(AFAC).mul(speed).div(r.lift(r.pulsar.Spin).times(units.Turn).mul(el[elShape]))
	if el[elShape].v > 1 {
		r.warn(diag.OrbitImpossible, diag.Serious, "MTOT and M2 are too small for this orbit: they give sin i above 1")
	}
}
