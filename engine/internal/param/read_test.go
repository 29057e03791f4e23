package param_test

import (
	"fmt"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/dev/fixture"
)

const (
	bare      = "RAJ 12:00:00\nDECJ -00:30:00\nF0 100\nPEPOCH 55000\n"
	orbit     = "BINARY DD\nPB 1.5\nA1 2\nT0 55000\nECC 0.1\n"
	bareModel = "RAJ 12:00:00\nDECJ 05:00:00\nF0 100\nPEPOCH 55000\n"
	bareTCB   = bareModel + "UNITS TCB\n"
)

func TestHowLinesAreRead(t *testing.T) {
	for _, c := range []struct{ lines, name, want string }{
		{"DM 71.0 0.2", "DM", "71 ± 0.2"},
		{"dm 71.0 1", "DM", "71 ± 0 free"},
		{"DM 71.0 1.0", "DM", "71 ± 1"},
		{"DM 7.1D+01 1 2d-1 # a comment", "DM", "71 ± 0.2 free"},
		{"DM 71 1 1e-4932", "DM", "71 ± 0 free"},
		{"DM 71 0 nan\nTRES nan", "DM", "71 ± 0"},
		{"DM 71\nDM 71.0 1\nC DM 72\n#DM 73", "DM", "71 ± 0 free"},
		{"DM1 2\nDM 71\nDM10 3\nDMX 14", "DM1", "2 ± 0"},
		{"F1 \u22121.5e\u221215\u00a01", "F1", "-1.5e-15 ± 0 free"},
		{"", "DEC", "-00:30:00 ± 0"},
		{"DMX_0007 1 1\nDMXR1_7 1\nDMXR2_007 2", "DMX_7", "1 ± 0 free"},
		{"P1 2.5 1 0.5", "F1", "-2.5e-11 ± 5e-12 free"},
		{orbit + "PBDOT -2.4 1 0.1", "PBDOT", "-2.4e-12 ± 1e-13 free"},
		{orbit + "A1DOT 3e-14", "XDOT", "3e-14 ± 0"},
		{orbit + "DTHETA 14.7", "DTHETA", "1.47e-05 ± 0"},
		{orbit + "FB1 -2e-20 1", "FB1", "-2e-20 ± 0 free"},
		{"BINARY ELL1H\nPB 1.5\nA1 2\nTASC 55000\nH3 -2e-7 1", "H3", "-2e-07 ± 0 free"},
		{"BINARY BTJ\nPB 1.5\nA1 2\nT0 55000\nBTJEP_1 55100\nBTJECC_1 1e-6", "BPJEC_1", "1e-06 ± 0"},
		{"JUMP -be A", "JUMP#1", "0 ± 0 free"},
		{"JUMP -be A 1 1\nJUMP MJD 1 2 -3e-6 0 1e-7", "JUMP#2", "-3e-06 ± 1e-07"},
		{"EFAC -be A 1.5", "T2EFAC#1", "1.5 ± 0"},
		{"WAVE_OM 0.001 1\nWAVE2 3 4", "WAVE2_COS", "4 ± 0 free"},
		{"CHI2R 2.1896 637\nNITS 1\nINFO -f\nSWM 0\nDMXEP_1 5\nTZRFRQ inf\nTEMPO1", "TZRFRQ", "inf ± 0"},
	} {
		m := fixture.Model(t, bare+c.lines)
		p, _ := m.Parameter(c.name)
		got := fmt.Sprintf("%s ± %.6g", p.Value, p.Sigma)
		if p.Free {
			got += " free"
		}
		if got != c.want || len(m.Warnings()) > 0 {
			t.Errorf("%q gives %s = %s; want %s; %v", c.lines, c.name, got, c.want, m.Warnings())
		}
	}
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	for lines, want := range map[string]string{
		"DM 71,5":                             `model.par:5: DM: "71,5" has a decimal comma`,
		"DM 71 1 0,2":                         `model.par:5: DM: the uncertainty "0,2" has a decimal comma`,
		"DM":                                  "model.par:5: DM: the value is missing",
		"\nDM nan":                            `model.par:6: DM: "nan" is not a number`,
		"F0 101":                              "model.par:5: F0 is 101 here, but 100 on line 3",
		"RA 12:61:00":                         "is not an angle of the form hh:mm:ss.s",
		"RA 180.5":                            "is not an angle of the form hh:mm:ss.s",
		"UNITS UTC":                           `"UTC" is not one of TCB, TDB, SI`,
		"BINARY DDX":                          `"DDX" is not one of BT,`,
		"BINARY DD\nPB 1\nA1 1":               "model.par:5: BINARY DD needs T0",
		"BINARY T2\nPB 1\nA1 1\nT0 5\nA1_2 1": "BINARY T2 needs PB_2",
		"ECC 1.2":                             "model.par:5: ECC: the value must lie between 0 and",
		"PB -1":                               "the value must be positive",
		"JUMP 1e-6 1":                         "it must first select TOAs",
		"DMX_0003 1":                          "DMX_0003 needs its range, DMXR1_0003 and DMXR2_0003",
		"WAVE1 3":                             "it needs two numbers",
		"FDDC 3":                              "FDDC needs FDDI",
	} {
		_, err := engine.ReadModel("model.par", []byte(bare+lines))
		if fixture.WantError(t, err, want); len(diag.Errors(err)) != 1 {
			t.Errorf("%q gives %v", lines, diag.Errors(err))
		}
	}
	for par, want := range map[string]string{"PEPOCH 55000": "F0 is missing", "F0 1": "PEPOCH", "F0 1\nPEPOCH 1\nRAJ 1:2:3": "both RAJ and DECJ"} {
		_, err := engine.ReadModel("model.par", []byte(par))
		fixture.WantError(t, err, want)
	}
}

