package noise_test

import (
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/internal/dev/fixture"
)

const spinPar = "F0 100\nPEPOCH 55000\nUNITS TDB\n"

// In MeerKAT's files a negative EQUAD is a logarithm, but 0 is still none, and not 1 s.
func TestAnEQUADOfZeroAddsNothing(t *testing.T) {
	load := func(lines string) []float64 {
		par := spinPar + param.MPTA.Mark() + "\n" + lines
		return fixture.Column(t, fixture.Load(t, par, "FORMAT 1\na 1400 55000 1 @ -f A\n"), "err")
	}
	fixture.WantClose(t, "the uncertainty", load("EQUAD -f A 0")[0], load("")[0], 0)
}

func TestALogarithmicECORRNamesBothReadings(t *testing.T) {
	warnings := fixture.Model(t, spinPar+param.MPTA.Mark()+"\nECORR -f A -7\n").Warnings()
	fixture.WantWarning(t, warnings, "counts as 0.1 µs", "would take 7 µs")
}

func TestPINTsDMNoiseIsNoted(t *testing.T) {
	par := spinPar + param.PINT.Mark() + "\nTNDMAmp -13\nTNDMGam 3\nTNDMC 10\n"
	if warnings := fixture.Model(t, par).Warnings(); !fixture.HasCode(warnings, diag.PINTMeaning) {
		t.Errorf("got %v", warnings)
	}
}

func TestABandOfNoWidthIsRefused(t *testing.T) {
	_, err := engine.ReadModel("a.par", []byte(spinPar+"TNBandNoise 1000 1000 -13 3 10\n"))
	fixture.WantError(t, err, "must be below its highest")
}
