// Package approx makes predictors: it cuts a stretch of time into segments, expands the
// pulsar's phase over each in Chebyshev polynomials, and keeps as many terms as a target
// error needs (Hobbs, Edwards & Manchester 2006).
package approx

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/parallel"
	"tactus/engine/predict"
)

// Sample is the full model at one time and frequency.
type Sample struct {
	Phase                     dd.Float
	DM, Doppler, OrbitalPhase float64
}

// Job is a predictor to be made.
type Job struct {
	// Sample returns a row for each time, with an entry for each frequency. Goroutines share it.
	Sample   func(ctx context.Context, times []dd.MJD, freqs []float64) ([][]Sample, diag.Warnings, error)
	Progress func(done, total int)

	Pulsar, Site string
	F0           dd.Float
	OrbitsPerDay float64

	Times []Interval
	Steps []Step // in order of time
	Band  [2]float64

	Polyco               bool
	Span                 float64 // seconds; 0 to choose
	TimeTerms, FreqTerms int     // 0 to choose
	Target               float64 // seconds
}

// Result is a predictor, and how far it is from the full model.
type Result struct {
	Predictor            *predict.Predictor
	Span                 float64
	TimeTerms, FreqTerms int
	RMS, Worst           float64 // seconds
	WorstAt              dd.MJD
	Missed               int // the segments that miss the target
	Warnings             diag.Warnings
}

// LongestChosenSpan is the first span that is tried, in seconds.
const LongestChosenSpan = 2 * 60 * 60

// maxSegments keeps a slip in a date from taking hours and gigabytes.
const maxSegments = 20_000

// Make returns the predictor with the longest span that meets the target or, failing that,
// the one beyond which shorter spans do not help.
func (j *Job) Make(ctx context.Context) (kept *Result, err error) {
	for _, span := range j.spans() {
		segments := j.layOut(span)
		if len(segments) > maxSegments {
			if kept == nil {
				err = fmt.Errorf(
					"that would take more than %d segments of %g s; ask for less time, or a longer span", maxSegments, span)
			}
			break
		}
		next, err := j.try(ctx, segments)
		if err != nil {
			return nil, err
		}
		// A step that is not known beforehand spoils the segment that holds it, however short that is.
		if kept != nil && next.Missed == kept.Missed && next.Worst > kept.Worst/2 && !j.spansAStep(segments) {
			break
		}
		next.Span = span
		kept = next
		if kept.Missed == 0 {
			break
		}
	}
	return kept, err
}

// spans lists the lengths of segment to try, in seconds.
func (j *Job) spans() []float64 {
	if j.Span > 0 {
		return []float64{j.Span}
	}
	longest := 0.0
	for _, during := range merge(j.Times) {
		longest = max(longest, during.seconds())
	}
	spans := []float64{min(max(math.Ceil((longest-stretch)/60), 1)*60, LongestChosenSpan)}
	for _, minutes := range []float64{60, 30, 15, 8, 4, 2, 1} {
		if 60*minutes < spans[0] {
			spans = append(spans, 60*minutes)
		}
	}
	return spans
}

// try makes and measures the predictor with the given segments.
func (j *Job) try(ctx context.Context, segments []Interval) (*Result, error) {
	all := make([]*series, len(segments))
	err := j.each(ctx, len(all), 0, func(i int) (err error) {
		all[i], err = j.expand(ctx, segments[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	r := &Result{}
	r.TimeTerms, r.FreqTerms = j.chooseTerms(all)
	err = j.each(ctx, len(all), 1, func(i int) error { return j.measure(ctx, all[i], r.TimeTerms, r.FreqTerms) })
	if err != nil {
		return nil, err
	}
	var squares, seconds float64
	for _, s := range all {
		squares, seconds = squares+s.rms*s.rms*s.seconds(), seconds+s.seconds()
		if s.worst >= r.Worst {
			r.Worst, r.WorstAt = s.worst, s.worstAt
		}
		if s.worst > j.Target {
			r.Missed++
		}
		r.Warnings.Add(s.warnings...)
	}
	r.RMS = math.Sqrt(squares / seconds)
	r.Predictor, err = j.assemble(all, r.TimeTerms, r.FreqTerms)
	return r, err
}

// each does the first or the second half of the work on n segments.
func (j *Job) each(ctx context.Context, n, half int, work func(i int) error) error {
	const batch = 64
	for done := 0; done < n; done += batch {
		j.Progress(half*n+done, 2*n)
		if err := parallel.Each(ctx, min(batch, n-done), func(i int) error { return work(done + i) }); err != nil {
			return err
		}
	}
	return nil
}

// measure compares one segment with the full model, on an even grid that takes in its edges.
func (j *Job) measure(ctx context.Context, s *series, timeTerms, freqTerms int) error {
	p, err := j.assemble([]*series{s}, timeTerms, freqTerms)
	if err != nil {
		return err
	}
	const inset = 1e-3 // seconds: the clock tables spread a leap second over the last 86 µs of its day
	times := make([]dd.MJD, 4*max(timeTerms, 8)+1)
	for i := range times {
		times[i] = s.Start.AddSeconds(inset + (s.seconds()-2*inset)*float64(i)/float64(len(times)-1))
	}
	freqs := []float64{j.polycoFreq()}
	if !j.Polyco {
		freqs = make([]float64, 2*max(freqTerms, 4)+1)
		for k := range freqs {
			freqs[k] = j.Band[0] + (j.Band[1]-j.Band[0])*float64(k)/float64(len(freqs)-1)
		}
	}
	samples, warnings, err := j.Sample(ctx, times, freqs)
	if err != nil {
		return err
	}
	squares := 0.0
	for i, t := range times {
		for k, freq := range freqs {
			phase, err := p.Phase(t, freq)
			if err != nil {
				return err
			}
			missed := math.Abs(phase.Sub(samples[i][k].Phase).Float64()) / j.F0.Float64()
			if missed >= s.worst {
				s.worst, s.worstAt = missed, t
			}
			squares += missed * missed * trapezoid(i, len(times)) * trapezoid(k, len(freqs))
		}
	}
	s.rms, s.warnings = math.Sqrt(squares), slices.Concat(s.warnings, warnings)
	return nil
}

// trapezoid returns the weight in a mean of the i-th of n evenly spaced points.
func trapezoid(i, n int) float64 {
	switch {
	case n == 1:
		return 1
	case i == 0 || i == n-1:
		return 0.5 / float64(n-1)
	}
	return 1 / float64(n-1)
}
