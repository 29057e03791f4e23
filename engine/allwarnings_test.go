package engine_test

import (
	"slices"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/dev/fixture"
)

func TestAllWarningsGathersAndRanks(t *testing.T) {
	// The wrong F0 loses count of the pulses, which only the fit sees.
	p := fixture.Variant(t, "isolated", "NONSENSE 1")
	p = must(p.With(t.Context(), must(p.Model().SetFloat("F0", 123.456))(t), p.TOAs(), engine.Options{}))(t)
	f := must(p.Fit(t.Context(), engine.FitOptions{}))(t)
	if len(p.Warnings()) == 0 || len(f.Warnings) == 0 {
		t.Fatalf("the pulsar has the warnings %v and the fit %v; the test needs some of each", p.Warnings(), f.Warnings)
	}
	f.Warnings = append(f.Warnings, p.Warnings()[0])
	all := f.AllWarnings()
	for _, w := range slices.Concat(p.Warnings(), f.Post.Warnings, f.Warnings) {
		first := slices.Index(all, w)
		if first < 0 || slices.Contains(all[first+1:], w) {
			t.Errorf("%v does not stand once in %v", w, all)
		}
	}
	if all[0].Severity != diag.Serious || all[len(all)-1].Severity == diag.Serious {
		t.Errorf("the most severe do not come first: %v", all)
	}
	if !fixture.HasCode(f.Pre.AllWarnings(), diag.UnknownKey) {
		t.Errorf("the residuals' warnings lack the model's: %v", f.Pre.AllWarnings())
	}
}
