package portable

import (
	"context"
	"math"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/timing"
	"tactus/internal/base/format"
)

// Another program's residuals count as ours within tolerableGap, in seconds. Its own arithmetic
// adds up to 4 ns. A cause is named if it makes a gap of more than namedGap.
const tolerableGap, namedGap = 5e-9, 1e-9

// Export returns a pulsar's model as a par file that tempo2 and PINT read too, and notes on where they
// would still differ from us.
func Export(ctx context.Context, p *timing.Pulsar) (par []byte, notes diag.Warnings, err error) {
	respelt, err := Respell(p.Model().Checked(), p.TOAs())
	if err != nil {
		return nil, nil, err
	}
	trial := &exportTrial{pulsar: p, files: Files{Set: respelt.Set, TOAs: p.TOAs()}}
	for _, review := range Reviews(respelt, p.Dataset().TOAs) {
		notes.Add(trial.notes(ctx, review)...)
	}
	return respelt.File().Bytes(), notes, ctx.Err()
}

// exportTrial finds how far the residuals move when the files are read in another way.
type exportTrial struct {
	pulsar *timing.Pulsar
	files  Files
	phases []dd.Float // ours; nil until they are needed
}

func (t *exportTrial) notes(ctx context.Context, r Review) (notes diag.Warnings) {
	note := func(code diag.Code, outcome string, reasons []string) diag.Warning {
		return diag.Pos{}.Warn(code, "%s %s: it %s", r.Program, outcome, strings.Join(reasons, "; it ")).As(diag.Note)
	}
	if r.Refusals != nil {
		return diag.Warnings{note(r.Refuses, "cannot use this par file", r.Refusals)}
	}
	if reasons, effect := t.weigh(ctx, r.Differences); effect > tolerableGap {
		w := note(r.Differs, "would get other residuals", reasons)
		if !math.IsInf(effect, 1) {
			w = note(r.Differs, "would get residuals up to "+format.Duration(effect)+" from these", reasons)
			w.Effect = effect
		}
		notes.Add(w)
	}
	if r.Noise != nil {
		notes.Add(note(r.OtherNoise, "would fit with another noise model", r.Noise))
	}
	return notes
}

// weigh returns the reasons that matter, and the gap that they make together: infinite if it is not known.
func (t *exportTrial) weigh(ctx context.Context, differences []Difference) (reasons []string, effect float64) {
	var changes []Change
	var measured float64
	for _, d := range differences {
		gap := d.Effect
		switch {
		case d.As != nil:
			gap = t.gap(ctx, d.As)
		case gap == 0:
			gap = math.Inf(1)
		}
		if gap <= namedGap {
			continue
		}
		reasons = append(reasons, d.Reason)
		if d.As == nil {
			effect += gap
			continue
		}
		changes = append(changes, d.As)
		measured = gap
	}
	if len(changes) > 1 {
		measured = t.gap(ctx, changes...)
	}
	return reasons, effect + measured
}

// gap returns the most that some changes move a residual about the mean, in seconds.
// It is infinite if they leave no model.
func (t *exportTrial) gap(ctx context.Context, changes ...Change) float64 {
	theirs, err := t.phasesAfter(ctx, changes...)
	if err == nil && t.phases == nil {
		t.phases, err = t.phasesAfter(ctx)
	}
	if err != nil {
		return math.Inf(1)
	}
	turns := make([]float64, len(theirs))
	for i := range turns {
		turns[i] = theirs[i].Sub(t.phases[i]).Sub(theirs[0].Sub(t.phases[0])).Float64()
	}
	centre := timing.Mean(turns, nil)
	var largest float64
	for _, turn := range turns {
		largest = max(largest, math.Abs(turn-centre))
	}
	return largest / t.pulsar.Model().F0()
}

// phasesAfter returns the phase of each TOA once the files have been changed.
func (t *exportTrial) phasesAfter(ctx context.Context, changes ...Change) (_ []dd.Float, err error) {
	files := t.files
	for _, change := range changes {
		files, err = change(files)
		if err != nil {
			return nil, err
		}
	}
	m, err := timing.NewModel(files.Set, nil)
	if err != nil {
		return nil, err
	}
	other, err := t.pulsar.Variant(ctx, m, files.TOAs)
	if err != nil {
		return nil, err
	}
	return other.Dataset().Phases(ctx, m.Checked().Values())
}
