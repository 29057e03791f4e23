package geometry

import (
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/clock"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// Flight finds the geometry of a spacecraft, whose clock keeps TT(TAI) and whose place is given in the geocentric
// celestial frame. It serves one goroutine.
type Flight struct {
	worker
	toTAI, toTarget *clock.Corrector // from UTC, to TT(TAI) and to the model's realisation of TT
}

// NewFlight returns a Flight.
func NewFlight(tables Tables, settings Settings) (*Flight, error) {
	f := &Flight{worker: worker{Tables: tables, Settings: settings}}
	f.bodies, f.time = tables.Ephemeris.Cursor(), tables.Time.Cursor()
	var err error
	f.toTAI, err = tables.Clocks.Corrector("UTC", "TT(TAI)", nil)
	if err != nil {
		return nil, err
	}
	f.toTarget, err = tables.Clocks.Corrector("UTC", settings.Clock, strings.Fields(settings.Chain))
	return f, err
}

// Locate fills in a Point for a time in TT(TAI) and a position in metres. Its velocity is the Earth's, which is
// enough at an infinite frequency.
func (f *Flight) Locate(p *Point, time dd.MJD, position vec.Vec) (err error) {
	day, fraction := time.Split()
	p.Clock, err = f.realisation(day, fraction)
	if err != nil {
		return err
	}
	tt := fraction + p.Clock/units.Day
	geocentric, rate, err := f.time.At(day, tt)
	if err != nil {
		return err
	}
	bodies, err := f.solarSystem(p, day, tt+geocentric/units.Day)
	if err != nil {
		return err
	}
	f.place(p, &bodies, &earth.Place{Position: position.Scale(1 / units.SpeedOfLight)}, day, tt, geocentric, rate)
	return nil
}

// InModelScale takes a time that a mission's software has moved to the barycentre, in TDB that rests on TT(TAI), to
// the model's time scale and realisation of TT.
func (f *Flight) InModelScale(time dd.MJD) (dd.MJD, error) {
	day, fraction := time.Split()
	shift, err := f.realisation(day, fraction)
	if !f.TDB {
		shift += units.KMinus1*(day-units.CommonEpoch+fraction)*units.Day - units.K*units.TephOffset
	}
	return time.AddSeconds(shift), err
}

// realisation returns the model's TT less TT(TAI), in seconds: about 27 µs for TT(BIPM).
func (f *Flight) realisation(day, fraction float64) (float64, error) {
	if f.toTarget.Target() == f.toTAI.Target() {
		return 0, nil
	}
	tai, err := f.toTAI.At(day, fraction)
	if err != nil {
		return 0, err
	}
	target, err := f.toTarget.At(day, fraction)
	return target.ToTarget - tai.ToTarget, err
}

// Warnings lists the doubts about the clock tables that have been used.
func (f *Flight) Warnings() diag.Warnings { return clock.Warnings(f.toTarget) }
