package binary_test

import (
	"math"
	"testing"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/vec"
	"tactus/engine/par"
	"tactus/internal/dev/fixture"
)

const (
	circularOrbit  = "PB 0.7; A1 3.1; TASC 55000.1; EPS1 1e-6; EPS2 2e-6; "
	eccentricOrbit = "PB 0.7; A1 3.1; T0 55000.1; ECC 0.1; OM 30; "
)

// withOrbit loads the isolated pulsar with some more lines.
func withOrbit(t *testing.T, lines string) *engine.Pulsar {
	return fixture.Variant(t, "isolated", lines)
}

func TestOrbitsDoWithoutAbsentParameters(t *testing.T) {
	for _, c := range []struct {
		lines, sameAs string
		warning       diag.Code
	}{
		{circularOrbit + "BINARY ELL1H; NHARMS 7", circularOrbit + "BINARY ELL1", ""},
		{circularOrbit + "BINARY ELL1H; STIG 0.5", circularOrbit + "BINARY ELL1", ""},
		{circularOrbit + "BINARY T2; ECC 0", circularOrbit + "BINARY ELL1", ""},
		{eccentricOrbit + "BINARY DDH", eccentricOrbit + "BINARY DD", ""},
		{eccentricOrbit + "BINARY DDH; STIG 0.5", eccentricOrbit + "BINARY DD", ""},
		{eccentricOrbit + "BINARY DDH; H3 0; STIG 0", eccentricOrbit + "BINARY DD", ""},
		{eccentricOrbit + "BINARY T2; H3 0; H4 0", eccentricOrbit + "BINARY DD", ""},
		{eccentricOrbit + "BINARY BT1P", eccentricOrbit + "BINARY T2", ""},
		{eccentricOrbit + "BINARY DDFWHE; H3 1e-6; VARSIGMA 0.7", eccentricOrbit + "BINARY DDH; H3 1e-6; STIG 0.7", ""},
		{eccentricOrbit + "BINARY DD; SINI KIN; M2 1", eccentricOrbit + "BINARY DD; M2 1", diag.OrbitIncomplete},
		{eccentricOrbit + "BINARY DDK; KIN 40", eccentricOrbit + "BINARY DDK; KIN 40; KOM 0", diag.OrbitIncomplete},
		{"BINARY ELL1", "", diag.OrbitIncomplete},
		{"BINARY NONE", "", ""},
	} {
		p := withOrbit(t, c.lines)
		if gap := fixture.LargestGap(fixture.Column(t, p, "binary"), fixture.Column(t, withOrbit(t, c.sameAs), "binary"), false); gap != 0 {
			t.Errorf("%s: the delay is off by %g s", c.lines, gap)
		}
		warnings := p.Model().Warnings()
		if c.warning == "" && len(warnings) > 0 || c.warning != "" && !fixture.HasCode(warnings, c.warning) {
			t.Errorf("%s: the warnings are %v", c.lines, warnings)
		}
	}
}

func TestPBDOTStaysBesideFB1WithoutFB0(t *testing.T) {
	const period, x, epoch, rate = 0.15, 0.03, 54000.1, 5e-11
	const orbit = "PB 0.15; A1 0.03; PBDOT 5e-11; FB1 0 1; "
	for _, lines := range []string{"BINARY BT; T0 54000.1", "BINARY DD; T0 54000.1", "BINARY ELL1; TASC 54000.1"} {
		p := withOrbit(t, orbit+lines)
		delays := fixture.Column(t, p, "binary")
		for i, bat := range fixture.Column(t, p, "bat") {
			turns := (bat - delays[i]/86400 - epoch) / period
			want := x * math.Sin(2*math.Pi*(turns-rate*turns*turns/2))
			if math.Abs(delays[i]-want) > 1e-10 {
				t.Fatalf("%s: the delay is %g; want %g", lines, delays[i], want)
			}
		}
	}
}

func TestTheParameterThatOverrulesAnotherIsKnown(t *testing.T) {
	base, _ := fixture.Simulated(t, "isolated")
	for _, c := range [][3]string{
		{eccentricOrbit + "BINARY BT; PBDOT 5e-11; FB1 1e-20", "FB1", "PBDOT"},
		{eccentricOrbit + "BINARY BT; PBDOT 0 1; FB1 0", "FB1", "PBDOT"},
		{eccentricOrbit + "BINARY BT; PBDOT 0 1; FB1 1e-20", "PBDOT", "FB1"},
		{circularOrbit + "BINARY ELL1; PBDOT 5e-11; FB1 1e-20", "PBDOT", "FB1"},
		{circularOrbit + "BINARY ELL1; PBDOT 5e-11; FB0 1e-5; FB1 0", "PBDOT", "FB1"},
		{circularOrbit + "BINARY ELL1; FB0 1e-5", "PB", "FB0"},
		{circularOrbit + "BINARY ELL1H; H3 1e-6; H4 0; STIG 0.5", "STIG", "H4"},
		{circularOrbit + "BINARY T2; H3 1e-6; M2 0.2; SINI 0.9", "H3", "M2"},
		{circularOrbit + "BINARY T2; H3 1e-6; STIG 0.5; M2 0.2", "M2", "H3"},
		{eccentricOrbit + "BINARY T2; EPS1 1e-5", "EPS1", "T0"},
		{eccentricOrbit + "BINARY DDS; SHAPMAX 0; SINI 0.9", "SINI", "SHAPMAX"},
		{eccentricOrbit + "BINARY DDK; KIN 40; KOM 0; SINI 0.9", "SINI", "KIN"},
		{eccentricOrbit + "BINARY DDGR; MTOT 2.8; M2 1.4; OMDOT 3", "OMDOT", "MTOT"},
		{eccentricOrbit + "BINARY BT; M2 1", "M2", ""},
	} {
		file := fixture.Must(par.Parse("model.par", []byte(fixture.Edited(base, c[0]))))(t)
		checked := fixture.Must(model.Check(model.Catalogue().Read(file)))(t)
		slot := fixture.Must(checked.Named(c[1]))(t)
		if rival := binary.Overruling(checked.Set, checked.Modelled, slot); checked.Modelled[slot] || rival != c[2] {
			t.Errorf("%s: %s is modelled: %v, and overruled by %q", c[0], c[1], checked.Modelled[slot], rival)
		}
	}
}

func TestARateThatMayNotBeInTheImpliedUnitIsReported(t *testing.T) {
	for rate, want := range map[string]bool{"5e-12": false, "3e-7": true, "-2.4": false} {
		warnings := withOrbit(t, eccentricOrbit+"BINARY DD; PBDOT "+rate).Model().Warnings()
		if fixture.HasCode(warnings, diag.ImpliedUnit) != want {
			t.Errorf("PBDOT %s has the warnings %v", rate, warnings)
		}
	}
}

func TestAnyLineMayComeFirst(t *testing.T) {
	arrival := dd.NewMJD(55400, 0.3)
	for _, lines := range []string{
		"BINARY BTX; FB0 1e-5; FB1 1e-18; A1 3; T0 55000",
		"BINARY DD; PB 0.7; PBDOT 1e-10; FB1 1e-18; A1 3; T0 55000",
		"BINARY BTJ; PB 0.7; A1 3; T0 55000; ECC 0.1; BPJEP_1 55100; BPJEC_1 0.01; BPJOM_1 0.1",
	} {
		want := orbitOf(t, lines).Delay(arrival, vec.Vec{})
		for _, rotated := range rotations(lines) {
			fixture.WantClose(t, rotated, orbitOf(t, rotated).Delay(arrival, vec.Vec{}), want, 0)
		}
	}
}
