package model_test

import (
	"math"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/internal/dev/fixture"
)

// FuzzModel follows any par file as far as a fit.
func FuzzModel(f *testing.F) {
	for _, name := range fixture.SimulatedNames(f) {
		par, _ := fixture.Simulated(f, name)
		f.Add(par)
	}
	for _, c := range partialCases {
		par, _ := fixture.Simulated(f, c[0])
		f.Add(fixture.Edited(par, c[1]))
	}
	f.Add(bare + "TNRedAmp -13\nTNRedGam 3\nTNRedC 4\nECORR -be A 1\nTRACK -2\nREFPHS TZR\nTZRMJD 55000\nTZRSITE @\nSTART 53300 1")
	_, text := fixture.Simulated(f, "isolated")
	toas := fixture.TOAs(f, strings.Join(strings.Split(text, "\n")[:13], "\n"))
	f.Fuzz(func(t *testing.T, par string) {
		m, err := engine.ReadModel("model.par", []byte(par))
		if err != nil {
			return
		}
		if again, err := engine.ReadModel("model.par", m.Par()); err != nil || len(again.Parameters()) != len(m.Parameters()) {
			t.Fatalf("it does not read back: %v", err)
		}
		p, err := engine.Load(t.Context(), fixture.Data(), m, toas, engine.Options{})
		if err != nil {
			return
		}
		fit, err := p.Fit(t.Context(), engine.FitOptions{})
		if err != nil {
			return
		}
		sum := fit.Chi2 + fit.Post.RMS + fit.Pre.Chi2
		for _, p := range fit.Parameters {
			sum += p.Sigma + p.Shift
		}
		if math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Fatalf("a result is not finite: %+v", fit.Parameters)
		}
		fixture.Model(t, string(fit.Pulsar.Model().Par()))
	})
}
