package model

import (
	"tactus/engine/dd"
	"tactus/engine/internal/param"
)

// The pulsar's phase is a Taylor series in the time t from PEPOCH to the emission. The offsets of the other
// effects, which are in seconds, become a phase here:
//
//	phase = Σ Fk t^(k+1)/(k+1)! + F0 offset
//
// Source: as PINT 1.1.8 defines it, after Edwards, Hobbs & Manchester (2006, MNRAS 372, 1549), equation
// 120.

// The spin parameters.
var (
	F = &param.Decl{
		Name: "F", Numbering: param.Indexed, Last: param.MaxOrder, Precise: true, Unit: "s^-(k+1)",
		Dimension: param.Dimension{Time: -1, PerIndex: -1},
		About:     "Spin frequency (F0) and its derivatives",
	}
	PEPOCH = &param.Decl{
		Name: "PEPOCH", Form: param.Epoch, Fixed: true, Unit: "MJD",
		About: "Epoch of the spin frequency",
	}
	P0 = &param.Decl{
		Name: "P0", Aliases: []string{"P"}, Valid: param.Positive, Unit: "s", Dimension: inSeconds,
		About: "Spin period; read as F0",
	}
	P1 = &param.Decl{
		Name: "P1", Aliases: []string{"PDOT"}, Rescale: periodRateUnit,
		About: "Derivative of the spin period; read as F1",
	}
)

// periodRateUnit reads tempo1's P1, which is in units of 10⁻¹⁵. No true one reaches 10⁻⁷.
func periodRateUnit(written float64) float64 {
	if param.Pico(written) != 1 {
		return 1e-15
	}
	return 1
}

func spin() definition {
	decls := []*param.Decl{F, PEPOCH, P0, P1}
	return definition{group: param.GroupSpin, decls: decls, build: buildSpin}
}

func buildSpin(b *builder) effect {
	e := &spinEffect{epoch: b.Take(PEPOCH), series: b.Series(F)}
	if !b.spin.Given {
		b.failMissing("the spin frequency F0 is missing", F.Key(0))
	} else if !(b.spin.Value > 1e-30) {
		b.fail("the spin frequency F0 must be positive")
	}
	if !e.epoch.Given {
		b.failMissing("PEPOCH, the epoch of the spin frequency, is missing", PEPOCH.Name)
	}
	factorial := dd.New(1)
	for k, f := range e.series {
		factorial = factorial.MulFloat(float64(k + 1))
		e.coefficients = append(e.coefficients, f.Exact().Div(factorial))
	}
	return e
}

type spinEffect struct {
	epoch        param.Ref
	series       []param.Ref
	coefficients []dd.Float // Fk/(k+1)!
	t            float64    // seconds since PEPOCH, at the last apply
}

func (e *spinEffect) apply(s *Signal) {
	t := s.Time.Since(e.epoch.MJD()).AddFloat(s.lead)
	last := len(e.coefficients) - 1
	phase := e.coefficients[last].Mul(t)
	for k := last - 1; k >= 0; k-- {
		phase = phase.Add(e.coefficients[k]).Mul(t)
	}
	s.Phase = phase.Add(s.Phase).AddFloat(s.offset * e.series[0].Value)
	e.t = t.Float64()
}

func (e *spinEffect) partials(s *Signal, g *gradient) {
	term := 1 / e.series[0].Value
	g.Add(e.series[0], s.offset*term)
	for k, f := range e.series {
		g.time += f.Value * term
		term *= e.t / float64(k+1)
		g.Add(f, term)
	}
}

// periodToFrequency rewrites P0 and P1 as F0 and F1.
func periodToFrequency(set *param.Set) (*param.Set, error) {
	period, rate := set.Get(P0), set.Get(P1)
	if period == nil && rate == nil {
		return set, nil
	}
	var lines []string
	var gone []int
	var frequency dd.Float
	rewrite := func(p *param.Param, index int, value dd.Float, slope float64) {
		if set.Slot(F, index) < 0 { // a catalogue may give both
			converted := param.Param{Decl: F, Value: value, Flag: p.Flag, Sigma: p.Sigma * slope}
			lines = append(lines, converted.Line(F.Key(index)))
			gone = append(gone, set.Slot(p.Decl, 0))
		}
	}
	if slot := set.Slot(F, 0); slot >= 0 {
		frequency = set.Params[slot].Value
	} else if period != nil {
		frequency = dd.New(1).Div(period.Value)
	}
	squared := frequency.Mul(frequency)
	if period != nil {
		rewrite(period, 0, frequency, squared.Float64())
	}
	if rate != nil {
		rewrite(rate, 1, rate.Value.Mul(squared).Neg(), squared.Float64())
	}
	set, err := set.Without(gone...)
	if err != nil {
		return nil, err
	}
	return set.WithLines(lines...)
}
