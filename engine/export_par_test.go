package engine_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/dev/fixture"
)

// The figures of tempo2 and PINT here are those that peers/trips.py measures.

// plainWith returns a simulated pulsar in settings that both programs have, with some changes.
func plainWith(t *testing.T, changes string) *engine.Pulsar {
	const plain = "EPHEM DE440; UNITS TDB; TIMEEPH FB90; DILATEFREQ N; NE_SW 0; PLANET_SHAPIRO N; CORRECT_TROPOSPHERE N"
	par, toas := fixture.Simulated(t, "isolated")
	return fixture.Load(t, edited(edited(par, plain), changes), toas)
}

const (
	eccentricLines = "PB 12.327; A1 9.23; T0 55002.7; OM 276.47; ECC 0.092; "
	circularLines  = "PB 1.5334; A1 1.898; TASC 55000.6; EPS1 2e-6; EPS2 -1e-6; "
	eclipticLines  = "RAJ; DECJ; PMRA; PMDEC; ELONG 186.3; ELAT -13.8; PMELONG 14; PMELAT -7; "
)

// exported returns what Export writes, having checked that it gives the same residuals here.
func exported(t *testing.T, p *engine.Pulsar) ([]byte, diag.Warnings) {
	t.Helper()
	par, notes, err := p.Export(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	back := must(p.With(t.Context(), fixture.Model(t, string(par)), p.TOAs(), engine.Options{}))(t)
	if gap := largestGap(residualsOf(t, p), residualsOf(t, back), false); gap > 1e-12 {
		t.Errorf("the residuals move by %g s with\n%s", gap, par)
	}
	if again, _, _ := back.Export(t.Context()); string(again) != string(par) {
		t.Errorf("a second export changes\n%s\nto\n%s", par, again)
	}
	return par, notes
}

func codesOf(notes diag.Warnings) (codes []diag.Code) {
	for _, note := range notes {
		codes = append(codes, note.Code)
	}
	return codes
}

func TestExportNamesTheProgramThatReadsOtherwise(t *testing.T) {
	for _, c := range []struct {
		changes string
		codes   []diag.Code
		ns      float64 // the program's gap
	}{
		{"DMX_0001 1e-3; DMXR1_0001 54000; DMXR2_0001 55000; T2EFAC -be A 1.2; DSHK 0", nil, 0},
		{"PMRV 1e-3; DILATEFREQ Y", nil, 0},
		{circularLines + "BINARY ELL1; M2 0.3; SINI 0.9", nil, 0},
		{"UNITS TCB", []diag.Code{diag.PINTRefuses}, 0},
		{"DSHK 1", []diag.Code{diag.PINTDiffers}, 0},
		{"NO_SS_SHAPIRO Y", []diag.Code{diag.PINTDiffers}, 29033},
		{"T2CMETHOD TEMPO", []diag.Code{diag.PINTDiffers}, 24.8},
		{"GAUSEP_1 55100; GAUSAMP_1 1e-5; GAUSSIG_1 100; GAUSINDEX_1 -2", []diag.Code{diag.PINTDiffers}, 83738},
		{"JUMP NAME obs01 1e-5", []diag.Code{diag.PINTDiffers}, 9167},
		{"JUMP TEL hart 1e-5", []diag.Code{diag.Tempo2Differs}, 10168},
		{"CM 1e-6; TNChromIdx 4", []diag.Code{diag.PINTDiffers}, 0},
		{"CM 20; CMEPOCH 55000", []diag.Code{diag.Tempo2Differs}, 0},
		{eclipticLines + "ECL IERS2010", []diag.Code{diag.Tempo2Differs}, 62.5},
		{eccentricLines + "BINARY BT; EDOT 1e-14", []diag.Code{diag.Tempo2Differs}, 26606},
		{"A1 9.23; T0 55002.7; OM 276.47; ECC 0.092; BINARY DD; FB0 9.389e-7", []diag.Code{diag.Tempo2Refuses}, 0},
		{eccentricLines + "BINARY T2", []diag.Code{diag.PINTRefuses}, 0},
		{"PB 1.5334; A1 1.898; TASC 55000.6; EPS1 2e-4; EPS2 -1e-6; BINARY ELL1", []diag.Code{diag.PINTDiffers}, 65.6},
		{circularLines + "BINARY ELL1H; H3 1e-6; STIG 0.7", []diag.Code{diag.PINTDiffers}, 10948},
		{circularLines + "BINARY ELL1H; H3 1e-6; H4 7e-7", []diag.Code{diag.PINTDiffers}, 739.8},
		{eclipticLines + "T2CMETHOD TEMPO", []diag.Code{diag.Tempo2Differs, diag.PINTDiffers}, 0},
		{"WXFREQ_0001 0.001; WXSIN_0001 1e-6; WXCOS_0001 0", []diag.Code{diag.Tempo2Differs}, 1000},
		{"T2EFAC -be A 1.1; TNEF -be B 1.2", []diag.Code{diag.PINTRefuses}, 0},
		{"TNBandNoise 400 900 -13 2 10", []diag.Code{diag.PINTNoise}, 0},
		{"TNDMAmp -13; TNDMGam 2", []diag.Code{diag.PINTNoise}, 0},
		{"TNGWAmp -15; TNGWGam 4.33", []diag.Code{diag.Tempo2Noise, diag.PINTNoise}, 0},
	} {
		_, notes := exported(t, plainWith(t, c.changes))
		if !slices.Equal(codesOf(notes), c.codes) {
			t.Errorf("%s: the notes are %v; want %v", c.changes, notes, c.codes)
			continue
		}
		if slices.ContainsFunc(notes, func(w diag.Warning) bool { return w.Severity != diag.Note }) {
			t.Errorf("%s: more than a note in %v", c.changes, notes)
		}
		if c.ns > 0 && math.Abs(notes[0].Effect*1e9-c.ns) > 3+0.1*c.ns {
			t.Errorf("%s: the effect is %g ns; want %g", c.changes, notes[0].Effect*1e9, c.ns)
		}
	}
}

// tempo2 is 12.2 ns from our residuals, and PINT 10.8.
func TestExportNotesTheSecondOrderShapiroDelay(t *testing.T) {
	_, notes := exported(t, variant(t, "ecliptic-near-sun", "UNITS TDB"))
	if !slices.Equal(codesOf(notes), []diag.Code{diag.Tempo2Differs, diag.PINTDiffers}) || math.Abs(notes[0].Effect-12e-9) > 2e-9 {
		t.Error(notes)
	}
}

// PINT is 191 ns from our residuals.
func TestExportNotesWhatALargePBDOTDoesInPINT(t *testing.T) {
	par, toas := faultyPair(t, "pbdot-above-1e-7")
	_, notes := exported(t, fixture.Load(t, par, toas))
	if !slices.Equal(codesOf(notes), []diag.Code{diag.PINTDiffers}) || math.Abs(notes[0].Effect/191e-9-1) > 0.25 {
		t.Error(notes)
	}
}

func TestExportSpellsKeysForBothPrograms(t *testing.T) {
	for changes, want := range map[string]map[string]string{
		"NE_SW; PLANET_SHAPIRO; CLK":                               {"NE_SW": "4", "PLANET_SHAPIRO": "Y", "CLK": "TT(TAI)"},
		"ECL IERS2010":                                             {"ECL": ""},
		"F3 1e-37; DM2 1e-4":                                       {"F2": "0", "DM1": "0"},
		"EFAC -be A 1.2 # measured":                                {"EFAC": "", "T2EFAC": "-be A 1.2 # measured"},
		"FD1JUMP -be A 1e-5 1; FDJUMPLOG N":                        {"FDJUMP1": "-be A 1e-5 1", "FDJUMP_SCALE": "LINEAR"},
		eccentricLines + "BINARY DDFWHE; H3 1e-6; VARSIGMA 0.7":    {"BINARY": "DDH", "STIG": "0.7"},
		circularLines + "BINARY ELL1; EPS1DOT 2e-14 1 1e-15":       {"EPS1DOT": "0.02 1 1.00000e-03"},
		circularLines + "BINARY ELL1H; H3 1e-6; H4 7e-7; NHARMS 7": {"NHARM": "7", "NHARMS": "7"},
	} {
		par, notes := exported(t, plainWith(t, changes))
		for key, fields := range want {
			if got := fieldsOf(par, key); got != fields {
				t.Errorf("%s: %s is %q; want %q", changes, key, got, fields)
			}
		}
		if notes != nil {
			t.Errorf("%s: %v", changes, notes)
		}
	}
}

func TestExportGivesPairsOfJUMPLinesTheirDates(t *testing.T) {
	par, toas := faultyPair(t, "tim-jumps-not-portable")
	f := fitOf(t, fixture.Load(t, par, toas))
	written, notes := exported(t, f.Pulsar)
	// Another TOA comes a millisecond before the second pair's last.
	runs := func(par []byte) int { return strings.Count(string(par), " MJD ") }
	if runs(written) != 3 || fieldsOf(written, "JUMP_1") != "" || !strings.HasPrefix(fieldsOf(written, "JUMP_2"), "0 1") || notes != nil {
		t.Errorf("%v with\n%s", notes, written)
	}
	again := fitOf(t, fixture.Load(t, string(written), toas))
	if math.Abs(again.Post.RMS-974e-9) > 1e-9 || again.Dof != f.Dof || len(again.Warnings) > len(f.Warnings) {
		t.Errorf("a second fit has an rms of %g, %d degrees of freedom for %d, and %v", again.Post.RMS, again.Dof, f.Dof, again.Warnings)
	}
	if twice, _ := exported(t, again.Pulsar); runs(twice) != 3 {
		t.Errorf("after it the file is\n%s", twice)
	}

	const mingled = "FORMAT 1\n a 1400 55000 1 @\n b 1400 55001 1 @\nJUMP\n c 1400 55001 1 @\n d 1400 55003 1 @\nJUMP\n"
	written, notes = exported(t, fixture.Load(t, "F0 1\nPEPOCH 55000\nUNITS TDB\nJUMP_1 1e-3\n", mingled))
	if fieldsOf(written, "JUMP_1") == "" || !slices.Equal(codesOf(notes), []diag.Code{diag.Tempo2Differs, diag.PINTDiffers}) {
		t.Errorf("%v with\n%s", notes, written)
	}
}

func TestAModelKeepsItsDialectWhenItLosesTheKeyThatShowedIt(t *testing.T) {
	for key, lines := range map[string]string{
		"CMEPOCH": "CM 20; CMEPOCH 55000",
		"TNGWGam": "T2EQUAD -be A -6; TNGWGam 4.33",
	} {
		p := variant(t, "isolated", lines)
		written := must(p.Model().Remove(key))(t).Par()
		back := must(p.With(t.Context(), fixture.Model(t, string(written)), p.TOAs(), engine.Options{}))(t)
		for _, column := range []string{"residual", "err"} {
			if gap := largestGap(columnOf(t, p, column), columnOf(t, back, column), false); gap > 1e-12 {
				t.Errorf("without %s, %s moves by %g", key, column, gap)
			}
		}
	}
}

func TestALeadersFlagFreesItsSamples(t *testing.T) {
	for leader, lines := range map[string]string{
		"DMMODEL": "DM 3\nDMMODEL DM 0\nDMOFF 54000 0 0\nDMOFF 55000 0 0 0\n",
		"SIFUNC":  "SIFUNC 2 0\nIFUNC1 54000 0 0\nIFUNC2 55000 0 0 0\n",
	} {
		m := fixture.Model(t, bare+lines)
		for _, free := range []bool{true, false} {
			m = fixture.Model(t, string(must(m.SetFree(leader, free))(t).Par()))
			all := m.Parameters()
			for _, p := range all[len(all)-3:] {
				if p.Free != free {
					t.Errorf("%s free %v: %s is not, in\n%s", leader, free, p.Name, m.Par())
				}
			}
		}
	}
}

func TestALabelHasNoTrailingBlank(t *testing.T) {
	if label := (engine.Parameter{Name: "TNBandNoise#1"}).Label(); label != "TNBandNoise" {
		t.Errorf("%q", label)
	}
}

// PINT has only the unit of 10⁻¹² for these, and we tell the two units apart by size.
func TestExportKeepsEPS1DOTAtEverySize(t *testing.T) {
	p := plainWith(t, circularLines+"BINARY ELL1")
	for exponent := -30; exponent <= 6; exponent++ {
		m := must(p.Model().AddLine(fmt.Sprintf("EPS1DOT -3e%d 1 1e%[1]d", exponent)))(t)
		par, _, err := must(p.With(t.Context(), m, p.TOAs(), engine.Options{}))(t).Export(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		was, is := parameterOf(t, m, "EPS1DOT"), parameterOf(t, fixture.Model(t, string(par)), "EPS1DOT")
		if math.Abs(is.Number.Float64()/was.Number.Float64()-1) > 1e-15 || math.Abs(is.Sigma/was.Sigma-1) > 1e-5 {
			t.Errorf("%s ± %g becomes %s ± %g", was.Value, was.Sigma, is.Value, is.Sigma)
		}
	}
}
