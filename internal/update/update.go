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
	"time"

	"tactus/engine"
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
	d := &download{Options: options, tables: map[string]storedTable{}, pauses: map[string]pause{}}
	if err := d.run(ctx); err != nil {
		return nil, err
	}
	slices.Sort(d.notes)
	m := &merge{
		Options: options,
		Result:  Result{Changes: []Change{}, Warnings: append([]string{}, d.notes...)},
		tables:  map[string]storedTable{},
	}
	_, offer, err := assemble(d.tables)
	if err != nil {
		return nil, err
	}
	offered, err := readBack(offer)
	if err != nil {
		return nil, err
	}
	m.keepCurrent()
	for _, name := range slices.Sorted(maps.Keys(d.tables)) {
		m.consider(d.tables[name], offered[name])
	}
	if m.Bundle, _, err = assemble(m.tables); err != nil {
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
