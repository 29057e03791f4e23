package engine

import (
	"context"
	"math"
	"slices"
	"sync"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/lsq"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/timing"
)

// Residuals is how far each TOA lies from the model. A positive residual is a late pulse.
type Residuals struct {
	Index []int // each row's TOA in the tim file

	// RMS is in seconds, about the mean; both are weighted if the fit is.
	RMS float64
	// Chi2 is rᵀC⁻¹r with the best offset. Unweighted, each uncertainty counts as 1 s.
	Chi2     float64
	Warnings diag.Warnings

	pulsar   *Pulsar
	excluded bool // they are of the TOAs that another Pulsar does not use
	phases   []dd.Float
	pulses   []dd.Float
	anchor   model.Anchor
	zero     float64 // what was taken off each residual, seconds
	measured lsq.Measured
	noise    lsq.Assessment
	zeroTOA  func() (dd.Float, error) // the phase at TZRMJD; 0 if there is none
}

// Residuals evaluates the model at each TOA that is in use.
func (p *Pulsar) Residuals(ctx context.Context) (*Residuals, error) {
	return p.residualsAfter(ctx, lsq.Assessment{})
}

// residualsAfter is Residuals, with the help of an earlier assessment of the same TOAs and noise.
func (p *Pulsar) residualsAfter(ctx context.Context, earlier lsq.Assessment) (*Residuals, error) {
	r, err := p.evaluate(ctx)
	if err != nil {
		return nil, err
	}
	r.anchor = p.dataset().Anchor(r.phases)
	r.measure()
	r.zero = timing.Mean(r.measured.Times, nil)
	if p.dataset().FromTZR {
		phase, err := r.zeroTOA()
		if err != nil {
			return nil, err
		}
		turns := phase.AddFloat(-r.zero * p.Model().F0()).Round()
		r.zero = phase.Sub(turns).Float64() / p.Model().F0()
	}
	r.subtractZero()
	r.noise, err = earlier.Again(ctx, p.dataset(), r.measured)
	if err != nil {
		return nil, err
	}
	r.Chi2 = r.noise.Chi2
	r.RMS = rmsAboutMean(r.measured.Times, p.inner().Weights())
	return r, nil
}

func rmsAboutMean(values, weights []float64) float64 {
	centre := timing.Mean(values, weights)
	squares := make([]float64, len(values))
	for i, value := range values {
		squares[i] = (value - centre) * (value - centre)
	}
	return math.Sqrt(timing.Mean(squares, weights))
}

// evaluate finds each TOA's phase.
func (p *Pulsar) evaluate(ctx context.Context) (*Residuals, error) {
	n := len(p.used())
	r := &Residuals{Index: slices.Clone(p.used()), pulsar: p, phases: make([]dd.Float, n)}
	r.measured = lsq.Measured{Times: make([]float64, n), Freqs: make([]float64, n)}
	if p.dataset().MeasuredDMs > 0 {
		r.measured.DMs = make([]float64, n)
	}
	if p.dataset().Noise.Has(noise.SolarWind) {
		r.measured.Winds = make([]float64, n)
	}
	r.zeroTOA = sync.OnceValues(func() (dd.Float, error) {
		return p.inner().PhaseAtZeroTOA(context.WithoutCancel(ctx))
	})
	belowHorizon := make([]bool, n)
	err := p.dataset().Each(ctx, p.set().Values(), func(i int, s *model.Signal, e *model.Evaluator) {
		r.phases[i] = s.Phase
		r.measured.Freqs[i] = s.FreqSSB
		belowHorizon[i] = s.Air != nil && s.Zenith.Dot(s.Direction) < 0
		if r.measured.Winds != nil {
			r.measured.Winds[i] = s.WindColumn
		}
		if s.DMErr > 0 {
			r.measured.DMs[i] = e.DMResidual(nil)
		}
	})
	for i := range belowHorizon {
		if belowHorizon[i] {
			r.Warnings.Add(diag.Warning{Pos: p.dataset().TOAs[i].Source.Pos, TOAs: 1, Code: diag.PulsarNotUp,
				Message: "the pulsar is below the horizon, so the tropospheric delay means little; " +
					"check the site and the position"})
		}
	}
	return r, err
}

// measure numbers the pulses, and finds how long after its pulse each TOA is.
func (r *Residuals) measure() {
	r.pulses = r.pulsar.dataset().Pulses(r.phases, r.anchor)
	spin := r.pulsar.Model().F0()
	for i, phase := range r.phases {
		r.measured.Times[i] = phase.Sub(r.pulses[i]).Float64() / spin
	}
}

func (r *Residuals) subtractZero() {
	for i := range r.measured.Times {
		r.measured.Times[i] -= r.zero
	}
}

// Pulsar returns the model and the TOAs that r is of.
func (r *Residuals) Pulsar() *Pulsar { return r.pulsar }

// Phases returns the pulsar's phase at each TOA, in turns from the TOA that TZRMJD, TZRFRQ
// and TZRSITE describe, or from PEPOCH if the model has no TZRMJD.
func (r *Residuals) Phases() ([]dd.Float, error) {
	zero, err := r.zeroTOA()
	if err != nil {
		return nil, err
	}
	phases := make([]dd.Float, len(r.phases))
	for i, phase := range r.phases {
		phases[i] = phase.Sub(zero)
	}
	return phases, nil
}

// Excluded returns the residuals of the TOAs that are not in use, on the same zero and the
// same count of pulses as r. It passes over those that cannot be evaluated, such as a
// deleted TOA from an unknown site. RMS and Chi2 are r's.
func (r *Residuals) Excluded(ctx context.Context) (*Residuals, error) {
	p := r.pulsar
	var left []int
	for i := range p.TOAs().TOAs {
		if _, used := slices.BinarySearch(p.used(), i); !used {
			left = append(left, i)
		}
	}
	const maxFaults = 100
	for range maxFaults {
		if len(left) == 0 {
			break
		}
		excluded, err := r.beside(ctx, left)
		if err == nil {
			return excluded, nil
		}
		faults := diag.Errors(err)
		atFault := func(i int) bool { return len(faults) > 0 && p.TOAs().TOAs[i].Pos == faults[0].Pos }
		if !slices.ContainsFunc(left, atFault) {
			return nil, err
		}
		left = slices.DeleteFunc(left, atFault)
	}
	none := (*Pulsar)(p.inner().WithNoneUsed())
	return &Residuals{pulsar: none, excluded: true, zeroTOA: r.zeroTOA, RMS: r.RMS, Chi2: r.Chi2}, nil
}

// beside returns the residuals of other TOAs of the file, on r's zero and count of pulses.
func (r *Residuals) beside(ctx context.Context, indices []int) (*Residuals, error) {
	p, err := r.pulsar.beside(ctx, r.pulsar.TOAs(), indices)
	if err != nil {
		return nil, err
	}
	other, err := p.evaluate(ctx)
	if err != nil {
		return nil, err
	}
	other.excluded = true
	other.anchor, other.zero = r.anchor, r.zero
	other.RMS, other.Chi2 = r.RMS, r.Chi2
	other.measure()
	other.subtractZero()
	other.noise.Whitened = other.measured.Times
	return other, nil
}
