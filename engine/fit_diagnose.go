package engine

import (
	"cmp"
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/lsq"
	"tactus/engine/internal/model"
	"tactus/internal/base/text"
)

// diagnose says what went wrong in a fit, for the pulsar at the given index of the problem.
func (f *Fit) diagnose(problem *lsq.Problem, solution *lsq.Solution, index int, renumbered bool) diag.Warnings {
	// Phases drawn at random have an rms of 0.29 turns.
	const suspectTurns = 0.15
	file := f.Pulsar.set().Pos()
	warnings := undetermined(file, problem, solution, index)
	warnings.Add(f.physicalDoubts()...)
	warnings.Add(f.surprises()...)
	switch {
	case !solution.Converged:
		warnings.Add(file.Warn(diag.NotConverged,
			"the fit did not converge: %s would not settle; hold some of these, or start them nearer",
			nameColumns(problem, solution.Unsettled...)).As(diag.Serious))
	case renumbered:
		warnings.Add(file.Warn(diag.NotConverged, "the fit did not converge: "+
			"each solution numbers the pulses differently; fit a shorter span first").As(diag.Serious))
	}
	if n := turnsChanged(f.Pre.pulsar.TOAs(), f.Pulsar.TOAs()); n > 0 {
		warnings.Add(diag.Warning{Pos: diag.Pos{File: f.Pulsar.TOAs().Name}, TOAs: n, Code: diag.WrapsTakenUp,
			Message: "the fitted model has taken up the phase wraps, so these PHASE commands no longer go with it"})
	}
	if f.Dof <= 0 {
		warnings.Add(file.Warn(diag.NoFreedom, "there are no more TOAs than parameters, "+
			"so the fit cannot be tested, and its uncertainties are not scaled by χ²"))
	}
	turns := f.Post.RMS * f.Pulsar.Model().F0()
	if turns > suspectTurns && !f.Pulsar.dataset().PulseNumbers {
		warnings.Add(file.Warn(diag.PulsesMiscount,
			"the residuals scatter by %.2f turns, so the model may not count the pulses rightly",
			turns).As(diag.Serious))
	}
	return warnings
}

// undetermined reports the parameters of one pulsar that are degenerate, unconstrained, or at a bound.
func undetermined(file diag.Pos, problem *lsq.Problem, solution *lsq.Solution, index int) (warnings diag.Warnings) {
	ofAnother := func(column int) bool {
		return problem.Columns[column].System != index && !problem.Columns[column].Shared
	}
	var unconstrained []int
	var rivals []string // each list of parameters from which some cannot be separated
	held := map[string][]int{}
	for _, degeneracy := range solution.Degeneracies {
		switch {
		case ofAnother(degeneracy.Held):
		case len(degeneracy.Others) == 0:
			unconstrained = append(unconstrained, degeneracy.Held)
		default:
			others := nameColumns(problem, degeneracy.Others...)
			if held[others] == nil {
				rivals = append(rivals, others)
			}
			held[others] = append(held[others], degeneracy.Held)
		}
	}
	for _, others := range rivals {
		names := nameColumns(problem, held[others]...)
		outcome := names + " is held"
		if len(held[others]) > 1 {
			outcome = "the former are held"
		}
		warnings.Add(file.Warn(diag.Degenerate, "the data cannot separate %s from %s, so %s", names, others, outcome))
	}
	if len(unconstrained) > 0 {
		warnings.Add(file.Warn(diag.Unconstrained, "no TOA depends on %s, which the fit leaves out",
			nameColumns(problem, unconstrained...)).As(diag.Note))
	}
	bounded := slices.DeleteFunc(slices.Clone(solution.Bounded), ofAnother)
	if len(bounded) > 0 {
		warnings.Add(file.Warn(diag.AtBound,
			"the best fit has %s at the end of the possible range, where an uncertainty is only a guide",
			nameColumns(problem, bounded...)))
	}
	return warnings
}

// physicalDoubts reports what is wrong with the fitted values, and was not with those that the fit started from.
func (f *Fit) physicalDoubts() diag.Warnings {
	warnings := model.Unphysical(f.Pulsar.set().Set, f.system.Free)
	for _, w := range f.Pulsar.set().Warnings {
		sameKind := func(old diag.Warning) bool { return old.Code == w.Code }
		if !slices.ContainsFunc(f.Pre.pulsar.set().Warnings, sameKind) {
			warnings.Add(w)
		}
	}
	return warnings
}

// nameColumns lists a problem's columns in the order of the par file.
func nameColumns(problem *lsq.Problem, columns ...int) string {
	var names []string
	order := func(column int) uint { return uint(problem.Columns[column].Slot) } // the offset's −1 sorts last
	inFileOrder := func(a, b int) int { return cmp.Compare(order(a), order(b)) }
	for _, column := range slices.SortedStableFunc(slices.Values(columns), inFileOrder) {
		name := "the constant offset"
		if p := problem.Param(column); p != nil {
			name = Parameter{Name: p.Name, Selector: p.Selector.Text}.Label()
		}
		names = append(names, name)
	}
	return text.List(slices.Compact(names))
}
