package lsq

import (
	"context"
	"math"

	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// Correlated noise costs time in proportion to the number of TOAs: a power law is more
// columns, with priors, and jitter is whitened an epoch at a time.

// flatPrior is the weight of a coefficient that has no prior, over that of the best TOA. It is too
// small to pull on what the data measure, and far above rounding error where they say nothing.
const flatPrior = 1e-7

// priors returns the rows that measure each noise coefficient as zero, to within its prior width.
func (s *System) priors() *triangle {
	priors := newTriangle(s.size() + s.noise)
	column := s.sparse
	for _, p := range s.Data.Noise.Processes {
		weight := 1.0 // each coefficient is in units of its prior width
		if p.Flat {
			weight = flatPrior * s.largestWeight()
		}
		for range p.Size() {
			priors.row(column)[column] = weight
			column++
		}
	}
	return priors
}

func (s *System) largestWeight() (largest float64) {
	for i := range s.Data.TOAs {
		largest = max(largest, s.weight(i))
	}
	return largest
}

// decorrelate whitens the rows from first on, whose covariance is I + u uᵀ with
// u = jitter × weights. Its inverse square root is I − shrink u uᵀ.
func (b *block) decorrelate(first int, weights []float64, jitter float64) {
	total := dot(weights, weights)
	shrink := (1 - 1/math.Sqrt(1+jitter*jitter*total)) / total
	for j, active := range b.active {
		if active {
			rows := b.column(j)[first:b.rows]
			addScaled(rows, -shrink*dot(weights, rows), weights)
		}
	}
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
}

// Assess weighs residuals by the noise model, and splits them into its parts.
func Assess(ctx context.Context, data *model.Dataset, m Measured) (Assessment, error) {
	s, err := NewSystem(data, nil)
	if err != nil {
		return Assessment{}, err
	}
	t, err := s.reduce(ctx, func() (observer, error) { return m, nil })
	if err != nil {
		return Assessment{}, err
	}
	step := t.solve()
	a := Assessment{Chi2: t.chi2(step), Whitened: make([]float64, len(m.Times))}
	for i, residual := range m.Times {
		a.Whitened[i] = residual + step[s.noise]
	}
	a.separateProcesses(data, m, step)
	a.separateJitter(s)
	return a, nil
}

// separateProcesses takes off the realisations, which are what a step in the coefficients cancels.
func (a *Assessment) separateProcesses(data *model.Dataset, m Measured, step []float64) {
	for _, p := range data.Noise.Processes {
		if a.Processes[p.Kind] == nil {
			a.Processes[p.Kind] = make([]float64, len(data.TOAs))
		}
		row := make([]float64, p.Size())
		for i := range data.TOAs {
			delay := -p.Delay(data.TOAs[i].ForNoise(), m.Ray(i), step[:len(row)], row)
			a.Processes[p.Kind][i] += delay
			a.Whitened[i] -= delay
		}
		step = step[len(row):]
	}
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
