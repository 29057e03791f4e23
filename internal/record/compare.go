package record

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/internal/base/format"
	"tactus/internal/base/numeric"
	"tactus/internal/base/text"
	"tactus/internal/plan"
)

func (v *Verdict) compare(was, now Result, fit plan.Result) {
	name := cmp.Or(now.Pulsar, "the pulsar")
	place := func(r *engine.Residuals) func(int) diag.Pos {
		return func(row int) diag.Pos { return fit.Pulsar.TOAs().TOAs[r.Index[row]].Pos }
	}
	if was.Converged != now.Converged {
		v.differ("%s: whether the fit converges was %t, and is now %t", name, was.Converged, now.Converged)
	}
	if len(was.Pre) != len(now.Pre) || len(was.Post) != len(now.Post) {
		v.differ("%s: the record has %s, and this run has %s",
			name, format.Count(len(was.Post), "TOA"), format.Count(len(now.Post), "TOA"))
	} else {
		v.Residuals += len(now.Post)
		v.compareResiduals(name+": pre-fit", was.Pre, now.Pre, place(fit.Pre))
		v.compareResiduals(name+": post-fit", was.Post, now.Post, place(fit.Post))
	}
	v.compareParameters(name, was.Parameters, now.Parameters)
	// The uncertainties scale as √χ², so this test matters only if no parameter is fitted.
	chi2Agrees := math.Abs(now.Chi2-was.Chi2) <= 2*ParameterLimit*was.Chi2
	if was.Dof != now.Dof || !chi2Agrees {
		v.differ("%s: χ² was %.7g with %d degrees of freedom, and is now %.7g with %d",
			name, was.Chi2, was.Dof, now.Chi2, now.Dof)
	}
}

func (v *Verdict) compareResiduals(which string, was, now []float64, place func(row int) diag.Pos) {
	var beyond, worst int
	var largest float64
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
	value := fmt.Sprintf("%s was %s and is now %s",
		p.Name, format.ToSigma(p.Value, digits), format.ToSigma(now.Value, digits))
	uncertainty := fmt.Sprintf("the uncertainty of %s was %.5g and is now %.5g", p.Name, p.Sigma, now.Sigma)
	scatter := fmt.Sprintf("the bootstrap's scatter of %s was %.5g and is now %.5g",
		p.Name, p.BootstrapSigma, now.BootstrapSigma)
	return []shift{
		{inSigmas(after.Sub(before).Float64(), p.Sigma), value},
		{inSigmas(now.Sigma-p.Sigma, p.Sigma), uncertainty},
		{inSigmas(now.BootstrapSigma-p.BootstrapSigma, p.BootstrapSigma), scatter},
	}
}

// inSigmas returns |change|/sigma, kept finite so that JSON can hold it.
func inSigmas(change, sigma float64) float64 {
	ratio := math.Abs(change) / sigma
	switch {
	case change == 0:
		return 0
	case !numeric.Finite(ratio):
		return math.MaxFloat64
	}
	return ratio
}
