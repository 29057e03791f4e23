package model

import (
	"fmt"
	"math"

	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// PINT's dip sets in smoothly, so that its epoch can be fitted:
//
//	delay = −EXPDIPAMP (ν/EXPDIPFREF)^EXPDIPIDX exp(−t/τ) / (1 + exp(−t/ε)) / peak
//
// t is the time from EXPDIPEP to the arrival at the site, τ is EXPDIPTAU and ε is EXPDIPEPS. With
// q = ε/τ, peak = q^q (1 − q)^(1−q) makes EXPDIPAMP the greatest depth.
//
// Source: as PINT 1.1.8 defines it (SimpleExponentialDip).

var (
	dipEpoch = onset("EXPDIPEP_", "Epoch of a dip with a smooth onset")
	dipDepth = numbered("EXPDIPAMP_", "s", "Its greatest depth at EXPDIPFREF", 1)
	dipDecay = decayTime("EXPDIPTAU_", "Its time constant")
	dipIndex = freqIndex("EXPDIPIDX_", "Its power of frequency (default −2)")
	dipOnset = &param.Decl{
		Name: "EXPDIPEPS", Fixed: true, Valid: param.Positive, Unit: "d", Dimension: inSeconds,
		About: "Time in which these dips set in (default 0.001)",
	}
	dipFreq = referenceFreq("EXPDIPFREF", "these dips")
)

func smoothDips() definition {
	decls := []*param.Decl{dipEpoch, dipDepth, dipDecay, dipIndex, dipOnset, dipFreq}
	return definition{group: param.GroupOffsets, decls: decls, build: buildSmoothDips}
}

type smoothDipEffect struct {
	dips      []dip
	onset     float64 // ε, days
	reference float64 // MHz
}

func buildSmoothDips(b *builder) effect {
	indices := b.Indices(dipEpoch)
	if len(indices) == 0 {
		return nil
	}
	e := &smoothDipEffect{
		onset:     b.Take(dipOnset).Or(0.001).Value,
		reference: b.Take(dipFreq).Or(noise.ReferenceFreq).Value,
	}
	for _, k := range indices {
		d := dip{b.Member(dipEpoch, k), b.Member(dipDepth, k), b.Member(dipDecay, k), b.Member(dipIndex, k).Or(-2)}
		if !(d.time.Value > e.onset) {
			message := fmt.Sprintf("needs an EXPDIPTAU_%d that is longer than EXPDIPEPS", k)
			b.failNeeds(dipEpoch, k, message, dipDecay, dipOnset)
		}
		e.dips = append(e.dips, d)
	}
	return e
}

// profile returns a dip's depth for an EXPDIPAMP of 1, some days after its epoch.
func (e *smoothDipEffect) profile(d *dip, days float64) float64 {
	q, x := e.onset/d.time.Value, days/e.onset
	logPeak := q*math.Log(q) + (1-q)*math.Log1p(-q)
	logRise := min(x, 0) - math.Log1p(math.Exp(-math.Abs(x))) // in a form that cannot overflow
	return math.Exp(logRise - days/d.time.Value - logPeak)
}

func (e *smoothDipEffect) apply(s *Signal) {
	for i := range e.dips {
		d := &e.dips[i]
		scale, _ := s.powerOfFreq(e.reference, d.index.Value)
		s.lead += d.size.Value * scale * e.profile(d, s.daysAtSite(d.epoch.MJD()))
	}
}

func (e *smoothDipEffect) partials(s *Signal, g *gradient) {
	for i := range e.dips {
		d := &e.dips[i]
		days, decay := s.daysAtSite(d.epoch.MJD()), d.time.Value
		scale, logFreq := s.powerOfFreq(e.reference, d.index.Value)
		bySize := g.time * scale * e.profile(d, days)
		byLog := bySize * d.size.Value
		q := e.onset / decay
		toRise := 1 / (1 + math.Exp(days/e.onset))
		g.Add(d.size, bySize)
		g.Add(d.index, byLog*logFreq)
		g.Add(d.epoch, byLog*(1/decay-toRise/e.onset))
		g.Add(d.time, byLog*(days/decay-q*math.Log(1/q-1))/decay)
	}
}
