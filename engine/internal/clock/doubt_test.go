package clock

import (
	"math"
	"testing"
	"testing/fstest"

	"tactus/engine/diag"
)

// expectDoubt checks that there is one warning, and its code, effect and TOAs.
func expectDoubt(t *testing.T, warnings diag.Warnings, code diag.Code, effect float64, toas int) {
	t.Helper()
	if len(warnings) != 1 {
		t.Fatalf("got %q, want one warning", warnings)
	}
	if w := warnings[0]; w.Code != code || math.Abs(w.Effect-effect) > 1e-12 || w.TOAs != toas {
		t.Errorf("got %#v, want %s with an effect of %g s on %d TOAs", w, code, effect, toas)
	}
}

// Before its first row a table has no value, unless a sentinel leads up to that row.
func TestBeforeTheFirstRow(t *testing.T) {
	g := open(t, withTT(
		"a2utc", "# A UTC;50001 4e-6;50011 5e-6;50021 6e-6",
		"b2utc", "# B UTC;0 4e-6;50001 4e-6;50011 5e-6;50021 7e-6",
	))
	c := corrector(t, g, "A", ttTAI)
	expect(t, c, 50001, 0, beforeLeap+4e-6, 4e-6)
	expectWarnings(t, c)
	expect(t, c, 50000, 0.999, beforeLeap, 0)
	expectDoubt(t, Warnings(c), diag.ClockMissing, 6e-6, 1)

	c = corrector(t, g, "B", ttTAI)
	expect(t, c, 49990, 0, beforeLeap+4e-6, 4e-6)
	expectDoubt(t, Warnings(c), diag.ClockMissing, 3e-6, 1)

	// A table that follows another in a chain may be asked for a date just before its own first.
	table, err := g.Table(0)
	if err != nil || table.at(50000.999999) != 4e-6 {
		t.Errorf("the first row is not held: %v", err)
	}
}

func TestAGapLosesTheWholeChain(t *testing.T) {
	g := open(t, withTT("a2b", "# A B;0 -293e-6;99999 -293e-6", "b2utc", "# B UTC;53001 62e-9;53101 10e-9"))
	c := corrector(t, g, "A", ttTAI)
	expect(t, c, 52000, 0, beforeLeap, 0)
	expectDoubt(t, Warnings(c), diag.ClockMissing, 293e-6+62e-9, 1)
}

func TestOneWarningForASiteAcrossCorrectors(t *testing.T) {
	g := open(t, withTT("a2utc", "# A UTC;50001 9e-6;50101 1e-6;55001 2e-6;55101 1e-6"))
	early, late := corrector(t, g, "A", ttTAI), corrector(t, g, "a", ttTAI)
	expect(t, early, 49000, 0, beforeLeap, 0)
	expect(t, late, 56000, 0, beforeLeap, 0)
	expect(t, late, 56001, 0, beforeLeap, 0)
	expectDoubt(t, Warnings(early, late), diag.ClockMissing, 9e-6, 3)
}

func TestASharedTableIsNamedOnce(t *testing.T) {
	g := open(t, withTT("a", "# A UTC(GPS);0 0;99999 0", "b", "# B UTC(GPS);0 0;99999 0",
		"gps2utc", "# UTC(GPS) UTC;50001 1e-8;50002 3e-8;50003 2e-8;99999 2e-8"))
	a, b := corrector(t, g, "A", ttTAI), corrector(t, g, "B", ttTAI)
	expect(t, a, 51000, 0, beforeLeap+2e-8, 2e-8)
	expect(t, b, 51000, 0, beforeLeap+2e-8, 2e-8)
	expectDoubt(t, Warnings(a, b), diag.ClockMissing, 1e-8, 2)
}

func TestAnUpdateIsAdvisedOnlyWhereItWouldHelp(t *testing.T) {
	const rows = ";50001 1e-6;50002 2e-6"
	for _, c := range []struct {
		clock, target string
		mjd           float64
		updatable     bool
		want          diag.Code
	}{
		{"GBT", ttTAI, 51000, true, diag.ClockOutdated},
		{"GBT", ttTAI, 51000, false, diag.ClockMissing},
		{"GBT", ttTAI, 49000, true, diag.ClockMissing},
		{"AO", ttTAI, 51000, true, diag.ClockMissing},
		{"unread", ttTAI, 51000, true, diag.ClockMissing},
		{utc, "TT(BIPM2030)", 51000, true, diag.TimeScaleOutdated},
		{utc, "TT(BIPM2030)", 51000, false, diag.ClockStandIn},
		{utc, "TT(BIPM2008)", 51000, true, diag.ClockStandIn},
	} {
		g := open(t, withTT("gbt2gps", "# GBT UTC"+rows, "ao2gps", "# AO UTC"+rows,
			"bipm", "# TAI TT(BIPM2019);0 32.184;99999 32.184"))
		g.Updatable = c.updatable
		corrections := corrector(t, g, c.clock, c.target)
		expect(t, corrections, c.mjd, 0, beforeLeap, 0)
		if got := Warnings(corrections); len(got) != 1 || got[0].Code != c.want || got[0].Effect == 0 {
			t.Errorf("%+v: got %#v", c, got)
		}
	}
}

func TestAClockThatKeepsGPSTime(t *testing.T) {
	tables := withTT("gps2utc", "# UTC(GPS) UTC;0 1e-8;99999 1e-8")
	tables[gpsName] = &fstest.MapFile{Data: []byte("UTC(a)\nUTC(b)\n")}
	g := open(t, folder("b2gps", "# UTC(B) UTC(GPS);0 1e-6;99999 1e-6"), tables)
	c := corrector(t, g, "UTC(A)", ttTAI)
	expect(t, c, 55000, 0, beforeLeap+1e-8, 1e-8)
	expectWarnings(t, c)
	expect(t, corrector(t, g, "UTC(B)", ttTAI), 55000, 0, beforeLeap+1.01e-6, 1.01e-6) // the user's readings count
}

func TestTheLaterOfTwoNamesakesServes(t *testing.T) {
	updated := folder(
		"a", "# A UTC;49001 1e-6;52001 1e-6;52002 2e-6;99999 2e-6",
		"b", "# B UTC 5;51001 3e-6;56001 3e-6",
		"detour", "# C UTC 100;0 9e-6;99999 9e-6",
	)
	g := open(t, updated, withTT(
		"a", "# A UTC;50001 5e-6;55001 5e-6",
		"b", "# B UTC;50001 6e-6;55001 6e-6",
		"c", "# C UTC;0 7e-6;99999 7e-6",
	))
	g.Blend(0)
	for _, c := range []struct {
		clock       string
		mjd, offset float64
		handPicked  []string
	}{
		{"A", 51000, 5e-6, nil}, {"A", 54000, 5e-6, nil}, {"A", 54000, 5e-6, []string{"a"}}, {"A", 49500, 1e-6, nil},
		{"B", 52000, 3e-6, nil}, {"B", 50500, 6e-6, nil},
		{"C", 52000, 7e-6, nil},
	} {
		expect(t, corrector(t, g, c.clock, ttTAI, c.handPicked...), c.mjd, 0, beforeLeap+c.offset, c.offset)
	}
}
