package timing

// A TOA at the barycentre that has a frequency is free of dispersion to tempo2, and not to PINT. Where that TOA is the
// one of phase zero, the two programs put the pulse at different phases.

import (
	"context"
	"math"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/tim"
	"tactus/internal/base/format"
)

// Reading is one program's way with that TOA.
type Reading int

// The readings.
const (
	AsTempo2 Reading = iota
	AsPINT
)

// AsItsWriterMeant returns the TOA of phase zero as the engine must be given it. It follows the program that wrote
// the par file, or the usual one if the file does not tell. A note says so wherever that matters.
func (p *Pulsar) AsItsWriterMeant(ctx context.Context, toa tim.TOA, usual Reading) (tim.TOA, diag.Warnings, error) {
	delay, err := p.dispersionAtBarycentre(ctx, toa)
	if err != nil || delay == 0 {
		return toa, nil, err
	}
	set := p.model.set
	reading := usual
	if set.WrittenByPINT() {
		reading = AsPINT
	} else if set.Get(model.EPHVER) != nil && !set.Settings.Tempo1 {
		reading = AsTempo2
	}
	choice := "free of dispersion, as tempo2 does and PINT does not"
	if reading == AsPINT {
		toa.MJD = toa.MJD.AddSeconds(-delay)
		choice = "dispersed, as PINT does and tempo2 does not"
	}
	const message = "TZRMJD is at the barycentre but has a frequency; Tactus takes it to be %s. " +
		"That is %s, or %.3f turns in phase 0; with TZRFRQ 0, both take it to be free of dispersion"
	turns := math.Abs(math.Remainder(delay*p.model.F0(), 1))
	note := set.Get(model.TZRFRQ).Pos.Warn(diag.ZeroTOAAssumed, message, choice, format.Duration(delay), turns)
	return toa, diag.Warnings{note.As(diag.Note)}, nil
}

// dispersionAtBarycentre returns the seconds that the engine takes to be out of a TOA already: 0 at any other site.
func (p *Pulsar) dispersionAtBarycentre(ctx context.Context, toa tim.TOA) (float64, error) {
	at, err := p.Beside(ctx, &tim.File{TOAs: []tim.TOA{toa}}, []int{0})
	if err != nil || !at.dataset.TOAs[0].Site.Barycentre {
		return 0, err
	}
	evaluator, err := at.dataset.Evaluator(p.model.set.Values(), nil)
	if err != nil {
		return 0, err
	}
	return evaluator.InterstellarDelay(at.dataset.TOAs[0]), nil
}

// PhaseToPredictFrom is PhaseAtZeroTOA, with that TOA read as its writer meant, or else as tempo2 reads it.
func (p *Pulsar) PhaseToPredictFrom(ctx context.Context) (dd.Float, diag.Warnings, error) {
	toa, stated, err := p.zeroTOA()
	if !stated {
		return dd.Float{}, nil, err
	}
	toa, notes, err := p.AsItsWriterMeant(ctx, toa, AsTempo2)
	if err != nil {
		return dd.Float{}, nil, err
	}
	phase, err := p.phaseOf(ctx, toa)
	return phase, notes, err
}
