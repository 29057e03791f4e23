package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/approx"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/units"
	"tactus/engine/predict"
	"tactus/internal/base/format"
)

// Prediction is a predictor, and how closely it follows the full model.
type Prediction struct {
	Predictor            *predict.Predictor
	Span                 float64 // seconds
	TimeTerms, FreqTerms int     // FreqTerms is 1 for a polyco
	// RMS and Worst are its error in seconds: across the band or, for a polyco, at its own frequency.
	RMS, Worst float64
	Warnings   diag.Warnings // among them, that Worst is above the target
}

// Predict makes a predictor for folding. No segment spans a leap second, at which the phase
// steps by a second's worth, nor the edge of a DMX range if the span leaves room.
func (f *Forecast) Predict(ctx context.Context, options PredictorOptions) (*Prediction, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	m := f.pulsar.Model()
	job := &approx.Job{
		Sample: f.sample, Progress: func(done, total int) { options.Progress.report("Predicting", done, total) },
		Pulsar: cmp.Or(m.Name(), "unnamed"), Site: f.siteName,
		F0: m.set().Params[m.set().Slot(model.F, 0)].Value, OrbitsPerDay: f.orbitsPerDay(),
		Band: options.Band, Polyco: options.Polyco, Target: cmp.Or(options.Target, 1e-9),
		Span: options.Span, TimeTerms: options.TimeTerms, FreqTerms: options.FreqTerms,
	}
	if options.Polyco {
		job.Site = f.polycoSite()
	}
	for _, during := range options.Times {
		job.Times = append(job.Times, approx.Interval(during))
	}
	var err error
	job.Steps, err = f.steps(ctx, options.Times, cmp.Or(options.Span, approx.LongestChosenSpan))
	if err != nil {
		return nil, err
	}
	r, err := job.Make(ctx)
	if err != nil {
		return nil, err
	}
	forgetTOACounts(r.Warnings)
	if r.Missed > 0 {
		r.Warnings.Add(missedTarget(job, r))
	}
	if options.Polyco {
		r.Warnings.Add(beyondPRESTO(r.TimeTerms)...)
	}
	return &Prediction{r.Predictor, r.Span, r.TimeTerms, r.FreqTerms, r.RMS, r.Worst, r.Warnings}, nil
}

// beyondPRESTO reports a number of coefficients that PRESTO's getpoly does not read in full.
func beyondPRESTO(terms int) (warnings diag.Warnings) {
	const perLine, most = 3, 15
	switch {
	case terms > most:
		warnings.Add(diag.Pos{}.Warn(diag.PolycoCoefficients,
			"PRESTO stops at a polyco of more than %d coefficients, and this one has %d", most, terms))
	case terms%perLine != 0:
		warnings.Add(diag.Pos{}.Warn(diag.PolycoCoefficients,
			"PRESTO reads a polyco's coefficients in whole lines of three, so it would miss %d of these %d; ask for %d",
			terms%perLine, terms, terms+perLine-terms%perLine))
	}
	return warnings
}

func missedTarget(job *approx.Job, r *approx.Result) diag.Warning {
	advice := "give it more coefficients or a shorter span"
	if job.Span == 0 && job.TimeTerms == 0 && job.FreqTerms == 0 {
		advice = "shorter spans do not help, as at a glitch or a step of the site's clock"
	}
	kind := "Chebyshev"
	if job.Polyco {
		kind = "polyco"
	}
	return diag.Pos{}.Warn(diag.TargetMissed,
		"the %s predictor misses the target of %s in %d of %s, by up to %s at MJD %.5f (rms %s); %s",
		kind, format.Duration(job.Target), r.Missed, format.Count(len(r.Predictor.Ranges()), "segment"),
		format.Duration(r.Worst), r.WorstAt.Float64(), format.Duration(r.RMS), advice)
}

