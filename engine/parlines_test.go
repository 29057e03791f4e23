package engine_test

import (
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/dev/fixture"
)

func TestImpossibleValuesAreRefused(t *testing.T) {
	for changes, want := range map[string]string{
		"DECJ 90:00:01":                  "DECJ",
		"RAJ 24:00:01":                   "RAJ",
		"DECJ 10:-5:00":                  "not an angle",
		"RAJ 297.98":                     "not an angle",
		"EXPEP_1 55000; EXPPH_1 1e-6":    "needs a positive EXPTAU_1",
		"GAUSEP_1 55000; GAUSAMP_1 1e-6": "needs a positive GAUSSIG_1",
	} {
		_, err := engine.ReadModel("a.par", []byte(edited(bareTCB, changes)))
		wantError(t, err, want)
	}
}

func TestAFaultyLineIsReportedOnceAndHidesNoOther(t *testing.T) {
	for changes, want := range map[string]int{"F0; P0 fast": 1, "F0 fast": 1, "F0; DM many": 2} {
		_, err := engine.ReadModel("a.par", []byte(edited(bareTCB, changes)))
		if len(diag.Errors(err)) != want {
			t.Errorf("%q gives %v; want %d errors", changes, err, want)
		}
	}
}

func TestOnlyWhatWouldActGetsAWarning(t *testing.T) {
	const relativistic = "BINARY DDGR; PB 0.3; A1 2.3; T0 55000; ECC 0.6; OM 10; MTOT 2.8; M2 1.4; "
	for changes, want := range map[string]diag.Code{
		"GLF0_1 0":                             "",
		"WAVE1 0 0":                            "",
		"IFUNC1 55000 0 0":                     "",
		"GLEP_1 55000; GLF0D_1 1e-7; GLTD_1 0": diag.IdleKey,
		"SIFUNC 1 0; IFUNC1 55000 1e-6 0":      diag.IdleKey,
		"CONSTRAIN NOTHING":                    diag.IdleKey,
		"POSEPOCH 55000 1":                     diag.HeldKey,
		relativistic + "BP 0.3":                diag.TermApproximate,
	} {
		warnings := fixture.Model(t, edited(bareTCB, changes)).Warnings()
		var got diag.Warning
		if len(warnings) > 0 {
			got = warnings[0]
		}
		if got.Code != want || want != "" && got.Line == 0 {
			t.Errorf("%q gives %+v; want %q", changes, warnings, want)
		}
	}
}

func TestUnknownKeysComeInFileOrderWithLikelySpellings(t *testing.T) {
	warnings := fixture.Model(t, bareTCB+"XYEPOCH 1\nPMRAA 1\nXYSIN 1\nGLEP 55000\nDATE 2020\n").Warnings()
	var meant []string
	for _, w := range warnings {
		_, spelling, _ := strings.Cut(w.Message, "did you mean ")
		meant = append(meant, spelling)
	}
	if !slices.Equal(meant, []string{"", "PMRA?", "", "GLEP_1?", ""}) {
		t.Errorf("got %v", warnings)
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

// The defaults are tempo2's, and most differ in PINT.
func TestAFitStatesEveryDefault(t *testing.T) {
	fitted := fitOf(t, variant(t, "barycentre", "UNITS")).Pulsar.Model()
	for key, want := range map[string]string{
		"UNITS": "TCB", "TIMEEPH": "IF99", "T2CMETHOD": "IAU2000B", "DILATEFREQ": "Y", "PLANET_SHAPIRO": "Y", "NE_SW": "4",
	} {
		if p, _ := fitted.Parameter(key); p.Value != want {
			t.Errorf("%s is %q; want %s", key, p.Value, want)
		}
	}
}

func TestATiedValueIsNotFitted(t *testing.T) {
	const orbit = "BINARY T2; PB 1; A1 2; T0 55000; ECC 0.1; OM 10; M2 0.3; KIN 60 1; KOM 40; PX 1; SINI KIN 1; PEPOCH 55000 1"
	m := fixture.Model(t, edited(bareTCB, orbit))
	for name, want := range map[string]bool{"KIN": true, "SINI": false, "PEPOCH": false} {
		if p, _ := m.Parameter(name); p.Free != want {
			t.Errorf("got %+v", p)
		}
	}
}

func TestRealMassesGetNoWarning(t *testing.T) {
	f := fitOf(t, variant(t, "ddgr", ""))
	fitted(t, f, "M2")
	if warnings := withCode(f.Warnings, diag.Unphysical); len(warnings) > 0 {
		t.Errorf("got %v", warnings)
	}
}

func TestWavesOverNoSpanStayFinite(t *testing.T) {
	p := fixture.Load(t, bareTCB+"WAVE1 1e-3 1e-3\n", "FORMAT 1\na 1400 55001 1 @\nb 800 55001 1 @\n")
	if got := residualsOf(t, p); !slices.Equal(got, []float64{0, 0}) {
		t.Errorf("got %v", got)
	}
}
