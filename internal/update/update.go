// Package update brings the clock tables and the Earth's orientation up to date, from the
// IPTA's pulsar-clock-corrections repository and the IERS, and checks what a user adds.
//
// It stores nothing and opens no connection itself, so the command and the page share it.
package update

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"tactus/engine"
	"tactus/internal/base/format"
)

// Options say what to update, and from where.
type Options struct {
	Source   Source
	Builtin  fs.FS
	Current  *Bundle  // from the last update; nil if there was none
	Skip     []string // tables to leave as they are: clock tables by name, or "EOP"
	Now      time.Time
	Progress engine.Progress
}

// Result is an update that has passed every check.
type Result struct {
	Bundle   []byte   `json:"-"`        // to store in place of the current one
	Changes  []Change `json:"tables"`   // one for each table that was fetched
	Warnings []string `json:"warnings"` // the user must see these
}

// Change is what became of one table.
type Change struct {
	Name    string  `json:"name"`
	Outcome Outcome `json:"outcome"`
	Before  float64 `json:"last_mjd_before,omitempty"` // of the last real row
	After   float64 `json:"last_mjd,omitempty"`
}

// Outcome is a kind of Change.
type Outcome string

// The outcomes.
const (
	New       Outcome = "new"
	Updated   Outcome = "updated"
	Unchanged Outcome = "unchanged"
	Kept      Outcome = "kept" // the table in use is newer than the one on offer
)

// TableError is a failure that Options.Skip can get round.
type TableError struct {
	Name string
	Err  error
}

func (e *TableError) Error() string { return e.Err.Error() }
func (e *TableError) Unwrap() error { return e.Err }

// Run fetches and checks every table. If any fails there is no result. A table that ends
// sooner than the one in use is passed over, and that or any other loss gets a warning.
func Run(ctx context.Context, options Options) (*Result, error) {
	d := &download{Options: options, pieces: map[string]piece{}, pauses: map[string]pause{}}
	if err := d.run(ctx); err != nil {
		return nil, err
	}
	slices.Sort(d.notes)
	m := &merge{Options: options, Result: Result{Changes: []Change{}, Warnings: append([]string{}, d.notes...)}, pieces: map[string]piece{}}
	_, offer, err := assemble(d.pieces)
	if err != nil {
		return nil, err
	}
	offered, err := readBack(offer)
	if err != nil {
		return nil, err
	}
	m.keepCurrent()
	for _, name := range slices.Sorted(maps.Keys(d.pieces)) {
		m.consider(d.pieces[name], offered[name])
	}
	if m.Bundle, _, err = assemble(m.pieces); err != nil {
		return nil, err
	}
	return &m.Result, ctx.Err()
}

// statusByName has the engine read the tables in a bundle or in the built-in data.
func statusByName(root fs.FS) map[string]engine.TableStatus {
	tables := map[string]engine.TableStatus{}
	for _, table := range engine.NewData(root, engine.DataOptions{}).Status() {
		if table.Name != "" && (table.Kind == "clock" || table.Kind == "earth") {
			tables[table.Name] = table
		}
	}
	return tables
}

// readBack makes sure that the engine can read each table as it will be stored.
func readBack(b *Bundle) (map[string]engine.TableStatus, error) {
	tables := statusByName(b)
	for name, entry := range b.Tables {
		if table, ok := tables[name]; !ok || table.Error != "" {
			return nil, &TableError{name, fmt.Errorf("%s: %s", entry.Origin, cmp.Or(table.Error, "it cannot be read back"))}
		}
	}
	return tables, nil
}

// merge chooses between the tables in use and those on offer.
type merge struct {
	Options
	Result
	pieces map[string]piece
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
		p, err := m.Current.piece(name)
		if err != nil || !listed || table.Error != "" {
			m.warn("%s from the last update is damaged, and is dropped", name)
		} else if table.Last >= m.inUse[name].Last {
			m.pieces[name], m.inUse[name] = p, table
		}
	}
}

func (m *merge) consider(p piece, offered engine.TableStatus) {
	name := offered.Name
	old, known := m.inUse[name]
	previous, updatedBefore := m.pieces[name]
	change := Change{Name: name, Outcome: Updated, Before: old.Last, After: offered.Last}
	// A wrong date far in the future must not shut out every later update.
	believable := Date(old.Last) <= m.Now.AddDate(1, 0, 0).Format(time.DateOnly)
	switch {
	case !known:
		change.Outcome = New
	case offered.Last < old.Last && believable:
		m.warn("%s on offer ends on %s, so the one in use, which ends on %s, is kept", name, Date(offered.Last), Date(old.Last))
		change.Outcome, change.After = Kept, old.Last
	case updatedBefore && maps.EqualFunc(p.files, previous.files, slices.Equal):
		change.Outcome = Unchanged
	case updatedBefore || name == eopName: // a built-in clock table goes on serving where the new one does not
		m.warnOfLosses(old, offered)
		if p.clock != nil {
			m.warnOfRevisions(name, previous.clock, p.clock)
		}
	}
	if m.Changes = append(m.Changes, change); change.Outcome != Kept {
		p.Fetched = m.Now.UTC().Truncate(time.Second)
		m.pieces[name] = p
	}
}

func (m *merge) warnOfLosses(old, offered engine.TableStatus) {
	if old.First != 0 && offered.First > old.First {
		m.warn("%s now starts on %s, where it started on %s", old.Name, Date(offered.First), Date(old.First))
	}
	if end, was := max(offered.Last, offered.PredictedTo), max(old.Last, old.PredictedTo); end < was {
		m.warn("%s now reaches only to %s, where it reached to %s", old.Name, Date(end), Date(was))
	}
}

func (m *merge) warnOfRevisions(name string, old, offered *clockTable) {
	if !strings.EqualFold(old.from+" "+old.to, offered.from+" "+offered.to) {
		m.warn("%s now leads from %s to %s, where it led from %s to %s", name, offered.from, offered.to, old.from, old.to)
	}
	if lost := len(old.rows) - len(offered.rows); lost > 0 {
		m.warn("%s has %s fewer than it had", name, format.Count(lost, "row"))
	}
	if count, largest := offered.revisions(old); count > 0 {
		m.warn("%s has been revised on %s, by up to %s", name, format.Count(count, "earlier date"), format.Duration(largest))
	}
}
