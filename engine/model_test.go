package engine_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/par"
	"tactus/internal/dev/fixture"
)

const (
	bare  = "RAJ 12:00:00\nDECJ -00:30:00\nF0 100\nPEPOCH 55000\n"
	orbit = "BINARY DD\nPB 1.5\nA1 2\nT0 55000\nECC 0.1\n"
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

func TestAPeriodIsReadAsAFrequency(t *testing.T) {
	m := fixture.Model(t, "P0 0.25 1 1e-9\nP1 1e-15\nPEPOCH 55000")
	f0, _ := m.Parameter("F0")
	f1, _ := m.Parameter("F1")
	if f0.Value != "4" || !f0.Free || math.Abs(f0.Sigma-16e-9) > 1e-15 || f1.Value != "-1.6e-14" {
		t.Errorf("got %+v and %+v", f0, f1)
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
		if wantError(t, err, want); len(diag.Errors(err)) != 1 {
			t.Errorf("%q gives %v", lines, diag.Errors(err))
		}
	}
	for par, want := range map[string]string{"PEPOCH 55000": "F0 is missing", "F0 1": "PEPOCH", "F0 1\nPEPOCH 1\nRAJ 1:2:3": "both RAJ and DECJ"} {
		_, err := engine.ReadModel("model.par", []byte(par))
		wantError(t, err, want)
	}
}

func TestWhatIsNotModelledGetsAWarning(t *testing.T) {
	for lines, want := range map[string]string{
		"PMRAA 1":                                "model.par:5: PMRAA is not a known parameter, and has no effect; did you mean PMRA?",
		"GLFO_2 1":                               "did you mean GLF0_2?",
		"PB 1":                                   "PB has no effect without a BINARY line",
		orbit + "EPS1 1e-6":                      "EPS1 has no effect because T0 is used instead",
		orbit + "PB_2 9":                         "PB_2 has no effect in BINARY DD",
		orbit + "SINI 1.001":                     "SINI cannot be 1.001, and is taken as 1",
		"GLF0_1 1\nGLF0_2 1":                     "GLF0_1 and GLF0_2 have no effect",
		"GLEP_1 1\nGLF0D_1 1":                    "GLF0D_1 has no effect",
		"PMELONG 3":                              "PMELONG has no effect in the frame",
		"TRACK 30":                               "TRACK has no effect at this value",
		"SWM 1":                                  "SWM has no effect",
		"TNRedAmp -13":                           "TNRedAmp has no effect",
		"POSEPOCH 55000 1":                       "POSEPOCH cannot be fitted",
		"JUMP -a b\nJUMP -a b":                   "given twice",
		"T2CMETHOD TEMPO\nCORRECT_TROPOSPHERE Y": "CORRECT_TROPOSPHERE has no effect with T2CMETHOD TEMPO",
	} {
		wantWarning(t, fixture.Model(t, bare+lines).Warnings(), want)
	}
}

func TestAChangeRewritesOnlyItsLine(t *testing.T) {
	par := "# by hand\n" + bare + "\n  pmra   1.50   # from VLBI\nMYKEY 3 4\nWAVE_OM 0.001 1\nWAVE1 1 2\nDM 3\nDM 3.0\n"
	m := fixture.Model(t, par)
	if diff := cmp.Diff(par, string(m.Par())); diff != "" {
		t.Error(diff)
	}
	m = must(must(must(m.SetFree("PMRA", true))(t).Set("DM", "4"))(t).SetFree("WAVE_OM", false))(t)
	m = must(must(m.Set("PX", "1.25"))(t).Remove("RAJ", "DECJ"))(t)
	want := "# by hand|F0 100|PEPOCH 55000||pmra 1.5 1 # from VLBI|MYKEY 3 4|WAVE_OM 0.001 0|WAVE1 1 2 1|DM 4|# DM 3.0|PX 1.25|"
	var got string
	for line := range strings.Lines(string(m.Par())) {
		got += strings.Join(strings.Fields(line), " ") + "|"
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	_, err := m.SetFree("PEPOCH", true)
	wantError(t, err, "PEPOCH cannot be fitted")
	_, err = m.Set("DM", "many")
	wantError(t, err, `"many" is not a number`)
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

// FuzzModel follows any par file as far as a fit.
func FuzzModel(f *testing.F) {
	for _, name := range fixture.SimulatedNames(f) {
		par, _ := fixture.Simulated(f, name)
		f.Add(par)
	}
	for _, c := range partialCases {
		par, _ := fixture.Simulated(f, c[0])
		f.Add(edited(par, c[1]))
	}
	f.Add(bare + "TNRedAmp -13\nTNRedGam 3\nTNRedC 4\nECORR -be A 1\nTRACK -2\nREFPHS TZR\nTZRMJD 55000\nTZRSITE @\nSTART 53300 1")
	_, text := fixture.Simulated(f, "isolated")
	toas := fixture.TOAs(f, strings.Join(strings.Split(text, "\n")[:13], "\n"))
	f.Fuzz(func(t *testing.T, par string) {
		m, err := engine.ReadModel("model.par", []byte(par))
		if err != nil {
			return
		}
		if again, err := engine.ReadModel("model.par", m.Par()); err != nil || len(again.Parameters()) != len(m.Parameters()) {
			t.Fatalf("it does not read back: %v", err)
		}
		p, err := engine.Load(t.Context(), fixture.Data(), m, toas, engine.Options{})
		if err != nil {
			return
		}
		fit, err := p.Fit(t.Context(), engine.FitOptions{})
		if err != nil {
			return
		}
		sum := fit.Chi2 + fit.Post.RMS + fit.Pre.Chi2
		for _, p := range fit.Parameters {
			sum += p.Sigma + p.Shift
		}
		if math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Fatalf("a result is not finite: %+v", fit.Parameters)
		}
		fixture.Model(t, string(fit.Pulsar.Model().Par()))
	})
}

func TestLimits(t *testing.T) {
	_, err := engine.ReadModel("model.par", []byte(strings.Repeat("\n", par.MaxLines+1)))
	wantError(t, err, "100000 lines at most")
	_, err = engine.ReadModel("model.par", make([]byte, par.MaxBytes+1))
	wantError(t, err, "16 MiB at most")
	_, err = engine.ReadModel("model.par", nil)
	wantError(t, err, "model.par: there are no parameters")

	var jumps strings.Builder
	for k := range 10_001 {
		fmt.Fprintf(&jumps, "JUMP_%d 0 1\n", k+1)
	}
	_, err = fixture.Load(t, bare+jumps.String(), "a 0 55000 1 @").Fit(t.Context(), engine.FitOptions{})
	wantError(t, err, "10000 at most")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	par, toas := fixture.Simulated(t, "dd")
	want := residualsOf(t, fixture.Load(t, par, toas))
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string { return must(e.NewEncoder().String("# Nançay\n" + text))(t) }
	}
	for name, save := range map[string]func(string) string{
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"tabs and indents": strings.NewReplacer(" ", "\t", "\n", "\n\n  ").Replace,
		"typeset":          strings.NewReplacer(" ", "\u00a0", "-", "\u2212").Replace,
		"no final newline": strings.TrimSpace,
		"long lines":       strings.NewReplacer("\n", strings.Repeat(" ", 5000)+"\n").Replace,
		"byte-order mark":  func(text string) string { return "\ufeff" + text },
		"UTF-16LE":         encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE, bare":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Latin-1":          encoded(charmap.ISO8859_1),
	} {
		if got := residualsOf(t, fixture.Load(t, save(par), save(toas))); !slices.Equal(got, want) {
			t.Errorf("%s changes the residuals", name)
		}
	}
	lines := strings.Split(strings.TrimSpace(toas), "\n")
	slices.Reverse(lines[1:])
	backwards := residualsOf(t, fixture.Load(t, par, strings.Join(lines, "\n")))
	if slices.Reverse(backwards); largestGap(backwards, want, false) > 1e-15 {
		t.Error("the order of the TOAs changes the residuals")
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

func TestAFileFromPINTWithNoTimeScaleGetsAWarning(t *testing.T) {
	const header, body = "# PINT_version: 0.9.6\n", "PSRJ A\nF0 100\nPEPOCH 55000\n"
	for text, warned := range map[string]bool{
		header + body:                 true,
		header + body + "UNITS TDB\n": false,
		header + body + "UNITS TCB\n": false,
		header + body + "EPHVER 2\n":  false,
		body:                          false,
	} {
		warnings := must(engine.ReadModel("a.par", []byte(text)))(t).Warnings()
		if got := len(warnings) == 1 && warnings[0].Code == diag.LooksTDB; got != warned {
			t.Errorf("%q has the warnings %v", text, warnings)
		}
	}
}
