// Package records is the toolbox's part of records: it saves a fit as one, and opens and verifies them.
package records

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/lazyfs"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/engine/tim"
	"tactus/internal/base/text"
	"tactus/internal/plan"
	"tactus/internal/record"
)

type handlers struct{ *compute.Server }

// Extend has a server export and open records.
func Extend(s *compute.Server) {
	s.Extras.Exporters["json"] = handlers{s}.save
	s.Extras.Openers = append(s.Extras.Openers, handlers{s}.open)
}

// save runs the fit afresh from the text of its files, as whoever verifies it will.
func (h handlers) save(ctx context.Context, job protocol.Job) ([]byte, error) {
	par, toas, err := h.BeforeFit(ctx, job)
	if err != nil {
		return nil, err
	}
	data, err := h.Data(job.Tables)
	if err != nil {
		return nil, err
	}
	pair := record.Pair{Par: document.Stem(job.Pulsar.ParName) + ".par", Tim: document.Stem(job.Pulsar.TimName) + ".tim"}
	files := lazyfs.Of(map[string][]byte{pair.Par: []byte(par), pair.Tim: toas.Bytes()})
	fit := record.Job{Pulsars: []record.Pair{pair}, Edits: plan.Edits{Without: job.Pulsar.Off}}
	r, err := record.Make(ctx, data, files, fit, h.Progress())
	if err != nil {
		return nil, err
	}
	return r.Bytes()
}

// open verifies a record, and opens its pulsars whether it agrees or not.
func (h handlers) open(ctx context.Context, o protocol.Opening, files map[string][]byte) (protocol.Opened, error) {
	if len(files) != 1 { // beside its par and tim files, it is those that are wanted
		return protocol.Opened{}, compute.ErrNotMine
	}
	name := slices.Collect(maps.Keys(files))[0]
	if !record.Looks(files[name]) {
		return protocol.Opened{}, compute.ErrNotMine
	}
	r, err := record.Read(name, files[name])
	if err != nil {
		return protocol.Opened{}, err
	}
	opened := protocol.Opened{Work: o.Work, Action: "open " + path.Base(name), Fresh: !o.Stack}
	if opened.Fresh {
		opened.Work.Pulsars = nil
	}
	if len(opened.Work.Pulsars)+len(r.Job.Pulsars) > document.MaxPulsars {
		const tooMany = "%s has %d pulsars, and a stack holds %d at most; `tactus verify` can check it"
		return protocol.Opened{}, fmt.Errorf(tooMany, name, len(r.Job.Pulsars), document.MaxPulsars)
	}
	data, err := h.Data(o.Work.Tables)
	if err != nil {
		return protocol.Opened{}, err
	}
	verdict, err := r.Verify(ctx, data, record.VerifyOptions{Progress: h.Progress()})
	if err != nil {
		return protocol.Opened{}, err
	}
	for _, line := range verdict.Lines() {
		if item, indented := strings.CutPrefix(line, "  "); indented {
			line = "• " + item
		}
		opened.Remarks = append(opened.Remarks, line)
	}
	opened.Alarm = !verdict.Agrees
	if !isPlainFit(r.Job) {
		opened.Remarks = append(opened.Remarks,
			"The Fit button makes another kind of fit than this record's, so the recorded model is shown as it is.")
	}
	for i := range r.Job.Pulsars {
		p, err := h.pulsar(ctx, r, i, o.Work.Tables)
		if err != nil {
			return protocol.Opened{}, fmt.Errorf("%s: %w", name, err)
		}
		opened.Work = opened.Work.With(p)
		if i == 0 {
			opened.Active = p.ID
		}
	}
	return opened, nil
}

func isPlainFit(job record.Job) bool {
	return len(job.Pulsars) == 1 && len(job.Common) == 0 && job.CommonClock == 0 && job.DMEpochs == 0
}

// pulsar returns one of a record's pulsars: fitted again if the page can do that, or else with its recorded model.
func (h handlers) pulsar(
	ctx context.Context, r *record.Record, i int, tables document.Tables,
) (*document.Pulsar, error) {
	pair := r.Job.Pulsars[i]
	model, err := r.Job.Model(r.Inputs, pair.Par)
	if err != nil {
		return nil, err
	}
	recording := record.NewRecordingFS(r.Inputs)
	if _, err := tim.Read(recording, pair.Tim); err != nil {
		return nil, err
	}
	p := &document.Pulsar{
		ID: document.NewID(), ParName: pair.Par, TimName: pair.Tim, Files: document.Files{}, Off: r.Job.Without,
	}
	for _, in := range recording.Inputs() {
		p.Files[in.Name] = h.Contents().Add([]byte(text.Decode(in.Content())))
	}
	p.Par, p.Opened = string(model.Par()), string(model.Par())
	if isPlainFit(r.Job) {
		// A fit that fails is reported in the verdict.
		if fitted, err := h.Fit(ctx, protocol.Job{Pulsar: p, Tables: tables}); err == nil {
			return fitted, nil
		}
	}
	return p.WithPar(r.Results[i].FittedPar), nil
}
