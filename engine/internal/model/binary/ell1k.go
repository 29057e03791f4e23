package binary

import (
	"math"

	"tactus/engine/internal/units"
)

// ELL1k is ELL1 for a periastron that advances far within the span of the data.
// With t the time since TASC:
//
//	ε₂ + iε₁ = (1 + LNEDOT t) (EPS2 + i EPS1) exp(i OMDOT t)
//	Roemer delay = x (sin Φ + (ε₂ sin 2Φ − ε₁ cos 2Φ)/2 − 3ε₁/2)
//
// ELL1 drops the last term, which there is a constant.
//
// Source: as PINT 1.1.8 defines it, after Susobhanan et al. (2018, MNRAS 480, 5260), equations 6 and 15.

func readELL1k(r *reader) kernel {
	r.readSize(TASC)
	r.readDecay()
	r.set(elEps1, EPS1, 1)
	r.set(elEps2, EPS2, 1)
	r.set(elOmegaDot, OMDOT, units.Degree/units.Year)
	r.set(elEccGrowth, LNEDOT, 1/units.Year)
	r.readRangeAndShape()
	c := new(circle)
	series := keplerSeries{{1, 0, 0, 1}, {1.0 / 2, 0, 1, 2}, {-3.0 / 2, 1, 0, 0}}
	return func(in *instant) float64 {
		sin, cos := math.Sincos(in.el[elOmegaDot] * in.t)
		eps1 := in.el[elEps1]*cos + in.el[elEps2]*sin
		eps2 := in.el[elEps2]*cos - in.el[elEps1]*sin
		growth := 1 + in.el[elEccGrowth]*in.t
		c.locate(in, growth*eps1, growth*eps2)
		delay, by1, by2 := series.roemer(c)

		in.by[elEps1] += growth * (by1*cos - by2*sin)
		in.by[elEps2] += growth * (by1*sin + by2*cos)
		in.addByRate(elOmegaDot, by1*c.eps2-by2*c.eps1)
		in.addByRate(elEccGrowth, by1*eps1+by2*eps2)
		return delay + c.shapiro()
	}
}
