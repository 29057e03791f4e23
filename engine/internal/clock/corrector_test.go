package clock

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestChainIsCheapestAndRunsEitherWay(t *testing.T) {
	c := corrector(t, open(t, withTT(
		"direct", "# UTC(A) UTC 5;50000 9;60000 9",
		"gps2a", "# UTC(GPS) utc(a);50000 -1e-6;50010 -3e-6",
		"gps2utc", "# UTC(GPS) UTC;50000 1e-8;60000 1e-8",
	)), "UTC(a)", "tt(tai)")
	expect(t, c, 50002, 0.5, beforeLeap+1.51e-6, 1.51e-6)
	expectWarnings(t, c)
	if got := fmt.Sprint(c.Chains()); got != "[{[UTC(A) UTC(GPS) UTC TAI TT(TAI)] [gps2a.clk gps2utc.clk utc2tai.clk tai2tt_tai.clk] 1 50002.5 50002.5}]" {
		t.Errorf("chains: %s", got)
	}
}

func TestEachTOATakesTheChainForItsDate(t *testing.T) {
	c := corrector(t, open(t, withTT(
		"good", "# UTC(A) UTC;51000 1e-6;52000 1e-6",
		"poor", "# UTC(A) UTC 9;50000 2e-6;53000 2e-6",
	)), "UTC(A)", ttTAI)
	for _, toa := range []struct{ day, fraction, offset float64 }{
		{50500, 0, 2e-6}, {51500, 0, 1e-6}, {52500, 0, 2e-6}, {51000, 0, 1e-6},
		{52000, 1e-14, 2e-6}, {52000, 0, 1e-6}, {51000, -1e-14, 2e-6},
	} {
		expect(t, c, toa.day, toa.fraction, beforeLeap+toa.offset, toa.offset)
	}
	if uses := c.Chains(); len(uses) != 2 || uses[0].TOAs != 4 || uses[0].Last != 52500 || uses[1].TOAs != 3 {
		t.Errorf("chains: %v", uses)
	}
}

func TestLeapSecondDay(t *testing.T) {
	g := open(t, withTT("a", "# UTC(A) UTC;50000 1e-3;60000 1e-3"))
	c := corrector(t, g, utc, ttTAI)
	expect(t, c, 57203, 0.5, beforeLeap, 0)
	expect(t, c, 57203, 1-1e-6/secondsPerDay, beforeLeap, 0)
	expect(t, c, 57204, 0, beforeLeap+1, 0)
	expectWarnings(t, c)

	// This clock is a millisecond slow: UTC's midnight comes before its own.
	c = corrector(t, g, "UTC(A)", ttTAI)
	expect(t, c, 57203, 1-1.01e-3/secondsPerDay, beforeLeap+1e-3, 1e-3)
	expect(t, c, 57203, 1-0.99e-3/secondsPerDay, beforeLeap+1+1e-3, 1e-3)
}

// The clock that the files mention first wins, although the first table out of the site leads to the other.
func TestEqualChainsBreakAsInTempo2(t *testing.T) {
	const span = ";50000 %g;60000 %[1]g"
	table := func(clocks string, offset float64) string { return "# " + clocks + fmt.Sprintf(span, offset) }
	c := corrector(t, open(t, withTT(
		"1", table("Y UTC", 0), "2", table("A X", 1e-6), "3", table("A Y", 2e-6), "4", table("X UTC", 0),
	)), "A", ttTAI)
	expect(t, c, 55000, 0, beforeLeap+2e-6, 2e-6)
}

func TestEarlierFolderTakesPriority(t *testing.T) {
	mine := folder("a2x", "# UTC(A) X 50;55000 1e-6;56000 1e-6", "x2utc", "# X UTC;0 0;99999 0")
	c := corrector(t, open(t, mine, withTT("a2utc", "# UTC(A) UTC;50000 5e-6;57000 5e-6")), "UTC(A)", ttTAI)
	expect(t, c, 55500, 0, beforeLeap+1e-6, 1e-6)
	expect(t, c, 56500, 0, beforeLeap+5e-6, 5e-6)
}

func TestHandPickedChain(t *testing.T) {
	g := open(t, withTT("good", "# A UTC;50000 1e-6;57000 1e-6", "poor", "# A UTC 9;50000 2e-6;55000 2e-6"))
	c := corrector(t, g, "A", ttTAI, "poor.clk")
	expect(t, c, 54000, 0, beforeLeap+2e-6, 2e-6)
	expectWarnings(t, c)
	expect(t, c, 56000, 0, beforeLeap+1e-6, 1e-6)
	expectWarnings(t, c, "CLK_CORR_CHAIN…good.clk…(1 TOA)")
	if _, err := g.Corrector("A", ttTAI, []string{"lost.clk"}); err == nil || !strings.Contains(err.Error(), "lost.clk") {
		t.Errorf("got %v", err)
	}
}

func TestChainThatAvoidsUTCStillGivesIt(t *testing.T) {
	c := corrector(t, open(t, withTT(
		"a2nist", "# A UTC(NIST);50000 1e-6;57000 1e-6",
		"nist2tt", "# UTC(NIST) TT(UTC(NIST));50000 67.184;57000 67.184",
		"nist2utc", "# UTC(NIST) UTC;50000 2e-8;57000 2e-8",
	)), "A", "UTC(NIST)")
	expect(t, c, 55000, 0, beforeLeap+1e-6, 1.02e-6)
	expectWarnings(t, c)
}

