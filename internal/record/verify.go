package record

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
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
	on, err := r.loadAsRecorded(ctx, data, recording, options.Progress)
	if err == nil {
		v.EarlierTables = on.earlier
		fits, err = r.Job.Run(ctx, on.pulsars, options.Progress)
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

func (v *Verdict) compare(was, now Result, fit plan.Result) {
	name := cmp.Or(now.Pulsar, "the pulsar")
	place := func(r *engine.Residuals) func(int) diag.Pos {
		return func(row int) diag.Pos { return fit.Pulsar.TOAs().TOAs[r.Index[row]].Pos }
	}
	if was.Converged != now.Converged {
		v.differ("%s: whether the fit converges was %t, and is now %t", name, was.Converged, now.Converged)
	}
	if len(was.Pre) != len(now.Pre) || len(was.Post) != len(now.Post) {
		v.differ("%s: the record has %s, and this run has %s", name, format.Count(len(was.Post), "TOA"), format.Count(len(now.Post), "TOA"))
	} else {
		v.Residuals += len(now.Post)
		v.compareResiduals(name+": pre-fit", was.Pre, now.Pre, place(fit.Pre))
		v.compareResiduals(name+": post-fit", was.Post, now.Post, place(fit.Post))
	}
	v.compareParameters(name, was.Parameters, now.Parameters)
	// The uncertainties scale as its root, so this adds nothing unless no parameter is fitted.
	if was.Dof != now.Dof || !(math.Abs(now.Chi2-was.Chi2) <= 2*ParameterLimit*was.Chi2) {
		v.differ("%s: χ² was %.7g with %d degrees of freedom, and is now %.7g with %d", name, was.Chi2, was.Dof, now.Chi2, now.Dof)
	}
}

func (v *Verdict) compareResiduals(which string, was, now []float64, place func(row int) diag.Pos) {
	beyond, worst, largest := 0, 0, 0.0
	for i := range was {
		gap := math.Abs(now[i] - was[i])
		if !(gap <= ResidualLimit) {
			beyond++
		}
		if gap > largest {
			worst, largest = i, gap
		}
	}
	v.Residual = max(v.Residual, largest)
	if beyond > 0 {
		v.differ("%s residuals differ by over 1 ps at %s, and most at %v, by %s",
			which, format.Count(beyond, "TOA"), place(worst), format.FineDuration(largest))
	}
}

// shift is how far one figure has moved.
type shift struct {
	sigmas float64
	words  string
}

func (v *Verdict) compareParameters(pulsar string, was, now []Parameter) {
	recorded := map[string]Parameter{}
	for _, p := range was {
		recorded[p.Name] = p
	}
	var shifts []shift
	var gained, lost []string
	for _, p := range now {
		if old, ok := recorded[p.Name]; ok {
			v.Parameters++
			shifts = append(shifts, old.shiftsTo(p)...)
			delete(recorded, p.Name)
		} else {
			gained = append(gained, p.Name)
		}
	}
	for _, p := range was {
		if _, left := recorded[p.Name]; left {
			lost = append(lost, p.Name)
		}
	}
	v.differInFitted(pulsar, gained, "is fitted now, and was not", "are fitted now, and were not")
	v.differInFitted(pulsar, lost, "was fitted, and is not now", "were fitted, and are not now")
	for _, s := range shifts {
		v.Parameter = max(v.Parameter, s.sigmas)
	}
	shifts = slices.DeleteFunc(shifts, func(s shift) bool { return s.sigmas <= ParameterLimit })
	slices.SortStableFunc(shifts, func(a, b shift) int { return cmp.Compare(b.sigmas, a.sigmas) })
	const shown = 5
	for _, s := range shifts[:min(len(shifts), shown)] {
		v.differ("%s: %s, a change of %.2g σ", pulsar, s.words, s.sigmas)
	}
	if len(shifts) > shown {
		v.differ("%s: %d more values and uncertainties differ by over 0.001 σ", pulsar, len(shifts)-shown)
	}
}

func (v *Verdict) differInFitted(pulsar string, names []string, ofOne, ofSeveral string) {
	switch {
	case len(names) == 1:
		v.differ("%s: %s %s", pulsar, names[0], ofOne)
	case len(names) > 1:
		v.differ("%s: %s %s", pulsar, text.List(names), ofSeveral)
	}
}

func (p Parameter) shiftsTo(now Parameter) []shift {
	before, _ := dd.Parse(p.Value) // Read has checked it
	after, _ := dd.Parse(now.Value)
	digits := p.Sigma * ParameterLimit * 10 // ToSigma gives one place more
	return []shift{
		{inSigmas(after.Sub(before).Float64(), p.Sigma),
			fmt.Sprintf("%s was %s and is now %s", p.Name, format.ToSigma(p.Value, digits), format.ToSigma(now.Value, digits))},
		{inSigmas(now.Sigma-p.Sigma, p.Sigma),
			fmt.Sprintf("the uncertainty of %s was %.5g and is now %.5g", p.Name, p.Sigma, now.Sigma)},
		{inSigmas(now.BootstrapSigma-p.BootstrapSigma, p.BootstrapSigma),
			fmt.Sprintf("the bootstrap's scatter of %s was %.5g and is now %.5g", p.Name, p.BootstrapSigma, now.BootstrapSigma)},
	}
}

// inSigmas returns |change|/sigma, kept finite so that JSON can hold it.
func inSigmas(change, sigma float64) float64 {
	ratio := math.Abs(change) / sigma
	switch {
	case change == 0:
		return 0
	case math.IsNaN(ratio) || math.IsInf(ratio, 0):
		return math.MaxFloat64
	}
	return ratio
}
