package record

import (
	"context"
	"io/fs"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/par"
	"tactus/internal/plan"
	"tactus/internal/text"
)

// ModelChange is the Kind of a Change in what the program makes of a par file.
const ModelChange = "model"

// explain adds to the verdict on a record of the first release the revisions that bear on it. It
// then runs the job with those undone, to see whether anything else differs.
func (r *Record) explain(ctx context.Context, v *Verdict, data *engine.Data, options VerifyOptions) error {
	var edited Inputs
	for i, pair := range r.Job.Pulsars {
		content, err := text.ReadFile(options.Files, pair.Par, par.MaxBytes)
		if err != nil {
			return nil // the verdict says so already
		}
		file, err := par.Parse(pair.Par, content)
		if err != nil {
			return nil
		}
		revisions := revisionsOf(file)
		if shrunken, found := shrunkenRates(r.Results[i]); found {
			revisions = append(revisions, shrunken)
		}
		for _, revision := range revisions {
			v.note(Change{Kind: ModelChange, Name: revision.name, What: revision.what})
			if revision.undo != nil {
				revision.undo(file)
			}
		}
		if slices.ContainsFunc(revisions, func(r revision) bool { return r.undo != nil }) {
			edited = append(edited, Input{Name: pair.Par, Text: string(file.Bytes())})
		}
	}
	if edited == nil {
		return nil
	}
	options.Files = overlay{edited, options.Files}
	again, err := r.run(ctx, data, options)
	if err != nil {
		return err
	}
	v.Explained = again.Agrees
	return nil
}

// overlay is some files that stand in place of their namesakes among others.
type overlay struct {
	top  Inputs
	rest fs.FS
}

func (o overlay) Open(name string) (fs.File, error) {
	if _, found := o.top.find(name); found {
		return o.top.Open(name)
	}
	return o.rest.Open(name)
}

// repeatedFaults lists the faults of the first release that were repeated to verify its record.
func (r *Record) repeatedFaults() (remarks []string) {
	if r.Job.Tempo1 && !r.Job.EphverStands && slices.ContainsFunc(r.Job.Pulsars, r.overrulesTempo1) {
		remarks = append(remarks, "That release let --tempo1 replace the par file's EPHVER, which now stands.")
	}
	for _, result := range r.Results {
		if slices.ContainsFunc(result.Parameters, isUnphysicalStig) {
			return append(remarks, "That release left STIG outside 0 to 1. A new fit looks for the physical solution.")
		}
	}
	return remarks
}

func (r *Record) overrulesTempo1(pair Pair) bool {
	model, err := Job{}.Model(r.Inputs, pair.Par)
	if err != nil {
		return false
	}
	_, stated := model.Parameter("EPHVER")
	_, overruled, _ := plan.AsTempo1(model)
	return stated && len(overruled) > 0
}

func isUnphysicalStig(p Parameter) bool {
	value, _ := dd.Parse(p.Value) // Read has checked it
	return strings.HasPrefix(p.Name, "STIG") && (value.Float64() < 0 || value.Float64() > 1)
}
