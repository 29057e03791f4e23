package geometry

import (
	"math"

	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/vec"
)

// The planets and the air change slowly, so they are taken at the last tick of a coarse clock. The sub-bands of
// an observation then share them, which halves the memory of its geometry. In one tick, 0.08 s, Jupiter moves
// 1.1 km. That changes its Shapiro delay by 0.3 ps for a ray that grazes it, and by 10⁻¹⁴ s at 10′.
const ticksPerDay = 1 << 20

// date is an MJD, in two parts.
type date struct{ day, fraction float64 }

func (w *worker) lastTick(day, fraction float64) date {
	if w.FirstEdition {
		return date{day, fraction}
	}
	return date{day, math.Floor(fraction*ticksPerDay) / ticksPerDay}
}

// Planets is the barycentric positions of Venus, Jupiter, Saturn, Uranus and Neptune.
type Planets [5]vec.Vec

// surroundings is the planets and the air that were last asked for.
type surroundings struct {
	planets     *Planets
	planetsTick date

	air     *earth.Column
	airSite *earth.Site
	airTick date
	airGap  string // in the site's weather tables
}

// planetsAt takes a date in TDB.
func (w *worker) planetsAt(day, tdb float64) (*Planets, error) {
	tick := w.lastTick(day, tdb)
	if w.last.planets != nil && w.last.planetsTick == tick {
		return w.last.planets, nil
	}
	positions, err := w.bodies.Planets(tick.day, tick.fraction)
	if err != nil {
		return nil, err
	}
	planets := new(Planets)
	for i, position := range positions {
		planets[i] = position.Scale(w.lengthScale())
	}
	w.last.planets, w.last.planetsTick = planets, tick
	return planets, nil
}

func (w *worker) airAt(event Event) *earth.Column {
	last := &w.last
	tick := w.lastTick(math.Modf(event.Time.Float64()))
	if last.airSite != event.Site || last.airTick != tick {
		air, gap := w.Atmosphere.Column(event.Site, tick.day+tick.fraction)
		last.air, last.airGap = &air, gap
		last.airSite, last.airTick = event.Site, tick
	}
	if last.airGap != "" {
		w.warnings.Add(diag.Warning{Code: diag.SiteDoubt, Severity: diag.Note, Message: last.airGap, TOAs: 1})
	}
	return last.air
}
