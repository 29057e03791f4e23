package engine_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/dev/fixture"
)

// These tests are of what tempo1, PRESTO, PINT and the ATNF catalogue write, where tempo2 reads it otherwise.

func TestADMOffsetAppliesUnlessItIsTheWholeDM(t *testing.T) {
	const par = bare + "UNITS TDB\nDILATEFREQ N\nDM 239\n"
	const perDM = 1 / (2.41e-4 * 2000 * 2000) // seconds
	load := func(lines, column string) *engine.Pulsar {
		const princeton = "0               2000.000 55000.2772018522601    38.27               %s\n"
		return fixture.Load(t, par+lines, fmt.Sprintf(princeton, column))
	}
	plain := columnOf(t, load("", ""), "ism")[0]
	for _, c := range []struct {
		lines, column string
		added         float64
		noted         bool
	}{
		{"", "238.5000", 0, true},
		{"NDDM 1", "238.5000", 238.5, false},
		{"NDDM 0", "238.5000", 0, false},
		{"", "  0.5000", 0.5, false},
		{"NDDM 0", "  0.5000", 0, false},
	} {
		p := load(c.lines, c.column)
		const doppler = 3e-4
		got := columnOf(t, p, "ism")[0] - plain
		fixture.WantClose(t, c.lines+c.column, got, c.added*perDM, doppler*c.added*perDM)
		if noted := fixture.HasCode(p.Warnings(), diag.WholeDM); noted != c.noted {
			t.Errorf("%+v: the warnings are %v", c, p.Warnings())
		}
	}
}

func TestTrackFollowsTheResidualsOverShortGaps(t *testing.T) {
	const drift = 3000 // µs in the ten days between observations: 0.3 of a turn
	toas := fixture.Clockwork(func(observation, _ int, _ float64) float64 { return drift * float64(observation) })
	spread := func(track string) float64 {
		residuals := residualsOf(t, fixture.Load(t, fixture.ClockworkPar+track, toas))
		return residuals[len(residuals)-1] - residuals[0]
	}
	fixture.WantClose(t, "followed", spread("TRACK 11"), 19*drift*1e-6, 1e-9)
	fixture.WantClose(t, "with longer gaps", spread("TRACK 1"), -0.3/100, 1e-9)

	f := fitOf(t, fixture.Load(t, fixture.ClockworkPar+"TRACK 11", toas))
	const slowing = drift * 1e-6 / (10 * 86400)
	fixture.WantClose(t, "F0", fitted(t, f, "F0").Number.Float64(), 100*(1-slowing), 1e-10)

	unbridged := fitOf(t, fixture.Load(t, fixture.ClockworkPar+"TRACK 1", toas))
	if !fixture.HasCode(unbridged.Warnings, diag.PulsesMiscount) {
		t.Errorf("TRACK has hidden a miscount: %v", unbridged.Warnings)
	}
}

func TestPINTsHeaderMeansTDB(t *testing.T) {
	_, toas := fixture.Simulated(t, "isolated")
	const header = "# PINT_version: 0.8.5\n"
	p := fixture.Load(t, header+bare, toas)
	stated := fixture.Load(t, header+bare+"UNITS TDB", toas)
	fixture.WantClose(t, "the gap", fixture.PhaseGap(t, p, stated), 0, 0)
	if serious := p.Model().Warnings().Serious(); len(serious) > 0 {
		t.Error(serious)
	}
}

func TestNestedOrbitsAreTheSameInBothSpellings(t *testing.T) {
	byPINT := fixture.Remodelled(t, fixture.LoadTerm(t, "triple"), "BINARY BT")
	byTempo1 := remodelled(t, byPINT, "BINARY BTX; BINARY2; PLAN 1")
	fixture.WantClose(t, "the gap", fixture.PhaseGap(t, byPINT, byTempo1), 0, 1e-12)

	unasked := remodelled(t, byTempo1, "PLAN").Model().Warnings().Serious()
	if !fixture.HasCode(unasked, diag.IdleKey) {
		t.Errorf("a whole orbit is left out with the serious warnings %v", unasked)
	}
}

// At each TOA, a series in time must do what a constant of its present value does.
func TestHigherDerivativesOfTheOrbit(t *testing.T) {
	const par = "F0 100\nPEPOCH 55000\nBINARY BTX\nFB0 1e-5\nT0 55000\nA1 2\nECC 0.1\nOM 30\n"
	const toa, since = "FORMAT 1\nt 0 56000 1 @\n", 1000 * 86400.0
	for series, constant := range map[string]string{
		"XDOT2 1e-18; XDOT3 1e-26": fmt.Sprint("A1 ", 2+1e-18*since*since/2+1e-26*since*since*since/6),
		"EDOT3 1e-26":              fmt.Sprint("ECC ", 0.1+1e-26*since*since*since/6),
		"OMDOT2 1e-18":             fmt.Sprint("OM ", 30+1e-18*since*since/2*180/math.Pi),
	} {
		got := columnOf(t, fixture.Load(t, edited(par, series), toa), "binary")[0]
		want := columnOf(t, fixture.Load(t, edited(par, constant), toa), "binary")[0]
		fixture.WantClose(t, series, got, want, 1e-12)
	}
}

