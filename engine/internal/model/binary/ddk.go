package binary

import (
	"math"

	"tactus/engine/diag"
	"tactus/engine/internal/units"
)

// DDK is DD with Kopeikin's changes to the inclination i, to x and to ω. They follow from the swing in the
// line of sight (see kopeikin.go), along the line of nodes and square to it:
//
//	i = KIN + square,  x′ = x (1 + square cot i),  ω′ = ω + along/sin i
//
// It counts KOM from east through north, and its KIN is 180° less T2's.
//
// Source: as PINT 1.1.8 defines it, after Kopeikin (1995, ApJ 439, L5), equations 18 and 19, and Kopeikin
// (1996, ApJ 467, L93), equations 8 to 10, in the convention of Damour & Taylor (1992).

func readDDK(r *reader) kernel {
	r.needs = append(r.needs, KIN)
	if !r.has(KOM) {
		r.warn(diag.OrbitIncomplete, diag.Caution, "BINARY DDK has no KOM, which is taken as 0")
	}
	r.readFreeRelativity()
	r.readOrientation(r.view.Switch(K96, true))
	r.set(elRange, M2, units.SolarMass)
	if r.has(SINI) && r.view.Set.Params[r.slot(SINI)].Word == "KIN" {
		r.take(SINI) // it says what DDK does anyway
	}
	return ddkKernel
}

func ddkKernel(in *instant) float64 {
	var p ellipse
	p.locate(in, secular{omega: true})
	s, x := in.swing(), p.x
	sin, cos := math.Sincos(in.el[elInclination] + s.square)
	stretch := 1 + s.square*cos/sin
	p.x, p.shape = x*stretch, sin
	p.turnTo(p.omega + s.along/sin)

	delay := p.damourDeruelle()

	byInclination := p.byShape*cos - (p.byX*x*s.square+p.byOmega*s.along*cos)/(sin*sin)
	in.by[elInclination] += byInclination
	in.addBySwing(s, p.byOmega/sin, byInclination+p.byX*x*cos/sin)
	p.byX *= stretch
	p.finish()
	return delay
}
