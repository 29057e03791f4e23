package compute

import (
	"cmp"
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

func (s *Server) result(ctx context.Context, job protocol.Job) (protocol.Result, error) {
	e, err := s.evaluation(ctx, job)
	if err != nil {
		return protocol.Result{}, err
	}
	c := e.cache
	if c.byDate == nil {
		c.byDate = e.TOAs.ByDate()
	}
	c.now.listOffsets(e.Result, c.byDate)
	e.Groups, e.TOAs.Group = s.groups(c, job.Query.Colour)
	e.addAxes()
	e.addOverlays()
	// The model stands even if what is to be drawn of it fails.
	if e.err != nil {
		e.TOAs.Y = nans(len(e.TOAs.X))
		e.Components, e.Spread = nil, protocol.Spread{}
		e.Remark = "This view could not be computed: " + e.err.Error()
	}
	return *e.Result, nil
}

// evaluation starts a result: it has the model, the TOAs and their residuals.
func (s *Server) evaluation(ctx context.Context, job protocol.Job) (*evaluation, error) {
	c, err := s.load(ctx, job)
	if err != nil {
		return nil, err
	}
	if err := c.now.loadColumns(ctx, "residual", "err"); err != nil {
		return nil, err
	}
	setup, model := c.now.pulsar.Setup(), c.now.pulsar.Model()
	r := &protocol.Result{
		Parameters: parameters(model),
		Range:      fitRange(model),
		Period:     1 / model.F0(),
		Warnings:   c.now.used.AllWarnings(),
		Setup:      setupFacts(setup),
		Colours:    c.colours(job.Query.Colour),
		Correlated: setup.Correlated,
	}
	if r.Axes, err = c.quantities(ctx, r.Parameters); err != nil {
		return nil, err
	}
	for _, delay := range delays() {
		r.Corrections = append(r.Corrections,
			protocol.Correction{Name: delay.Name, Label: delayLabel(delay), Description: delay.Description})
	}
	c.listTOAs(r)
	c.now.listSelected(r)
	r.Stats = stats(c.now, r, job.Pulsar.Fit)
	e := &evaluation{Result: r, server: s, ctx: ctx, cache: c, job: job}
	e.addResiduals()
	return e, nil
}

// shown returns the snapshot whose residuals the query asks for.
func (e *evaluation) shown() *snapshot {
	if e.job.Query.Residual == protocol.PreFit {
		return e.preFit()
	}
	return e.cache.now
}

func (e *evaluation) addResiduals() {
	t, column := &e.TOAs, "residual"
	if e.job.Query.Residual == protocol.Whitened && e.Correlated {
		column = "whitened"
	}
	t.Y = e.columnOf(e.shown(), column)
	var sum, weights float64
	for i, y := range t.Y {
		if weight := e.Weight(i); t.Status[i] == protocol.Used && isPlottable(y) {
			sum += weight * y
			weights += weight
		}
	}
	if isPlottable(sum / weights) {
		e.Offset = sum / weights
	}
}

func (e *evaluation) addAxes() {
	query := e.job.Query
	e.TOAs.X = e.column(cmp.Or(query.Axis, protocol.MJD)).Values
	if !slices.ContainsFunc(e.TOAs.X, isPlottable) {
		e.Remark = "These TOAs have no values on this axis. Choose another above."
	}
	if query.Y != "" {
		e.Y = e.column(query.Y)
	}
	if query.Y != "" && !slices.ContainsFunc(e.Y.Values, isPlottable) {
		e.Remark = "These TOAs have no values of “" + e.Y.Label + "”. Press Post-fit to see the residuals again."
	}
	if query.Lower != "" {
		e.Lower = e.column(query.Lower)
	}
}

func (e *evaluation) addOverlays() {
	query, shown := e.job.Query, e.shown()
	if e.err == nil && query.Components {
		e.Components, e.err = e.server.components(e.ctx, shown)
	}
	if e.err == nil && query.Spread && protocol.IsTime(query.Axis) {
		e.Spread, e.err = e.server.spread(e.ctx, e.cache.now, query.Axis, e.TOAs.MJD)
	}
}

// listTOAs fills in what does not depend on the query.
func (c *pulsarCache) listTOAs(r *protocol.Result) {
	toas, t := c.now.toas().TOAs, &r.TOAs
	n := len(toas)
	t.File, t.Line = make([]int32, n), make([]int32, n)
	t.Turns = make([]int32, n)
	t.Status = make([]byte, n)
	t.MJD, t.Err = make([]float64, n), make([]float64, n)
	errs := c.now.columns["err"]
	for i := range toas {
		toa := &toas[i]
		if last := len(r.Files) - 1; last < 0 || r.Files[last] != toa.Pos.File {
			r.Files = append(r.Files, toa.Pos.File)
		}
		t.File[i], t.Line[i] = int32(len(r.Files)-1), int32(toa.Pos.Line)
		t.Turns[i] = int32(toa.Turns)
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
