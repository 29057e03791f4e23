package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/model"
	"tactus/engine/internal/timing"
	"tactus/engine/internal/units"
	"tactus/engine/tim"
)

// Forecast is a timing model as one site sees it, at any time and frequency.
//
// Its phase is zero at the TOA that TZRMJD, TZRFRQ and TZRSITE describe, whatever the site.
// As in tempo2, what describes past observations has no part in it: START, FINISH, TRACK,
// the noise, and every JUMP and FDJUMP. DMX ranges do apply.
//
// It departs from the model of the residuals in one way. The troposphere's mapping function
// holds down to 3° and is infinite at the horizon, so below 3° the delay levels off smoothly.
type Forecast struct {
	pulsar   *Pulsar // with no TOAs
	site     *earth.Site
	siteName string
	zero     dd.Float
	warnings diag.Warnings
}

// NewForecast returns a model's forecast for a site, which may be "@" or "coe". With no TZRMJD,
// phase zero is at PEPOCH at the pulsar, and every result carries a warning of that.
func NewForecast(ctx context.Context, data *Data, m *Model, site string) (*Forecast, error) {
	if _, err := data.Site(site); err != nil {
		return nil, err
	}
	sites, err := data.inner().Sites()
	if err != nil {
		return nil, err
	}
	var selecting []int
	for slot := range m.set().Params {
		if m.set().Params[slot].Decl.Selects {
			selecting = append(selecting, slot)
		}
	}
	bare, err := newModel(m.set().Without(selecting...))
	if err != nil {
		return nil, err
	}
	f := &Forecast{pulsar: (*Pulsar)(timing.Bare(data.inner(), bare.inner())), siteName: site}
	f.site, _ = sites.Find(site)
	f.warnings = slices.Concat(m.Warnings(), forecastDoubts(m))
	f.zero, err = f.pulsar.inner().PhaseAtZeroTOA(ctx)
	return f, err
}

func forecastDoubts(m *Model) (warnings diag.Warnings) {
	set := m.set()
	if mjd := set.Get(model.TZRMJD); mjd == nil {
		warnings.Add(set.Pos().Warn(diag.NoPhaseZero,
			"there is no TZRMJD, so phase zero is at PEPOCH, and the pulse will fold at an arbitrary phase"))
	} else if set.Get(model.TZRFRQ) == nil {
		warnings.Add(mjd.Pos.Warn(diag.NoPhaseZero, "there is no TZRFRQ, so TZRMJD is taken to be at infinite frequency"))
	}
	if omega := set.Get(model.WaveOmega); len(set.Slots(model.WAVE)) > 0 && (omega == nil || omega.Value.Float64() == 0) {
		warnings.Add(set.Pos().Warn(diag.NotPredicted,
			"the WAVE terms have no WAVE_OM, so they are left out of the prediction; a fit writes it"))
	}
	return warnings
}

// Outlook is what a site sees of a pulsar at one time and observing frequency.
type Outlook struct {
	Phase     dd.Float // turns; whole when a pulse arrives
	Frequency float64  // the apparent pulse frequency, Hz
	Elevation float64  // degrees, without refraction; it means nothing at "@" and "coe"
	HourAngle float64  // hours
	Low       bool     // the model has a tropospheric delay, and it has been levelled off
}

// At evaluates the full model. It returns a row for each time, by the site's clock, with an
// entry for each observing frequency, in MHz with 0 for infinite.
func (f *Forecast) At(ctx context.Context, times []dd.MJD, freqs ...float64) ([][]Outlook, diag.Warnings, error) {
	const step = 0.25 // seconds on each side, for the rate
	var around []dd.MJD
	for _, t := range times {
		around = append(around, t.AddSeconds(-step), t, t.AddSeconds(step))
	}
	probe, err := f.probe(ctx, around, freqs)
	if err != nil {
		return nil, nil, err
	}
	rows := make([][]Outlook, len(times))
	for i := range rows {
		// The neighbours take the middle's DMX range, so that its edge makes no spike.
		now, before, after := probe.toas[3*i+1], probe.toas[3*i+1], probe.toas[3*i+1]
		before.Time, before.Point = probe.toas[3*i].Time, probe.toas[3*i].Point
		after.Time, after.Point = probe.toas[3*i+2].Time, probe.toas[3*i+2].Point
		elapsed := 2 * step
		if jump := after.Clock - before.Clock; math.Abs(jump) > leastClockStep {
			elapsed += jump
		}
		rows[i] = make([]Outlook, len(freqs))
		probe.each(now, func(k int, s *model.Signal) {
			elevation := 90 - angle(now.Zenith, s.Direction)
			rows[i][k] = Outlook{
				Phase: s.Phase.Sub(f.zero), Elevation: elevation, Low: s.Air != nil && elevation < lowestMapped,
				HourAngle: angleAbout(now.Pole, s.Direction, now.Zenith) / 15,
			}
		})
		earlier := make([]dd.Float, len(freqs))
		probe.each(before, func(k int, s *model.Signal) { earlier[k] = s.Phase })
		probe.each(after, func(k int, s *model.Signal) { rows[i][k].Frequency = s.Phase.Sub(earlier[k]).Float64() / elapsed })
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
	}
	return rows, probe.warnings, probe.err
}

// leastClockStep, in seconds, is above what any clock drifts in a few seconds, and below any step of UTC.
const leastClockStep = 1e-5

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
	file, used := &tim.File{TOAs: make([]tim.TOA, len(times))}, make([]int, len(times))
	for i, t := range times {
		file.TOAs[i], used[i] = tim.TOA{MJD: t, Site: f.siteName, Err: 1}, i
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
		if visit(k, s); !(math.Abs(s.Phase.Float64()) < 1<<53) && p.err == nil {
			p.err = fmt.Errorf("the model gives no finite phase at MJD %.5f and %g MHz; check the orbit, and that F0, DM and the epochs are sensible",
				toa.Time.Float64(), freq)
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
