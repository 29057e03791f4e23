package engine_test

import (
	"testing"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/internal/dev/fixture"
)

func TestPhaseZeroAtTheBarycentreFollowsTheWriter(t *testing.T) {
	// This DM delays 2000 MHz by 0.25 s.
	const par = "F0 1\nPEPOCH 56000\nDM 241\nUNITS TDB\nTZRMJD 56000\nTZRSITE @\nTZRFRQ 2000\n"
	options := engine.PredictorOptions{Times: lasting(56000, 60), Band: [2]float64{1900, 2100}}
	for heading, want := range map[string]float64{"": 0, "EPHVER 5\n": 0, "# PINT_version: 1.1.8\n": 0.25} {
		p, made := writtenPredictor(t, heading+par, "@", options)
		phase := must(p.Phase(dd.NewMJD(56000, 0), 2000))(t).Float64()
		fixture.WantClose(t, "the phase under "+heading, phase, want, 1e-8)
		if !fixture.HasCode(made.Warnings, diag.ZeroTOAAssumed) {
			t.Errorf("%q: the warnings are %v", heading, made.Warnings)
		}
	}
}
