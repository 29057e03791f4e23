package portable

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/internal/base/text"
)

// What PINT's orbit models may have. It refuses a key that belongs only to others of them.
const (
	anyOrbitInPINT = "BINARY BINARY2 PB FBk PBDOT A1 XDOT X2DOT A1DOTk ECC OM OMDOT " +
		"ORBWAVE_OM ORBWAVE_EPOCH ORBWAVECk ORBWAVESk "
	eccentricInPINT = anyOrbitInPINT + "T0 EDOT GAMMA "
	ddInPINT        = eccentricInPINT + "M2 SINI A0 B0 DR DTHETA "
	circularInPINT  = anyOrbitInPINT + "TASC EPS1 EPS2 "
)

var orbitsInPINT = map[string]string{
	"BT":           eccentricInPINT,
	"BT_piecewise": eccentricInPINT + "XR1_k XR2_k T0X_k A1X_k",
	"DD":           ddInPINT,
	"DDS":          ddInPINT + "SHAPMAX",
	"DDH":          ddInPINT + "H3 STIG",
	"DDK":          ddInPINT + "KIN KOM K96",
	"DDGR":         ddInPINT + "MTOT XOMDOT XPBDOT",
	"ELL1":         circularInPINT + "EDOT EPS1DOT EPS2DOT M2 SINI",
	"ELL1H":        circularInPINT + "EDOT EPS1DOT EPS2DOT H3 H4 STIG NHARM",
	"ELL1k":        circularInPINT + "LNEDOT M2 SINI",
}

func (r *reviewer) orbitInPINT() {
	name := r.orbitModel()
	if name != "" && orbitsInPINT[name] == "" {
		r.refuse("has no BINARY %s", name)
		return
	}
	var all string
	for _, keys := range orbitsInPINT {
		all += keys + " "
	}
	known := named(all)
	inInner := named(orbitsInPINT[name])
	inSecond := inInner
	if outer := r.Get(binary.OuterModel); outer != nil {
		inSecond = named(orbitsInPINT[outer.Word])
	}
	var misplaced []string
	for slot := range r.Params {
		p := &r.Params[slot]
		allowed := inInner
		if p.Decl.Numbering == param.PerCompanion && p.Index == 2 {
			allowed = inSecond
		}
		if known(p) && !allowed(p) && keyOf(r.Set, slot) != "NHARM" {
			misplaced = append(misplaced, p.Name)
		}
	}
	switch {
	case misplaced != nil && name == "":
		r.refuse("needs BINARY beside %s", text.List(misplaced))
	case misplaced != nil:
		r.refuse("allows no %s in BINARY %s", text.List(misplaced), name)
	case r.given(binary.FB) && r.given(binary.PB):
		r.refuse("takes PB or FBk, but not both")
	case r.given(binary.H4) && r.given(binary.STIG):
		r.refuse("takes H4 or STIG, but not both")
	}
	r.ignore(func(p *param.Param) bool { return inGroup(p, "Orbit") && !known(p) }, "")
	beyondSecond := func(p *param.Param) bool { return family(p) == "A1DOTk" && p.Index > 2 }
	r.ignore(beyondSecond, " above A1DOT2")
	if r.given(binary.FB) {
		r.ignore(oneOf(binary.PBDOT), " beside FB0")
	}
	r.decayInPINT(name)
	if name == "ELL1" || name == "ELL1H" {
		r.smallTerms(true, "adds terms in e² and nx²e to ELL1")
	}
	if name == "ELL1H" {
		r.harmonicsInPINT()
	}
}

// smallTerms reports what PINT adds to ELL1's Roemer delay, if either the program or we have it, but not both.
// With M the mean anomaly and n its rate, that
// is the second order in e, and the first order of the light time across the orbit:
//
//	x e² (3 sin(3M + ω) − 3 sin ω cos M − 5 cos ω sin M)/8 − n x² e sin(M + ω) cos(2M + ω)
func (r *reviewer) smallTerms(theirs bool, reason string) {
	const steps = 48
	o := r.orbit()
	ecc := math.Hypot(o.Eps1, o.Eps2)
	omega := math.Atan2(o.Eps1, o.Eps2)
	speed := units.Turn * o.Frequency.Float64() * o.X
	ours := r.WrittenByPINT() && math.Abs(o.X)*ecc*(ecc+math.Abs(speed)) > binary.NegligibleOrders
	if ours == theirs {
		return
	}
	terms := make([]float64, steps)
	for step := range terms {
		m := units.Turn * float64(step) / steps
		second := 3*math.Sin(3*m+omega) - 3*math.Sin(omega)*math.Cos(m) - 5*math.Cos(omega)*math.Sin(m)
		terms[step] = o.X * ecc * (ecc*second/8 - speed*math.Sin(m+omega)*math.Cos(2*m+omega))
	}
	r.estimate(floats.Norm(terms, math.Inf(1)), reason)
}

// decayInPINT reports that it takes the mean motion n of the day, where we take that at the epoch. The two
// are apart by PBDOT t/PB. So is the light time across the orbit, n R R′/(1 − e cos E) for a Roemer
// delay R(E), and in DD the advance of periastron.
func (r *reviewer) decayInPINT(name string) {
	const steps = 48
	o := r.orbit()
	var farthest float64 // from the epoch, seconds
	for i := range r.toas {
		farthest = max(farthest, math.Abs(r.toas[i].Time.Since(o.Epoch).Float64()))
	}
	sinOmega, cosOmega := math.Sincos(o.Omega)
	alpha, beta := o.X*sinOmega, o.X*cosOmega*math.Sqrt(1-o.Ecc*o.Ecc)
	var scaled float64 // the most that goes with n, seconds
	for step := range steps {
		sin, cos := math.Sincos(units.Turn * float64(step) / steps)
		roemer := alpha*(cos-o.Ecc) + beta*sin
		slope := beta*cos - alpha*sin
		scaled = max(scaled, math.Abs(units.Turn*o.Frequency.Float64()*roemer*slope/(1-o.Ecc*cos)))
	}
	if strings.HasPrefix(name, "DD") && name != "DDGR" {
		scaled += math.Abs(o.X * o.OmegaDot * farthest)
	}
	apart := o.PBDot * o.Frequency.Float64() * farthest
	r.estimate(scaled*apart, "lets PBDOT change the mean motion in the orbit's small terms")
}

func (r *reviewer) harmonicsInPINT() {
	const fewest = 7
	h3, stig := math.Abs(r.element(binary.H3)), r.element(binary.STIG)
	switch {
	case h3 == 0:
	case r.given(binary.H4) && r.element(binary.NHARM) < fewest:
		r.differ(restating(binary.NHARM, fewest), "sums at least seven harmonics with H4")
	case r.given(binary.STIG) && stig <= 0:
		r.refuse("needs a positive STIG")
	case r.given(binary.STIG):
		// The two are 4rς sin Φ and 2rς² cos 2Φ, with r = H3/ς³ (Freire & Wex 2010).
		r.estimate(2*h3*(2+stig)/(stig*stig), "adds the first two harmonics of the Shapiro delay to ELL1H")
	}
}
