package noise

import (
	"math"

	"tactus/engine/diag"
	"tactus/engine/internal/param"
)

// EQUAD and ECORR are in µs. enterprise gives both as log₁₀ s, near −7, and such a value is often
// pasted into a par file. tempo2 and PINT square it, and so take it for 7 µs. In the files of
// MeerKAT's timing array it is meant as the logarithm.

// microseconds returns the EQUAD or ECORR in a slot.
func microseconds(set *param.Set, slot int) float64 {
	value := set.Params[slot].Value.Float64()
	if value < 0 && set.Dialect() == param.MPTA {
		return Portable.fromLogSeconds(value)
	}
	return math.Abs(value)
}

// fromLogSeconds returns the µs of a value in log₁₀ s.
func (a Arithmetic) fromLogSeconds(log float64) float64 { return a.pow(10, log+6) }

// warnNegative reports the first negative value in a family of EQUADs or ECORRs.
func (r *reader) warnNegative(d *param.Decl) {
	for _, slot := range r.Set.Slots(d) {
		p := &r.Set.Params[slot]
		value := p.Value.Float64()
		if value >= 0 {
			continue
		}
		const negative = "%s %s is negative, and counts as %.4g %s"
		var warning diag.Warning
		switch {
		case d.Unit != "µs":
			warning = p.Pos.Warn(diag.NegativeNoise, negative+"; if %g is a logarithm, write %.4g",
				d.Name, p.Selector.Text, -value, d.Unit, value, math.Pow(10, value)).As(diag.Serious)
		case r.Set.Dialect() == param.MPTA:
			warning = p.Pos.Warn(diag.NegativeNoise,
				negative+", since MeerKAT's array gives it in log10 s; tempo2 would take %.4g µs",
				d.Name, p.Selector.Text, r.fromLogSeconds(value), d.Unit, -value)
		default:
			warning = p.Pos.Warn(diag.NegativeNoise, negative+"; if %g is in log10 s, as enterprise gives it, write %.4g",
				d.Name, p.Selector.Text, -value, d.Unit, value, r.fromLogSeconds(value)).As(diag.Serious)
		}
		r.aboutFile.Add(warning)
		return
	}
}
