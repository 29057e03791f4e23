// Package psr is the short way to time a pulsar: it opens a par file and a tim file by their paths,
// on the built-in ephemerides and clock tables.
//
// What it returns belongs to package engine. Use that directly to bring other tables, to share one
// engine.Data among many pulsars, or to keep the built-in data (7 MB) out of a program.
package psr

import (
	"context"
	"errors"
	"path/filepath"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/par"
	"tactus/engine/tim"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/base/disk"
	"tactus/internal/base/text"
)

// Open loads a pulsar. As in the command, a path may be absolute or relative, a file named *.gz is
// unpacked, and the tim file's INCLUDE lines are followed. The error joins the faults of both files.
func Open(ctx context.Context, parPath, timPath string) (*engine.Pulsar, error) {
	model, parErr := readModel(parPath)
	toas, timErr := tim.Read(disk.FS{}, filepath.ToSlash(timPath))
	if err := errors.Join(parErr, timErr); err != nil {
		return nil, err
	}
	data := engine.NewData(ephemslim.FS, engine.DataOptions{})
	return engine.Load(ctx, data, model, toas, engine.Options{})
}

// ErrNotConverged is Fit's error for a fit that did not converge.
var ErrNotConverged = errors.New("the fit did not converge")

// Fit opens a pulsar, and fits the parameters that its par file frees. A fit that does not converge
// is returned together with ErrNotConverged. One that does may still be in doubt: see its AllWarnings.
func Fit(ctx context.Context, parPath, timPath string) (*engine.Fit, error) {
	pulsar, err := Open(ctx, parPath, timPath)
	if err != nil {
		return nil, err
	}
	fit, err := pulsar.Fit(ctx, engine.FitOptions{})
	if err == nil && !fit.Converged {
		return fit, ErrNotConverged
	}
	return fit, err
}

func readModel(path string) (*engine.Model, error) {
	file := diag.Pos{File: path}
	content, err := text.ReadFile(disk.FS{}, path, par.MaxBytes)
	if err != nil {
		return nil, file.Errorf("%v", err)
	}
	model, err := engine.ReadModel(path, content)
	if err != nil && tim.Looks(content) {
		return nil, file.Errorf("this is a tim file, where a par file is needed")
	}
	return model, err
}
