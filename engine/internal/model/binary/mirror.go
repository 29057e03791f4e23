package binary

import (
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// A fit may end at unphysical values that give the same delay as physical ones: their mirror image.
// ς = tan(i/2) and 1/ς have the same sin i = 2ς/(1 + ς²), for one.
// Other such values, as a negative SINI, have no exact mirror, but may have a physical solution
// near the opposite value.

// Mirrored returns values in which each free orbital parameter that is unphysical has been replaced
// by its mirror image. It is nil if there is none to replace.
func Mirrored(set *param.Set, free func(slot int) bool, values []dd.Float) []dd.Float {
	mirrored := slices.Clone(values)
	for _, size := range set.Slots(A1) {
		m := mirror{set, free, mirrored, set.Params[size].Index}
		m.size()
		m.orthometric()
		m.inclination()
	}
	if slices.Equal(mirrored, values) {
		return nil
	}
	return mirrored
}

// mirror alters one companion's values.
type mirror struct {
	set       *param.Set
	freeSlot  func(slot int) bool
	values    []dd.Float
	companion int
}

func (m mirror) slot(d *param.Decl) int { return m.set.Slot(d, m.companion) }

func (m mirror) free(d *param.Decl) bool { return m.slot(d) >= 0 && m.freeSlot(m.slot(d)) }

func (m mirror) value(d *param.Decl) float64 { return m.values[m.slot(d)].Float64() }

func (m mirror) put(d *param.Decl, value float64) { m.values[m.slot(d)] = dd.New(value) }

func (m mirror) add(d *param.Decl, change float64) {
	m.values[m.slot(d)] = m.values[m.slot(d)].AddFloat(change)
}

// negate changes the sign of those parameters that are free.
func (m mirror) negate(decls ...*param.Decl) {
	for _, d := range decls {
		if m.free(d) {
			m.values[m.slot(d)] = m.values[m.slot(d)].Neg()
		}
	}
}

// size turns an orbit of negative size by half a turn.
func (m mirror) size() {
	if !m.free(A1) || m.value(A1) >= 0 {
		return
	}
	halfPeriod := periodOf(m.set, m.companion, m.values) / 2
	switch {
	case m.free(OM):
		m.add(OM, -math.Copysign(180, m.value(OM)-180))
	case m.free(T0):
		m.add(T0, halfPeriod)
	case m.free(TASC):
		m.add(TASC, halfPeriod)
		m.negate(EPS1, EPS2, EPS1DOT, EPS2DOT)
	default:
		return
	}
	m.negate(A1, XDOT, X2DOT)
	for _, slot := range m.set.Slots(xRates) {
		if m.companion == 1 && m.freeSlot(slot) {
			m.values[slot] = m.values[slot].Neg()
		}
	}
}

// orthometric brings ς, whether given as STIG or as H4/H3, to between 0 and 1 at the same H3/ς³.
func (m mirror) orthometric() {
	if !m.free(H3) || !m.free(STIG) && !m.free(H4) {
		return
	}
	var ratio float64
	if m.free(STIG) {
		ratio = m.value(STIG)
	} else {
		ratio = m.value(H4) / m.value(H3)
	}
	if !(ratio < 0 || ratio > 1) || math.IsInf(ratio, 0) {
		return
	}
	ratio = math.Abs(ratio)
	h3 := math.Abs(m.value(H3))
	if ratio > 1 {
		ratio = 1 / ratio
		h3 *= math.Pow(ratio, 6)
	}
	m.put(H3, h3)
	if m.free(STIG) {
		m.put(STIG, ratio)
	} else {
		m.put(H4, h3*ratio)
	}
}

// inclination makes sin i positive. Kopeikin's terms are the same with −KIN and the opposite node.
func (m mirror) inclination() {
	switch {
	case m.free(SINI) && m.value(SINI) < 0:
		m.negate(SINI)
	case m.free(KIN) && m.free(KOM) && math.Sin(m.value(KIN)*units.Degree) < 0:
		m.put(KIN, -math.Remainder(m.value(KIN), 360))
		m.add(KOM, -math.Copysign(180, m.value(KOM)-180))
	default:
		return
	}
	if m.free(M2) {
		m.put(M2, math.Abs(m.value(M2)))
	}
}
