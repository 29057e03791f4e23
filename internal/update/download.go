package update

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// download is the fetching and checking of every table.
type download struct {
	Options

	mutex  sync.Mutex
	pieces map[string]piece // by name
	notes  []string
	pauses map[string]pause // by host
}

func (d *download) note(format string, args ...any) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

// load parses the file at the first address that gives a sound one, and returns its origin too.
func load[T any](ctx context.Context, d *download, addresses []string, parse func(diag.Pos, string) (T, error)) (parsed T, origin string, err error) {
	var failures []error
	for _, address := range addresses {
		origin = d.Source.label(address)
		content, err := d.readPatiently(ctx, address)
		if err != nil {
			err = fmt.Errorf("%s: %w", origin, err)
		} else if parsed, err = parse(diag.Pos{File: origin}, text.Decode([]byte(content))); err == nil {
			for _, failure := range failures {
				d.note("%v; %s is used instead", failure, origin)
			}
			return parsed, origin, nil
		}
		if failures = append(failures, err); ctx.Err() != nil {
			break
		}
	}
	return parsed, "", errors.Join(failures...)
}

func (d *download) run(ctx context.Context) error {
	var tasks []func(context.Context) error
	var rotation rotation
	wantRotation := !d.Source.noRotation && !slices.Contains(d.Skip, eopName)
	if wantRotation {
		tasks = rotation.tasks(d)
	} else {
		d.note("the Earth's orientation and the leap seconds are left as they were")
	}
	recipes, err := d.recipes(ctx)
	if err != nil {
		return err
	}
	for _, r := range recipes {
		tasks = append(tasks, func(ctx context.Context) error { return d.clock(ctx, r) })
	}
	if err := d.each(ctx, tasks); err != nil || !wantRotation {
		return err
	}
	return rotation.finish(d)
}

// recipes lists the clock tables to fetch.
func (d *download) recipes(ctx context.Context) (recipes []recipe, err error) {
	if d.Source.noClocks {
		d.note("the clock tables are left as they were")
	} else if recipes, _, err = load(ctx, d, []string{d.Source.Clocks + "index.txt"}, parseIndex); err != nil {
		return nil, err
	}
	names := []string{eopName}
	for _, r := range recipes {
		names = append(names, r.name)
	}
	for _, name := range d.Skip {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("there is no table %s to skip%s", name, text.Suggest(name, names))
		}
	}
	return slices.DeleteFunc(recipes, func(r recipe) bool { return slices.Contains(d.Skip, r.name) }), nil
}

func (d *download) clock(ctx context.Context, r recipe) error {
	table, origin, err := load(ctx, d, []string{d.Source.Clocks + r.path}, r.prepare)
	if r.optional && errors.Is(err, fs.ErrNotExist) {
		return nil // the index does not promise it, and it is built in
	}
	if err != nil {
		return &TableError{r.name, err}
	}
	p := clockPiece(r.name, table, origin)
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.pieces[r.name] = p
	return nil
}

// each runs a few tasks at a time, and stops them all at the first failure.
func (d *download) each(ctx context.Context, tasks []func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var running sync.WaitGroup
	places, done := make(chan struct{}, 4), 0
	for _, task := range tasks {
		if places <- struct{}{}; ctx.Err() != nil {
			break
		}
		running.Go(func() {
			defer func() { <-places }()
			if err := task(ctx); err != nil {
				cancel(err)
				return
			}
			d.mutex.Lock()
			defer d.mutex.Unlock()
			if done++; d.Progress != nil {
				d.Progress("Fetching tables", done, len(tasks))
			}
		})
	}
	running.Wait()
	return context.Cause(ctx)
}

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
	d.pieces[leapTable] = clockPiece(leapTable, leaps, r.leapOrigin)
	d.pieces[nistLeapTable] = clockPiece(nistLeapTable, nistToTT(leaps), r.leapOrigin)
	d.pieces[eopName] = piece{entry: entry{Origin: r.c04Origin + " and " + r.finalsOrigin}, files: earthFiles(days)}
	return nil
}
