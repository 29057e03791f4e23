package engine_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
)

// simulated returns a case with changes to its par file, and TOAs that follow it with white noise.
func simulated(t *testing.T, name, changes string, seed uint64) *engine.Pulsar {
	t.Helper()
	return noisy(t, noiseless(t, variant(t, name, changes)), seed)
}

// The mirror of ς = 0.8 and H3 = 20 µs is ς = 1.25 and H3 = 20 µs × 1.25⁶ (Freire & Wex 2010).
func TestAFitReportsThePhysicalOneOfTwoMirrorImages(t *testing.T) {
	for _, c := range []struct{ name, base, truth, start, parameter string }{
		{"STIG in DDH", "ddh", "H3 2e-5 1; STIG 0.8 1", "H3 7.6294e-5 1; STIG 1.25 1", "STIG"},
		{"STIG in ELL1H", "ell1h", "H3 2e-5 1; STIG 0.8 1", "H3 7.6294e-5 1; STIG 1.25 1", "STIG"},
		{"H4", "ddh", "BINARY T2; STIG; H3 2e-5 1; H4 1.6e-5 1", "H3 7.6294e-5 1; H4 9.5367e-5 1", "H4"},
		{"A1 and OM", "bt", "A1 0.001 1; ECC 0.3 1; OM 40 1; OMDOT; GAMMA", "A1 -0.001 1; OM 220 1", "A1"},
		{"A1 and TASC", "ell1", "A1 0.001 1; PB 10 1; TASC 55000 1; M2; SINI", "A1 -0.001 1; TASC 55005 1", "A1"},
		{"KIN and KOM", "t2-kopeikin", "M2; SINI; KIN 60 1; KOM 130 1; PMRA 3000; PMDEC -5000; PX 300", "KIN -60 1; KOM 310 1", "KIN"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := simulated(t, c.base, c.truth, 1)
			truth, _ := p.Model().Parameter(c.parameter)
			direct, mirrored := fitOf(t, p), fitOf(t, remodelled(t, p, c.start))
			recovered(t, mirrored, c.parameter, truth.Number.Float64(), 0.1*truth.Number.Float64())
			if math.Abs(mirrored.Chi2-direct.Chi2) > 0.01 || len(mirrored.Warnings) > 0 {
				t.Errorf("χ² is %g; want %g; %v", mirrored.Chi2, direct.Chi2, mirrored.Warnings)
			}
		})
	}
}

func TestAFitSaysWhenTheDataPreferNoPhysicalSolution(t *testing.T) {
	for _, c := range []struct{ base, truth, want string }{
		{"ell1h", "H3 2e-5 1; STIG -0.76 1", "STIG -0.7"},
		{"ell1h", "H3 -2e-5 1; STIG", "H3 -"},
		{"ell1h", "H3 2e-5 1; STIG; H4 6e-5 1", "H4 above H3"},
		{"ddh", "H3 2e-5; STIG 1.5 1", "STIG 1."}, // with H3 held, it has no mirror
		{"ell1", "M2 -5 1; SINI 0.99 1", "M2 -"},
		{"ell1", "M2 5 1; SINI -0.99 1", "SINI -0.9"},
		{"dds", "M2 50; SHAPMAX -0.5 1", "SHAPMAX -0."},
		{"dd", "GAMMA -0.004 1", "GAMMA -0.00"},
		{"isolated", "PX -30 1", "PX -"},
		{"ecliptic-near-sun", "NE_SW -5 1", "NE_SW -"},
		{"isolated", "DM -3 1", "DM -3"},
	} {
		t.Run(c.want, func(t *testing.T) {
			warnings := withCode(fitOf(t, simulated(t, c.base, c.truth, 2)).Warnings, diag.Unphysical)
			if len(warnings) != 1 || !strings.Contains(warnings[0].Message, c.want) {
				t.Errorf("got %v; want one about %s", warnings, c.want)
			}
		})
	}
}

func TestAParallaxThatIsNegativeByChanceIsNotReported(t *testing.T) {
	f := fitOf(t, simulated(t, "isolated", "PX 0 1", 1))
	sigma := fitted(t, f, "PX").Sigma
	for shift, want := range map[float64]int{-1: 0, -3: 1} {
		target := shift*sigma - fitted(t, f, "PX").Number.Float64()
		g := fitOf(t, simulated(t, "isolated", fmt.Sprint("PX ", target, " 1"), 1))
		if got := withCode(g.Warnings, diag.Unphysical); len(got) != want {
			t.Errorf("at %g σ there are the warnings %v", shift, got)
		}
	}
}

// A Shapiro delay at the edge of detection leaves Gauss–Newton's curvature wrong by a large factor.
func TestAWeaklyMeasuredShapiroDelaySettlesInFewSteps(t *testing.T) {
	for _, c := range [][2]string{
		{"ell1h", "H3 1e-7 1; STIG 0.5 1"},
		{"ddh", "H3 3e-7 1; STIG 0.99 1"},
		{"ell1", "M2 0.03 1; SINI 0.995 1"},
		{"t2-kopeikin", "KIN 70 1; KOM 30 1; PMRA 0.3 1; PMDEC 0.2 1"},
	} {
		p := noiseless(t, variant(t, c[0], c[1]))
		for seed := range uint64(25) {
			f := must(noisy(t, p, seed).Fit(t.Context(), engine.FitOptions{}))(t)
			if !f.Converged || f.Iterations > 20 {
				t.Errorf("%s, seed %d: %d steps; %v", c[1], seed, f.Iterations, f.Warnings)
			}
		}
	}
}
