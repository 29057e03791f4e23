package compute

import (
	"context"
	"slices"

	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/diag"
)

const microsecond = 1e-6 // s; the unit of the column "err"

// evaluate reports faults in the user's files as part of the result, for the page to mark.
func (s *Server) evaluate(ctx context.Context, job protocol.Job) (protocol.Result, error) {
	p := job.Pulsar
	var err error
	if p.Complete() {
		var r protocol.Result
		if r, err = s.result(ctx, job); err == nil {
			return r, nil
		}
	}
	if s.site.failure != nil {
		s.data = nil // which may have remembered the failure
		return protocol.Result{}, s.site.failure
	}
	var r protocol.Result
	if p.ParName != "" {
		model, parErr := engine.ReadModel(p.ParName, []byte(p.Par))
		if parErr == nil {
			r.Parameters = parameters(model)
			r.Warnings = model.Warnings()
			r.Range = fitRange(model)
		} else if err == nil {
			err = parErr
		}
	}
	for _, fault := range diag.Errors(err) {
		r.Problems = append(r.Problems, *fault)
	}
	if err != nil && r.Problems == nil {
		r.Problems = []diag.Error{{Cause: err.Error()}}
	}
	return r, nil
}

func (s *Server) result(ctx context.Context, job protocol.Job) (r protocol.Result, err error) {
	c, err := s.load(ctx, job)
	if err != nil {
		return r, err
	}
	if err := c.now.loadColumns(ctx, "residual", "err"); err != nil {
		return r, err
	}
	pulsar, model := c.now.pulsar, c.now.pulsar.Model()
	r = protocol.Result{
		Parameters: parameters(model),
		Range:      fitRange(model),
		Period:     1 / model.F0(),
		Warnings:   c.now.used.AllWarnings(),
		Setup:      setupFacts(pulsar.Setup()),
		Axes:       c.axes(job.Query.Axis),
		Colours:    c.colours(job.Query.Colour),
	}
	for _, delay := range delays() {
		r.Corrections = append(r.Corrections,
			protocol.Correction{Name: delay.Name, Label: delayLabel(delay), Description: delay.Description})
	}
	c.listTOAs(&r)
	r.Stats = stats(c.now, &r, job.Pulsar.Fit)
	r.Groups, r.TOAs.Group = s.groups(c.now.toas(), job.Query.Colour)
	if r.TOAs.X, err = s.axis(ctx, c.now, job.Query.Axis, r.TOAs.MJD); err != nil {
		return r, err
	}
	if !slices.ContainsFunc(r.TOAs.X, isFinite) {
		r.Remark = "These TOAs have no values on this axis. Choose another above."
	}
	// The model stands even if what is to be drawn of it fails.
	if err := s.addResiduals(ctx, c, job, &r); err != nil {
		r.TOAs.Y = nans(len(r.TOAs.X))
		r.Components, r.Spread = nil, protocol.Spread{}
		r.Remark = "This view could not be computed: " + err.Error()
	}
	return r, nil
}

func (s *Server) addResiduals(ctx context.Context, c *pulsarCache, job protocol.Job, r *protocol.Result) (err error) {
	shown, column := c.now, "residual"
	switch job.Query.Residual {
	case protocol.Whitened:
		column = "whitened"
	case protocol.PreFit:
		if shown, err = s.preFit(ctx, c, job.Pulsar); err != nil {
			return err
		}
	}
	if r.TOAs.Y, err = shown.column(ctx, column); err != nil {
		return err
	}
	if job.Query.Components {
		if r.Components, err = s.components(ctx, shown); err != nil {
			return err
		}
	}
	if job.Query.Spread && protocol.IsTime(job.Query.Axis) {
		r.Spread, err = s.spread(ctx, c.now, job.Query.Axis, r.TOAs.MJD)
	}
	return err
}

// listTOAs fills in what does not depend on the query.
func (c *pulsarCache) listTOAs(r *protocol.Result) {
	toas, t := c.now.toas().TOAs, &r.TOAs
	n := len(toas)
	t.File, t.Line = make([]int32, n), make([]int32, n)
	t.Status = make([]byte, n)
	t.MJD, t.Err = make([]float64, n), make([]float64, n)
	errs := c.now.columns["err"]
	for i := range toas {
		toa := &toas[i]
		if last := len(r.Files) - 1; last < 0 || r.Files[last] != toa.Pos.File {
			r.Files = append(r.Files, toa.Pos.File)
		}
		t.File[i], t.Line[i] = int32(len(r.Files)-1), int32(toa.Pos.Line)
		t.MJD[i] = toa.Time().Float64()
		t.Err[i] = errs[i] * microsecond
		t.Status[i] = protocol.Outside
		if toa.Deleted {
			t.Status[i] = protocol.Deleted
		}
	}
	for _, i := range c.now.used.Index {
		t.Status[i] = protocol.Used
	}
}
