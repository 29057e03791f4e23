package engine

import (
	"context"
	"errors"
	"math"

	"tactus/engine/dd"
	"tactus/engine/internal/units"
)

// Pass is one crossing of a site's sky.
type Pass struct {
	Interval  // while the pulsar is within the limits
	Transit   dd.MJD
	Elevation float64 // at transit, degrees
}

// HasHorizon reports whether the site is on the ground, and not the geocentre or the barycentre.
func (f *Forecast) HasHorizon() bool { return !f.site.Barycentre && !f.site.Geocentre }

// Passes lists the stretches in which the pulsar is at least minElevation degrees high and
// at most maxHourAngle hours from the meridian; −90 and 12 are no limit. It returns the whole
// of each that meets the given time, good to a few seconds. If the pulsar never sets, they abut.
func (f *Forecast) Passes(ctx context.Context, during Interval, minElevation, maxHourAngle float64) ([]Pass, error) {
	switch {
	case !f.HasHorizon():
		return nil, errors.New("the site " + f.siteName + " has no horizon and no meridian")
	case !(math.Abs(minElevation) <= 90):
		return nil, errors.New("the least elevation must be between −90° and 90°")
	case !(maxHourAngle > 0):
		return nil, errors.New("the greatest hour angle must be positive")
	}
	if err := during.check(); err != nil {
		return nil, err
	}
	const siderealHour = 3600 / 1.00273790935 // seconds
	var passes []Pass
	for near := during.Start; ; near = near.AddSeconds(24 * siderealHour) {
		guess, _, err := f.At(ctx, []dd.MJD{near}, 0)
		if err != nil {
			return nil, err
		}
		near = near.AddSeconds(-guess[0][0].HourAngle * siderealHour)
		if near.Since(during.End).Float64() > 12*siderealHour {
			return passes, nil
		}
		culminations, _, err := f.At(ctx, []dd.MJD{near, near.AddSeconds(12 * siderealHour)}, 0)
		if err != nil {
			return nil, err
		}
		highest, lowest := culminations[0][0].Elevation, culminations[1][0].Elevation
		half := min(hoursAbove(minElevation, highest, lowest), maxHourAngle) * siderealHour
		pass := Pass{Interval{near.AddSeconds(-half), near.AddSeconds(half)}, near, highest}
		if half > 0 && pass.End.Cmp(during.Start) > 0 && pass.Start.Cmp(during.End) <= 0 {
			passes = append(passes, pass)
		}
	}
}

// hoursAbove returns the hour angle at which a source sinks to an elevation. The sine of its
// elevation is linear in the cosine of its hour angle.
func hoursAbove(elevation, highest, lowest float64) float64 {
	if elevation <= lowest {
		return 12
	}
	sine := func(degrees float64) float64 { return math.Sin(degrees * units.Degree) }
	cosine := 2*(sine(elevation)-sine(lowest))/math.Abs(sine(highest)-sine(lowest)) - 1
	return math.Acos(min(cosine, 1)) / units.Degree / degreesPerHour
}
