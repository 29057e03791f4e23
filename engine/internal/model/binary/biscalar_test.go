package binary_test

import (
	"testing"

	"tactus/internal/dev/fixture"
)

// The expected factors are from the formulae of tempo's DDT model (bnryddt.f), for masses of 1.7 and 1.1.
func TestBiscalarTheoryScalesTheRelativisticTerms(t *testing.T) {
	const relativistic = eccentricOrbit + "BINARY DDGR; MTOT 2.8; M2 1.1; "
	einstein := summaryOf(t, relativistic)
	for _, c := range []struct {
		lines                 string
		omegaDot, gamma, sini float64
	}{
		{"BP 0; BPP 0", 1.00000000000000, 1.00000000000000, 1.00000000000000},
		{"BP 1.5; BPP 0", 1.03969704540274, 1.02331266260997, 0.95750088292334},
		{"BP 0; BPP 4", 0.97179208293190, 1.00000000000000, 1.00000000000000},
		{"BP -2; BPP -3", 0.98410591848689, 0.97267112782156, 1.07080366752136},
	} {
		got := summaryOf(t, relativistic+c.lines)
		fixture.WantClose(t, c.lines+": OMDOT", got.OmegaDot/einstein.OmegaDot, c.omegaDot, 1e-13)
		fixture.WantClose(t, c.lines+": GAMMA", got.Gamma/einstein.Gamma, c.gamma, 1e-13)
		fixture.WantClose(t, c.lines+": SINI", got.Shape/einstein.Shape, c.sini, 1e-13)
	}
}
