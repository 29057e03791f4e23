// Package record saves a fit with all that it takes to run it again, and checks that running it
// again gives the same results. docs/verify.md describes the format.
//
// It stores nothing itself, so the command and the page share it.
package record

import (
	"context"
	"crypto/sha256"
	"errors"
	"io/fs"
	"runtime"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/par"
	"tactus/engine/tim"
	"tactus/internal/base/text"
	"tactus/internal/base/version"
	"tactus/internal/plan"
)

// Record is one run of a fit. Its JSON names are a stored format: to change their meaning, or to
// add an option, raise Version.
type Record struct {
	Format  string   `json:"format"`
	Version int      `json:"version"`
	Program Program  `json:"program"`
	Job     Job      `json:"job"`
	Results []Result `json:"results"` // one for each of the job's pulsars
	Inputs  Inputs   `json:"inputs"`
}

// Program is a build of Tactus.
type Program struct {
	Version  string `json:"version"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
	Fused    bool   `json:"fused,omitempty"` // see version.Fused
}

func thisProgram() Program {
	return Program{version.String(), runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH, version.Fused()}
}

func (p Program) String() string {
	return "Tactus " + p.Version + " (" + p.Go + ", " + p.Platform + ")"
}

// Job is what was asked for.
type Job struct {
	Pulsars []Pair `json:"pulsars"`
	plan.Edits
	plan.Method
}

// Pair names a pulsar's files among the inputs.
type Pair struct {
	Par string `json:"par"`
	Tim string `json:"tim"`
}

// Result is what was found for one pulsar.
type Result struct {
	Pulsar     string            `json:"pulsar"`
	Tables     []engine.TableUse `json:"tables"`
	Converged  bool              `json:"converged"`
	Chi2       float64           `json:"chi2"`
	Dof        int               `json:"dof"`
	Parameters []Parameter       `json:"parameters"` // the fitted ones
	FittedPar  string            `json:"fitted_par"`
	Pre        []float64         `json:"pre_fit_residuals"` // seconds, for each TOA in use, in file order
	Post       []float64         `json:"post_fit_residuals"`
}

// Parameter is a fitted parameter.
type Parameter struct {
	Name           string  `json:"name"`
	Value          string  `json:"value"` // to all its digits, in the unit of Sigma
	Sigma          float64 `json:"sigma"`
	BootstrapSigma float64 `json:"bootstrap_sigma,omitempty"`
}

// Make runs a job on some files, and records it.
func Make(ctx context.Context, data *engine.Data, files fs.FS, job Job, progress engine.Progress) (*Record, error) {
	recording := NewRecordingFS(files)
	pulsars, err := job.load(ctx, data, recording, progress)
	if err != nil {
		return nil, err
	}
	fits, err := job.Run(ctx, pulsars, progress)
	if err != nil {
		return nil, err
	}
	return New(job, recording, fits)
}

// New records a job that has been run on the files that were read through recording.
func New(job Job, recording *RecordingFS, fits []plan.Result) (*Record, error) {
	r := &Record{Format: formatName, Version: Version, Program: thisProgram(), Job: job, Inputs: recording.Inputs()}
	for _, fit := range fits {
		result, err := summarise(fit)
		if err != nil {
			return nil, err
		}
		r.Results = append(r.Results, result)
	}
	return r, nil
}

func summarise(fit plan.Result) (r Result, err error) {
	model := fit.Pulsar.Model()
	r = Result{
		Pulsar:    model.Name(),
		Converged: fit.Converged,
		Chi2:      fit.Chi2,
		Dof:       fit.Dof,
		FittedPar: string(model.Par()),
	}
	for _, p := range fit.Parameters {
		if p.Fitted {
			fitted := Parameter{p.Name, p.Number.String(), p.Sigma, fit.BootstrapSigma(p.Name)}
			r.Parameters = append(r.Parameters, fitted)
		}
	}
	if r.Pre, err = fit.Pre.Column("residual"); err != nil {
		return r, err
	}
	if r.Post, err = fit.Post.Column("residual"); err != nil {
		return r, err
	}
	r.Tables, err = fit.Pulsar.TablesUsed(sha256.New)
	return r, err
}

func (job Job) load(
	ctx context.Context, data *engine.Data, files fs.FS, progress engine.Progress,
) ([]*engine.Pulsar, error) {
	if len(job.Pulsars) == 0 {
		return nil, errors.New("there is no pulsar to fit")
	}
	pulsars := make([]*engine.Pulsar, len(job.Pulsars))
	for i, pair := range job.Pulsars {
		model, parErr := job.Model(files, pair.Par)
		toas, timErr := tim.Read(files, pair.Tim)
		err := errors.Join(parErr, timErr)
		if err == nil {
			pulsars[i], err = engine.Load(ctx, data, model, toas, engine.Options{Off: job.Without, Progress: progress})
		}
		if err != nil {
			return nil, err
		}
	}
	return pulsars, nil
}

// Model reads one of the job's par files, and makes the job's edits to it.
func (job Job) Model(files fs.FS, name string) (*engine.Model, error) {
	content, err := text.ReadFile(files, name, par.MaxBytes)
	if err != nil {
		return nil, diag.Pos{File: name}.Errorf("%v", err)
	}
	model, err := engine.ReadModel(name, content)
	if err != nil {
		return nil, err
	}
	return job.Apply(model)
}
