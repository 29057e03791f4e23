package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/units"
	"tactus/engine/tim"
)

// forecastProbe evaluates a forecast at some times, each at several frequencies. It serves one goroutine.
type forecastProbe struct {
	toas      []model.TOA
	freqs     []float64
	evaluator *model.Evaluator
	warnings  diag.Warnings
	err       error // the first phase that was not finite
}

func (f *Forecast) probe(ctx context.Context, times []dd.MJD, freqs []float64) (*forecastProbe, error) {
	for _, freq := range freqs {
		if !(freq >= 0 && freq < 1e15) {
			return nil, fmt.Errorf("%g MHz is not an observing frequency", freq)
		}
	}
	probe := &forecastProbe{freqs: freqs, warnings: slices.Clone(f.warnings)}
	if len(times) == 0 {
		return probe, nil
	}
	file := &tim.File{TOAs: make([]tim.TOA, len(times))}
	used := make([]int, len(times))
	for i, t := range times {
		file.TOAs[i] = tim.TOA{MJD: t, Site: f.siteName, Err: 1}
		used[i] = i
	}
	p, err := f.pulsar.beside(ctx, file, used)
	if err != nil {
		return nil, err
	}
	probe.toas = p.dataset().TOAs
	probe.warnings.Add(p.inner().Geometry().Warnings...)
	forgetTOACounts(probe.warnings)
	probe.evaluator, err = p.dataset().Evaluator(p.set().Values(), nil)
	return probe, err
}

// forgetTOACounts is for warnings about samples, whose number means nothing to the user.
func forgetTOACounts(warnings diag.Warnings) {
	for i := range warnings {
		warnings[i].TOAs = 0
	}
}

// each evaluates a TOA at each frequency. The Signal's Zenith serves the troposphere alone.
func (p *forecastProbe) each(toa model.TOA, visit func(k int, s *model.Signal)) {
	source, point := *toa.Source, *toa.Point
	toa.Source, toa.Point = &source, &point
	if point.Air != nil {
		direction := p.evaluator.Evaluate(&toa).Direction
		point.Zenith = direction.Scale(levelled(point.Zenith.Dot(direction)))
	}
	for k, freq := range p.freqs {
		source.Freq = freq
		s := p.evaluator.Evaluate(&toa)
		visit(k, s)
		if !(math.Abs(s.Phase.Float64()) < 1<<53) && p.err == nil {
			p.err = fmt.Errorf("the model gives no finite phase at MJD %.5f and %g MHz; "+
				"check the orbit, and that F0, DM and the epochs are sensible", toa.Time.Float64(), freq)
		}
	}
}

// lowestMapped is the elevation, in degrees, down to which Niell's (1996) mapping function holds.
const lowestMapped = 3

// levelled takes the sine of an elevation. Below lowestMapped, it bends it towards that of 1°
// with no break in its slope or curvature.
func levelled(sine float64) float64 {
	start := math.Sin(lowestMapped * units.Degree)
	if sine >= start {
		return sine
	}
	depth := start - math.Sin(units.Degree)
	return start + depth*math.Tanh((sine-start)/depth)
}
