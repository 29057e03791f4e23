package portable

import (
	"math"

	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/units"
)

// orbitsInTempo2 lists for each orbit model what tempo2 leaves out of it, and we do not.
var orbitsInTempo2 = map[string]string{
	"BT": "EDOT XPBDOT FBk", "BTJ": "EDOT XPBDOT FBk", "BTX": "EDOT PBDOT XPBDOT",
	"DD": "DR DTHETA A0 B0 FBk", "DDS": "DR DTHETA A0 B0 FBk", "DDH": "DR DTHETA A0 B0 FBk",
	"DDK": "DR DTHETA A0 B0 K96 FBk", "DDGR": "XOMDOT FBk", "MSS": "XPBDOT FBk",
	"ELL1": "XPBDOT", "ELL1H": "XPBDOT FBk", "ELL1k": "XPBDOT FBk",
	"T2": "X2DOT OM2DOT FBk", "BT1P": "X2DOT OM2DOT FBk", "BT2P": "X2DOT OM2DOT FBk",
}

func (r *reviewer) orbitInTempo2() {
	name := r.orbitModel()
	byFrequency := r.Slot(binary.FB, 0) >= 0
	switch {
	case name == "" && r.given(binary.PB):
		r.refuse("needs BINARY beside PB")
	case name == "BT_piecewise":
		r.refuse("has no BINARY %s", name)
	case name == "BTX" && !byFrequency:
		r.refuse("needs FB0 in BINARY BTX")
	case byFrequency && !r.given(binary.PB) && name != "" && name != "BTX" && name != "ELL1":
		r.refuse("needs PB in BINARY %s, and has FB0 only in BTX and ELL1", name)
	case name == "DDH" && !r.given(binary.STIG):
		r.refuse("needs STIG in BINARY DDH")
	}
	if name == "" {
		return
	}
	lacking := orbitsInTempo2[name] + " LNEDOT A1DOTk EDOTk OMDOTk BINARY2 PLAN"
	circular := r.acting(oneOf(binary.TASC)) != nil
	switch {
	case name == "T2" && circular:
		lacking += " SHAPMAX"
	case name == "T2":
		lacking += " H3 H4 STIG"
	}
	r.ignore(named(lacking), " in BINARY "+name)
	if name == "ELL1" || name == "ELL1H" {
		r.smallTerms(false, "lacks PINT's terms in e² and nx²e in ELL1")
	}
	if name == "DDGR" {
		r.advanceInTempo2()
	}
}

// advanceInTempo2 reports that until April 2026 its DDGR took the advance of periastron from the post-Newtonian
// semi-major axis. That is less than Kepler's by (9 − m₁m₂/M²) (Mn)^⅔ / 3 of itself.
func (r *reviewer) advanceInTempo2() {
	orbit := r.orbit()
	total := r.element(binary.MTOT)
	share := r.element(binary.M2) / total
	motion := units.Turn * orbit.Frequency.Float64()
	excess := (9 - share*(1-share)) * math.Pow(total*units.SolarMass*motion, 2.0/3) / 3
	extra := excess * orbit.OmegaDot * units.Year / units.Degree
	r.differ(func(f Files) (Files, error) {
		stated := 0.0
		if slot := f.Set.Slot(binary.XOMDOT, 1); slot >= 0 {
			stated = f.Set.Params[slot].Value.Float64()
		}
		return restating(binary.XOMDOT, stated+extra)(f)
	}, "had another advance of periastron in DDGR until April 2026")
}