func TestEveryExampleLineIsRead(t *testing.T) {
	for _, d := range engine.Catalogue() {
		_, err := engine.ReadModel("model.par", []byte(d.Example))
		for _, fault := range diag.Errors(err) {
			if fault.Line != 0 && !strings.Contains(fault.Cause, "needs") {
				t.Errorf("%q: %v", d.Example, fault)
			}
		}
	}
}

func TestRepeatedKeysAreNamedByRank(t *testing.T) {
	m := fixture.Model(t, bareTCB+"JUMP -f A 1e-6\nJUMP -f B 2e-6\nDMMODEL 1 0\nDMOFF 55000 3e-6 0\nDMOFF 55100 4e-6 0\n")
	for name, want := range map[string]float64{"JUMP#2": 2e-6, "DMOFF#2": 4e-6, "JUMP": 0} {
		if p, _ := m.Parameter(name); p.Number.Float64() != want {
			t.Errorf("%s is %+v", name, p)
		}
	}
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
	if changed := fixture.Must(m.Set("TNRedAmp", "-15"))(t); len(changed.Warnings()) > 0 {
		t.Errorf("after a change, the file is\n%s", changed.Par())
	}
	for _, slip := range []string{"DM 1\nDM 2", "EXPEP_1 55000 1\nEXPEP_1 55001"} {
		_, err := engine.ReadModel("a.par", []byte(bareModel+slip))
		fixture.WantError(t, err, "on line 5")
	}
}

func TestAnOrderPastTheLimitIsAnError(t *testing.T) {
	for key, want := range map[string]string{
		"F25": "24 at most", "FB25": "24 at most", "DM25": "24 at most", "FD25": "24 at most", "CM25": "24 at most",
		"FD25JUMP -f A": "24 at most", "F99999999999999999999": "24 at most", "WAVE10001": "10000 at most",
	} {
		_, err := engine.ReadModel("a.par", []byte(bareModel+key+" 1e-30"))
		fixture.WantError(t, err, "a.par:5: "+strings.Fields(key)[0]+": ")
		fixture.WantError(t, err, want)
	}
	if warnings := fixture.Model(t, bareModel+"F24 1e-199\nFD0 1").Warnings(); strings.Contains(warnings[0].Message, "mean FD0") {
		t.Errorf("a key is suggested for itself: %v", warnings)
	}
}

func TestOnlyAPureRateIsDoubtedNearTheImpliedUnit(t *testing.T) {
	for line, want := range map[string]int{"PBDOT 2e-7": 1, "EDOT 2e-7": 0} {
		if warnings := fixture.Model(t, bare+orbit+line).Warnings(); len(warnings) != want {
			t.Errorf("%s gives %v", line, warnings)
		}
	}
}
