package lsq_test

import (
	"testing"

	"tactus/engine"
	"tactus/internal/dev/fixture"
)

// With as many parameters as TOAs, χ² ends as rounding error, which no step can lower.
func TestAFitWithNoDegreeOfFreedomConverges(t *testing.T) {
	const par = "PSRJ J0000+00\nF0 3\nPEPOCH 55000\nDM 0\nMODE 1\n" +
		"PWEP_1 55000\nPWSTART_1 54990\nPWSTOP_1 55200\nPWF0_1 0.91234567 1\nPWF1_1 -4e-14 1\nPWF2_1 0 1\n"
	const toas = "FORMAT 1\na 0 55001.1 2000 @\nb 0 55042.7 1500 @\nc 0 55090.3 1800 @\nd 0 55140.9 1300 @\n"
	f := fixture.Must(fixture.Load(t, par, toas).Fit(t.Context(), engine.FitOptions{}))(t)
	if !f.Converged || f.Dof != 0 || f.Post.RMS > 1e-9 {
		t.Errorf("converged: %t, with %d degrees of freedom and an rms of %g s", f.Converged, f.Dof, f.Post.RMS)
	}
}
