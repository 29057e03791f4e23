package noise

import (
	"math"

	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// White noise is what a TOA's stated uncertainty s leaves out: a factor, and a term added in
// quadrature. NANOGrav's convention is σ² = EFAC² (s² + EQUAD²), and TempoNest's is
// σ² = EF² s² + EQ². A file may have both, which apply in that order, as in tempo2 2025.02.1.

var nonNegative = &param.Range{Max: math.Inf(1)}

// The white-noise parameters, in the order in which they apply.
var (
	equad = selecting(declare("T2EQUAD", "µs",
		"Added in quadrature to the uncertainty of the selected TOAs", nil, "EQUAD"))
	efac         = selecting(declare("T2EFAC", "", "Multiplies it, after T2EQUAD", param.Positive, "EFAC"))
	globalFactor = declare("TNGlobalEF", "", "Multiplies the uncertainty of every TOA, after T2EFAC", nonNegative)
	globalAdded  = declare("TNGlobalEQ", "log10 s", "Added in quadrature, after TNGlobalEF; 0 adds nothing", vanishing)
	tnFactor     = selecting(declare("TNEF", "",
		"Multiplies the uncertainty of the selected TOAs, after TNGlobalEQ", param.Positive))
	tnAdded = selecting(declare("TNEQ", "log10 s", "Added in quadrature, after TNEF", logarithm))
	dmEquad = selecting(declare("DMEQUAD", "pc/cm^3", "Added in quadrature to the uncertainty of wideband DMs", nil))
	dmEfac  = selecting(declare("DMEFAC", "", "Multiplies it, after DMEQUAD", param.Positive))
)

// Their priors. A term in quadrature may be from a nanosecond, which no TOA feels, to a tenth of a second.
var (
	factorPrior      = Prior{Min: 0.1, Max: 20}
	microsecondPrior = Prior{Min: 1e-3, Max: 1e5, Log: true}
	logSecondPrior   = Prior{Min: -9, Max: -1}
	dmAddedPrior     = Prior{Min: 1e-7, Max: 10, Log: true}
)

func white() definition {
	decls := []*param.Decl{equad, efac, globalFactor, globalAdded, tnFactor, tnAdded, dmEquad, dmEfac}
	return definition{decls: decls, read: func(r *reader) {
		r.BySlot(decls...)
		r.warnNegative(equad)
		r.warnNegative(dmEquad)
		r.offerWhite()
	}}
}

func (r *reader) offerWhite() {
	for slot := range r.Set.Params {
		line := &r.Set.Params[slot]
		switch d := line.Decl; {
		case !d.Selects && !isSet(line):
		case isFactor(d):
			r.offer(slot, Factor, factorPrior)
		case d == equad:
			r.offer(slot, Added, microsecondPrior).Value = microseconds(r.Set, slot)
		case d == globalAdded, d == tnAdded:
			r.offer(slot, Added, logSecondPrior)
		case d == dmEquad:
			r.offer(slot, Added, dmAddedPrior).Value = math.Abs(line.Value.Float64())
		}
	}
}

func isFactor(d *param.Decl) bool {
	return d == efac || d == globalFactor || d == tnFactor || d == dmEfac
}

// isSet reports whether there is a TNGlobalEF or a TNGlobalEQ. tempo2 takes 0 for none in both.
func isSet(global *param.Param) bool { return global != nil && global.Value.Float64() != 0 }

// White scales the uncertainties of TOAs.
type White struct {
	Arithmetic
	set    *param.Set
	scales []tim.Scale
	global widening
	equads map[int32]float64 // µs, by slot
}

// widening is a factor on an uncertainty, and a variance to add to it.
type widening struct{ factor, variance float64 }

func (w widening) addThenScale(sigma float64) float64 {
	return math.Sqrt(sigma*sigma+w.variance) * w.factor
}

func (w widening) scaleThenAdd(sigma float64) float64 {
	sigma *= w.factor
	return math.Sqrt(sigma*sigma + w.variance)
}

// NewWhite returns the white noise of a par file, and of a tim file's T2EFAC and T2EQUAD commands.
func NewWhite(set *param.Set, scales []tim.Scale, arithmetic Arithmetic) *White {
	w := &White{Arithmetic: arithmetic, set: set, scales: scales, equads: map[int32]float64{}}
	w.global.factor = 1
	if p := set.Get(globalFactor); isSet(p) {
		w.global.factor = p.Value.Float64()
	}
	if p := set.Get(globalAdded); isSet(p) {
		added := w.fromLogSeconds(p.Value.Float64())
		w.global.variance = added * added
	}
	for _, slot := range set.Slots(equad) {
		w.equads[int32(slot)] = microseconds(set, slot)
	}
	return w
}

// Sigma returns a TOA's scaled uncertainty, in seconds.
func (w *White) Sigma(toa TOA) float64 {
	nanograv, temponest := widening{factor: 1}, widening{factor: 1}
	for _, slot := range toa.Masks {
		p := &w.set.Params[slot]
		switch p.Decl {
		case equad:
			nanograv.variance += w.equads[slot] * w.equads[slot]
		case efac:
			nanograv.factor *= p.Value.Float64()
		case tnFactor:
			temponest.factor *= p.Value.Float64()
		case tnAdded:
			temponest.variance += w.pow(10, 2*(p.Value.Float64()+6))
		}
	}
	for _, scale := range w.scales {
		if selects(scale, toa) {
			nanograv.factor *= scale.Factor
			nanograv.variance += scale.Added * scale.Added
		}
	}
	sigma := nanograv.addThenScale(toa.Source.ScaledErr())
	sigma = w.global.scaleThenAdd(sigma)
	return temponest.scaleThenAdd(sigma) * 1e-6
}

// DMSigma returns the scaled uncertainty of the DM that was measured with a wideband TOA.
func (w *White) DMSigma(toa TOA, stated float64) float64 {
	dm := widening{factor: 1}
	for _, slot := range toa.Masks {
		p := &w.set.Params[slot]
		switch p.Decl {
		case dmEquad:
			dm.variance += p.Value.Float64() * p.Value.Float64()
		case dmEfac:
			dm.factor *= p.Value.Float64()
		}
	}
	return dm.addThenScale(stated)
}

// selects reports whether a command in the tim file applies to a TOA.
func selects(scale tim.Scale, toa TOA) bool {
	if scale.Flag == (tim.Flag{}) {
		return true
	}
	for name, value := range toa.Source.Flags.All() {
		if name == scale.Flag.Name && value == scale.Flag.Value {
			return true
		}
	}
	return false
}
