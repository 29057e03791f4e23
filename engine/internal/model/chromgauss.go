package model

import (
	"fmt"
	"math"

	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// PINT's Gaussian event has its size and width as logarithms. With
// CHROMGAUSS_ before each name:
//
//	delay = SIGN 10^LOGAMP (ν/FREF)^−CHROMIDX exp(−t²/2σ²),  σ = 10^LOGSIG days
//
// t is the time from EPOCH to the arrival at the site.
//
// Source: as PINT 1.1.8 defines it (ChromaticGaussianEvent), after Reardon et al. (2023).

var (
	eventEpoch = &param.Decl{
		Name: "CHROMGAUSS_EPOCH_", Numbering: param.Indexed, Form: param.Epoch, Unit: "MJD",
		StepLimit: GAUSEP.StepLimit,
		About:     "Centre of a Gaussian event, as PINT gives it",
	}
	eventLogSize  = logarithm("CHROMGAUSS_LOGAMP_", "log10 s", "Its delay at CHROMGAUSS_FREF")
	eventLogWidth = logarithm("CHROMGAUSS_LOGSIG_", "log10 d", "Its standard deviation")
	eventIndex    = freqIndex("CHROMGAUSS_CHROMIDX_", "Its power of 1/frequency (default 0)")
	eventSign     = numbered("CHROMGAUSS_SIGN_", "", "Factor of its delay, 1 or −1 (default 1)", 0)
	eventFreq     = referenceFreq("CHROMGAUSS_FREF", "these events")
)

func logarithm(name, unit, about string) *param.Decl {
	return &param.Decl{Name: name, Numbering: param.Indexed, Unit: unit, About: about, StepLimit: param.Within(0.2)}
}

func logGaussianEvents() definition {
	decls := []*param.Decl{eventEpoch, eventLogSize, eventLogWidth, eventIndex, eventSign, eventFreq}
	return definition{group: param.GroupOffsets, decls: decls, build: buildLogGaussians}
}

type logGaussianEffect struct {
	events    []logGaussian
	reference float64 // MHz
}

type logGaussian struct {
	epoch, logSize, logWidth, index, sign param.Ref
	size, width                           float64 // seconds and days
}

func buildLogGaussians(b *builder) effect {
	indices := b.Indices(eventEpoch)
	if len(indices) == 0 {
		return nil
	}
	e := &logGaussianEffect{reference: b.Take(eventFreq).Or(noise.ReferenceFreq).Value}
	for _, k := range indices {
		event := logGaussian{
			epoch: b.Member(eventEpoch, k), logSize: b.Member(eventLogSize, k), logWidth: b.Member(eventLogWidth, k),
			index: b.Member(eventIndex, k), sign: b.Member(eventSign, k).Or(1),
		}
		if !event.logSize.Given || !event.logWidth.Given {
			message := fmt.Sprintf("needs %s and %s", eventLogSize.Key(k), eventLogWidth.Key(k))
			b.failNeeds(eventEpoch, k, message, eventLogSize, eventLogWidth)
		}
		event.size, event.width = math.Pow(10, event.logSize.Value), math.Pow(10, event.logWidth.Value)
		e.events = append(e.events, event)
	}
	return e
}

// shape returns the delay for a sign of 1, the time since the centre in standard deviations, and ln(ν/FREF).
func (e *logGaussianEffect) shape(event *logGaussian, s *Signal) (shape, elapsed, logFreq float64) {
	elapsed = s.daysAtSite(event.epoch.MJD()) / event.width
	scale, logFreq := s.powerOfFreq(e.reference, -event.index.Value)
	return event.size * scale * math.Exp(-elapsed*elapsed/2), elapsed, logFreq
}

func (e *logGaussianEffect) apply(s *Signal) {
	for i := range e.events {
		shape, _, _ := e.shape(&e.events[i], s)
		s.lead -= e.events[i].sign.Value * shape
	}
}

func (e *logGaussianEffect) partials(s *Signal, g *gradient) {
	for i := range e.events {
		event := &e.events[i]
		shape, elapsed, logFreq := e.shape(event, s)
		byLog := -g.time * event.sign.Value * shape
		g.Add(event.sign, -g.time*shape)
		g.Add(event.logSize, byLog*math.Ln10)
		g.Add(event.logWidth, byLog*elapsed*elapsed*math.Ln10)
		g.Add(event.epoch, byLog*elapsed/event.width)
		g.Add(event.index, -byLog*logFreq)
	}
}