// sample evaluates the model for package approx: a row for each time, with an entry for each frequency.
func (f *Forecast) sample(
	ctx context.Context, times []dd.MJD, freqs []float64,
) ([][]approx.Sample, diag.Warnings, error) {
	probe, err := f.probe(ctx, times, freqs)
	if err != nil {
		return nil, nil, err
	}
	// Readers of a polyco take the usual dispersion constant, whatever KD says.
	dmScale := units.Dispersion / f.pulsar.set().Settings.Dispersion
	rows := make([][]approx.Sample, len(times))
	for i, toa := range probe.toas {
		rows[i] = make([]approx.Sample, len(freqs))
		probe.each(toa, func(k int, s *model.Signal) {
			sample := approx.Sample{Phase: s.Phase.Sub(f.zero)}
			sample.OrbitalPhase = s.OrbitalPhase - math.Floor(s.OrbitalPhase)
			if !f.site.Barycentre {
				sample.DM = (s.DM + s.WindDM) * dmScale
				sample.Doppler = -s.Direction.Dot(s.Velocity)
				if freqs[k] != 0 {
					sample.Doppler = s.FreqSSB/freqs[k] - 1
				}
			}
			rows[i][k] = sample
		})
	}
	return rows, probe.warnings, probe.err
}

// steps lists the leap seconds and the edges of DMX ranges, within some seconds of the given times.
func (f *Forecast) steps(ctx context.Context, times []Interval, margin float64) (steps []approx.Step, _ error) {
	const aside = 10 // seconds; a site's clock is nearer to UTC than this
	var days []float64
	for _, during := range times {
		first := during.Start.AddSeconds(-margin).Float64()
		last := during.End.AddSeconds(margin + 60).Float64()
		for day := math.Ceil(first); day <= last; day++ {
			days = append(days, day)
		}
	}
	var sides []dd.MJD
	for _, day := range days {
		sides = append(sides, dd.NewMJD(day, 0).AddSeconds(-aside), dd.NewMJD(day, 0).AddSeconds(aside))
	}
	probe, err := f.probe(ctx, sides, nil)
	if err != nil {
		return nil, err
	}
	for i, day := range days {
		if math.Abs(probe.toas[2*i+1].Clock-probe.toas[2*i].Clock) > leastClockStep {
			steps = append(steps, approx.Step{At: dd.NewMJD(day, 0), Leap: true})
		}
	}
	set := f.pulsar.set()
	for _, p := range set.Params {
		if model.IsRangeEdge(p.Decl) {
			steps = append(steps, approx.Step{At: dd.MJD(p.Value)})
		}
	}
	slices.SortStableFunc(steps, func(a, b approx.Step) int { return a.At.Cmp(b.At) })
	return steps, nil
}

func (f *Forecast) orbitsPerDay() float64 {
	set := f.pulsar.set()
	if slot := set.Slot(binary.FB, 0); slot >= 0 && set.Modelled[slot] {
		return set.Params[slot].Value.Float64() * units.Day
	}
	if slot, err := set.Named("PB"); err == nil && set.Modelled[slot] {
		return 1 / set.Params[slot].Value.Float64()
	}
	return 0
}

// polycoSite returns a name for the site that fits a polyco's columns: the one given, its code,
// or tempo1's single character. A site that has none gets a name of seven letters at most.
func (f *Forecast) polycoSite() string {
	const columns = 4
	names := []string{f.siteName, f.site.Code}
	for _, character := range "123456789abcdefghijklmnopqrstuvwxyz" {
		names = append(names, string(character))
	}
	for _, name := range names {
		site, err := f.pulsar.Data().Site(name)
		if err == nil && site.Code == f.site.Code && len(name) <= columns {
			return name
		}
	}
	const room = 7 // in PSRCHIVE
	for _, name := range []string{f.siteName, f.site.Code, f.site.Name} {
		if len(name) <= room {
			return name
		}
	}
	return f.siteName[:room]
}
