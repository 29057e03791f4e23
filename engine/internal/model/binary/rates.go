package binary

import (
	"slices"

	"tactus/engine/internal/param"
)

// The first companion's elements may have derivatives beyond the first, in SI units. With t the seconds
// since T0 or TASC, and k from 2:
//
//	A1 += Σ A1DOTk t^k/k!,  ECC += Σ EDOTk t^k/k!,  OM += Σ OMDOTk t^k/k!
//
// Source: as tempo's BTX defines them, and for A1DOT2 as PINT 1.1.8 does.

// The higher derivatives.
var (
	xRates     = higherRates("A1DOT", "lt-s/s^k", "A1", 1, "XDOT")
	eccRates   = higherRates("EDOT", "1/s^k", "ECC", 0)
	omegaRates = higherRates("OMDOT", "rad/s^k", "OM", 0)
)

func higherRates(stem, unit, of string, timePower int, aliases ...string) *param.Decl {
	return &param.Decl{
		Name: stem, Aliases: aliases, Numbering: param.Indexed, First: 2, Last: param.MaxOrder, Unit: unit,
		Dimension: param.Dimension{Time: timePower, PerIndex: -1},
		About:     "Higher derivatives of " + of,
	}
}

// rateSeries is one element's higher derivatives, each at its own order.
type rateSeries struct {
	element int
	rates   []param.Ref
}

// readHigherRates leaves out a series of fixed zeros, which PINT writes in every file.
func (r *reader) readHigherRates() []rateSeries {
	all := []rateSeries{{elX, r.view.Series(xRates)}}
	if r.epoch == T0 {
		all = append(all, rateSeries{elEcc, r.view.Series(eccRates)}, rateSeries{elOmega, r.view.Series(omegaRates)})
	}
	acts := func(rate param.Ref) bool { return rate.Value != 0 || rate.Column != 0 }
	return slices.DeleteFunc(all, func(s rateSeries) bool { return !slices.ContainsFunc(s.rates, acts) })
}

// apply adds the series to its element.
func (s *rateSeries) apply(in *instant) {
	term := in.t
	for k := 2; k < len(s.rates); k++ {
		term *= in.t / float64(k)
		in.el[s.element] += s.rates[k].Value * term
	}
}

// partials adds weight times the series' derivatives to row, and its share to the derivative in time.
func (s *rateSeries) partials(in *instant, row param.Row, weight float64) {
	byElement := in.by[s.element]
	term := in.t
	for k := 2; k < len(s.rates); k++ {
		in.byT += byElement * s.rates[k].Value * term
		term *= in.t / float64(k)
		row.Add(s.rates[k], weight*byElement*term)
	}
}
