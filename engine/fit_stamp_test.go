package engine_test

import (
	"math"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/internal/dev/fixture"
)

// faultyPair returns the par and tim text of a case in testdata/faults.
func faultyPair(t testing.TB, name string) (par, toas string) {
	t.Helper()
	return fixture.Read(t, "testdata", "faults", name, "a.par"), fixture.Read(t, "testdata", "faults", name, "a.tim")
}

// fieldsOf returns the words after a key on the first line that has it, or "" if none has.
func fieldsOf(par []byte, key string) string {
	for line := range strings.Lines(string(par)) {
		if words := strings.Fields(line); len(words) > 0 && words[0] == key {
			return strings.Join(words[1:], " ")
		}
	}
	return ""
}

func parameterOf(t testing.TB, m *engine.Model, name string) engine.Parameter {
	t.Helper()
	p, ok := m.Parameter(name)
	if !ok {
		t.Fatalf("the model has no %s", name)
	}
	return p
}

func TestALargePBDOTIsWrittenInTemposUnit(t *testing.T) {
	par, toas := faultyPair(t, "pbdot-above-1e-7")
	f := fitOf(t, fixture.Load(t, par, toas))
	// The answers are tempo2's.
	p := fitted(t, f, "PBDOT")
	if math.Abs(p.Number.Float64()+3.030737e-7) > 1e-11 || math.Abs(p.Sigma/1.88e-10-1) > 0.01 {
		t.Errorf("PBDOT is %s ± %g", p.Value, p.Sigma)
	}
	if math.Abs(f.Post.RMS-95.38e-6) > 0.01e-6 {
		t.Errorf("the rms is %g", f.Post.RMS)
	}
	written := f.Pulsar.Model().Par()
	if line := fieldsOf(written, "PBDOT"); !strings.HasPrefix(line, "-30307") || !strings.HasSuffix(line, "e+02") {
		t.Errorf("the file has PBDOT %s", line)
	}
	if !strings.HasPrefix(p.Value, "-3.0307") || p.Before != "-3.03e-07" {
		t.Errorf("PBDOT is shown as %s, and was %s", p.Value, p.Before)
	}
	if gap := largestGap(residualsOf(t, fixture.Load(t, string(written), toas)), residualsOf(t, f.Pulsar), false); gap > 1e-12 {
		t.Errorf("the file's residuals differ by %g s", gap)
	}
}

func TestSetTakesARateInEitherUnit(t *testing.T) {
	for _, c := range []struct {
		old, typed string
		want       float64
	}{
		{"-303000", "-3.04e-7", -3.04e-7},
		{"-303000", "-304000", -3.04e-7},
		{"9e-8", "1.1e-7", 1.1e-7},
		{"-2.4e-12", "-2.5", -2.5e-12},
		{"0", "-2.5", -2.5e-12},
		{"0", "3e-12", 3e-12},
	} {
		m := must(fixture.Model(t, bare+orbit+"PBDOT "+c.old).Set("PBDOT", c.typed))(t)
		if got := parameterOf(t, m, "PBDOT").Number.Float64(); math.Abs(got/c.want-1) > 1e-15 {
			t.Errorf("PBDOT %s set to %s is %g; want %g", c.old, c.typed, got, c.want)
		}
	}
}

func TestANewValueHasNoUncertainty(t *testing.T) {
	m := fixture.Model(t, bare+"DM 3 1 0.25\n")
	if line := fieldsOf(must(m.Set("DM", "4"))(t).Par(), "DM"); line != "4 1" {
		t.Errorf("after a change the line is DM %s", line)
	}
	if same := parameterOf(t, must(m.Set("DM", "3.0"))(t), "DM"); same.Sigma != 0.25 {
		t.Errorf("with the same value the uncertainty is %g", same.Sigma)
	}
}

func TestAFitStatesTheDatesThatItCovers(t *testing.T) {
	par, toas := faultyPair(t, "start-finish-stale")
	const first, last = 53494.817881925, 55424.559212968 // in the tim file
	for _, c := range []struct {
		changes       string
		start, finish float64
	}{
		{"", first, last},
		{"START; FINISH", first, last},
		{"START 53600 1; FINISH 54000 0", 53600, last},
	} {
		f := fitOf(t, fixture.Load(t, edited(par, c.changes), toas))
		m := f.Pulsar.Model()
		start, finish := parameterOf(t, m, "START"), parameterOf(t, m, "FINISH")
		if math.Abs(start.Number.Float64()-c.start) > 1e-7 || math.Abs(finish.Number.Float64()-c.finish) > 1e-7 {
			t.Errorf("%q: START %s, FINISH %s", c.changes, start.Value, finish.Value)
		}
		cut := must(must(m.SetFree("START", true))(t).SetFree("FINISH", true))(t)
		if kept := len(residualsOf(t, fixture.Load(t, string(cut.Par()), toas))); kept != len(f.Post.Index) {
			t.Errorf("%q: as cuts they keep %d TOAs of %d", c.changes, kept, len(f.Post.Index))
		}
	}
}

func TestAFitLeavesNoEarlierChi2(t *testing.T) {
	f := fitOf(t, variant(t, "isolated", "CHI2 99999"))
	if got := numbers(t, []string{fieldsOf(f.Pulsar.Model().Par(), "CHI2")})[0]; math.Abs(got-f.Chi2) > 1e-4 {
		t.Errorf("CHI2 is %g, and χ² %g", got, f.Chi2)
	}
}

func TestJumpsOfYearsKeepTheirPicoseconds(t *testing.T) {
	m := fixture.Model(t, bare+"JUMP -be A 46000000.000001234567\nJUMP -fe L -46000000.000000000001\n")
	for _, name := range []string{"JUMP#1", "JUMP#2"} {
		m = must(m.SetFree(name, true))(t) // which rewrites its line
	}
	back := fixture.Model(t, string(m.Par()))
	sum := parameterOf(t, back, "JUMP#1").Number.Add(parameterOf(t, back, "JUMP#2").Number)
	if math.Abs(sum.Float64()-1.234566e-6) > 1e-15 {
		t.Errorf("the jumps add up to %g s in\n%s", sum.Float64(), m.Par())
	}
}

// The fitted par file states its settings in words of its own, which must mean what the given ones did.
func TestAFittedParFileKeepsItsSettings(t *testing.T) {
	_, toas := fixture.Simulated(t, "isolated")
	toas = strings.ReplaceAll(toas, " hart ", " gbt ") // whose clock has a table
	for _, setting := range []string{
		"CLK UNCORR", "CLOCK uncorr", "CLK UTC(NIST)", "CLK UTC(BIPM)", "CLK PTB", "CLK AT1", "CLK UTC", "CLK TT(BIPM)",
		"CLK TT(BIPM2003)", "EPHEM DE432", "EPHVER 2", "TEMPO1", "T2CMETHOD TEMPO", "PLANET_SHAPIRO -1", "IPM 0",
		"NO_SS_SHAPIRO", "SOLARN0 0", "UNITS SI", "# PINT_version: 1.1",
	} {
		t.Run(setting, func(t *testing.T) {
			given := fixture.Load(t, bare+setting, toas)
			written, _, err := fitOf(t, given).Pulsar.Export(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			reread := fixture.Load(t, string(written), toas)
			fixture.WantClose(t, "the gap in ns", fixture.PhaseGap(t, given, reread), 0, 1e-3)
		})
	}
}
