package model

import (
	"math"

	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The dispersion measure is the column of free electrons along the line of sight. It is a polynomial in
// time, a yearly term, and an offset in each DMX range:
//
//	DM(t) = DM + Σ DMk t^k/k! + DM_S1YR sin 2πt + DM_C1YR cos 2πt + DMX_k
//
// t is the years from DMEPOCH to the arrival at the site. A TOA's flag -dm replaces DM and DMX_k, and -dmo
// adds to them as dmcolumn.go says.
//
// Source: Hobbs, Edwards & Manchester (2006), section 3.5, for the polynomial; the rest as tempo2 2025.02.1
// defines it.

// The parameters of the dispersion measure.
var (
	DM     = &param.Decl{Name: "DM", Unit: "pc/cm^3", About: "Dispersion measure", Dimension: dispersive}
	DMRate = &param.Decl{
		Name: "DM", Numbering: param.Indexed, First: 1, Last: param.MaxOrder, Unit: "pc/cm^3/yr^k",
		Dimension: param.Dimension{Dispersive: true, PerIndex: -1},
		About:     "Derivatives of DM",
	}
	DMEPOCH = &param.Decl{
		Name: "DMEPOCH", Form: param.Epoch, Fixed: true, Unit: "MJD",
		About: "Epoch of DM (default PEPOCH)",
	}
	DMSeries = &param.Decl{
		Name: "DM_SERIES", Form: param.Word, Choices: []string{"TAYLOR", "POLY"},
		About: "Whether DMk is divided by k! (TAYLOR, the default) or not",
	}
	DMSine = &param.Decl{
		Name: "DM_S1YR", Unit: "pc/cm^3", Dimension: dispersive,
		About: "Yearly sine in DM, from DMEPOCH",
	}
	DMCosine = &param.Decl{
		Name: "DM_C1YR", Unit: "pc/cm^3", Dimension: dispersive,
		About: "Yearly cosine in DM, from DMEPOCH",
	}
	DMX = &param.Decl{
		Name: "DMX_", Numbering: param.Indexed, Sparse: true, Unit: "pc/cm^3", Dimension: dispersive,
		About: "Offset in DM between DMXR1_k and DMXR2_k",
	}
	DMXR1 = &param.Decl{
		Name: "DMXR1_", Numbering: param.Indexed, Form: param.Epoch, Note: true, Unit: "MJD",
		Dimension: siteTime,
		About:     "Start of a DMX range",
	}
	DMXR2 = &param.Decl{
		Name: "DMXR2_", Numbering: param.Indexed, Form: param.Epoch, Note: true, Unit: "MJD",
		Dimension: siteTime,
		About:     "End of a DMX range",
	}
	DMJUMP = &param.Decl{
		Name: "DMJUMP", Selects: true, Sparse: true, Unit: "pc/cm^3", Dimension: dispersive,
		About: "Offset added to the DM measured with wideband TOAs",
	}
)

func dispersionMeasure() definition {
	decls := []*param.Decl{
		DM, DMRate, DMEPOCH, DMSeries, DMSine, DMCosine, DMX, DMXR1, DMXR2, DMJUMP,
		DMMODEL, DMOFF, dmSample, commonSample, NDDM,
	}
	return definition{group: param.GroupDispersion, decls: decls, inDM: true, build: buildDM}
}

func buildDM(b *builder) effect {
	e := &dmEffect{
		rates: b.Series(DMRate), epoch: b.Take(DMEPOCH, PEPOCH), taylor: b.Word(DMSeries, "TAYLOR") == "TAYLOR",
		sine: b.Take(DMSine), cosine: b.Take(DMCosine), jumps: b.BySlot(DMJUMP), systems: b.BySlot(FDJUMPDM),
	}
	if b.Set.Get(DMMODEL) != nil { // it takes the place of DMX and of the TOAs' flags, as in tempo2
		e.constant, e.offsets = readDMModel(b.View)
	} else {
		e.constant = b.Take(DM)
		e.ranges = b.BySlot(DMX)
		e.flagged = true
		e.column = dmColumnOf(b.Set)
		b.Take(NDDM)
	}
	b.dm = e
	return e
}

type dmEffect struct {
	constant, epoch, sine, cosine param.Ref
	rates                         []param.Ref
	taylor                        bool
	ranges, jumps, systems        maskParams
	offsets                       samples
	flagged                       bool // the flags -dm and -dmo apply
	column                        dmColumn

	terms []dmTerm // at the last apply
}

// dmTerm is a parameter that the DM is linear in.
type dmTerm struct {
	column      int
	coefficient float64
}

// seriesTerms calls add with each derivative from the first, and its coefficient at some time.
func seriesTerms(rates []param.Ref, time float64, taylor bool, add func(param.Ref, float64)) {
	power := 1.0
	for k := 1; k < len(rates); k++ {
		power *= time
		if taylor {
			power /= float64(k)
		}
		add(rates[k], power)
	}
}

func (e *dmEffect) apply(s *Signal) {
	e.terms = e.terms[:0]
	add := func(ref param.Ref, coefficient float64) {
		s.DM += ref.Value * coefficient
		e.terms = append(e.terms, dmTerm{ref.Column, coefficient})
	}
	if e.flagged {
		s.DM = s.flags.dm
		if s.flags.dmOffset != 0 && e.column.applies(s.flags.dmOffset) {
			s.DM += s.flags.dmOffset
		}
	}
	if !e.flagged || !s.flags.hasDM {
		add(e.constant, 1)
		for ref := range e.ranges.of(s) {
			add(ref, 1)
		}
	}
	e.offsets.terms(s, add)
	years := s.Time.DaysSince(e.epoch.MJD()) * units.Day / units.Year
	seriesTerms(e.rates, years, e.taylor, add)
	if e.sine.Given || e.cosine.Given {
		sin, cos := math.Sincos(units.Turn * years)
		add(e.sine, sin)
		add(e.cosine, cos)
	}
}

func (e *dmEffect) partials(_ *Signal, g *gradient) {
	for _, t := range e.terms {
		g.Row[t.column] += g.dm * t.coefficient
	}
}

// DMResidual returns the DM measured with the last TOA less the model's, with the solar wind and
// FDJUMPDM. If row is not nil, it adds the derivatives to it.
func (e *Evaluator) DMResidual(row param.Row) float64 {
	s := &e.signal
	residual := s.flags.measuredDM - s.DM - s.WindDM
	for jump := range e.dm.jumps.of(s) {
		residual += jump.Value
		if row != nil {
			row.Add(jump, 1)
		}
	}
	for offset := range e.dm.systems.of(s) {
		residual -= offset.Value
		if row != nil {
			row.Add(offset, -1)
		}
	}
	if row != nil {
		e.gradient.start(row)
		e.gradient.dm, e.gradient.windDM = -1, -1
		for _, effect := range e.chain().inDM {
			effect.partials(s, &e.gradient)
		}
		e.sky.partials(s, &e.gradient)
	}
	return residual
}
