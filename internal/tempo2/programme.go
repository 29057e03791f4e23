package tempo2

import (
	"fmt"
	"math"
	"math/rand/v2"

	"tactus/engine"
	"tactus/engine/dd"
)

// Programme is the dates on which tempo2's fake observes: around the pulsar's transit at Parkes,
// whatever the telescope, every so many sidereal days from the first transit after Start. It
// stops after the first observation that is not before End.
type Programme struct {
	Start, End   float64 // MJD
	Cadence      float64 // days
	PerDay       int
	MaxHourAngle float64 // hours
	Random       bool    // the hour angles are random, and not evenly spaced
	Run, Gap     float64 // days of observing, and days between such runs; both 0 if there are no gaps
}

// The Earth's rotation, as fake has it.
const (
	turnsPerDay     = 1.002737909
	siderealEpoch   = 47892.0     // MJD
	turnsAtEpoch    = 0.276105324 // Greenwich sidereal time
	parkesLongitude = 149.0 / 360 // turns
)

const maxDates = 5_000_000

// Dates returns the date of each TOA.
func (p Programme) Dates(m *engine.Model, random *rand.Rand) (dates []dd.MJD, err error) {
	rightAscension, _ := m.Parameter("RAJ")
	turns := rightAscension.Number.Float64() / 86400
	if longitude, ecliptic := m.Parameter("ELONG"); ecliptic { // near enough for a date, and tempo2's choice
		turns = longitude.Number.Float64() / 360
	}
	hourAngle := (p.Start-siderealEpoch)*turnsPerDay + turnsAtEpoch + parkesLongitude - turns
	transit := p.Start + math.Ceil(hourAngle) - hourAngle
	runEnd := p.Start + p.Run/turnsPerDay
	for {
		date := transit
		for k := range p.PerDay {
			date = transit + p.offset(k, random)
			dates = append(dates, dd.NewMJD(date, 0))
		}
		if len(dates) > maxDates {
			return nil, fmt.Errorf("the programme has more than %d TOAs", maxDates)
		}
		if date >= p.End {
			return dates, nil
		}
		if p.Gap > 0 && transit >= runEnd-1 {
			transit += p.Gap / turnsPerDay
			runEnd += (p.Gap + p.Run) / turnsPerDay
		} else {
			transit += p.Cadence / turnsPerDay
		}
	}
}

// offset returns the days from the transit to a day's k-th observation.
func (p Programme) offset(k int, random *rand.Rand) float64 {
	window := p.MaxHourAngle / 12 // days
	switch {
	case p.Random:
		return (random.Float64() - 0.5) * window
	case p.PerDay == 1:
		return 0
	}
	return (float64(k+1)/float64(p.PerDay) - 0.5) * window
}
