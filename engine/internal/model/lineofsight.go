package model

import (
	"tactus/engine/dd"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// DirectionAt returns the unit vector to the pulsar at a date, in the equatorial frame.
func (e *Evaluator) DirectionAt(date dd.MJD) vec.Vec {
	age := date.DaysSince(e.sky.epoch.MJD()) * units.Day
	return e.sky.position.AddScaled(age, e.sky.motion).Unit()
}

// InterstellarDelay returns the seconds by which a TOA at the barycentre would be late at its frequency.
// Evaluate takes such a TOA to be free of that delay already.
func (e *Evaluator) InterstellarDelay(toa TOA) float64 {
	toa.Point = &geometry.Point{EinsteinRate: 1}
	s := &Signal{}
	s.start(&toa)
	for _, effect := range e.all.effects {
		effect.apply(s)
		if _, isLast := effect.(*interstellarEffect); isLast {
			break
		}
	}
	return s.Delays[ISM]
}
