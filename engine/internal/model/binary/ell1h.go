package binary

import (
	"math"

	"tactus/engine/diag"
)

// ELL1H is ELL1 with only the third and higher harmonics of the Shapiro delay, which the Roemer delay
// cannot absorb. With ς = STIG, or H4/H3, they are a series up to NHARM, or the whole sum:
//
//	with H4:    4 H3 Σ ς^(k−3) cos k(Φ − π/2) / k,  from k = 3
//	with STIG:  −2 (H3/ς³) (ln(1 + ς² − 2ς sin Φ) + 2ς sin Φ − ς² cos 2Φ)
//
// Source: as PINT 1.1.8 defines these two forms, after Freire & Wex (2010, MNRAS 409, 199), equations 19
// and 28.

func readELL1H(r *reader) kernel {
	r.readCircle()
	if r.has(STIG) && !r.has(H4) && r.view.Set.WrittenByPINT() {
		r.warn(diag.TermApproximate, diag.Caution, "with STIGMA, PINT's ELL1H has the whole Shapiro delay; "+
			"this one is tempo2's, so a fit moves its first two harmonics into A1 and EPS1")
	}
	return circleKernel(r.roemerOfELL1(), r.readHarmonics())
}

// readHarmonics returns the Shapiro term for whichever of H4 and STIG comes with H3.
// An absent H3 is zero.
func (r *reader) readHarmonics() func(*circle) float64 {
	r.set(elH3, H3, 1)
	highest := 3
	asked := int(r.take(NHARM).v) // PINT writes NHARMS whether or not H4 is there
	switch {
	case r.has(H4):
		r.set(elH4, H4, 1)
		highest = max(4, asked)
	case r.has(STIG):
		r.set(elStig, STIG, 1)
		return (*circle).allHarmonics
	}
	return func(c *circle) float64 { return c.harmonics(highest) }
}

// harmonics sums the series up to a given harmonic. Each is H4/H3 times the one before.
func (c *circle) harmonics(highest int) (delay float64) {
	h3, h4 := c.el[elH3], c.el[elH4]
	// wave is cos k(Φ − π/2), and slope its derivative in Φ over k.
	sin3, cos3 := c.sin2*c.cos+c.cos2*c.sin, c.cos2*c.cos-c.sin2*c.sin
	wave, slope := -sin3, -cos3
	delay = 4 * h3 * wave / 3
	c.by[elH3] += 4 * wave / 3
	c.byPhase += 4 * h3 * slope
	ratio, power := 0.0, 1.0 // power is ratio^(k−4)
	if h3 != 0 {
		ratio = h4 / h3
	}
	for k := 4; k <= highest; k++ {
		wave, slope = wave*c.sin-slope*c.cos, slope*c.sin+wave*c.cos
		term := 4 * power * wave / float64(k)
		delay += h4 * term
		c.by[elH4] += float64(k-3) * term
		c.by[elH3] -= float64(k-4) * ratio * term
		c.byPhase += 4 * h4 * power * slope
		power *= ratio
	}
	return delay
}

// smallStig is the ς below which the closed form loses its digits to cancellation.
const smallStig = 0.02

// allHarmonics is the whole series in closed form.
func (c *circle) allHarmonics() float64 {
	h3, stig := c.el[elH3], c.el[elStig]
	if math.Abs(stig) < smallStig {
		return c.smallRatio()
	}
	gap := 1 + stig*stig - 2*stig*c.sin
	scale := -2 / (stig * stig * stig)
	byH3 := scale * (math.Log(gap) + 2*stig*c.sin - stig*stig*c.cos2)
	c.by[elH3] += byH3
	c.by[elStig] += h3 * (2*scale*((stig-c.sin)/gap+c.sin-stig*c.cos2) - 3*byH3/stig)
	c.byPhase += 2 * h3 * scale * stig * (c.cos - c.cos/gap + stig*c.sin2)
	return h3 * byH3
}

// smallRatio sums the series where the closed form would cancel to nothing.
func (c *circle) smallRatio() float64 {
	c.el[elH4] = c.el[elH3] * c.el[elStig]
	delay := c.harmonics(10)
	c.by[elH3] += c.by[elH4] * c.el[elStig]
	c.by[elStig] += c.by[elH4] * c.el[elH3]
	return delay
}
