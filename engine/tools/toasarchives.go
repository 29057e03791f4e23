package tools

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/psrfits"
	"tactus/engine/internal/scrunch"
	"tactus/internal/base/format"
	"tactus/internal/base/profile"
	"tactus/internal/base/text"
)

// The archives of the tool toas. One that cannot be used is left out with a warning.

// observation is an archive, and what has been found in it.
type observation struct {
	*psrfits.Archive // nil if it could not be opened
	scrunch.Measurement

	file   string
	place  int // among the files given
	site   string
	damage *profile.Damage
	fault  error // what ended the reading
}

func (o *observation) isCalled(name string) bool { return o.file == name || baseName(o.file) == name }

// baseName returns a file's name without its folder, as any system writes that.
func baseName(name string) string { return path.Base(strings.ReplaceAll(name, `\`, "/")) }

func (r *toasRun) readHeaders(ctx context.Context) error {
	seen := map[string]bool{}
	for _, name := range r.in.list("archives") {
		if !seen[name] {
			r.observed = append(r.observed, &observation{file: name, place: len(r.observed)})
		}
		seen[name] = true
	}
	return parallel.Each(ctx, len(r.observed), func(i int) error {
		o := r.observed[i]
		o.Archive, o.fault = psrfits.Open(r.in.Files, o.file)
		if o.fault == nil {
			o.fault = o.CheckTiming()
		}
		return nil
	})
}

func (r *toasRun) open(ctx context.Context) error {
	var preloading sync.WaitGroup
	preloading.Go(func() { _, _ = tablesOf(r.in.Data).Sites() }) // the next call meets any error again
	err := r.readHeaders(ctx)
	preloading.Wait()
	if err != nil {
		return err
	}
	sites, err := tablesOf(r.in.Data).Sites()
	if err != nil {
		return err
	}
	var chosen string
	if r.in.has("site") {
		site, err := r.in.Data.Site(r.in.text("site"))
		if err != nil {
			return optionErrorf("site", "%v", err)
		}
		chosen = site.Code
	}
	isShown := func(o *observation) bool { return o.isCalled(r.in.text("show")) }
	if r.in.has("show") && !slices.ContainsFunc(r.observed, isShown) {
		return optionErrorf("show", "%.80s is not among the archives", r.in.text("show"))
	}
	r.keepIf(func(o *observation) error {
		if o.file == r.in.text("template") && len(r.observed) > 1 {
			return errIsTemplate
		}
		if o.fault != nil {
			return o.fault
		}
		r.warnings.add(o.Warnings...)
		if chosen != "" {
			o.site = chosen
			return nil
		}
		site, warnings, err := o.Site(sites)
		if err == nil {
			o.site = site.Code
			r.warnings.add(warnings...)
		}
		return err
	})
	return nil
}

var errIsTemplate = errors.New("it is the template")

// keepIf leaves out the archives in which check finds a fault.
func (r *toasRun) keepIf(check func(*observation) error) {
	var kept []*observation
	for _, o := range r.observed {
		err := check(o)
		if err == nil {
			kept = append(kept, o)
			continue
		}
		warning := diag.Pos{File: o.file}.Warn(diag.ArchiveLeftOut, "%s%v", leftOut, err)
		if errors.Is(err, psrfits.ErrCalibrator) || err == errIsTemplate {
			warning = warning.As(diag.Note)
		}
		r.warnings.add(warning)
	}
	r.observed = kept
}

const leftOut = "left out: "

// isOfModel reports whether an archive is of the pulsar that is open, where the caller has one.
func (r *toasRun) isOfModel(o *observation) bool {
	return r.in.Model != nil && o.Identity().MayBe(identityOf(r.in.Model))
}

func identityOf(m *engine.Model) psrfits.Identity {
	return psrfits.Identity{Name: m.Name(), Period: 1 / m.F0()}
}

// list describes each file from its headers.
func (r *toasRun) list(ctx context.Context) (*Report, error) {
	if err := r.readHeaders(ctx); err != nil {
		return nil, err
	}
	table := Table{Name: "files", Title: "Files", Columns: []Column{
		textColumn("file", "File"), textColumn("kind", "Kind"), textColumn("pulsar", "Pulsar"),
		textColumn("telescope", "Telescope"), numberColumn("start", "Start", "MJD"),
		numberColumn("freq", "Centre", "MHz"), numberColumn("subints", "Sub-ints", ""),
		numberColumn("channels", "Channels", ""), numberColumn("bins", "Bins", ""),
	}}
	for _, o := range r.observed {
		row := make([]string, len(table.Columns))
		row[0], row[1] = o.file, r.kindOf(o)
		if o.Archive != nil {
			copy(row[2:], []string{
				o.Pulsar, o.Telescope, format.Fixed(o.Start.Float64(), 5), format.Fixed(o.Centre, 3),
				strconv.Itoa(o.Subints), strconv.Itoa(o.Channels), strconv.Itoa(o.Bins),
			})
		}
		if o.fault != nil && (o.Archive != nil || row[1] == "unusable") {
			r.warnings.add(diag.Pos{File: o.file}.Warn(diag.ArchiveLeftOut, "%v", o.fault))
		}
		table.addRow(row...)
	}
	return &Report{Title: "Archives", Tables: []Table{table}, Warnings: r.warnings.merged()}, nil
}

func (r *toasRun) kindOf(o *observation) string {
	switch {
	case errors.Is(o.fault, psrfits.ErrCalibrator):
		return "calibrator"
	case errors.Is(o.fault, psrfits.ErrEvents):
		return "events"
	case errors.Is(o.fault, psrfits.ErrOrbit):
		return "orbit"
	case o.Archive == nil:
		return "unusable"
	case o.fault != nil:
		return "template"
	case r.in.Model != nil && !r.isOfModel(o):
		return "other-pulsar"
	}
	return "archive"
}

// fileWarnings gathers warnings about files, so that one cause in many files is told once.
type fileWarnings struct {
	causes diag.Warnings
	files  map[string][]string // by message
}

func (f *fileWarnings) add(warnings ...diag.Warning) {
	if f.files == nil {
		f.files = map[string][]string{}
	}
	for _, w := range warnings {
		f.causes.Add(w)
		f.files[w.Message] = append(f.files[w.Message], w.File)
	}
}

func (f *fileWarnings) merged() diag.Warnings {
	const named = 3
	merged := slices.Clone(f.causes)
	for i, w := range merged {
		files := f.files[w.Message]
		if len(files) > named+1 {
			files = append(files[:named:named], format.Count(len(files)-named, "other"))
		}
		merged[i].File = text.List(files)
	}
	return merged
}

// asError gives the reasons why no archive is left.
func (f *fileWarnings) asError() error {
	var reasons []error
	for _, w := range f.merged() {
		if w.Code == diag.ArchiveLeftOut {
			reasons = append(reasons, fmt.Errorf("%s: %s", w.File, strings.TrimPrefix(w.Message, leftOut)))
		}
	}
	return cmp.Or(errors.Join(reasons...), errors.New("there are no archives"))
}
