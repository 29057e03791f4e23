package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/lsq"
	"tactus/engine/internal/param"
	"tactus/engine/internal/timing"
)

// FitOptions are choices for a fit.
type FitOptions struct {
	Progress Progress
}

// Fit is the result of a least-squares fit.
type Fit struct {
	Pulsar     *Pulsar // with the fitted model
	Pre, Post  *Residuals
	Parameters []FitParameter // all of the fitted model's, in file order

	// Chi2 is Post's. Dof counts the TOAs and wideband DMs, less the parameters that
	// were fitted and the offset. In a joint fit both are for all the pulsars.
	Chi2       float64
	Dof        int
	Converged  bool
	Iterations int
	Warnings   diag.Warnings // about the fit; AllWarnings adds those of the Pulsar and the Residuals

	given  *Pulsar // the caller's, before any DMX ranges or common parameters were added
	system *lsq.System
	state  lsq.State
	root   [][]float64 // of the covariance, by system.Slots and then the offset
}

// FitParameter is a parameter after a fit. Its Sigma is scaled by √(χ²/dof).
type FitParameter struct {
	Parameter
	Fitted bool
	Before string  // its value before the fit
	Change float64 // in the unit of Sigma
	Shift  float64 // Change in sigmas
}

// Fit adjusts the free parameters and a constant offset until χ² is least. It uses
// generalised least squares if the model has correlated noise.
//
// A fit that does not converge is no error: see Converged and Warnings. Of parameters
// that the data cannot separate, one is held, with a warning that names them.
//
// If some TOAs have Turns, the fit keeps the pulses that those give, and the Turns of its
// own Pulsar's TOAs are the ones that the fitted model still needs.
func (p *Pulsar) Fit(ctx context.Context, options FitOptions) (*Fit, error) {
	fits, err := fitTogether(ctx, []*Pulsar{p}, links{}, options)
	if err != nil {
		return nil, err
	}
	return fits[0], nil
}

// Parameter finds one of Parameters by any spelling of its name.
func (f *Fit) Parameter(name string) (FitParameter, bool) {
	slot, err := f.Pulsar.set().Named(name)
	if err != nil {
		return FitParameter{}, false
	}
	return f.Parameters[slot], true
}

// Offset returns the constant that the fit took off the pre-fit residuals, and its uncertainty, in seconds.
func (f *Fit) Offset() (value, sigma float64) {
	return -f.state.Offset - f.Pre.zero, floats.Norm(f.root[len(f.root)-1], 2)
}

// maxFree keeps the triangular factor under a gigabyte.
const maxFree = 10_000

// maxRenumberings bounds how often a fit starts again because pulses have changed their numbers.
const maxRenumberings = 10

// links are the relations between parameters that a fit keeps.
type links struct {
	shared func(*param.Param) bool // between pulsars
	ties   []lsq.Tie               // within the first
}

func fitTogether(ctx context.Context, pulsars []*Pulsar, links links, options FitOptions) ([]*Fit, error) {
	fits, systems := make([]*Fit, len(pulsars)), make([]*lsq.System, len(pulsars))
	for i, p := range pulsars {
		var err error
		if fits[i], err = p.startFit(ctx); err != nil {
			return nil, err
		}
		systems[i] = fits[i].system
	}
	problem := lsq.NewProblem(systems, links.shared)
	problem.Tie(links.ties)
	iterations := 0
	for round := 0; ; round++ {
		states := make([]lsq.State, len(fits))
		for i, f := range fits {
			states[i] = f.Post.state()
		}
		solution, err := problem.Solve(ctx, states, func(n int) { options.Progress.report("Fitting", iterations+n, 0) })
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
			if err := f.adopt(ctx, problem, solution, root, i); err != nil {
				return nil, err
			}
			if samePulses(states[i].Pulses, f.Post.pulses) {
				continue
			}
			if !f.Pre.pulsar.wrapped() {
				renumbered = true
			} else if err := f.keepPulses(ctx, states[i].Pulses); err != nil {
				return nil, err
			}
		}
		if !renumbered || round == maxRenumberings {
			return fits, finish(fits, problem, solution, iterations, renumbered)
		}
	}
}

func (p *Pulsar) startFit(ctx context.Context) (*Fit, error) {
	pre, err := p.Residuals(ctx)
	if err != nil {
		return nil, err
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
	return &Fit{Pulsar: p, Pre: pre, Post: pre, given: p, system: system}, nil
}

// state returns the point from which a fit starts.
func (r *Residuals) state() lsq.State {
	offset := -r.zero - timing.Mean(r.measured.Times, r.pulsar.inner().Weights())
	return lsq.State{Values: r.pulsar.set().Values(), Offset: offset, Pulses: r.pulses}
}

func samePulses(a, b []dd.Float) bool {
	shift := a[0].Sub(b[0]).Float64()
	return slices.EqualFunc(a, b, func(x, y dd.Float) bool { return math.Abs(x.Sub(y).Float64()-shift) < 0.5 })
}

// adopt writes a solution into the model, and computes the residuals in full from the
// values as they are written.
func (f *Fit) adopt(ctx context.Context, problem *lsq.Problem, solution *lsq.Solution, root [][]float64, index int) error {
	before := f.Pre.pulsar
	f.state, f.root = solution.States[index], nil
	changes := map[int]param.Param{}
	for j, slot := range f.system.Slots {
		f.root = append(f.root, root[problem.ColumnOf(index, j)])
		p := before.set().Params[slot]
		if p.Value, p.Sigma = f.state.Values[slot], floats.Norm(f.root[j], 2); p != before.set().Params[slot] {
			changes[slot] = p
		}
	}
	f.root = append(f.root, root[problem.ColumnOf(index, len(f.system.Slots))])
	fitted, err := newModel(before.set().Changed(changes))
	if err != nil {
		return fmt.Errorf("the fit diverged to values that make no model: %w", err)
	}
	f.Pulsar = before.withValues(fitted)
	f.Post, err = f.Pulsar.Residuals(ctx)
	return err
}

func finish(fits []*Fit, problem *lsq.Problem, solution *lsq.Solution, iterations int, renumbered bool) error {
	var chi2 float64
	for _, f := range fits {
		chi2 += f.Post.Chi2
	}
	for i, f := range fits {
		f.Chi2, f.Dof, f.Iterations, f.Converged = chi2, solution.Dof, iterations, solution.Converged && !renumbered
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
		column, p := problem.ColumnOf(index, j), &f.Parameters[slot]
		p.Fitted = !slices.ContainsFunc(solution.Degeneracies, func(t lsq.Degeneracy) bool { return t.Held == column })
		p.Sigma, p.Change = floats.Norm(f.root[j], 2), f.state.Values[slot].Sub(before.Params[slot].Value).Float64()
		if p.Sigma > 0 {
			p.Shift = p.Change / p.Sigma
		}
	}
}
