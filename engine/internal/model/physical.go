package model

import (
	"fmt"
	"math"

	"tactus/engine/diag"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
)

// The formulae hold for many values that nature does not allow, such as a negative mass. A fit is
// free to reach them, since a bound would bias it and hide a fault in the data, but it says so.

// physicalRange is the values that a real pulsar can have.
type physicalRange struct {
	low, high float64
	words     string
	// A small effect is often measured below zero by chance. For such a parameter, only a
	// value that is this many sigmas outside is reported.
	margin float64
}

func physicalRanges() map[*param.Decl]physicalRange {
	positive := physicalRange{high: math.Inf(1), words: "positive"}
	small := physicalRange{high: math.Inf(1), words: "positive", margin: 2}
	sine := physicalRange{high: 1, words: "between 0 and 1"}
	return map[*param.Decl]physicalRange{
		binary.A1: positive, binary.M2: positive, binary.H3: positive, binary.H4: positive, binary.SHAPMAX: positive,
		binary.SINI: sine, binary.STIG: sine, binary.KIN: {high: 180, words: "between 0 and 180°"},
		binary.GAMMA: small, PX: small, DSHK: small, DM: small, NESW: small,
	}
}

// Unphysical reports the fitted parameters whose values no real pulsar has.
func Unphysical(set *param.Set, fitted func(slot int) bool) (warnings diag.Warnings) {
	report := func(p *param.Param, format string, args ...any) {
		const message = "the data prefer no physical solution: the best fit has %s"
		warnings.Add(p.Pos.Warn(diag.Unphysical, message, fmt.Sprintf(format, args...)))
	}
	ranges := physicalRanges()
	for slot := range set.Params {
		p := &set.Params[slot]
		value := p.Value.Float64()
		allowed, bounded := ranges[p.Decl]
		outside := max(allowed.low-value, value-allowed.high)
		if bounded && fitted(slot) && outside > allowed.margin*p.Sigma {
			report(p, "%s %.3g ± %.2g, and a real one is %s", p.Name, value, p.Sigma, allowed.words)
		}
	}
	for _, slot := range set.Slots(binary.A1) {
		companion := set.Params[slot].Index
		// pair returns two of the companion's parameters, if it has both and either was fitted.
		pair := func(a, b *param.Decl) (*param.Param, float64, float64) {
			first, second := set.Slot(a, companion), set.Slot(b, companion)
			if first < 0 || second < 0 || !fitted(first) && !fitted(second) {
				return nil, 0, 0
			}
			return &set.Params[first], set.Params[first].Value.Float64(), set.Params[second].Value.Float64()
		}
		if p, h4, h3 := pair(binary.H4, binary.H3); p != nil && h3 > 0 && h4 > h3 {
			report(p, "H4 above H3, so that STIG = H4/H3 is %.3g, and a real one is between 0 and 1", h4/h3)
		}
		if p, m2, total := pair(binary.M2, binary.MTOT); p != nil && m2 >= total {
			report(p, "M2 above MTOT, which leaves the pulsar a mass of %.3g", total-m2)
		}
		if p, eps1, eps2 := pair(binary.EPS1, binary.EPS2); p != nil && math.Hypot(eps1, eps2) >= 1 {
			report(p, "EPS1 and EPS2 that make an eccentricity of %.3g", math.Hypot(eps1, eps2))
		}
	}
	return warnings
}
