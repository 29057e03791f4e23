package engine

import (
	"context"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/model"
	"tactus/engine/internal/timing"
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
	var notes diag.Warnings
	f.zero, notes, err = f.pulsar.inner().PhaseToPredictFrom(ctx)
	f.warnings = slices.Concat(m.Warnings(), forecastDoubts(m), notes)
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
	omega := set.Get(model.WaveOmega)
	hasOmega := omega != nil && omega.Value.Float64() != 0
	if len(set.Slots(model.WAVE)) > 0 && !hasOmega {
		warnings.Add(set.Pos().Warn(diag.NotPredicted,
			"the WAVE terms have no WAVE_OM, so they are left out of the prediction; a fit writes it"))
	}
	return warnings
}

// Without returns the forecast with some delays left out, as Options.Off names them.
// They are left out of the TOA of phase zero too.
func (f *Forecast) Without(ctx context.Context, delays []string) (*Forecast, error) {
	off, err := delaysOff(delays)
	if err != nil {
		return nil, err
	}
	other := *f
	other.pulsar = (*Pulsar)(f.pulsar.inner().WithDelaysOff(off))
	other.zero, _, err = other.pulsar.inner().PhaseToPredictFrom(ctx)
	return &other, err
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
		now := probe.toas[3*i+1]
		before := movedTo(now, probe.toas[3*i])
		after := movedTo(now, probe.toas[3*i+2])
		elapsed := 2 * step
		if jump := after.Clock - before.Clock; math.Abs(jump) > leastClockStep {
			elapsed += jump
		}
		rows[i] = make([]Outlook, len(freqs))
		probe.each(now, func(k int, s *model.Signal) {
			elevation := elevationOf(s.Direction, now.Zenith)
			rows[i][k] = Outlook{
				Phase: s.Phase.Sub(f.zero), Elevation: elevation, Low: s.Air != nil && elevation < lowestMapped,
				HourAngle: hourAngleOf(s.Direction, now.Zenith, now.Pole),
			}
		})
		earlier := make([]dd.Float, len(freqs))
		probe.each(before, func(k int, s *model.Signal) { earlier[k] = s.Phase })
		probe.each(after, func(k int, s *model.Signal) {
			rows[i][k].Frequency = s.Phase.Sub(earlier[k]).Float64() / elapsed
		})
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
	}
	return rows, probe.warnings, probe.err
}

// movedTo returns a TOA with the time and geometry of another.
func movedTo(toa, other model.TOA) model.TOA {
	toa.Time = other.Time
	toa.Point = other.Point
	return toa
}

// leastClockStep, in seconds, is above what any clock drifts in a few seconds, and below any step of UTC.
const leastClockStep = 1e-5
