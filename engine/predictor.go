package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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

// Interval is a stretch of time, by a site's clock.
type Interval struct{ Start, End dd.MJD }

func (i Interval) check() error {
	const longest = 10_000 // days
	switch days := i.End.DaysSince(i.Start); {
	case !(i.Start.Float64() > 0 && i.End.Float64() < 1e6):
		return fmt.Errorf("%.10g to %.10g is not a range of MJDs", i.Start.Float64(), i.End.Float64())
	case days < 0:
		return fmt.Errorf("the end, MJD %.10g, is before the start, MJD %.10g", i.End.Float64(), i.Start.Float64())
	case !(days <= longest):
		return fmt.Errorf("MJD %.10g to %.10g is more than %d days", i.Start.Float64(), i.End.Float64(), longest)
	}
	return nil
}

// PredictorOptions say what a predictor is for. Whichever of Span, TimeTerms and FreqTerms
// is 0 is chosen to meet Target.
type PredictorOptions struct {
	Times []Interval
	Band  [2]float64 // MHz, in either order; a polyco is for its middle, where 0 is infinite
	// Polyco asks for tempo1's polynomials in time, in place of Chebyshev series in time and frequency.
	Polyco bool

	Span                 float64 // of a segment, in seconds; for a polyco, whole minutes
	TimeTerms, FreqTerms int     // the number of coefficients
	Target               float64 // the greatest error wanted, in seconds; 0 means 1 ns
	Progress             Progress
}

// Check returns the fault in the options, if they have one.
func (o PredictorOptions) Check() error {
	for _, during := range o.Times {
		if err := during.check(); err != nil {
			return err
		}
	}
	switch {
	case len(o.Times) == 0:
		return errors.New("there is no time to predict for")
	case o.Target != 0 && !(o.Target >= 1e-11 && o.Target <= 1):
		return errors.New("the target error must be between 0.01 ns and 1 s")
	case o.Span != 0 && !(o.Span >= 1 && o.Span <= 9999*60):
		return errors.New("the span must be between a second and 9999 minutes")
	case o.Polyco:
		return o.checkPolyco()
	}
	return o.checkChebyshev()
}

func (o PredictorOptions) checkPolyco() error {
	switch low, high := min(o.Band[0], o.Band[1]), max(o.Band[0], o.Band[1]); {
	case !(low >= 1 && low+high < 2*99_999) && o.Band != [2]float64{}:
		return errors.New("a polyco's frequency must be between 1 and 99,999 MHz, or 0 for infinite")
	case math.Mod(o.Span, 60) != 0:
		return errors.New("a polyco's span must be whole minutes")
	case o.TimeTerms < 0 || o.TimeTerms > 32:
		return errors.New("a polyco must have from 1 to 32 coefficients")
	case o.FreqTerms != 0:
		return errors.New("a polyco has no coefficients in frequency")
	}
	return nil
}

func (o PredictorOptions) checkChebyshev() error {
	switch low, high := min(o.Band[0], o.Band[1]), max(o.Band[0], o.Band[1]); {
	case !(low >= 1 && high <= 1e12):
		return errors.New("the band must lie between 1 and 10¹² MHz")
	case high-low < 1e-9*high:
		return errors.New("a Chebyshev predictor needs a band with two different edges")
	case o.TimeTerms < 0 || o.TimeTerms == 1 || o.TimeTerms > 100 || o.FreqTerms < 0 || o.FreqTerms > 100:
		return errors.New("a Chebyshev predictor must have from 2 to 100 coefficients in time, and from 1 to 100 in frequency")
	}
	return nil
}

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
		Pulsar: cmp.Or(m.Name(), "unnamed"), Site: f.siteName, F0: m.set().Params[m.set().Slot(model.F, 0)].Value, OrbitsPerDay: f.orbitsPerDay(),
		Band: options.Band, Polyco: options.Polyco, Span: options.Span, TimeTerms: options.TimeTerms, FreqTerms: options.FreqTerms,
		Target: cmp.Or(options.Target, 1e-9),
	}
	if options.Polyco {
		job.Site = f.polycoSite()
	}
	for _, during := range options.Times {
		job.Times = append(job.Times, approx.Interval(during))
	}
	var err error
	if job.Steps, err = f.steps(ctx, options.Times, cmp.Or(options.Span, approx.LongestChosenSpan)); err != nil {
		return nil, err
	}
	r, err := job.Make(ctx)
	if err != nil {
		return nil, err
	}
	if forgetTOACounts(r.Warnings); r.Missed > 0 {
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

func (f *Forecast) sample(ctx context.Context, times []dd.MJD, freqs []float64) ([][]approx.Sample, diag.Warnings, error) {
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
			sample := approx.Sample{Phase: s.Phase.Sub(f.zero), OrbitalPhase: s.OrbitalPhase - math.Floor(s.OrbitalPhase)}
			if !f.site.Barycentre {
				sample.DM, sample.Doppler = (s.DM+s.WindDM)*dmScale, -s.Direction.Dot(s.Velocity)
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
		first, last := during.Start.AddSeconds(-margin).Float64(), during.End.AddSeconds(margin+60).Float64()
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
		if site, err := f.pulsar.Data().Site(name); err == nil && site.Code == f.site.Code && len(name) <= columns {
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
