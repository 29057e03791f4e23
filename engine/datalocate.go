package engine

import (
	"context"
	"errors"
	"slices"
	"strings"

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
		if rank := l.rank[index]; rank == 0 || l.events[rank-1].Site != events[i].Site || l.events[rank-1].Time != events[i].Time {
			return false
		}
	}
	return true
}

func (p *Pulsar) locate(ctx context.Context, events []geometry.Event) (*located, error) {
	p.options.Progress.report("Clocks and ephemeris", 0, 0)
	settings, line := p.model.set.Settings.Settings, p.model.set.Pos()
	if named := p.model.set.Get(model.EPHEM); named != nil {
		line = named.Pos
	}
	entry, warnings, err := p.data.ephemeris(settings.Ephemeris, line)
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
	if l.Result, err = geometry.Compute(ctx, tables, settings, events); err != nil {
		if fault, ok := errors.AsType[geometry.Fault](err); ok {
			return nil, p.toas.TOAs[p.used[fault.Event]].Pos.Errorf("%v", err)
		}
		return nil, err
	}
	l.Warnings = slices.Concat(warnings, l.Warnings, tables.Atmosphere.Warnings())
	return l, nil
}

// checkClock lays a CLK or a chain that is not at hand at the par file's door, not at a TOA's.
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
