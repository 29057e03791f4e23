package engine_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/tim"
	"tactus/internal/dev/fixture"
)

const simulatedPar = "PSRJ J0000+00\nRAJ 05:00:00\nDECJ -20:00:00\nF0 211.3\nF1 -1e-15\nPEPOCH 55000\nDM 20\nMODE 1\n"

func evenPlan(n int, first, cadence float64, freqs ...float64) *tim.File {
	plan := &tim.File{}
	for i := range n {
		for _, freq := range freqs {
			plan.TOAs = append(plan.TOAs, tim.TOA{Freq: freq, MJD: dd.NewMJD(first, cadence*float64(i)), Err: 1, Site: "coe", Flags: "-be A"})
		}
	}
	return plan
}

func spreadOf(t *testing.T, par string, toas *tim.File) float64 {
	r := fixture.Must(fixture.Load(t, par, string(toas.Bytes())).Residuals(t.Context()))(t)
	times := fixture.Must(r.Column("residual"))(t)
	return floats.Max(times) - floats.Min(times)
}

func TestSimulatedTOAsFitEveryModel(t *testing.T) {
	for _, name := range fixture.SimulatedNames(t) {
		par, toas := fixture.Simulated(t, name)
		s := fixture.Must(engine.Simulate(t.Context(), fixture.Data(), fixture.Model(t, par), fixture.TOAs(t, toas), engine.SimulateOptions{}))(t)
		if spread := spreadOf(t, par, s.TOAs); spread > 2e-12 {
			t.Errorf("%s: the residuals span %g s", name, spread)
		}
	}
}

func TestSimulateSettlesAtALeapSecond(t *testing.T) {
	plan := evenPlan(400, 57754-2e-7, 1e-9, 1400)
	s := fixture.Must(engine.Simulate(t.Context(), fixture.Data(), fixture.Model(t, simulatedPar), plan, engine.SimulateOptions{}))(t)
	if spread := spreadOf(t, simulatedPar, s.TOAs); spread > 2e-12 {
		t.Errorf("the residuals span %g s", spread)
	}
}

// Noise that is drawn as the fit assumes has a χ² of one for each degree of freedom.
func TestSimulatedNoiseIsWhatAFitAssumes(t *testing.T) {
	plan := evenPlan(1000, 54000, 2, 1400, 1400, 700)
	for _, noise := range []string{
		"T2EFAC -be A 2; ECORR -be A 5; TNRedAmp -12; TNRedGam 3; TNRedC 40; TNDMAmp -11; TNDMGam 2; TNDMC 40",
		"TNChromAmp -12.5; TNChromGam 2; TNChromIdx 4; TNChromC 20",
		"TNBandNoise 0 1000 -11.5 2 20; TNGroupNoise -be A -12 3 20",
		"TNGWAmp -12; TNGWGam 4.33; SWAmp -4.5; SWGam 1",
	} {
		par := edited(simulatedPar, noise)
		options := engine.SimulateOptions{White: true, Correlated: true, Seed: 3}
		s := must(engine.Simulate(t.Context(), fixture.Data(), fixture.Model(t, par), plan, options))(t)
		reduced := func(par string) float64 {
			return must(fixture.Load(t, par, string(s.TOAs.Bytes())).Residuals(t.Context()))(t).Chi2 / 2999
		}
		if got := reduced(par); math.Abs(got-1) > 3*math.Sqrt(2.0/2999) {
			t.Errorf("%s: reduced χ² is %.3f", noise, got)
		}
		if got := reduced(simulatedPar); got < 2 {
			t.Errorf("%s: reduced χ² is only %.3f with white noise alone", noise, got)
		}
	}
}

// A flat spectrum of N harmonics has the variance N A² yr³ / (12π² span).
func TestSimulatedPowerLawHasItsVariance(t *testing.T) {
	m := fixture.Model(t, simulatedPar+"TNRedAmp -12\nTNRedGam 0\nTNRedC 900\n")
	s := fixture.Must(engine.Simulate(t.Context(), fixture.Data(), m, evenPlan(2001, 54000, 1, 1400), engine.SimulateOptions{Correlated: true}))(t)
	const year = 365.25 * 86400
	want := 900 * 1e-24 * year * year * year / (12 * math.Pi * math.Pi * 2000 * 86400)
	if got := stat.Variance(s.Noise, nil); math.Abs(got/want-1) > 3/math.Sqrt(900) {
		t.Errorf("the variance is %g s², want %g", got, want)
	}
}

func BenchmarkSimulate(b *testing.B) {
	m, plan := fixture.Model(b, simulatedPar), evenPlan(100_000, 53000, 0.05, 1400)
	for b.Loop() {
		fixture.Must(engine.Simulate(b.Context(), fixture.Data(), m, plan, engine.SimulateOptions{White: true}))(b)
	}
	b.ReportMetric(float64(b.N*len(plan.TOAs))/b.Elapsed().Seconds(), "TOAs/s")
}
