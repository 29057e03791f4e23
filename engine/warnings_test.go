package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/dev/fixture"
)

const bareModel = "RAJ 12:00:00\nDECJ 05:00:00\nF0 100\nPEPOCH 55000\n"

func TestSeverityOfALineThatHasNoEffect(t *testing.T) {
	for lines, want := range map[string]diag.Severity{
		"S1400 1.1\nW50 0.2\nASSOC SNR:Vela": diag.Note,
		"OBSERVER Bell":                      diag.Note,
		"BRAKE 0":                            diag.Note,
		"NTOAS 120":                          diag.Note,
		"P0 0.01":                            diag.Note,
		"WOBBLE 2.5":                         diag.Caution,
		"TRACK 1":                            diag.Note,
		"GLEP_1 55000\nWOBBLE_1 2.5 0 0.1":   diag.Caution,
		"WOBBLE 0 1":                         diag.Serious,
		"FDJUMP -fe L 1e-6 1":                diag.Serious,
		"BRAKE 3":                            diag.Serious,
		"PMDCE 12":                           diag.Serious,
		"DIALATEFREQ N":                      diag.Serious,
		"PB 1\nA1 2\nT0 55000":               diag.Serious,
		"PMELONG 10":                         diag.Serious,
	} {
		warnings := fixture.Model(t, bareModel+lines).Warnings()
		if len(warnings) != 1 || warnings[0].Severity != want {
			t.Errorf("%q gives %+v; want one warning, %v", lines, warnings, want)
		}
	}
}

func TestAFamilyOfKeysGetsOneWarning(t *testing.T) {
	lines := "XYEPOCH 55000\nT2EFAC -f A 1.1 1\nT2EFAC -f B 1.1 1\nT2EQUAD -f A 0.1 1\nGWM_AMP 1e-14\nGWM_EPOCH 55000\n"
	for k := range 30 {
		lines += fmt.Sprintf("XYFREQ_%d 0.1\nXYSIN_%[1]d 1e-3 1\nXYCOS_%[1]d 1e-3 1\n", k+1)
	}
	warnings := fixture.Model(t, bareModel+lines).Warnings()
	if len(warnings) != 3 {
		t.Fatalf("got %v", warnings)
	}
	wantWarning(t, warnings, ": XYFREQ_1 is not a known parameter", "90 more keys", "XYSIN_1", "XYEPOCH")
	wantWarning(t, warnings, ": GWM_AMP is not a known parameter", "GWM_EPOCH", "a gravitational wave")
	wantWarning(t, warnings, "T2EFAC and T2EQUAD cannot be fitted")
}

func TestAppendedNoiseValuesReplaceEarlierOnes(t *testing.T) {
	const lines = "TNRedAmp -13.984\nTNRedGam 3\nTNRedC 10\nTNRedAmp -14.5\n"
	m := fixture.Model(t, bareModel+lines)
	if amplitude, _ := m.Parameter("TNRedAmp"); amplitude.Number.Float64() != -14.5 {
		t.Errorf("got %+v", amplitude)
	}
	if warnings := m.Warnings(); len(warnings) != 1 || warnings[0].Code != diag.RepeatedKey || warnings[0].Line != 8 {
		t.Errorf("got %+v", warnings)
	}
	if changed := must(m.Set("TNRedAmp", "-15"))(t); len(changed.Warnings()) > 0 {
		t.Errorf("after a change, the file is\n%s", changed.Par())
	}
	for _, slip := range []string{"DM 1\nDM 2", "EXPEP_1 55000 1\nEXPEP_1 55001"} {
		_, err := engine.ReadModel("a.par", []byte(bareModel+slip))
		wantError(t, err, "on line 5")
	}
}

func TestAnOrderPastTheLimitIsAnError(t *testing.T) {
	for key, want := range map[string]string{
		"F25": "24 at most", "FB25": "24 at most", "DM25": "24 at most", "FD25": "24 at most", "CM25": "24 at most",
		"FD25JUMP -f A": "24 at most", "F99999999999999999999": "24 at most", "WAVE10001": "10000 at most",
	} {
		_, err := engine.ReadModel("a.par", []byte(bareModel+key+" 1e-30"))
		wantError(t, err, "a.par:5: "+strings.Fields(key)[0]+": ")
		wantError(t, err, want)
	}
	if warnings := fixture.Model(t, bareModel+"F24 1e-199\nFD0 1").Warnings(); strings.Contains(warnings[0].Message, "mean FD0") {
		t.Errorf("a key is suggested for itself: %v", warnings)
	}
}

func scaleWarning(warnings diag.Warnings) diag.Warning {
	i := slices.IndexFunc(warnings, func(w diag.Warning) bool { return w.Code == diag.LooksTDB || w.Code == diag.LooksTempo1 })
	if i < 0 {
		return diag.Warning{}
	}
	return warnings[i]
}

func TestMarksOfAFileInTDB(t *testing.T) {
	for lines, want := range map[string]diag.Code{
		"":                          "",
		"CLK TT(TAI)\nNITS 1":       "",
		"F1 -1D-15":                 "",
		"F1 -1D-15\nNTOA 20":        diag.LooksTempo1,
		"CLK UTC(NIST)":             diag.LooksTempo1,
		"NPRNT 2":                   diag.LooksTempo1,
		"SOLARN0 0":                 diag.LooksTempo1,
		"TIMEEPH FB90":              diag.LooksTempo1,
		"# PINT_version: 0.9.6":     diag.LooksTDB,
		"CLOCK TT(TAI)\nSOLARN0 0":  diag.LooksTDB,
		"NPRNT 2\nUNITS TCB":        "",
		"NPRNT 2\nEPHVER 2":         "",
		"# PINT_version\nUNITS TDB": "",
	} {
		got := scaleWarning(fixture.Model(t, bareModel+lines).Warnings())
		if got.Code != want || want != "" && got.Severity != diag.Serious {
			t.Errorf("%q gives %+v; want %q", lines, got, want)
		}
	}
}

func TestTheTOAsTellTheTimeScale(t *testing.T) {
	const unstated = "UNITS; EPHVER; "
	inTCB := variant(t, "isolated", "")
	inTDB := noisy(t, noiseless(t, variant(t, "isolated", "UNITS TDB")), 1)
	for _, c := range []struct {
		truth   *engine.Pulsar
		changes string
		want    diag.Code
	}{
		{inTDB, "", diag.LooksTDB},
		{inTDB, "NPRNT 2", diag.LooksTempo1},
		{inTCB, "NPRNT 2", ""},
		{inTCB, "", ""},
		{inTCB, "F1 -1e-13", ""}, // wrong in either scale
	} {
		got := scaleWarning(remodelled(t, c.truth, unstated+c.changes).Warnings())
		if got.Code != c.want || c.want != "" && (got.Severity != diag.Serious || !strings.Contains(got.Message, "ns in TDB")) {
			t.Errorf("in %s with %q: %+v", c.truth.Setup().TimeScale, c.changes, got)
		}
	}
}
