package lsq

import (
	"context"
	"slices"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/param"
)

// Correlated noise costs time in proportion to the number of TOAs: a power law is more
// columns, with priors, and jitter is whitened an epoch at a time.

// flatPrior is the weight of a coefficient that has no prior, over that of the best TOA. It is too
// small to pull on what the data measure, and far above rounding error where they say nothing.
const flatPrior = 1e-7

// priorWeights returns one over the prior width of each noise coefficient.
func (s *System) priorWeights() (weights []float64) {
	for _, p := range s.Data.Noise.Processes {
		weight := 1.0 // each coefficient is in units of its prior width
		if p.Flat {
			weight = flatPrior * s.largestWeight()
		}
		weights = append(weights, slices.Repeat([]float64{weight}, p.Size())...)
	}
	return weights
}

// priors returns the rows that measure each noise coefficient as zero, to within its prior width.
func (s *System) priors() *triangle {
	priors := newTriangle(s.size() + s.noise)
	for j, weight := range s.priorWeights() {
		priors.row(s.sparse + j)[s.sparse+j] = weight
	}
	return priors
}

func (s *System) largestWeight() (largest float64) {
	for i := range s.Data.TOAs {
		largest = max(largest, s.weight(i))
	}
	return largest
}

// Measured is a model's residuals, by TOA.
type Measured struct {
	Times []float64 // seconds
	Freqs []float64 // barycentric, MHz
	Winds []float64 // each ray's column of solar wind; nil if no noise needs it
	DMs   []float64 // measured less modelled; nil without wideband TOAs
}

// Ray returns what the noise needs to know of a TOA's path.
func (m Measured) Ray(i int) noise.Ray {
	ray := noise.Ray{Freq: m.Freqs[i]}
	if m.Winds != nil {
		ray.WindColumn = m.Winds[i]
	}
	return ray
}

func (m Measured) time(i int, _ param.Row) (float64, noise.Ray) { return m.Times[i], m.Ray(i) }
func (m Measured) dm(i int, _ param.Row) float64                { return m.DMs[i] }

// Assessment is what the noise model makes of some residuals. Its series are by TOA, in seconds.
type Assessment struct {
	Chi2     float64   // rᵀC⁻¹r, with the best offset
	Whitened []float64 // the residuals less that offset and all the realisations

	// The likeliest realisation of each kind of noise; nil if the model has none.
	Processes [noise.NumKinds][]float64
	Jitter    []float64

	factor *factor // nil if it needed none
}

// Assess weighs residuals by the noise model, and splits them into its parts.
func Assess(ctx context.Context, data *model.Dataset, m Measured) (Assessment, error) {
	return Assessment{}.Again(ctx, data, m)
}

// Again is Assess for other residuals, of the same TOAs with the same noise. It takes less time.
func (a Assessment) Again(ctx context.Context, data *model.Dataset, m Measured) (Assessment, error) {
	if data.Noise.Size() == 0 && len(data.Noise.Epochs) == 0 {
		return assessWhite(&System{Data: data}, m), ctx.Err()
	}
	s, err := NewSystem(data, nil)
	if err != nil {
		return Assessment{}, err
	}
	a = Assessment{Whitened: make([]float64, len(m.Times)), factor: a.factor}
	step, err := a.solve(ctx, s, func() (observer, error) { return m, nil })
	if err != nil {
		return Assessment{}, err
	}
	for i, residual := range m.Times {
		a.Whitened[i] = residual + step[s.noise]
	}
	if err := a.separateProcesses(ctx, s, m, step); err != nil {
		return Assessment{}, err
	}
	a.separateJitter(s)
	return a, nil
}

// assessWhite is Assess where the best offset is only a weighted mean.
func assessWhite(s *System, m Measured) Assessment {
	var sum, total float64
	for i, residual := range m.Times {
		weight := s.weight(i)
		sum += weight * weight * residual
		total += weight * weight
	}
	a := Assessment{Whitened: make([]float64, len(m.Times))}
	mean := sum / total
	for i, residual := range m.Times {
		a.Whitened[i] = residual - mean
		deviate := s.weight(i) * a.Whitened[i]
		a.Chi2 += deviate * deviate
		if err := s.Data.TOAs[i].DMErr; err > 0 {
			a.Chi2 += m.DMs[i] * m.DMs[i] / (err * err)
		}
	}
	return a
}

// Start returns a state of the same TOAs and noise, from which a fit need not repeat the assessment's work.
func (a Assessment) Start(state State) State {
	state.factor = a.factor
	return state
}

// solve finds χ², and returns the best step in the noise coefficients and then the offset.
func (a *Assessment) solve(ctx context.Context, s *System, newObserver observers) ([]float64, error) {
	if s.worthProjecting() {
		p, err := s.project(ctx, newObserver, a.factor)
		if err != nil {
			return nil, err
		}
		a.factor = p.factor
		if p.succeeded() {
			t := p.triangle()
			offset := t.solve()
			a.Chi2 = t.chi2(offset)
			return append(p.noiseStep(offset), offset...), nil
		}
	}
	t, err := s.reduce(ctx, newObserver)
	if err != nil {
		return nil, err
	}
	step := t.solve()
	a.Chi2 = t.chi2(step)
	return step, nil
}

// separateProcesses takes off the realisations, which are what a step in the coefficients cancels.
func (a *Assessment) separateProcesses(ctx context.Context, s *System, m Measured, step []float64) error {
	toas, processes := s.Data.TOAs, s.Data.Noise.Processes
	if len(processes) == 0 {
		return nil
	}
	for _, p := range processes {
		if a.Processes[p.Kind] == nil {
			a.Processes[p.Kind] = make([]float64, len(toas))
		}
	}
	coefficients := kernel.MatrixOf(s.noise, 1, slices.Clone(step))
	s.basis.widen(coefficients)
	const leastTOAs = 1000
	spans := parallel.Split(len(toas), leastTOAs)
	return parallel.Each(ctx, len(spans), func(span int) error {
		rows := s.basis.newRows(blockRows, 1)
		some := newRowNoise(len(processes))
		for first := spans[span].Start; first < spans[span].End; first += blockRows {
			some.reset()
			for i := first; i < min(first+blockRows, spans[span].End); i++ {
				some.addRow(processes, &toas[i], m.Ray(i), noise.Response{Delay: 1})
			}
			some.shareInstants(&s.paces)
			rows.moveTo(&some)
			for _, p := range rows.touched {
				realisation := a.Processes[processes[p.process].Kind]
				functions, values := rows.functions(p), coefficients.Data[p.column:]
				var value float64
				for k, response := range some.responses[p.process] {
					if k == 0 || some.times[k] != some.times[k-1] {
						value = kernel.Dot(functions.Row(k), values)
					}
					delay := -response * value
					realisation[first+k] += delay
					a.Whitened[first+k] -= delay
				}
			}
		}
		return nil
	})
}

// separateJitter takes off each epoch's mean, shrunk by its prior.
func (a *Assessment) separateJitter(s *System) {
	if len(s.Data.Noise.Epochs) > 0 {
		a.Jitter = make([]float64, len(s.Data.TOAs))
	}
	for _, epoch := range s.Data.Noise.Epochs {
		var sum, total float64
		for _, i := range epoch.TOAs {
			share := epoch.Jitter * epoch.Jitter * s.weight(i) * s.weight(i)
			sum += share * a.Whitened[i]
			total += share
		}
		for _, i := range epoch.TOAs {
			a.Jitter[i] = sum / (1 + total)
			a.Whitened[i] -= a.Jitter[i]
		}
	}
}
