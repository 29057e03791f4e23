package binary

import (
	"math"
	"math/cmplx"

	"tactus/engine/diag"
	"tactus/engine/internal/units"
)

// Kepler's orbit as a series in the eccentricity. With z = ε₂ + iε₁ and the mean longitude Φ:
//
//	Roemer delay = x Im Σ size z^p z̄^q exp(ikΦ)
//
// PINT's ELL1 takes it to third order, and tempo2's to first.
//
// Source: as PINT 1.1.8 defines it, after Zhu et al. (2019, MNRAS 482, 3249), equation 1, and Fiore et al.
// (2023, arXiv:2305.13624), equation 4.

type keplerTerm struct {
	size    float64
	p, q, k int
}

type keplerSeries []keplerTerm

// thirdOrder lacks the constant −3z/2, as ELL1 does.
func thirdOrder() keplerSeries {
	return keplerSeries{
		{1, 0, 0, 1},
		{1.0 / 2, 0, 1, 2},
		{-1.0 / 2, 1, 1, 1}, {3.0 / 8, 0, 2, 3}, {1.0 / 8, 2, 0, -1},
		{-3.0 / 8, 1, 2, 2}, {1.0 / 3, 0, 3, 4}, {1.0 / 24, 3, 0, -2},
	}
}

// roemer returns the Roemer delay, and its derivatives with respect to the present ε₁ and ε₂.
func (series keplerSeries) roemer(c *circle) (delay, by1, by2 float64) {
	z := complex(c.eps2, c.eps1)
	powers := [4]complex128{1, z, z * z, z * z * z}
	// The sum and its derivatives in Φ, and those of each in ε₁ and ε₂.
	var r, rBy1, rBy2 [4]float64
	for _, term := range series {
		left, right := powers[term.p], cmplx.Conj(powers[term.q])
		byZ := complex(float64(term.p), 0) * powers[max(term.p-1, 0)] * right
		byConjugate := complex(float64(term.q), 0) * cmplx.Conj(powers[max(term.q-1, 0)]) * left
		wave := cmplx.Rect(term.size, float64(term.k)*c.phase)
		for order := range r {
			r[order] += imag(left * right * wave)
			rBy1[order] += real((byZ - byConjugate) * wave)
			rBy2[order] += imag((byZ + byConjugate) * wave)
			wave *= complex(0, float64(term.k))
		}
	}
	delay, by := inversion{r: c.x * r[0], r1: c.x * r[1], r2: c.x * r[2], rate: c.motion()}.solve()
	through := func(changes []float64) float64 { return by.r*changes[0] + by.r1*changes[1] + by.r2*changes[2] }
	c.addByDrifting(elX, elXDot, through(r[:]))
	c.byPhase += c.x * through(r[1:])
	c.addByMotion(by.rate)
	return delay, c.x * through(rBy1[:]), c.x * through(rBy2[:])
}

// NegligibleOrders is the size of PINT's further terms below which one formula serves both programs, in seconds.
const NegligibleOrders = 10e-9

// roemerOfELL1 returns the Roemer delay of the program that wrote the par file. The file's values
// decide, so that the choice cannot change during a fit.
func (r *reader) roemerOfELL1() func(*circle) float64 {
	set := r.view.Set
	written := func(slot int) float64 {
		if slot < 0 {
			return 0
		}
		return set.Params[slot].Value.Float64()
	}
	frequency := written(r.frequencySlot(0))
	if frequency == 0 {
		frequency = 1 / (written(r.slot(PB)) * units.Day)
	}
	x, ecc := math.Abs(written(r.slot(A1))), math.Hypot(written(r.slot(EPS1)), written(r.slot(EPS2)))
	further := x * ecc * (ecc + x*units.Turn*frequency)
	if !(further > NegligibleOrders) || !set.WrittenByPINT() {
		return (*circle).roemer
	}
	const message = "PINT wrote this file, so the orbit has its terms of higher order in e (%.0f ns); tempo2 has none"
	r.warn(diag.PINTMeaning, diag.Note, message, further*1e9)
	series := thirdOrder()
	return func(c *circle) float64 {
		delay, by1, by2 := series.roemer(c)
		c.addByDrifting(elEps1, elEps1Dot, by1)
		c.addByDrifting(elEps2, elEps2Dot, by2)
		return delay
	}
}
