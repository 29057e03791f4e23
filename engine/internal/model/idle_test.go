package model_test

import (
	"testing"

	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/internal/dev/fixture"
)

func TestWhatIsNotModelledGetsAWarning(t *testing.T) {
	for lines, want := range map[string]string{
		"PMRAA 1":                                "model.par:5: PMRAA is not a known parameter, and has no effect; did you mean PMRA?",
		"GLFO_2 1":                               "did you mean GLF0_2?",
		"PB 1":                                   "PB has no effect without a BINARY line",
		orbit + "EPS1 1e-6":                      "EPS1 has no effect because T0 is used instead",
		orbit + "PB_2 9":                         "PB_2 has no effect in BINARY DD",
		orbit + "SINI 1.001":                     "SINI cannot be 1.001, and is taken as 1",
		"GLF0_1 1\nGLF1_1 1":                     "GLF0_1 and GLF1_1 have no effect",
		"GLEP_1 1\nGLF0D_1 1":                    "GLF0D_1 has no effect",
		"PMELONG 3":                              "PMELONG has no effect in the frame",
		"TRACK -1":                               "TRACK has no effect at this value",
		"SWM 1":                                  "SWM has no effect",
		"TNRedAmp -13":                           "TNRedAmp has no effect",
		"POSEPOCH 55000 1":                       "POSEPOCH cannot be fitted",
		"JUMP -a b\nJUMP -a b":                   "given twice",
		"T2CMETHOD TEMPO\nCORRECT_TROPOSPHERE Y": "CORRECT_TROPOSPHERE has no effect with T2CMETHOD TEMPO",
	} {
		fixture.WantWarning(t, fixture.Model(t, bare+lines).Warnings(), want)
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
		warnings := fixture.Model(t, fixture.Edited(bareTCB, changes)).Warnings()
		var got diag.Warning
		if len(warnings) > 0 {
			got = warnings[0]
		}
		if got.Code != want || want != "" && got.Line == 0 {
			t.Errorf("%q gives %+v; want %q", changes, warnings, want)
		}
	}
}

func TestSeverityOfALineThatHasNoEffect(t *testing.T) {
	for lines, want := range map[string]diag.Severity{
		"S1400 1.1\nW50 0.2\nASSOC SNR:Vela": diag.Note,
		"OBSERVER Bell":                      diag.Note,
		"BRAKE 0":                            diag.Note,
		"NTOAS 120":                          diag.Note,
		"P0 0.01":                            diag.Note,
		"WOBBLE 2.5":                         diag.Caution,
		"TRACK -1":                           diag.Note,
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

func TestAnIdleLineIsGivenItsOwnReason(t *testing.T) {
	for lines, want := range map[string]string{
		"CONSTRAIN NOTHING": "at this value, which is not modelled",
		"GLF0_2 1":          "without GLEP_2",
		"TNRedAmp -13":      "without the parameters that go with it",
	} {
		fixture.WantWarning(t, fixture.Model(t, bare+lines).Warnings(), want)
	}
}

func TestZeroIsAbsentForAmplitudesOnly(t *testing.T) {
	for d, want := range map[*param.Decl]bool{
		model.PX: true, model.WAVE: true, model.IFUNC: true,
		model.PEPOCH: false, model.ELAT: false, binary.PB: false,
	} {
		if model.ZeroIsAbsent(d) != want {
			t.Errorf("for %s it is %t", d.Name, !want)
		}
	}
}
