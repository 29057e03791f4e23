package convert_test

import (
	"math"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/internal/dev/fixture"
)

// nearBinary is a near, fast pulsar, seen on the dates of a simulated case.
func nearBinary(t *testing.T, orbit string) *engine.Pulsar {
	const rest = "RAJ 12:00:00;DECJ -15:00:00;F0 200;PEPOCH 55000;PMRA 150;PMDEC -240;PX 2;UNITS TCB;PB 1.5;A1 1.9;"
	_, toas := fixture.Simulated(t, "ell1")
	return fixture.Load(t, strings.ReplaceAll(rest+orbit, ";", "\n"), toas)
}

// A new epoch or binary model describes the same orbit, so it must move no pulse.
func TestTransformKeepsStrongSecularTerms(t *testing.T) {
	const circular, rounder = "TASC 55000.6;EPS1 2e-5;EPS2 -3e-5;", "TASC 55000.6;EPS1 2e-6;EPS2 -3e-6;"
	for _, c := range []struct{ orbit, options string }{
		{"BINARY ELL1;" + circular + "EPS1DOT 2e-14;EPS2DOT -3e-14", "epoch=53500"},
		{"BINARY T2;" + circular + "KIN 40;KOM 70", "epoch=53500"},
		{"BINARY DDK;T0 55000.6;OM 40;ECC 0.1;KIN 80;KOM 70;M2 1", "epoch=53500"},
		// ELL1 lacks terms of the size x² e 2π/PB, which is 0.6 ns for these.
		{"BINARY ELL1;" + rounder + "EPS1DOT 2e-16;EPS2DOT -3e-16", "binary=dd"},
		{"BINARY T2;" + rounder + "M2 0.3;SINI 0.9", "binary=dd"},
	} {
		p := nearBinary(t, c.orbit)
		next, _, err := transformed(t, p, c.options)
		if err != nil {
			t.Fatalf("%v: %v", c, err)
		}
		if gap := fixture.PhaseGap(t, p, next); gap > 2 {
			t.Errorf("%v moves the pulses by %.3f ns", c, gap)
		}
	}
}

func TestTransformRefusesAnOrbitWithNoCounterpart(t *testing.T) {
	const second = "BINARY T2;T0 55000.6;OM 40;ECC 1e-5;PB_2 90;A1_2 0.01;T0_2 55030;OM_2 10;ECC_2 0.2"
	for _, c := range []struct {
		orbit, options string
		refused        bool
	}{
		{"BINARY ELL1;TASC 55000.6;EPS1 0;EPS2 0;EPS2DOT 1e-14", "binary=dd", true},
		{second, "binary=bt", true},
		{second, "binary=ell1", false},
		{"BINARY BT;T0 55000.6;OM 40;ECC 1e-5;MTOT 2", "binary=dd", false}, // in which MTOT has no effect
	} {
		if _, _, err := transformed(t, nearBinary(t, c.orbit), c.options); (err != nil) != c.refused {
			t.Errorf("%v gives the error %v", c, err)
		}
	}
}

func TestTransformAtTheBarycentreKeepsAJumpsFlag(t *testing.T) {
	const par = "RAJ 12:00:00\nDECJ 05:00:00\nF0 100\nPEPOCH 55000\nUNITS TCB\nJUMP -be A 1e-3\n"
	p := fixture.Load(t, par, "FORMAT 1\na 1400 55000 1 @ -be A\nb 1400 55001 1 @\n")
	next, _, err := transformed(t, p, "units=tdb")
	if err != nil {
		t.Fatal(err)
	}
	if gap := fixture.PhaseGap(t, p, next); gap > 0.01 {
		t.Errorf("the pulses move by %g ns", gap)
	}
}

// Proper motion tilts the orbit at the rate −μα sin Ω + μδ cos Ω (Kopeikin 1996, ApJ 467, L93).
func TestTransformEpochMovesTheInclination(t *testing.T) {
	next, _, err := transformed(t, nearBinary(t, "BINARY DDK;T0 55000;OM 40;ECC 0.1;KIN 80;KOM 70"), "epoch=53500")
	if err != nil {
		t.Fatal(err)
	}
	const years, node = -1500 / 365.25, 70 * math.Pi / 180
	want := 80 + years*(-150*math.Sin(node)-240*math.Cos(node))/3.6e6
	inclination, _ := next.Model().Parameter("KIN")
	fixture.WantClose(t, "KIN", inclination.Number.Float64(), want, 1e-6)
}

// Proper motion turns the periastron, and leaves the eccentricity alone.
func TestTransformEpochKeepsTheEccentricity(t *testing.T) {
	const orbit = "BINARY T2;TASC 55000.6;EPS1 3e-5;EPS2 4e-5;KIN 1;KOM 70"
	next, _, err := transformed(t, nearBinary(t, orbit), "epoch=53500")
	if err != nil {
		t.Fatal(err)
	}
	eps1, _ := next.Model().Parameter("EPS1")
	eps2, _ := next.Model().Parameter("EPS2")
	fixture.WantClose(t, "e", math.Hypot(eps1.Number.Float64(), eps2.Number.Float64()), 5e-5, 1e-18)
}
