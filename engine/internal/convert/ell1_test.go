package convert_test

import (
	"strings"
	"testing"

	"tactus/engine/internal/convert"
	"tactus/engine/internal/model"
	"tactus/engine/par"
	"tactus/internal/dev/fixture"
)

// ELL1 lacks the term −3xε₁/2. Where ε₁ drifts, that stretches time, for the spin and the orbit alike.
func TestELL1AbsorbsADriftInBothPeriods(t *testing.T) {
	const stretch = 1.5 * 3 * 1e-14
	par := "F0 100\nPEPOCH 55000\nBINARY DD\nPB 2\nA1 3\nT0 55000\nOM 90\nECC 1e-5\nEDOT 1e-14\n"
	report := transformPar(t, par, "binary=ell1")
	fixture.WantClose(t, "F0", parameterIn(t, report, "F0").Number.AddFloat(-100).Float64(), 100*stretch, 1e-16)
	fixture.WantClose(t, "PB", parameterIn(t, report, "PB").Number.AddFloat(-2).Float64(), -2*stretch, 1e-18)
}

func TestWhatTheNewOrbitLacksIsNamed(t *testing.T) {
	file := fixture.Must(par.Parse("a.par", []byte(roundPar+"BINARY DD\nM2 0.2\nSINI 0.9\n")))(t)
	m := convert.Of(fixture.Must(model.Check(model.Catalogue().Read(file)))(t))
	if err := m.Binary("BT"); err != nil {
		t.Fatal(err)
	}
	if len(m.Notes) != 1 || !strings.Contains(m.Notes[0], "M2 and SINI") {
		t.Errorf("the notes are %q", m.Notes)
	}
}

// H3 alone gives no companion's mass, so no eccentric model can keep it.
func TestALoneH3LeadsToThePlainModel(t *testing.T) {
	par := "F0 100\nPEPOCH 55000\nBINARY T2\nPB 2\nA1 3\nTASC 55000\nEPS1 1e-5\nEPS2 1e-5\nH3 1e-7\n"
	if got := parameterIn(t, transformPar(t, par, "binary=dd"), "BINARY").Value; got != "DD" {
		t.Errorf("got BINARY %s", got)
	}
}
