package model_test

import (
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/dev/fixture"
)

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
		"# PINT_version: 0.9.6":     "",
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
	inTCB := fixture.Variant(t, "isolated", "")
	inTDB := fixture.Noisy(t, fixture.Noiseless(t, fixture.Variant(t, "isolated", "UNITS TDB")), 1)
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
		got := scaleWarning(fixture.Remodelled(t, c.truth, unstated+c.changes).Warnings())
		if got.Code != c.want || c.want != "" && (got.Severity != diag.Serious || !strings.Contains(got.Message, "ns in TDB")) {
			t.Errorf("in %s with %q: %+v", c.truth.Setup().TimeScale, c.changes, got)
		}
	}
}

func TestOtherProgramsParFiles(t *testing.T) {
	for program, lines := range map[string]string{
		"tempo1": "PSR 1913+16\nRA 19:15:27.99942 1 0.00003\nDEC 16:06:27.3868 1 0.0005\nP 0.05903000322 1\nP1 0.008618 1\nPEPOCH 52984.0\n" +
			"COORD J2000\nNPRNT 0\nBINARY DD\nA1 2.341782 1\nE 0.6171334 1\nT0 52144.9 1\nPB 0.322997448911 1\nPBDOT -2.423 1\nJUMP_0001 0.000012 1",
		"PINT": "PSR J0000\nELONG 286.86 1 1e-8\nELAT 32.32 1 2e-8\nECL IERS2010\nF0 186.49 1 3e-13\nPEPOCH 54978.0\nCLOCK TT(BIPM2019)\nDMDATA N\n" +
			"NE_SW1 0.0\nSWM 0.0\nCHI2 12.0\nBINARY ELL1\nPB 1.5\nA1 2.0\nA1DOT2 0.0\nEDOT 0.0\nOMDOT 0.0\nTASC 55000.0\nFD2JUMP -fe L 1e-6 1\nFDJUMPLOG Y\n" +
			"EQUAD -f L 0.1\nJUMP mjd 1 2 0.0 1\nPHOFF 0.1 1 0.01\nTZRMJD 55000.0\nTZRSITE ssb\nTZRFRQ inf",
		"psrcat": "PSRJ J0835-4510\nPSRB B0833-45\nRAJ 08:35:20.61149 2.000e-05\nDECJ -45:10 3.000e+00\nDM 67.99 1.000e-02\nPEPOCH 51559.319\n" +
			"F0 11.1946499395 5.000e-10\nF1 -1.5666E-11 2.000e-15\nEPHEM DE200\nRM 31.38 1.000e-02\nEPHVER 2\nUNITS TDB",
	} {
		var codes []diag.Code
		for _, w := range fixture.Model(t, lines).Warnings() {
			codes = append(codes, w.Code)
		}
		ofTimeScale := map[string][]diag.Code{"tempo1": {diag.LooksTempo1}, "PINT": {diag.LooksTDB}}
		if !slices.Equal(codes, ofTimeScale[program]) {
			t.Errorf("%s has the warnings %v", program, codes)
		}
	}
}

func TestAFileFromPINTWithNoTimeScaleGetsANote(t *testing.T) {
	const header, body = "# PINT_version: 0.9.6\n", "PSRJ A\nF0 100\nPEPOCH 55000\n"
	for text, warned := range map[string]bool{
		header + body:                 true,
		header + body + "UNITS TDB\n": false,
		header + body + "UNITS TCB\n": false,
		header + body + "EPHVER 2\n":  false,
		body:                          false,
	} {
		warnings := fixture.Must(engine.ReadModel("a.par", []byte(text)))(t).Warnings()
		if got := len(warnings) == 1 && warnings[0].Code == diag.PINTMeaning; got != warned {
			t.Errorf("%q has the warnings %v", text, warnings)
		}
	}
}