func TestTheCataloguesLongListingGivesOnlyNotes(t *testing.T) {
	const listing = `NAME J1200-0030; JNAME J1200-0030; RAJD 180; DECJD -0.5; GL 276.9; GB 59.7; XX -0.5; DMSINB 9.1
		ELONG 180.2; ELAT -0.46; PMELONG 2.1; PMELAT 3.3; PML 1.2; PMB 3.7; P0 0.01; AGE_I 3e9; R_LUM14 3.2; SI414 -1.6
		EDOT 2.16e+34; EDOTD2 1.7e+34; B_LC 75350.9; MINMASS 0.19; S100G 3`
	const timing = bare + orbit + "PMRA 1\nPMDEC 4\n"
	_, toas := fixture.Simulated(t, "isolated")
	p := fixture.Load(t, timing+strings.ReplaceAll(listing, ";", "\n"), toas)
	fixture.WantClose(t, "the gap", fixture.PhaseGap(t, p, fixture.Load(t, timing, toas)), 0, 0)
	warnings := p.Model().Warnings()
	if len(withCode(warnings, diag.UnknownKey)) != 1 {
		t.Errorf("the other columns do not share one note: %v", warnings)
	}
	for _, w := range warnings {
		if w.Severity != diag.Note {
			t.Errorf("%v: %v", w.Severity, w)
		}
	}
}

func TestWhatTempo2AndTempoNestWriteIsRead(t *testing.T) {
	m := fixture.Model(t, bare+"NE_SW 4 1\nTNGlobalEQ -1000\nNE_SW 9.961\n")
	wind, _ := m.Parameter("NE_SW")
	if wind.Value != "9.961" || !fixture.HasCode(m.Warnings(), diag.RepeatedKey) {
		t.Errorf("NE_SW is %s, with the warnings %v", wind.Value, m.Warnings())
	}
}

func TestAFITSFileIsNotTakenForAParFile(t *testing.T) {
	_, err := engine.ReadModel("a.evt", []byte("SIMPLE  =                    T / a FITS file"))
	wantError(t, err, "a.evt: this is a FITS file")
}

func TestAFitSaysWhatItsAuthorMayNotExpect(t *testing.T) {
	// The residuals are ±10 µs, whatever F0 is.
	toas := fixture.Clockwork(func(_, channel int, _ float64) float64 { return 20 * float64(channel%2) })
	unequal := strings.Replace(toas, " 1 @", " 2 @", 1)
	for _, c := range []struct {
		changes, toas string
		want          diag.Code
	}{
		{"", unequal, ""},
		{"MODE", unequal, diag.Unweighted},
		{"MODE 0", unequal, ""},
		{"MODE", "MODE 0\n" + unequal, ""},
		{"MODE", toas, ""},
		{"F0 100", toas, diag.NothingFree},
		{"NTOA 80; TRES 6", toas, diag.RecordMissed},
		{"NTOA 80; TRES 7", toas, ""},
		{"NTOA 79; TRES 6", toas, ""},
		{"NTOA 80; TRES nan", toas, ""},
	} {
		var got diag.Code
		for _, w := range fitOf(t, fixture.Load(t, edited(fixture.ClockworkPar, c.changes), c.toas)).Warnings {
			got += w.Code
		}
		if got != c.want {
			t.Errorf("with %q the warnings are %q, not %q", c.changes, got, c.want)
		}
	}
}

func TestACommandThatStopsAtAnIncludeIsReported(t *testing.T) {
	for commands, want := range map[string]bool{
		"EFAC 1.35\n": true, "TIME 1e-5\n": true, "EFAC 2\nEFAC 1\n": false,
		"TIME 5.12e-6\nTIME -4.096e-5\nTIME 4.096e-5\nTIME -5.12e-6\n": false,
	} {
		files := fstest.MapFS{
			"a.tim": {Data: []byte(commands + "INCLUDE b.tim\n")},
			"b.tim": {Data: []byte("FORMAT 1\nt 0 56000 1 @\n")},
		}
		warnings := must(tim.Read(files, "a.tim"))(t).Warnings
		if fixture.HasCode(warnings, diag.IncludeScope) != want {
			t.Errorf("%q: the warnings are %v", commands, warnings)
		}
	}
}

func TestTheSiteOfSimulationsHasNoClockToMiss(t *testing.T) {
	for site, want := range map[string]bool{"AXIS": false, "jbmk3": true} {
		p := fixture.Load(t, bareTCB, "FORMAT 1\nt 1400 56000 1 "+site+"\n")
		if fixture.HasCode(p.Warnings(), diag.ClockMissing) != want {
			t.Errorf("%s: the warnings are %v", site, p.Warnings())
		}
	}
}
