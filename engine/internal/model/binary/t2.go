package binary

import "math"

// T2 is tempo2's general model. It has any number of companions, and whichever further terms the par file
// has parameters for. Each companion gives:
//
//	with ECC:   delay = DD + Kopeikin's delay + orbital parallax
//	with EPS1:  delay = ELL1 + aberration + Kopeikin's delay
//
// Kopeikin's terms apply where KIN, KOM and a proper motion are given.
//
// Source: as tempo2 2025.02.1 defines it; Hobbs, Edwards & Manchester (2006) describe it in section 5.3.

func readT2(r *reader) kernel {
	oriented := r.has(KIN) && r.has(KOM) && (r.pulsar.MotionEast.Given || r.pulsar.MotionNorth.Given)
	if oriented {
		r.readOrientation(true)
		r.elements[elNode] = r.elements[elNode].from(math.Pi / 2)
	}
	onlyNode := r.has(TASC) && r.has(EPS1) && !r.has(T0)
	looksCircular := !r.has(ECC) && (r.has(EPS1) || r.has(TASC))
	if onlyNode || looksCircular {
		return readCircularT2(r, oriented)
	}
	return readEccentricT2(r, oriented)
}

// prefersHarmonics reports whether H3 gives the Shapiro delay. Alone, it yields to M2.
func (r *reader) prefersHarmonics() bool {
	return r.has(H3) && (r.has(H4) || r.has(STIG) || !r.has(M2))
}

func readCircularT2(r *reader, oriented bool) kernel {
	r.readCircle()
	r.set(elA0, A0, 1)
	r.set(elB0, B0, 1)
	terms := []func(*circle) float64{(*circle).roemer, (*circle).aberration, (*circle).shapiro}
	if r.prefersHarmonics() {
		terms[2] = r.readHarmonics()
	} else {
		r.readAnyShape()
	}
	if oriented {
		terms = append(terms, (*circle).kopeikin)
	}
	return circleKernel(terms...)
}

func readEccentricT2(r *reader, oriented bool) kernel {
	switch {
	case r.has(MTOT):
		r.readEllipse()
		r.readMasses()
	case r.has(H3) && (r.has(H4) || r.has(STIG)):
		r.readFreeRelativity()
		r.readOrthometric()
	default:
		r.readFreeRelativity()
		r.readAnyShape()
	}
	r.readWex()
	s := secular{omega: true, x: r.has(X2DOT) || r.has(OM2DOT)}
	if !oriented {
		return ddKernel(s)
	}
	return func(in *instant) float64 {
		var p ellipse
		p.locate(in, s)
		delay := p.damourDeruelle() + p.kopeikin() + p.orbitalParallax()
		p.finish()
		return delay
	}
}
