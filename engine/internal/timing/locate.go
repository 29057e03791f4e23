package timing

import (
	"context"
	"errors"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/ephem"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
)

// located is the geometry of some of a file's TOAs.
type located struct {
	settings  geometry.Settings
	ephemeris string
	events    []geometry.Event
	rank      []int32 // by TOA in the file, 1 + its place in events; 0 if it is not there
	*geometry.Result
}

// pointOf returns the geometry of the TOA at an index in the file.
func (l *located) pointOf(index int) *geometry.Point { return &l.Points[l.rank[index]-1] }

// serves reports whether l has these events, under the same settings.
func (l *located) serves(settings geometry.Settings, used []int, events []geometry.Event) bool {
	if l == nil {
		return false
	}
	// A fitted model names the ephemeris and the clock that stood in for those asked for.
	if settings.Ephemeris == l.ephemeris {
		settings.Ephemeris = l.settings.Ephemeris
	}
	if settings.Clock == l.Clock {
		settings.Clock = l.settings.Clock
	}
	if l.settings != settings || used[len(used)-1] >= len(l.rank) {
		return false
	}
	for i, index := range used {
		rank := l.rank[index]
		if rank == 0 {
			return false
		}
		known := &l.events[rank-1]
		if known.Site != events[i].Site || known.Time != events[i].Time {
			return false
		}
	}
	return true
}

// locate computes the geometry of the TOAs in use, whose sites and times are the events.
func (p *Pulsar) locate(ctx context.Context, events []geometry.Event) (*located, error) {
	if p.options.Progress != nil {
		p.options.Progress("Clocks and ephemeris", 0, 0)
	}
	settings := p.model.set.Settings.Settings
	entry, warnings, err := p.chooseEphemeris()
	if err != nil {
		return nil, err
	}
	tables, err := p.data.tables(entry, settings.TimeEphemeris)
	if err != nil {
		return nil, err
	}
	if err := p.checkClock(tables); err != nil {
		return nil, err
	}
	l := &located{settings: settings, ephemeris: entry.Name, events: events, rank: make([]int32, len(p.toas.TOAs))}
	for i, index := range p.used {
		l.rank[index] = int32(i + 1)
	}
	l.Result, err = geometry.Compute(ctx, tables, settings, events)
	if err != nil {
		if fault, ok := errors.AsType[geometry.Fault](err); ok {
			return nil, p.toas.TOAs[p.used[fault.Event]].Pos.Errorf("%v", err)
		}
		return nil, err
	}
	l.Warnings = slices.Concat(warnings, l.Warnings, tables.Atmosphere.Warnings())
	return l, nil
}

// chooseEphemeris returns the ephemeris that the model names, or a stand-in with a warning at that line.
func (p *Pulsar) chooseEphemeris() (ephem.Entry, diag.Warnings, error) {
	set := p.model.set
	line := set.Pos()
	if named := set.Get(model.EPHEM); named != nil {
		line = named.Pos
	}
	file := set.Get(model.EphemerisFile)
	byFile := file != nil && file.Word == set.Settings.Ephemeris
	if byFile {
		line = file.Pos
	}
	entry, warnings, err := p.data.ephemeris(set.Settings.Ephemeris, line)
	if err != nil {
		return entry, nil, err
	}
	if byFile && warnings == nil && entry.Folder().(layer).source == sourceBuiltIn {
		const unopened = "the file is not opened: the built-in %s is used, since it has that name"
		warnings.Add(line.Warn(diag.EphemerisStandIn, unopened, entry.Name).As(diag.Note))
	}
	return entry, warnings, nil
}

// checkClock reports a CLK or a chain that is not at hand at its line of the par file, not at a TOA.
func (p *Pulsar) checkClock(tables geometry.Tables) error {
	set := p.model.set
	_, err := tables.Clocks.Corrector("UTC", set.Settings.Clock, nil)
	line := set.Get(model.CLK)
	if err == nil {
		_, err = tables.Clocks.Corrector("UTC", set.Settings.Clock, strings.Fields(set.Settings.Chain))
		line = set.Get(model.ClockChain)
	}
	if err != nil && line != nil {
		return line.Pos.Errorf("%v", err)
	}
	return err
}
