package photon

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/timing"
	"tactus/engine/internal/vec"
	"tactus/engine/tim"
)

// The sites that stand for a photon's place in the timing model. Neither has an atmosphere.
const geocentreSite, barycentreSite = "coe", "@"

// photonsPerBatch bounds the memory that the geometry takes, at some 400 bytes a photon.
const photonsPerBatch = 1900

// Folder evaluates a timing model at photons. Each is a TOA at an infinite frequency, and takes every delay in full:
// nothing is interpolated but the spacecraft's position.
type Folder struct {
	Warnings diag.Warnings // about the model

	pulsar    *timing.Pulsar
	set       *model.Checked
	sites     *earth.Sites
	tables    geometry.Tables
	ephemeris string
	standIn   diag.Warnings // about the ephemeris, which barycentred events do without
	zero      dd.Float      // the model's phase at TZRMJD
}

// NewFolder prepares a model.
func NewFolder(ctx context.Context, data *timing.Data, m *timing.Model) (f *Folder, err error) {
	f = &Folder{Warnings: slices.Clone(m.Checked().Warnings)}
	f.pulsar, f.set = timing.Bare(data, m), m.Checked()
	f.sites, err = data.Sites()
	if err != nil {
		return nil, err
	}
	f.tables, f.ephemeris, f.standIn, err = f.pulsar.Tables()
	if err != nil {
		return nil, err
	}
	return f, f.findZero(ctx)
}

// withoutCounts is for warnings that would count photons as TOAs.
func withoutCounts(warnings diag.Warnings) diag.Warnings {
	warnings = slices.Clone(warnings)
	for i := range warnings {
		warnings[i].TOAs = 0
	}
	return warnings
}

// Folded is an event file with a phase for each row.
type Folded struct {
	*Events
	Phase []float64 // turns since phase 0, from 0 up to 1; NaN where the row has no time or the orbit does not reach
	// FoldWarnings are the doubts about this model on these events.
	FoldWarnings diag.Warnings

	toBarycentre []float64 // seconds
	orbit        *Orbit    // nil unless the times are at the spacecraft
}

// AtBarycentre returns a row's arrival time at the barycentre, in the model's time scale and before any binary delay.
func (f *Folded) AtBarycentre(row int) dd.MJD {
	return f.axis.date(f.Time[row]).AddSeconds(f.toBarycentre[row])
}

// Fold gives each photon of a file its phase.
func (f *Folder) Fold(ctx context.Context, e *Events, orbits Orbits, progress func(done int)) (*Folded, error) {
	n := len(e.Time)
	folded := &Folded{Events: e, Phase: make([]float64, n), toBarycentre: make([]float64, n)}
	if err := f.prepare(folded, orbits); err != nil {
		return nil, err
	}
	const photonsPerRound = 128 * photonsPerBatch // between reports of progress
	for first := 0; first < n; first += photonsPerRound {
		progress(first)
		spans := parallel.Split(min(n-first, photonsPerRound), 8*photonsPerBatch)
		warnings := make([]diag.Warnings, len(spans))
		err := parallel.Each(ctx, len(spans), func(i int) (err error) {
			warnings[i], err = f.foldRows(ctx, folded, first+spans[i].Start, first+spans[i].End)
			return err
		})
		if err != nil {
			return nil, err
		}
		folded.FoldWarnings.Add(withoutCounts(slices.Concat(warnings...))...)
	}
	return folded, f.addDoubts(folded)
}

// prepare checks that the model and the orbits are what the events' frame needs.
func (f *Folder) prepare(folded *Folded, orbits Orbits) (err error) {
	if folded.Frame == Barycentre {
		return nil
	}
	if !f.hasPosition() {
		return f.set.Pos().Errorf("the position is missing: give RAJ and DECJ, or ELONG and ELAT")
	}
	folded.FoldWarnings.Add(f.standIn...)
	if folded.Frame == Spacecraft {
		folded.orbit, err = orbits.of(folded.Events)
	}
	return err
}

func (f *Folder) hasPosition() bool {
	return f.set.Get(model.RAJ) != nil || f.set.Get(model.ELONG) != nil
}

// batch is the work of one goroutine.
type batch struct {
	*Folder
	folded  *Folded
	flight  *geometry.Flight
	tracker tracker
	site    *earth.Site
	source  tim.TOA // what all the photons have in common

	toas   []model.TOA
	points []geometry.Point
}

func (f *Folder) foldRows(ctx context.Context, folded *Folded, first, end int) (diag.Warnings, error) {
	flight, err := geometry.NewFlight(f.tables, f.set.Settings.Settings)
	if err != nil {
		return nil, err
	}
	b := &batch{
		Folder: f, folded: folded, flight: flight, tracker: tracker{Orbit: folded.orbit},
		source: tim.TOA{Pos: folded.pos(), Err: 1}, points: make([]geometry.Point, photonsPerBatch),
	}
	b.site, _ = f.sites.Find(folded.site())
	for ; first < end; first += photonsPerBatch {
		b.toas = b.toas[:0]
		for row := first; row < min(first+photonsPerBatch, end); row++ {
			if err := b.add(row); err != nil {
				return nil, inFile(folded.File, fmt.Errorf("row %d: %w", row+1, err))
			}
		}
		if err := b.evaluate(ctx); err != nil {
			return nil, err
		}
	}
	return flight.Warnings(), nil
}

func (e *Events) site() string {
	if e.Frame == Barycentre {
		return barycentreSite
	}
	return geocentreSite
}

// add finds a row's geometry, unless it has no time or no place.
func (b *batch) add(row int) (err error) {
	e := b.folded
	e.Phase[row] = math.NaN()
	if !e.hasTime(row) {
		return nil
	}
	date := e.axis.date(e.Time[row])
	var position vec.Vec
	if e.Frame == Spacecraft {
		var covered bool
		position, covered = b.tracker.at(date.Since(e.orbit.epoch).Float64())
		if !covered {
			return nil
		}
	}
	point := &b.points[len(b.toas)]
	if e.Frame == Barycentre {
		inTDB := date
		date, err = b.flight.InModelScale(inTDB)
		e.toBarycentre[row] = date.Since(inTDB).Float64()
	} else {
		err = b.flight.Locate(point, date, position)
	}
	b.toas = append(b.toas, model.TOA{Source: &b.source, Index: row, Time: date, Site: b.site, Point: point})
	return err
}

// hasTime reports whether a row's date is in the age of spacecraft.
func (e *Events) hasTime(row int) bool {
	const earliest, latest = 36000, 100000 // MJD: 1957 and 2132
	mjd := e.axis.mjd(e.Time[row])
	return mjd > earliest && mjd < latest
}

func (b *batch) evaluate(ctx context.Context) error {
	if len(b.toas) == 0 {
		return nil
	}
	dataset, err := model.Bind(ctx, b.set.Set, &tim.File{}, b.toas, b.sites, model.Choices{}, nil)
	if err != nil {
		return err
	}
	return dataset.Each(ctx, b.set.Values(), func(_ int, s *model.Signal, _ *model.Evaluator) {
		turns := s.Phase.Sub(b.zero)
		b.folded.Phase[s.Index] = wrap(turns.Sub(turns.Floor()).Float64())
		b.folded.toBarycentre[s.Index] += s.ToBarycentre
	})
}

// wrap returns a phase from 0 up to 1.
func wrap(turns float64) float64 {
	fraction := turns - math.Floor(turns)
	if fraction == 1 { // from just below 0
		return 0
	}
	return fraction
}
