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
	tables map[string]storedTable // by name
	notes  []string
	pauses map[string]pause // by host
}

func (d *download) note(format string, args ...any) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

// load parses the file at the first address that gives a sound one, and returns its origin too.
func load[T any](
	ctx context.Context, d *download, addresses []string, parse func(diag.Pos, string) (T, error),
) (parsed T, origin string, err error) {
	var failures []error
	for _, address := range addresses {
		origin = d.Source.label(address)
		content, err := d.readWithRetries(ctx, address)
		if err != nil {
			err = fmt.Errorf("%s: %w", origin, err)
		} else {
			parsed, err = parse(diag.Pos{File: origin}, text.Decode([]byte(content)))
		}
		if err == nil {
			for _, failure := range failures {
				d.note("%v; %s is used instead", failure, origin)
			}
			return parsed, origin, nil
		}
		failures = append(failures, err)
		if ctx.Err() != nil {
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
	} else {
		recipes, _, err = load(ctx, d, []string{d.Source.Clocks + "index.txt"}, parseIndex)
	}
	if err != nil {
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
	p := storedClock(r.name, table, origin)
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.tables[r.name] = p
	return nil
}

// each runs a few tasks at a time, and stops them all at the first failure.
func (d *download) each(ctx context.Context, tasks []func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var running sync.WaitGroup
	const atOnce = 4
	places := make(chan struct{}, atOnce)
	done := 0
	for _, task := range tasks {
		places <- struct{}{}
		if ctx.Err() != nil {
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
			done++
			if d.Progress != nil {
				d.Progress("Fetching tables", done, len(tasks))
			}
		})
	}
	running.Wait()
	return context.Cause(ctx)
}
