package compute

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/base/format"
)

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
			r.Parameters, r.Warnings, r.Range = parameters(model), model.Warnings(), fitRange(model)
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
		Parameters: parameters(model), Range: fitRange(model), Period: 1 / model.F0(),
		Warnings: c.now.used.AllWarnings(), Setup: setupFacts(pulsar.Setup()),
		Axes: c.axes(job.Query.Axis), Colours: c.colours(job.Query.Colour),
	}
	for _, delay := range delays() {
		r.Corrections = append(r.Corrections, protocol.Correction{Name: delay.Name, Label: delayLabel(delay), Description: delay.Description})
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
		r.TOAs.Y, r.Components, r.Spread = blank(len(r.TOAs.X)), nil, protocol.Spread{}
		r.Remark = "This view could not be computed: " + err.Error()
	}
	return r, nil
}

func (s *Server) addResiduals(ctx context.Context, c *cached, job protocol.Job, r *protocol.Result) (err error) {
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
func (c *cached) listTOAs(r *protocol.Result) {
	toas, t := c.now.toas().TOAs, &r.TOAs
	n := len(toas)
	t.File, t.Line, t.Status = make([]int32, n), make([]int32, n), make([]byte, n)
	t.MJD, t.Err = make([]float64, n), make([]float64, n)
	errs := c.now.columns["err"]
	for i := range toas {
		toa := &toas[i]
		if last := len(r.Files) - 1; last < 0 || r.Files[last] != toa.Pos.File {
			r.Files = append(r.Files, toa.Pos.File)
		}
		t.File[i], t.Line[i] = int32(len(r.Files)-1), int32(toa.Pos.Line)
		t.MJD[i], t.Err[i], t.Status[i] = toa.Time().Float64(), errs[i]*1e-6, protocol.Outside
		if toa.Deleted {
			t.Status[i] = protocol.Deleted
		}
	}
	for _, i := range c.now.used.Index {
		t.Status[i] = protocol.Used
	}
}

func stats(now *state, r *protocol.Result, fit *document.Fit) protocol.Stats {
	setup := now.pulsar.Setup()
	s := protocol.Stats{Used: len(now.used.Index), RMS: now.used.RMS, Chi2: now.used.Chi2, Weighted: setup.Weighted}
	if !s.Weighted {
		s.Chi2 = plainChi2(now)
	}
	for _, status := range r.TOAs.Status {
		if status == protocol.Deleted {
			s.Deleted++
		}
	}
	for _, p := range r.Parameters {
		if p.Free {
			s.Free++
		}
	}
	s.Dof = s.Used + setup.WidebandDMs - s.Free - 1
	if fit != nil && !fit.Stale {
		s.Dof = fit.Dof // which allows for parameters that had to be held
	}
	return s
}

// plainChi2 measures an unweighted fit against the TOAs' uncertainties. It is 0 if some have none.
func plainChi2(now *state) (chi2 float64) {
	residuals, errs := now.columns["residual"], now.columns["err"]
	for _, i := range now.used.Index {
		sigmas := residuals[i] / (errs[i] * 1e-6)
		chi2 += sigmas * sigmas
	}
	if math.IsNaN(chi2) || math.IsInf(chi2, 0) {
		return 0
	}
	return chi2
}

func setupFacts(setup engine.Setup) []protocol.Fact {
	method := "unweighted least squares"
	switch {
	case setup.Correlated:
		method = "generalised least squares"
	case setup.Weighted:
		method = "weighted least squares"
	}
	facts := []protocol.Fact{
		{Label: "Fit", Value: method},
		{Label: "Ephemeris", Value: setup.Ephemeris},
		{Label: "Time scale", Value: fmt.Sprintf("%s, by %s", setup.TimeScale, setup.TimeEphemeris)},
		{Label: "Clock", Value: setup.Clock},
	}
	if setup.Tempo1 {
		facts = append(facts, protocol.Fact{Label: "Defaults", Value: "tempo1’s"})
	}
	if setup.WidebandDMs > 0 {
		facts = append(facts, protocol.Fact{Label: "Wideband DMs", Value: format.Thousands(setup.WidebandDMs)})
	}
	for _, chain := range setup.Chains {
		facts = append(facts, protocol.Fact{Label: format.Count(chain.TOAs, "TOA"), Value: strings.Join(chain.Clocks, " → ")})
	}
	return facts
}
