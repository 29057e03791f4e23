package model_test

import (
	"math"
	"slices"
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
		_, err := engine.ReadModel("a.par", []byte(fixture.Edited(bareTCB, changes)))
		fixture.WantError(t, err, want)
	}
}

func TestAFaultyLineIsReportedOnceAndHidesNoOther(t *testing.T) {
	for changes, want := range map[string]int{"F0; P0 fast": 1, "F0 fast": 1, "F0; DM many": 2} {
		_, err := engine.ReadModel("a.par", []byte(fixture.Edited(bareTCB, changes)))
		if len(diag.Errors(err)) != want {
			t.Errorf("%q gives %v; want %d errors", changes, err, want)
		}
	}
}

// The defaults are tempo2's, and most differ in PINT.
func TestAFitStatesEveryDefault(t *testing.T) {
	fitted := fixture.Fit(t, fixture.Variant(t, "barycentre", "UNITS")).Pulsar.Model()
	for key, want := range map[string]string{
		"UNITS": "TCB", "TIMEEPH": "IF99", "T2CMETHOD": "IAU2000B", "DILATEFREQ": "Y", "PLANET_SHAPIRO": "Y", "NE_SW": "4",
	} {
		if p, _ := fitted.Parameter(key); p.Value != want {
			t.Errorf("%s is %q; want %s", key, p.Value, want)
		}
	}
}

func TestRealMassesGetNoWarning(t *testing.T) {
	f := fixture.Fit(t, fixture.Variant(t, "ddgr", ""))
	fixture.Fitted(t, f, "M2")
	if warnings := fixture.WithCode(f.Warnings, diag.Unphysical); len(warnings) > 0 {
		t.Errorf("got %v", warnings)
	}
}

func TestWavesOverNoSpanStayFinite(t *testing.T) {
	p := fixture.Load(t, bareTCB+"WAVE1 1e-3 1e-3\n", "FORMAT 1\na 1400 55001 1 @\nb 800 55001 1 @\n")
	if got := fixture.Residuals(t, p); !slices.Equal(got, []float64{0, 0}) {
		t.Errorf("got %v", got)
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

func TestAFaultyLineIsNotAlsoReportedAsMissing(t *testing.T) {
	for _, changes := range []string{
		"DECJ north", "PEPOCH today", "FDDC 1; FDDI steep",
		"BINARY DD; PB 1; A1 2; T0 soon",
		"BINARY DD; PB 1; A1 2; T0 55000; ORBWAVEC0 1; ORBWAVE_EPOCH 55000; ORBWAVE_OM fast",
		"DMX_0001 1; DMXR1_0001 55000; DMXR2_1 later",
		"EXPEP_01 55000; EXPTAU_01 long",
		"GAUSEP_1 55000; GAUSSIG_1 wide",
		"EXPDIPEP_1 55000; EXPDIPTAU_1 long",
		"CHROMGAUSS_EPOCH_1 55000; CHROMGAUSS_LOGAMP_1 -6; CHROMGAUSS_LOGSIG_1 wide",
		"PWEP_1 55000; PWSTART_1 55000; PWSTOP_1 later",
	} {
		_, err := engine.ReadModel("a.par", []byte(fixture.Edited(bareTCB, changes)))
		if len(diag.Errors(err)) != 1 {
			t.Errorf("%q gives %v; want one error", changes, err)
		}
	}
}
