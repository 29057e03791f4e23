package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/dd"
	"tactus/engine/internal/lsq"
	"tactus/engine/internal/param"
	"tactus/engine/internal/timing"
)

// maxFree keeps the triangular factor under a gigabyte.
const maxFree = 10_000

// maxRenumberings bounds how often a fit starts again because pulses have changed their numbers.
const maxRenumberings = 10

// links are the relations between parameters that a fit keeps.
type links struct {
	shared func(*param.Param) bool // between pulsars
	ties   []lsq.Tie               // within the first
}

// fitTogether solves for all the pulsars at once, with each TOA's pulse number held. If the fitted models
// then number the pulses differently, it solves again from there, unless the user has added turns by hand.
func fitTogether(ctx context.Context, pulsars []*Pulsar, links links, options FitOptions) ([]*Fit, error) {
	fits := make([]*Fit, len(pulsars))
	systems := make([]*lsq.System, len(pulsars))
	for i, p := range pulsars {
		var err error
		fits[i], err = p.startFit(ctx, options.Pre)
		if err != nil {
			return nil, err
		}
		systems[i] = fits[i].system
	}
	problem := lsq.NewProblem(systems, links.shared)
	problem.Tie(links.ties)
	iterations := 0
	report := func(n int) { options.Progress.report("Fitting", iterations+n, 0) }
	for round := 0; ; round++ {
		states := make([]lsq.State, len(fits))
		for i, f := range fits {
			states[i] = f.Post.state()
		}
		solution, err := problem.Solve(ctx, states, report)
		if err != nil {
			return nil, err
		}
		iterations += solution.Iterations
		root, err := problem.CovarianceRoot(solution)
		if err != nil {
			return nil, err
		}
		renumbered := false
		for i, f := range fits {
			if err := f.adopt(ctx, solution.States[i], f.rowsOf(root, problem, i)); err != nil {
				return nil, err
			}
			if samePulses(states[i].Pulses, f.Post.pulses) {
				continue
			}
			if !f.Pre.pulsar.wrapped() {
				renumbered = true
				continue
			}
			if err := f.keepPulses(ctx, states[i].Pulses); err != nil {
				return nil, err
			}
		}
		if !renumbered || round == maxRenumberings {
			return fits, finish(fits, problem, solution, iterations, renumbered)
		}
	}
}

// startFit takes pre for the pre-fit residuals, if those are p's.
func (p *Pulsar) startFit(ctx context.Context, pre *Residuals) (_ *Fit, err error) {
	if pre == nil || pre.pulsar != p || pre.excluded {
		pre, err = p.Residuals(ctx)
		if err != nil {
			return nil, err
		}
	}
	var free []int
	for slot := range p.set().Params {
		if p.Model().isFree(slot) {
			free = append(free, slot)
		}
	}
	if len(free) > maxFree {
		return nil, p.set().Pos().Errorf("%d parameters are free, and a fit may have %d at most", len(free), maxFree)
	}
	system, err := lsq.NewSystem(p.dataset(), free)
	if err != nil {
		return nil, err
	}
	system.Plain = p.Data().inner().IsFirstEdition()
	system.Portable = system.Plain || system.SuitsPortable(pre.RMS)
	return &Fit{Pulsar: p, Pre: pre, Post: pre, given: p, system: system}, nil
}

// state returns the point from which a fit starts.
func (r *Residuals) state() lsq.State {
	offset := -r.zero - timing.Mean(r.measured.Times, r.pulsar.inner().Weights())
	return r.noise.Start(lsq.State{Values: r.pulsar.set().Values(), Offset: offset, Pulses: r.pulses})
}

// samePulses reports whether two numberings differ only by a constant.
func samePulses(a, b []dd.Float) bool {
	shift := a[0].Sub(b[0]).Float64()
	return slices.EqualFunc(a, b, func(x, y dd.Float) bool { return math.Abs(x.Sub(y).Float64()-shift) < 0.5 })
}

// rowsOf returns f's rows of a joint covariance root: one for each free parameter, and the last for the offset.
func (f *Fit) rowsOf(root [][]float64, problem *lsq.Problem, index int) [][]float64 {
	rows := make([][]float64, len(f.system.Slots)+1)
	for j := range rows {
		rows[j] = root[problem.ColumnOf(index, j)]
	}
	return rows
}

// adopt writes a solution into the model, and computes the residuals in full from the
// values as they are written.
func (f *Fit) adopt(ctx context.Context, state lsq.State, root [][]float64) error {
	before := f.Pre.pulsar
	f.state = state
	f.root = root
	changes := map[int]param.Param{}
	for j, slot := range f.system.Slots {
		p := before.set().Params[slot]
		p.Value = state.Values[slot]
		p.Sigma = floats.Norm(root[j], 2)
		if p != before.set().Params[slot] {
			changes[slot] = p
		}
	}
	fitted, err := newModel(before.set().Changed(changes))
	if err != nil {
		return fmt.Errorf("the fit diverged to values that make no model: %w", err)
	}
	f.Pulsar = before.withValues(fitted)
	f.Post, err = f.Pulsar.residualsAfter(ctx, f.Pre.noise)
	return err
}

// finish gives each fit its statistics, its warnings and its list of parameters.
func finish(fits []*Fit, problem *lsq.Problem, solution *lsq.Solution, iterations int, renumbered bool) error {
	var chi2 float64
	for _, f := range fits {
		chi2 += f.Post.Chi2
	}
	for i, f := range fits {
		f.Chi2 = chi2
		f.Dof = solution.Dof
		f.Iterations = iterations
		f.Converged = solution.Converged && !renumbered
		f.Warnings = f.diagnose(problem, solution, i, renumbered)
		if err := f.stamp(); err != nil {
			return err
		}
		f.listParameters(problem, solution, i)
	}
	return nil
}

// restate gives the fit a par file that says the same as its own in other words.
func (f *Fit) restate(set *param.Set, err error) error {
	m, err := newModel(set, err)
	if err != nil {
		return err
	}
	f.Pulsar = f.Pulsar.withValues(m)
	f.Post.pulsar = f.Pulsar
	return nil
}

func (f *Fit) listParameters(problem *lsq.Problem, solution *lsq.Solution, index int) {
	before := f.Pre.pulsar.set()
	for slot, p := range f.Pulsar.Model().Parameters() {
		f.Parameters = append(f.Parameters, FitParameter{Parameter: p, Before: p.Value})
		if slot < len(before.Params) {
			f.Parameters[slot].Before = before.Params[slot].Text()
		}
	}
	for j, slot := range f.system.Slots {
		column := problem.ColumnOf(index, j)
		holds := func(d lsq.Degeneracy) bool { return d.Held == column }
		p := &f.Parameters[slot]
		p.Fitted = !slices.ContainsFunc(solution.Degeneracies, holds)
		p.Sigma = floats.Norm(f.root[j], 2)
		p.Change = f.state.Values[slot].Sub(before.Params[slot].Value).Float64()
		if p.Sigma > 0 {
			p.Shift = p.Change / p.Sigma
		}
	}
}
