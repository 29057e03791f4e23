package engine_test

import (
	"math"
	"testing"

	"tactus/engine/dd"
	"tactus/internal/dev/fixture"
)

const settable = "RAJ 12:00:00\nDECJ 05:00:00\nF0 100 1 1e-9\nPEPOCH 55000\nUNITS TCB\n" +
	"BINARY DD\nPB 1.5\nA1 2\nT0 55000\nECC 0.1\nPBDOT 1e-12\nJUMP -be A 0\n"

func TestSetFloatTakesTheUnitOfNumber(t *testing.T) {
	m := fixture.Model(t, settable)
	for _, c := range []struct {
		name  string
		value float64
		want  string
	}{
		{"PEPOCH", 55000.1, "55000.1"},
		{"RAJ", 3723.5, "01:02:03.5"},
		{"DECJ", -1800, "-00:30:00"},
		{"JUMP#1", 0.25, "0.25"},
		{"PX", 1.9, "1.9"},
		{"TZRFRQ", 1400, "1400"},
	} {
		got, _ := must(m.SetFloat(c.name, c.value))(t).Parameter(c.name)
		if got.Value != c.want {
			t.Errorf("%s set to %v is %s, not %s", c.name, c.value, got.Value, c.want)
		}
	}
	// In a par file a rate of this size would be in units of 10⁻¹². The model has PBDOT, and lacks XDOT.
	for _, name := range []string{"PBDOT", "XDOT"} {
		got, _ := must(m.SetFloat(name, 3e-6))(t).Parameter(name)
		fixture.WantClose(t, name, got.Number.Float64(), 3e-6, 1e-21)
	}
}

func TestSetNumberKeepsWhatAFloat64Loses(t *testing.T) {
	const spin = "173.68794581218437123456"
	got, _ := must(fixture.Model(t, settable).SetNumber("F0", must(dd.Parse(spin))(t)))(t).Parameter("F0")
	if got.Value != spin || !got.Free || got.Sigma != 0 {
		t.Errorf("F0 is %+v; want %s, still free, with no uncertainty", got, spin)
	}
}

func TestSetFloatRefusesWhatMakesNoModel(t *testing.T) {
	m := fixture.Model(t, settable)
	for name, value := range map[string]float64{"F0": math.NaN(), "PX": math.Inf(1), "ECC": 1.5, "PXX": 1} {
		_, err := m.SetFloat(name, value)
		fixture.WantError(t, err, name)
	}
	_, err := m.SetNumber("RAJ", dd.New(math.NaN()))
	fixture.WantError(t, err, "RAJ")
}
