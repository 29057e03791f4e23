package param_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tactus/engine/internal/model"
	"tactus/engine/par"
	"tactus/internal/dev/fixture"
)

func TestAChangeRewritesOnlyItsLine(t *testing.T) {
	par := "# by hand\n" + bare + "\n  pmra   1.50   # from VLBI\nMYKEY 3 4\nWAVE_OM 0.001 1\nWAVE1 1 2\nDM 3\nDM 3.0\n"
	m := fixture.Model(t, par)
	if diff := cmp.Diff(par, string(m.Par())); diff != "" {
		t.Error(diff)
	}
	m = fixture.Must(fixture.Must(fixture.Must(m.SetFree("PMRA", true))(t).Set("DM", "4"))(t).SetFree("WAVE_OM", false))(t)
	m = fixture.Must(fixture.Must(m.Set("PX", "1.25"))(t).Remove("RAJ", "DECJ"))(t)
	want := "# by hand|F0 100|PEPOCH 55000||pmra 1.5 1 # from VLBI|MYKEY 3 4|WAVE_OM 0.001 0|WAVE1 1 2 1|DM 4|# DM 3.0|PX 1.25|"
	var got string
	for line := range strings.Lines(string(m.Par())) {
		got += strings.Join(strings.Fields(line), " ") + "|"
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	_, err := m.SetFree("PEPOCH", true)
	fixture.WantError(t, err, "PEPOCH cannot be fitted")
	_, err = m.Set("DM", "many")
	fixture.WantError(t, err, `"many" is not a number`)
}

func TestATiedValueIsNotFitted(t *testing.T) {
	const orbit = "BINARY T2; PB 1; A1 2; T0 55000; ECC 0.1; OM 10; M2 0.3; KIN 60 1; KOM 40; PX 1; SINI KIN 1; PEPOCH 55000 1"
	m := fixture.Model(t, fixture.Edited(bareTCB, orbit))
	for name, want := range map[string]bool{"KIN": true, "SINI": false, "PEPOCH": false} {
		if p, _ := m.Parameter(name); p.Free != want {
			t.Errorf("got %+v", p)
		}
	}
}

func TestAFitFlagFreesOnlyWhatCanBeFitted(t *testing.T) {
	for line, want := range map[string]bool{"SINI 0.5 1": true, "SINI KIN 1": false, "PEPOCH 55000 1": false} {
		file := fixture.Must(par.Parse("a.par", []byte(line)))(t)
		if fixture.Must(model.Catalogue().Read(file))(t).IsFree(0) != want {
			t.Errorf("%q is free: %t", line, !want)
		}
	}
}
