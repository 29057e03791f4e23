package compute

import (
	"context"
	"math"
	"slices"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tim"
)

func (s *Server) fit(ctx context.Context, job protocol.Job) (f protocol.Fitted, err error) {
	if f.Pulsar, err = s.fitPulsar(ctx, job); err != nil {
		return f, err
	}
	job.Pulsar = f.Pulsar
	f.Result, err = s.evaluate(ctx, job)
	return f, err
}

// fitPulsar returns the fitted pulsar, which it keeps ready for the calls that will follow.
func (s *Server) fitPulsar(ctx context.Context, job protocol.Job) (*document.Pulsar, error) {
	c, err := s.load(ctx, job)
	if err != nil {
		return nil, err
	}
	fit, err := c.now.fit(ctx, s.report)
	if err != nil {
		return nil, err
	}
	p := *job.Pulsar
	p.Fit = fitRecord(fit, p.Par)
	p.Par = string(fit.Pulsar.Model().Par())
	p.Fit.AbsorbedWraps = absorbedWraps(c.now.toas(), fit.Pulsar.TOAs())
	// The page removes absorbed wraps itself, so the engine's advice to do so does not apply.
	p.Fit.Warnings = slices.DeleteFunc(slices.Clone(fit.Warnings), func(w diag.Warning) bool {
		return w.Code == diag.WrapsTakenUp
	})
	p.Fit.Warnings = append(overwritten(c.now.pulsar, job.Pulsar.Fit), p.Fit.Warnings...)
	p.Marks = withTurns(p.Marks, p.Fit.AbsorbedWraps, -1)
	c.before = c.now
	c.now = &snapshot{par: p.Par, marks: p.Marks, off: p.Off, pulsar: fit.Pulsar, used: fit.Post, origin: fit}
	return &p, nil
}

// overwritten returns the warnings whose cause a fit writes out of the par file, by stating the
// time scale, ephemeris and clock that it used. They hold for its result all the same.
func overwritten(fitted *engine.Pulsar, earlier *document.Fit) (kept []diag.Warning) {
	ofScale := func(w diag.Warning) bool { return w.Code == diag.LooksTempo1 || w.Code == diag.LooksTDB }
	standIns := []diag.Code{diag.EphemerisStandIn, diag.ClockStandIn, diag.TimeScaleOutdated}
	for _, w := range fitted.Warnings() {
		if ofScale(w) || slices.Contains(standIns, w.Code) {
			kept = append(kept, w)
		}
	}
	if earlier != nil && !slices.ContainsFunc(kept, ofScale) {
		if i := slices.IndexFunc(earlier.Warnings, ofScale); i >= 0 {
			kept = append(kept, earlier.Warnings[i])
		}
	}
	return kept
}

func fitRecord(fit *engine.Fit, before string) *document.Fit {
	r := &document.Fit{
		Before:    before,
		RMSBefore: fit.Pre.RMS,
		Dof:       fit.Dof,
		Converged: fit.Converged,
		Shifts:    map[string]document.Shift{},
	}
	for _, p := range fit.Parameters {
		if p.Fitted {
			r.Shifts[p.Name] = document.Shift{Before: p.Before, Sigmas: p.Shift}
		}
	}
	return r
}

// absorbedWraps returns the turns that a fit has taken from the TOAs into the model.
func absorbedWraps(before, after *tim.File) (absorbed document.Marks) {
	byTurns := map[int]document.Lines{}
	for i := range before.TOAs {
		toa := &before.TOAs[i]
		if turns := int(math.Round(toa.Turns - after.TOAs[i].Turns)); turns != 0 {
			if byTurns[turns] == nil {
				byTurns[turns] = document.Lines{}
			}
			byTurns[turns][toa.Pos.File] = append(byTurns[turns][toa.Pos.File], toa.Pos.Line)
		}
	}
	for turns, lines := range byTurns {
		absorbed = absorbed.Changed(lines, func(m *document.Mark) { m.Turns = turns })
	}
	return absorbed
}

// withTurns returns marks with the turns of others added, or with a sign of -1 subtracted.
func withTurns(marks, others document.Marks, sign int) document.Marks {
	for file, runs := range others {
		byTurns := map[int][]int{}
		for _, run := range runs {
			for line := run.First; line <= run.Last; line++ {
				byTurns[run.Turns] = append(byTurns[run.Turns], line)
			}
		}
		for turns, lines := range byTurns {
			marks = marks.Changed(document.Lines{file: lines}, func(m *document.Mark) { m.Turns += sign * turns })
		}
	}
	return marks
}
