package binary

import (
	"slices"

	"tactus/engine/internal/param"
)

// Some parameters say the same thing in two ways, and an orbit can use only one of them.

// alternatives returns the parameters that may take the place of d.
func alternatives(d *param.Decl) []*param.Decl {
	switch d {
	case PB:
		return []*param.Decl{FB}
	case FB:
		return []*param.Decl{PBDOT}
	case PBDOT, XPBDOT:
		return []*param.Decl{MTOT, FB}
	case OMDOT, GAMMA, DR, DTHETA, A0, B0:
		return []*param.Decl{MTOT}
	case SINI, SHAPMAX:
		return []*param.Decl{MTOT, SHAPMAX, H3, KIN}
	case M2:
		return []*param.Decl{H3}
	case H3:
		return []*param.Decl{MTOT, M2}
	case H4, STIG:
		return []*param.Decl{H4, STIG, M2}
	case TASC, EPS1, EPS2:
		return []*param.Decl{T0}
	case T0, ECC, OM:
		return []*param.Decl{TASC}
	}
	return nil
}

// Overruling returns the name of the parameter that is used in place of the one in a slot, or ""
// if there is none. modelled says by slot which parameters have an effect.
func Overruling(set *param.Set, modelled []bool, slot int) string {
	idle := &set.Params[slot]
	companion := idle.Index
	if idle.Decl == FB {
		companion = 1
	}
	for _, d := range alternatives(idle.Decl) {
		index := companion
		switch {
		case d.Numbering == param.PerCompanion:
		case companion > 1:
			continue
		case d == FB && idle.Decl == PB:
			index = 0
		}
		rival := set.Slot(d, index)
		if rival >= 0 && modelled[rival] {
			return set.Params[rival].Name
		}
	}
	return ""
}

// IsLuminosity reports whether a parameter is the ATNF catalogue's EDOT, which is the spin-down luminosity in erg/s.
// As the orbit's, the least such value would change the eccentricity by 1 in 12 days.
func IsLuminosity(p *param.Param) bool {
	const least = 1e-6 // per second
	return p.Decl == EDOT && p.Flag != param.Free && p.Value.Float64() > least
}

// usesFB1 reports whether FB1 gives the change of the orbital period, and not PBDOT.
//
// Beside FB0 it always does. Beside PB, it does where it is not zero and either PBDOT is zero or the
// model is one in which tempo2 prefers it. If both are zero, it does unless only PBDOT is to be fitted.
// The par file's values decide, so that the choice cannot change during a fit.
func (r *reader) usesFB1() bool {
	set, series, decay := r.view.Set, r.frequencySlot(1), r.slot(PBDOT)
	switch {
	case series < 0:
		return false
	case decay < 0 || r.frequencySlot(0) >= 0:
		return true
	}
	hasSeries, hasDecay := set.Params[series].Value.Float64() != 0, set.Params[decay].Value.Float64() != 0
	switch {
	case hasSeries && hasDecay:
		return slices.Contains([]string{"ELL1", "BTX"}, r.model)
	case hasSeries || hasDecay:
		return hasSeries
	}
	return set.IsFree(series) || !set.IsFree(decay)
}

// frequencyDerivatives takes FB1 onward, placed by index.
func (r *reader) frequencyDerivatives() []param.Ref {
	var series []param.Ref
	for _, k := range r.view.Indices(FB) {
		if k == 1 && !r.usesFB1() {
			continue
		}
		series = append(series, make([]param.Ref, k-len(series))...)
		series = append(series, r.view.Member(FB, k))
	}
	return series
}
