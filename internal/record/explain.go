package record

import (
	"context"
	"io/fs"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/par"
	"tactus/internal/base/text"
	"tactus/internal/plan"
)

// explain looks for the revisions that make a record of the first release differ. The record is
// verified if undoing the repeated revisions is enough. Otherwise explain names every revision, and
// runs the job with all of them undone, to see whether anything else differs.
func (r *Record) explain(ctx context.Context, v *Verdict, data *engine.Data, options VerifyOptions) error {
	runWithout := func(chosen func(revision) bool) (*Verdict, []revision, error) {
		edited, revisions := r.undo(options.Files, chosen)
		if edited == nil {
			return &Verdict{}, revisions, nil
		}
		again, err := r.run(ctx, data, VerifyOptions{overlay{edited, options.Files}, options.Progress})
		return again, revisions, err
	}

	again, revisions, err := runWithout(func(r revision) bool { return r.repeated })
	if err != nil {
		return err
	}
	if again.Agrees {
		// The inputs are judged by the first run, since our own edit of the par file is no change.
		isInput := func(c Change) bool { return c.Kind == InputChange }
		isTable := func(c Change) bool { return !isInput(c) }
		ofInputs := slices.DeleteFunc(v.Changes, isTable)
		ofTables := slices.DeleteFunc(again.Changes, isInput)
		again.Changes = append(ofInputs, ofTables...)
		again.Remarks = v.Remarks
		for _, revision := range revisions {
			again.Remarks = append(again.Remarks, revision.name+" "+revision.what+". It was read as it was then.")
		}
		*v = *again
		return nil
	}

	again, revisions, err = runWithout(func(revision) bool { return true })
	if err != nil {
		return err
	}
	for _, revision := range revisions {
		v.note(Change{Kind: ModelChange, Name: revision.name, What: revision.what})
	}
	v.Explained = again.Agrees
	return nil
}

// undo returns the chosen revisions that bear on the job, and the par files that undoing them alters.
func (r *Record) undo(files fs.FS, chosen func(revision) bool) (edited Inputs, all []revision) {
	for i, pair := range r.Job.Pulsars {
		content, err := text.ReadFile(files, pair.Par, par.MaxBytes)
		if err != nil {
			return nil, nil // the verdict says so already
		}
		file, err := par.Parse(pair.Par, content)
		if err != nil {
			return nil, nil
		}
		revisions := revisionsOf(file)
		if rates, found := misreadRates(r.Results[i]); found {
			revisions = append(revisions, rates)
		}
		if offsets, found := wholeDM(files, pair.Tim); found {
			revisions = append(revisions, offsets)
		}
		altered := false
		for _, revision := range revisions {
			if !chosen(revision) {
				continue
			}
			all = append(all, revision)
			if revision.undo != nil {
				revision.undo(file)
				altered = true
			}
		}
		if altered {
			edited = append(edited, Input{Name: pair.Par, Text: string(file.Bytes())})
		}
	}
	return edited, all
}

// overlay is some files that hide those of the same names in another file system.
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
