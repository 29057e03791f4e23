package model

import (
	"fmt"
	"math"

	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// A Gaussian event is a passing offset, such as an extreme scattering event:
//
//	offset = GAUSAMP (ν/1400 MHz)^GAUSINDEX exp(−(t − GAUSEP)² / 2 GAUSSIG²)
//
// Source: as tempo2 2025.02.1 defines it.

// The parameters of a Gaussian event.
var (
	GAUSEP = &param.Decl{
		Name: "GAUSEP_", Numbering: param.Indexed, Form: param.Epoch, Unit: "MJD",
		StepLimit: param.Within(20),
		About:     "Centre of a Gaussian event",
	}
	GAUSAMP   = numbered("GAUSAMP_", "s", "Its size at 1400 MHz", 1)
	GAUSSIG   = decayTime("GAUSSIG_", "Its standard deviation")
	GAUSINDEX = freqIndex("GAUSINDEX_", "Its power of frequency (default 0)")
)

func gaussianEvents() definition {
	decls := []*param.Decl{GAUSEP, GAUSAMP, GAUSSIG, GAUSINDEX}
	return definition{group: param.GroupOffsets, decls: decls, build: buildGaussians}
}

func buildGaussians(b *builder) effect {
	var all gaussianEffect
	for _, k := range b.Indices(GAUSEP) {
		event := gaussianEvent{b.Member(GAUSEP, k), b.Member(GAUSAMP, k), b.Member(GAUSSIG, k), b.Member(GAUSINDEX, k)}
		if !(event.width.Value > 0) {
			b.failNeeds(GAUSEP, k, fmt.Sprintf("needs a positive GAUSSIG_%d", k), GAUSSIG)
		}
		all = append(all, event)
	}
	if all == nil {
		return nil
	}
	return all
}

type gaussianEffect []gaussianEvent

type gaussianEvent struct{ epoch, size, width, index param.Ref }

// shape returns the offset for a size of 1, the time since the centre in standard deviations, and
// ln(ν/1400 MHz).
func (e *gaussianEvent) shape(s *Signal) (shape, elapsed, logFreq float64) {
	elapsed = s.daysSince(e.epoch.MJD(), s.atBinary) / e.width.Value
	scale, logFreq := s.powerOfFreq(noise.ReferenceFreq, e.index.Value)
	return scale * math.Exp(-elapsed*elapsed/2), elapsed, logFreq
}

func (all gaussianEffect) apply(s *Signal) {
	for i := range all {
		shape, _, _ := all[i].shape(s)
		s.addOffset(all[i].size, shape)
	}
}

func (all gaussianEffect) partials(s *Signal, g *gradient) {
	for i := range all {
		e := &all[i]
		shape, elapsed, logFreq := e.shape(s)
		offset := e.size.Value * shape
		g.Add(e.size, shape)
		g.Add(e.epoch, offset*elapsed/e.width.Value)
		g.Add(e.width, offset*elapsed*elapsed/e.width.Value)
		g.Add(e.index, offset*logFreq)
	}
}
