package engine

import (
	"context"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/timing"
	"tactus/engine/tim"
)

// SimulateOptions say which noise simulated TOAs get. The zero value gives none.
type SimulateOptions struct {
	White      bool // Gaussian, at each TOA's uncertainty as the model scales it
	Correlated bool // the model's power laws and ECORR
	Seed       uint64
	Progress   Progress
}

// Simulation is TOAs that were made from a model.
type Simulation struct {
	TOAs     *tim.File
	Noise    []float64 // what was added to each TOA, seconds
	Pulses   []float64 // the pulse that each belongs to, counted from the first in use
	Warnings diag.Warnings
}

// Simulate moves each TOA of a plan to the model's nearest pulse, to within 2 ps, and adds
// noise. Sites, frequencies, uncertainties and flags stay as they are, and so do deleted
// TOAs. A seed gives the same noise on every platform.
func Simulate(ctx context.Context, data *Data, m *Model, plan *tim.File, options SimulateOptions) (*Simulation, error) {
	toas := plan.Edited(nil)
	var used []int
	for i := range toas.TOAs {
		toas.TOAs[i].Turns = 0
		if !toas.TOAs[i].Deleted {
			used = append(used, i)
		}
	}
	if len(used) == 0 {
		return nil, diag.Pos{File: plan.Name}.Errorf("there are no TOAs")
	}
	options.Progress.report("Simulating", 0, 0)
	p, err := publicPulsar(timing.LoadPlan(ctx, data.inner(), m.inner(), toas, used))
	if err != nil {
		return nil, err
	}
	r, err := p.evaluate(ctx)
	if err != nil {
		return nil, err
	}
	s := &Simulation{TOAs: toas, Noise: make([]float64, len(toas.TOAs)), Pulses: make([]float64, len(toas.TOAs))}
	s.Warnings.Add(slices.Concat(p.Warnings(), r.Warnings)...)
	for row, delay := range drawNoise(p.dataset(), r.measured, options) {
		s.Noise[used[row]] = delay
	}
	if err := s.settle(ctx, r, options.Progress); err != nil {
		return nil, err
	}
	first := s.Pulses[used[0]]
	for _, i := range used {
		s.Pulses[i] -= first
	}
	return s, nil
}

const (
	simulatedTolerance = 1e-12 // seconds
	simulatedTicks     = 1e17  // in a day: the MJDs are rounded to 17 decimals, or 0.9 ps
	stubbornRounds     = 8     // after which a TOA is taken to straddle a step
)

// settle moves the TOAs by the secant method until each one's residual is its noise.
func (s *Simulation) settle(ctx context.Context, r *Residuals, progress Progress) error {
	p := r.pulsar
	spin := p.Model().F0()
	zero, err := r.zeroTOA()
	if err != nil {
		return err
	}
	type attempt struct{ miss, step float64 }
	last := make([]attempt, len(s.TOAs.TOAs))
	for round := 1; ; round++ {
		var unsettled []int
		for row, i := range r.Index {
			phase := r.phases[row].Sub(zero).AddFloat(-s.Noise[i] * spin)
			pulse := phase.Round()
			miss := phase.Sub(pulse).Float64() / spin
			s.Pulses[i] = pulse.Float64()
			if math.Abs(miss) < simulatedTolerance && round > 1 {
				continue
			}
			step := -miss
			if rate := (miss - last[i].miss) / last[i].step; math.Abs(rate-1) < 0.5 {
				step /= rate
			}
			if round%stubbornRounds == 0 { // such as a leap second or the end of a DMX range: leave it behind
				step += float64(round) / spin
			}
			toa := &s.TOAs.TOAs[i]
			moved := dd.Float(toa.MJD.AddSeconds(step))
			toa.MJD = dd.MJD(moved.MulFloat(simulatedTicks).Round().DivFloat(simulatedTicks))
			last[i] = attempt{miss, step}
			unsettled = append(unsettled, i)
		}
		if len(unsettled) == 0 {
			return nil
		}
		if round > 4*stubbornRounds {
			toa := &s.TOAs.TOAs[unsettled[0]]
			return toa.Pos.Errorf(
				"the model has no steady pulse near MJD %.5f; check F1, the glitches and the orbit", toa.MJD.Float64())
		}
		progress.report("Simulating", round, 0)
		p, err = p.beside(ctx, s.TOAs, unsettled)
		if err != nil {
			return err
		}
		r, err = p.evaluate(ctx)
		if err != nil {
			return err
		}
	}
}
