package binary

import (
	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// elements is an orbit in the form that the delay formulae use, in seconds and
// radians. The same type holds the derivatives of the delay with respect to each.
type elements [numElements]float64

const (
	elEpoch     = iota // only its derivative is used: the value needs double-double
	elFrequency        // orbits per second
	elPBDot
	elX
	elXDot
	elX2Dot
	elEcc
	elEccDot
	elEccGrowth // ė/e
	elOmega
	elOmegaDot
	elOmega2Dot
	elEps1
	elEps2
	elEps1Dot
	elEps2Dot
	elGamma
	elRange // of the Shapiro delay: the companion's mass
	elShape // of the Shapiro delay: sin i
	elH3
	elH4
	elStig
	elDR
	elDTheta
	elA0
	elB0
	elInclination
	elNode
	elMotionEast
	elMotionNorth
	elParallax
	numElements
)

// reader turns one companion's parameters into elements. A variant's read function
// runs once for the values, and once more along each free parameter.
type reader struct {
	view      *param.View
	pulsar    Pulsar
	model     string   // the value of BINARY
	line      diag.Pos // where it is given
	companion int
	along     int   // the column being differentiated; 0 for none
	columns   []int // the free columns that were met
	elements  [numElements]dual
	epoch     *param.Decl   // T0 or TASC
	needs     []*param.Decl // parameters that must be given, besides PB, A1 and the epoch
	warnings  diag.Warnings
}

// warn reports something at the BINARY line.
func (r *reader) warn(code diag.Code, severity diag.Severity, format string, args ...any) {
	r.warnings.Add(r.line.Warn(code, format, args...).As(severity))
}

// slot returns where the companion's parameter is, or −1.
func (r *reader) slot(d *param.Decl) int { return r.view.Set.Slot(d, r.companion) }

func (r *reader) has(d *param.Decl) bool { return r.slot(d) >= 0 }

func (r *reader) take(d *param.Decl) dual { return r.lift(r.view.Member(d, r.companion)) }

func (r *reader) lift(ref param.Ref) dual {
	if ref.Column == 0 {
		return constant(ref.Value)
	}
	r.columns = append(r.columns, ref.Column)
	if ref.Column == r.along {
		return dual{ref.Value, 1}
	}
	return constant(ref.Value)
}

// set takes a parameter as an element; unit is the parameter's, in seconds and radians.
func (r *reader) set(element int, d *param.Decl, unit float64) {
	r.elements[element] = r.take(d).times(unit)
}

// readSize reads what every orbit has: its epoch, period and size.
func (r *reader) readSize(epoch *param.Decl) {
	r.epoch = epoch
	r.set(elEpoch, epoch, units.Day)
	if first := r.frequencySlot(0); first >= 0 {
		r.elements[elFrequency] = r.lift(r.view.At(first))
	} else {
		r.elements[elFrequency] = constant(1 / units.Day).div(r.take(PB))
	}
	r.set(elX, A1, 1)
	r.set(elXDot, XDOT, 1)
}

// frequencySlot returns where FBk is, or −1. Only the first companion has these.
func (r *reader) frequencySlot(k int) int {
	if r.companion > 1 {
		return -1
	}
	return r.view.Set.Slot(FB, k)
}

// readDecay reads PBDOT, unless FB1 or the waves stand in for it.
func (r *reader) readDecay() {
	if !r.usesFB1() && len(r.waveIndices()) == 0 {
		r.elements[elPBDot] = r.take(PBDOT).add(r.take(XPBDOT))
	}
}

// readEllipse reads the elements of an eccentric orbit.
func (r *reader) readEllipse() {
	r.readSize(T0)
	r.set(elEcc, ECC, 1)
	if !r.has(EDOT) || !IsLuminosity(&r.view.Set.Params[r.slot(EDOT)]) {
		r.set(elEccDot, EDOT, 1)
	}
	r.set(elOmega, OM, units.Degree)
}

// readPostKeplerian reads the terms that all eccentric models share, as free parameters.
func (r *reader) readPostKeplerian() {
	r.readDecay()
	r.set(elOmegaDot, OMDOT, units.Degree/units.Year)
	r.set(elGamma, GAMMA, 1)
}
