package model

import (
	"math"

	"tactus/engine/diag"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The chromatic measure is to scattering what the DM is to dispersion: a polynomial in time, whose delay
// goes as a power α = TNChromIdx of the frequency. The two programs give it different units:
//
//	tempo2:  delay = CM (1400 MHz/ν)^α
//	PINT:    delay = CM (1 MHz/ν)^α / k_D
//
// In PINT's sense the delay is a late one: see late.go.
//
// Source: as tempo2 2025.02.1 and PINT 1.1.8 (ChromaticCM) define it.

// The parameters of the chromatic measure.
var (
	CM = &param.Decl{
		Name: "CM", Dimension: chromatic,
		About: "Chromatic measure: the delay at 1400 MHz in seconds or, in PINT's sense, " +
			"in pc/cm^3 with the frequency in MHz",
	}
	CMRate = &param.Decl{
		Name: "CM", Numbering: param.Indexed, First: 1, Last: param.MaxOrder,
		Dimension: param.Dimension{Chromatic: true, PerIndex: -1},
		About:     "Derivatives of CM, by years",
	}
	CMEPOCH = &param.Decl{
		Name: "CMEPOCH", Form: param.Epoch, Fixed: true, Unit: "MJD",
		About: "Epoch of CM (default DMEPOCH; PEPOCH in PINT's sense)",
	}
)

func chromaticMeasure() definition {
	decls := []*param.Decl{CM, CMRate, CMEPOCH}
	return definition{group: param.GroupDispersion, decls: decls, atSite: true, build: buildChromatic}
}

type chromaticEffect struct {
	constant, epoch param.Ref
	rates           []param.Ref
	taylor          bool
	index           float64
	reference       float64 // MHz
	unit            float64 // the delay at that frequency for a CM of 1, seconds
	inPINT          bool
	weight          float64 // of the delay ism

	perCM float64 // at the last apply
}

// varyCM reports whether the model has a family of changes in CM, and an index for them to act by.
func (b *builder) varyCM(family *param.Decl) bool {
	varies := len(b.Set.Slots(family)) > 0 && noise.ChromaticIndex(b.View) != 0
	b.variesCM = b.variesCM || varies
	return varies
}

func buildChromatic(b *builder) effect {
	line := b.Set.Get(CM)
	if rates := b.Set.Slots(CMRate); line == nil && rates != nil {
		line = &b.Set.Params[rates[0]]
	}
	if line == nil && !b.variesCM {
		return nil
	}
	e := &chromaticEffect{index: noise.ChromaticIndex(b.View), weight: b.weights[ISM]}
	if e.index == 0 {
		return nil
	}
	e.constant, e.rates = b.Take(CM), b.Series(CMRate)
	if b.Set.Dialect() == param.Tempo2 {
		e.epoch, e.taylor = b.Take(DMEPOCH, PEPOCH), b.dm.taylor
		e.reference, e.unit = noise.ReferenceFreq, 1
		return e
	}
	e.epoch, e.taylor = b.Take(CMEPOCH, PEPOCH), true
	e.reference, e.unit = 1, 1/b.Dispersion
	e.inPINT = true
	if line != nil && line.Value.Float64() != 0 {
		b.warnings.Add(line.Pos.Warn(diag.PINTMeaning,
			"this file is PINT's, so CM is in pc/cm^3; tempo2 would take it as the delay in seconds at 1400 MHz").As(diag.Note))
	}
	return e
}

// terms calls add with each parameter of the polynomial, and its coefficient.
func (e *chromaticEffect) terms(s *Signal, add func(param.Ref, float64)) {
	add(e.constant, 1)
	days := s.Time.DaysSince(e.epoch.MJD())
	if e.inPINT {
		days = s.daysAtSite(e.epoch.MJD())
	}
	seriesTerms(e.rates, days*units.Day/units.Year, e.taylor, add)
}

func (e *chromaticEffect) apply(s *Signal) {
	e.terms(s, func(ref param.Ref, coefficient float64) { s.CM += ref.Value * coefficient })
	e.perCM = 0
	if s.FreqSSB != 0 {
		e.perCM = e.unit * math.Pow(e.reference/s.FreqSSB, e.index)
	}
	s.Delays[ISM] += s.CM * e.perCM
	if e.inPINT {
		s.late.time -= e.weight * s.CM * e.perCM
	}
}

func (e *chromaticEffect) partials(s *Signal, g *gradient) {
	if s.FreqSSB == 0 {
		return
	}
	g.cm = g.delays[ISM] * e.perCM
	if e.inPINT {
		g.cm -= e.weight * g.late.time * e.perCM
	}
	g.freq -= g.cm * s.CM * e.index / s.FreqSSB
	e.terms(s, func(ref param.Ref, coefficient float64) { g.Add(ref, g.cm*coefficient) })
}
