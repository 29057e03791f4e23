package update

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"tactus/engine"
	"tactus/internal/base/format"
)

// merge chooses between the tables in use and those on offer.
type merge struct {
	Options
	Result
	tables map[string]storedTable
	inUse  map[string]engine.TableStatus
}

func (m *merge) warn(format string, args ...any) {
	m.Warnings = append(m.Warnings, fmt.Sprintf(format, args...))
}

// keepCurrent starts from the tables of the last update, less any that a new release has overtaken.
func (m *merge) keepCurrent() {
	m.inUse = statusByName(m.Builtin)
	if m.Current == nil {
		return
	}
	current := statusByName(m.Current)
	for _, name := range slices.Sorted(maps.Keys(m.Current.Tables)) {
		table, listed := current[name]
		p, err := m.Current.readTable(name)
		if err != nil || !listed || table.Error != "" {
			m.warn("%s from the last update is damaged, and is dropped", name)
		} else if table.Last >= m.inUse[name].Last {
			m.tables[name] = p
			m.inUse[name] = table
		}
	}
}

func (m *merge) consider(p storedTable, offered engine.TableStatus) {
	name := offered.Name
	old, known := m.inUse[name]
	previous, updatedBefore := m.tables[name]
	change := Change{Name: name, Outcome: Updated, Before: old.Last, After: offered.Last}
	// A wrong date far in the future must not shut out every later update.
	believable := Date(old.Last) <= m.Now.AddDate(1, 0, 0).Format(time.DateOnly)
	switch {
	case !known:
		change.Outcome = New
	case offered.Last < old.Last && believable:
		m.warn("%s on offer ends on %s, so the one in use, which ends on %s, is kept",
			name, Date(offered.Last), Date(old.Last))
		change.Outcome = Kept
		change.After = old.Last
	case updatedBefore && maps.EqualFunc(p.files, previous.files, slices.Equal):
		change.Outcome = Unchanged
	case updatedBefore || name == eopName: // a built-in clock table goes on serving where the new one does not
		m.warnOfLosses(old, offered)
		if p.clock != nil {
			m.warnOfRevisions(name, previous.clock, p.clock)
		}
	}
	m.Changes = append(m.Changes, change)
	if change.Outcome != Kept {
		p.Fetched = m.Now.UTC().Truncate(time.Second)
		m.tables[name] = p
	}
}

func (m *merge) warnOfLosses(old, offered engine.TableStatus) {
	if old.First != 0 && offered.First > old.First {
		m.warn("%s now starts on %s, where it started on %s", old.Name, Date(offered.First), Date(old.First))
	}
	end := max(offered.Last, offered.PredictedTo)
	was := max(old.Last, old.PredictedTo)
	if end < was {
		m.warn("%s now reaches only to %s, where it reached to %s", old.Name, Date(end), Date(was))
	}
}

func (m *merge) warnOfRevisions(name string, old, offered *clockTable) {
	if !strings.EqualFold(old.from+" "+old.to, offered.from+" "+offered.to) {
		m.warn("%s now leads from %s to %s, where it led from %s to %s",
			name, offered.from, offered.to, old.from, old.to)
	}
	if lost := len(old.rows) - len(offered.rows); lost > 0 {
		m.warn("%s has %s fewer than it had", name, format.Count(lost, "row"))
	}
	if count, largest := offered.revisions(old); count > 0 {
		m.warn("%s has been revised on %s, by up to %s",
			name, format.Count(count, "earlier date"), format.Duration(largest))
	}
}
