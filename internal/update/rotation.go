package update

import (
	"context"
	"fmt"
)

// rotation is the IERS's three files.
type rotation struct {
	c04, finals                         []day
	steps                               []row
	c04Origin, finalsOrigin, leapOrigin string
}

func (r *rotation) tasks(d *download) []func(context.Context) error {
	blame := func(err error) error {
		if err != nil {
			return &TableError{eopName, err}
		}
		return nil
	}
	return []func(context.Context) error{
		func(ctx context.Context) (err error) {
			r.c04, r.c04Origin, err = load(ctx, d, d.Source.C04, parseC04)
			return blame(err)
		},
		func(ctx context.Context) (err error) {
			r.finals, r.finalsOrigin, err = load(ctx, d, d.Source.Finals, parseFinals)
			return blame(err)
		},
		func(ctx context.Context) (err error) {
			r.steps, r.leapOrigin, err = load(ctx, d, d.Source.LeapSeconds, parseLeapSeconds)
			return blame(err)
		},
	}
}

// finish checks the three files against each other, and makes two tables of them.
func (r *rotation) finish(d *download) error {
	days, err := joinDays(r.c04, r.finals)
	if err == nil {
		err = checkLeapSeconds(r.steps, days)
	}
	if err != nil {
		return &TableError{eopName, err}
	}
	early, err := readClock(d.Builtin, leapTable)
	if err != nil {
		return fmt.Errorf("the built-in %s: %w", leapTable, err)
	}
	leaps := withLeapSeconds(early, r.steps)
	d.tables[leapTable] = storedClock(leapTable, leaps, r.leapOrigin)
	d.tables[nistLeapTable] = storedClock(nistLeapTable, nistToTT(leaps), r.leapOrigin)
	origin := r.c04Origin + " and " + r.finalsOrigin
	d.tables[eopName] = storedTable{entry: entry{Origin: origin}, files: earthFiles(days)}
	return nil
}
