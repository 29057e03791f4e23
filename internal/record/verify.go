package record

import (
	"context"
	"fmt"
	"io/fs"
	"slices"

	"tactus/engine"
	"tactus/internal/plan"
)

// How closely a run must repeat its record.
const (
	ResidualLimit  = 1e-12 // seconds
	ParameterLimit = 1e-3  // of the recorded uncertainty, for both the value and the uncertainty
)

// Verdict is how a run compares with its record. Its JSON names are promised to scripts.
type Verdict struct {
	Agrees     bool    `json:"agrees"`
	Residuals  int     `json:"residuals"` // how many TOAs were compared
	Parameters int     `json:"parameters"`
	Residual   float64 `json:"largest_residual_difference"`  // seconds
	Parameter  float64 `json:"largest_parameter_difference"` // sigmas

	Differences []string `json:"differences"` // in the results; empty if it agrees
	Changes     []Change `json:"changes"`     // in what the results rest on

	// EarlierTables is set if the run was on the built-in tables of the release that made the record.
	EarlierTables bool `json:"earlier_tables,omitempty"`
	// Explained is set if the results agree once the Changes of the kind ModelChange are undone.
	Explained bool `json:"explained,omitempty"`
	// Remarks name the faults of that release that were repeated in order to verify its record.
	Remarks []string `json:"remarks,omitempty"`

	Recorded Program `json:"recorded_by"`
	Verified Program `json:"verified_by"`
}

// VerifyOptions are choices for Verify.
type VerifyOptions struct {
	Files    fs.FS // to read the inputs from, in place of the record's own copies
	Progress engine.Progress
}

// Verify runs the job again. A run that fails is a Verdict that does not agree; the error is
// only ever the context's.
func (r *Record) Verify(ctx context.Context, data *engine.Data, options VerifyOptions) (*Verdict, error) {
	if options.Files == nil {
		options.Files = r.Inputs
	}
	v, err := r.run(ctx, data, options)
	if err != nil || r.Version != firstVersion {
		return v, err
	}
	v.Remarks = r.repeatedFaults()
	if !v.Agrees {
		err = r.explain(ctx, v, data, options)
	}
	return v, err
}

func (r *Record) run(ctx context.Context, data *engine.Data, options VerifyOptions) (*Verdict, error) {
	v := &Verdict{Differences: []string{}, Recorded: r.Program, Verified: thisProgram()}
	recording := NewRecordingFS(options.Files)
	var fits []plan.Result
	inputs, err := r.loadAsRecorded(ctx, data, recording, options.Progress)
	if err == nil {
		v.EarlierTables = inputs.earlier
		fits, err = r.Job.Run(ctx, inputs.pulsars, options.Progress)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	var again *Record
	if err == nil {
		again, err = New(r.Job, recording, fits)
	}
	v.Changes = append([]Change{}, inputChanges(r.Inputs, recording.Inputs(), err == nil)...)
	if err != nil {
		v.differ("the fit cannot be run again: %v", err)
		v.Changes = append(v.Changes, missingTables(r.Results, data)...)
		return v, nil
	}
	for i, was := range r.Results {
		v.compare(was, again.Results[i], fits[i])
		for _, change := range tableChanges(was.Tables, again.Results[i].Tables) {
			v.note(change)
		}
	}
	v.Agrees = len(v.Differences) == 0
	return v, nil
}

func (v *Verdict) note(change Change) {
	if !slices.Contains(v.Changes, change) {
		v.Changes = append(v.Changes, change)
	}
}

func (v *Verdict) differ(format string, args ...any) {
	v.Differences = append(v.Differences, fmt.Sprintf(format, args...))
}