func TestFallBacks(t *testing.T) {
	g := open(t, withTT(
		"a2utc", "# UTC(A) UTC;50001 9e-6;54900 -3e-6;55001 1e-6",
		"b2utc", "# UTC(B) UTC;50001 1e-6;57001 1e-6",
		"bipm", "# TAI TT(BIPM2012);50001 32.184026;56001 32.184027",
	))
	c := corrector(t, g, "UTC(none)", ttTAI)
	expect(t, c, 55000, 0, beforeLeap, 0)
	expect(t, c, 58000, 0, beforeLeap+1, 0)
	expectWarnings(t, c, "UTC(none) counts as UTC…(2 TOAs)")

	c = corrector(t, g, "UTC(A)", ttTAI)
	expect(t, c, 49000, 0, beforeLeap, 0)
	expect(t, c, 55002, 0, beforeLeap, 0)
	expect(t, c, 56500, 0, beforeLeap, 0)
	expectWarnings(t, c, "a2utc.clk starts at MJD 50001…a2utc.clk ends at MJD 55001 (2009-06-19)…9 µs…(3 TOAs)")

	c = corrector(t, g, "UTC(B)", "TT(BIPM2012)")
	expect(t, c, 56500, 0, beforeLeap+1e-6, 1e-6)
	expect(t, c, 58000, 0, beforeLeap+1, 0)
	expectWarnings(t, c, "bipm.clk ends at MJD 56001…TT(TAI) stands in for TT(BIPM2012)…27 µs…(2 TOAs)", "b2utc.clk ends…(1 TOA)")

	for _, mjd := range []float64{30000, 1e7, math.NaN(), math.Inf(1)} {
		if got, err := c.At(mjd, 0); err == nil {
			t.Errorf("At(%v) = %v, with no leap seconds to go by", mjd, got)
		}
	}
}

func TestTargets(t *testing.T) {
	const rows = ";0 32.184;99999 32.184"
	g := open(t, withTT("1", "# TAI TT(BIPM92)"+rows, "2", "# TAI TT(BIPM2015)"+rows, "3", "# TAI TT(BIPM2019)"+rows))
	for _, want := range []struct{ asked, target, warning string }{
		{"", ttTAI, ""},
		{"UTC(BIPM)", ttTAI, ""},
		{"tt(bipm2015)", "TT(BIPM2015)", ""},
		{"TT(BIPM)", "TT(BIPM2019)", ""},
		{"TT(BIPM1992)", "TT(BIPM92)", ""},
		{"TT(BIPM2023)", "TT(BIPM2019)", "TT(BIPM2023)…TT(BIPM2019)"},
		{"TT(BIPM2017)", "TT(BIPM2019)", "TT(BIPM2017)…TT(BIPM2019)"},
		{"TT(BIPM01)", "TT(BIPM92)", "TT(BIPM01)…TT(BIPM92)"},
		{"UTC(NIST)", ttTAI, "TT(UTC(NIST))…TT(TAI)"},
		{"UTC", ttTAI, "not a realisation"},
	} {
		c := corrector(t, g, utc, want.asked)
		if c.Target() != want.target {
			t.Errorf("CLK %s gives %s, want %s", want.asked, c.Target(), want.target)
		}
		expectWarnings(t, c, slices.DeleteFunc([]string{want.warning}, func(s string) bool { return s == "" })...)
	}
	if _, err := g.Corrector(utc, "TT(BIMP2019)", nil); err == nil || !strings.Contains(err.Error(), "TT(BIPM2015), TT(BIPM2019)") {
		t.Errorf("got %v", err)
	}
}

func TestUncorrectedIgnoresTheSitesClock(t *testing.T) {
	c := corrector(t, open(t, withTT("a", "# A UTC;0 1e-6;99999 1e-6")), "A", "UNCORR")
	expect(t, c, 55000, 0, beforeLeap, 0)
	expectWarnings(t, c)
}

func TestCorrectorsShareAGraph(t *testing.T) {
	g := open(t, builtIn)
	var group sync.WaitGroup
	for range 4 {
		c := corrector(t, g, "UTC(gbt)", ttTAI)
		// The GBT's first reading, −3.140 µs, and the BIPM's for GPS on that day.
		const gps = -11.50e-9
		group.Go(func() { expect(t, c, 51909, 0.5, 64.184-3.140e-6+gps, -3.140e-6+gps) })
	}
	group.Wait()
}

func TestAtDoesNotAllocate(t *testing.T) {
	c := corrector(t, open(t, builtIn), "UTC(ao)", "TT(BIPM)")
	allocations := testing.AllocsPerRun(10, func() {
		for _, day := range []float64{48000, 55000, 62000} {
			if _, err := c.At(day, 0.5); err != nil {
				t.Fatal(err)
			}
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkAt(b *testing.B) {
	c := corrector(b, open(b, builtIn), "UTC(ao)", "TT(BIPM)")
	i := 0
	for b.Loop() {
		i++
		if _, err := c.At(53000+float64(i/64%200)*28, 0.5); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkFirstCorrection(b *testing.B) {
	for b.Loop() {
		if _, err := corrector(b, open(b, builtIn), "UTC(ao)", "TT(BIPM)").At(55000, 0); err != nil {
			b.Fatal(err)
		}
	}
}
