package diag

import "testing"

func TestGraded(t *testing.T) {
	const precision = 1e-6
	for _, c := range []struct {
		effect float64
		toas   int
		want   Severity
	}{
		{1.1e-6, 1, Serious}, {0.9e-6, 1, Caution}, {0.09e-6, 1, Note},
		{0.31e-6, 100, Serious}, {0.29e-6, 100, Caution}, {0.029e-6, 100, Note},
		{0.11e-6, 1e6, Serious}, {0.09e-6, 1e6, Caution}, {0.009e-6, 1e6, Note},
		{0.31e-6, 0, Serious}, // it touches all 100
	} {
		if got := (Warnings{{Effect: c.effect, TOAs: c.toas}}).Graded(precision, 100)[0].Severity; got != c.want {
			t.Errorf("%g s in %d TOAs is %v; want %v", c.effect, c.toas, got, c.want)
		}
	}
	unknown := Warnings{{Severity: Serious}, {Effect: 1, Severity: Note}}
	if unknown.Graded(precision, 100)[0].Severity != Serious || unknown.Graded(0, 100)[1].Severity != Note {
		t.Error("a severity changed with no effect or no precision to judge it by")
	}
}

func TestMergedWarningsKeepTheWorst(t *testing.T) {
	var ws Warnings
	ws.Add(Warning{Message: "a", TOAs: 1, Effect: 1e-9, Severity: Note})
	ws.Add(Warning{Message: "a", TOAs: 2, Effect: 1e-6, Severity: Serious}, Warning{Message: "a", TOAs: 4})
	want := Warning{Message: "a", TOAs: 7, Effect: 1e-6, Severity: Serious}
	if len(ws) != 1 || ws[0] != want {
		t.Errorf("got %+v", ws)
	}
}
