package binary

import (
	"math"

	"tactus/engine/dd"
)

// Summary is an orbit at its epoch, in seconds and radians, however its variant
// expresses it. Conversions and derived quantities start from this.
type Summary struct {
	Model     string // the value of BINARY, or of BINARY2
	Anchored  bool   // it has higher derivatives or pieces, which count from the epoch
	Epoch     dd.MJD
	Frequency dd.Float // orbits per second
	PBDot     float64

	X, XDot, X2Dot             float64
	Ecc, EccDot                float64
	Omega, OmegaDot, Omega2Dot float64
	Eps1, Eps2                 float64
	Eps1Dot, Eps2Dot           float64
	Gamma                      float64

	Range, Shape float64 // of the Shapiro delay: the companion's mass and sin i; 0 if unknown

	// Inclination is KIN, where Kopeikin's terms apply. Proper motion then swings the line of
	// sight, in rad/s, along the line of nodes and square to it.
	Inclination, SwingAlong, SwingSquare float64
}

// Summary describes the orbit.
func (o *Orbit) Summary() Summary {
	el := &o.elements
	perSecond := (&instant{el: *el, t: 1}).swing()
	s := Summary{
		Model: o.model, Anchored: len(o.rates)+len(o.pieces) > 0,
		Epoch: o.epoch, Frequency: o.frequency, PBDot: el[elPBDot],
		X: el[elX], XDot: el[elXDot], X2Dot: el[elX2Dot], Ecc: el[elEcc], EccDot: el[elEccDot],
		Omega: el[elOmega], OmegaDot: el[elOmegaDot], Omega2Dot: el[elOmega2Dot],
		Eps1: el[elEps1], Eps2: el[elEps2], Eps1Dot: el[elEps1Dot], Eps2Dot: el[elEps2Dot],
		Gamma: el[elGamma], Range: el[elRange], Shape: el[elShape],
		Inclination: el[elInclination], SwingAlong: perSecond.along, SwingSquare: perSecond.square,
	}
	stig := el[elStig]
	if el[elH3] != 0 && el[elH4] != 0 {
		stig = el[elH4] / el[elH3]
	}
	if stig != 0 {
		s.Range, s.Shape = el[elH3]/(stig*stig*stig), 2*stig/(1+stig*stig)
	}
	if s.Shape == 0 {
		s.Shape = math.Sin(s.Inclination)
	}
	return s
}
