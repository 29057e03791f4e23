package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/dev/fixture"
)

func must[T any](value T, err error) func(testing.TB) T { return fixture.Must(value, err) }

func residualsOf(t testing.TB, p *engine.Pulsar) []float64 { return columnOf(t, p, "residual") }

func columnOf(t testing.TB, p *engine.Pulsar, name string) []float64 {
	t.Helper()
	return must(must(p.Residuals(t.Context()))(t).Column(name))(t)
}

func fitOf(t testing.TB, p *engine.Pulsar) *engine.Fit {
	t.Helper()
	f := must(p.Fit(t.Context(), engine.FitOptions{}))(t)
	if !f.Converged {
		t.Fatalf("the fit did not converge: %v", f.Warnings)
	}
	return f
}

func fitted(t testing.TB, f *engine.Fit, name string) engine.FitParameter {
	t.Helper()
	i := slices.IndexFunc(f.Parameters, func(p engine.FitParameter) bool { return p.Name == name })
	if i < 0 || !f.Parameters[i].Fitted {
		t.Fatalf("%s was not fitted", name)
	}
	return f.Parameters[i]
}

// recovered checks that a fit finds a value within 3.5σ, with an uncertainty below the given one.
func recovered(t testing.TB, f *engine.Fit, name string, truth, widest float64) {
	t.Helper()
	if p := fitted(t, f, name); !(math.Abs(p.Number.Float64()-truth) < 3.5*p.Sigma && p.Sigma < widest) {
		t.Errorf("%s = %s ± %.3g; want %g ± less than %g", name, p.Value, p.Sigma, truth, widest)
	}
}

// edited returns par text with each line of changes in place of the line with its key, or
// added. A key by itself removes the line.
func edited(par, changes string) string {
	lines := strings.Split(strings.TrimSpace(par), "\n")
	old := len(lines)
	for change := range strings.SplitSeq(changes, ";") {
		words := strings.Fields(change)
		if len(words) == 0 {
			continue
		}
		i := slices.IndexFunc(lines[:old], func(line string) bool { return strings.HasPrefix(line+" ", words[0]+" ") })
		switch {
		case i >= 0 && len(words) == 1:
			lines[i] = ""
		case i >= 0:
			lines[i] = strings.TrimSpace(change)
		default:
			lines = append(lines, strings.TrimSpace(change))
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// variant loads a simulated case with changes to its par file.
func variant(t testing.TB, name, changes string) *engine.Pulsar {
	t.Helper()
	par, toas := fixture.Simulated(t, name)
	return fixture.Load(t, edited(par, changes), toas)
}

// remodelled returns p with changes to its par file.
func remodelled(t testing.TB, p *engine.Pulsar, changes string) *engine.Pulsar {
	t.Helper()
	return must(p.With(t.Context(), fixture.Model(t, edited(string(p.Model().Par()), changes)), p.TOAs(), engine.Options{}))(t)
}

// altered returns p with a change to each TOA.
func altered(t testing.TB, p *engine.Pulsar, change func(i int, toa *tim.TOA)) *engine.Pulsar {
	t.Helper()
	toas := p.TOAs().Edited(nil)
	for i := range toas.TOAs {
		change(i, &toas.TOAs[i])
	}
	return must(p.With(t.Context(), p.Model(), toas, engine.Options{}))(t)
}

// delayed returns p with each TOA later by the given seconds.
func delayed(t testing.TB, p *engine.Pulsar, delay func(i int, toa *tim.TOA) float64) *engine.Pulsar {
	t.Helper()
	return altered(t, p, func(i int, toa *tim.TOA) { toa.MJD = toa.MJD.AddSeconds(delay(i, toa)) })
}

// noiseless moves the TOAs onto the model.
func noiseless(t testing.TB, p *engine.Pulsar) *engine.Pulsar {
	t.Helper()
	for range 4 {
		residuals := residualsOf(t, p)
		p = delayed(t, p, func(i int, _ *tim.TOA) float64 { return -residuals[i] })
	}
	return p
}

// noisy adds white noise of each TOA's stated uncertainty.
func noisy(t testing.TB, p *engine.Pulsar, seed uint64) *engine.Pulsar {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	return delayed(t, p, func(_ int, toa *tim.TOA) float64 { return toa.Err * 1e-6 * random.NormFloat64() })
}

// largestGap returns the largest difference of two series, less their mean difference if centre is set.
func largestGap(a, b []float64, centre bool) (largest float64) {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	var mean float64
	for i := range a {
		if centre {
			mean += (a[i] - b[i]) / float64(len(a))
		}
	}
	for i := range a {
		largest = max(largest, math.Abs(a[i]-b[i]-mean))
	}
	return largest
}

func wantWarning(t testing.TB, warnings diag.Warnings, parts ...string) {
	t.Helper()
	hasAll := func(w diag.Warning) bool {
		return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(w.String(), part) })
	}
	if !slices.ContainsFunc(warnings, hasAll) {
		t.Errorf("no warning has %q; they are %v", parts, warnings)
	}
}

func wantError(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v; want %q", err, part)
	}
}
