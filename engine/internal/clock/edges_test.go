package clock

import (
	"testing"
	"testing/fstest"

	"tactus/engine/internal/clock/series"
)

func rowsAt(mjds ...float64) (rows series.Series) {
	for _, mjd := range mjds {
		rows = append(rows, series.Row{MJD: mjd, Value: mjd * 1e-12})
	}
	return rows
}

// The year 2020 began at MJD 58849.
func TestARealisationOfTTIsMeasuredOnlyToItsYear(t *testing.T) {
	files := folder("a", "# TAI TT(BIPM2019);58100 32.1840276;58848 32.1840277;58849 32.1840278;59500 32.1840279")
	for to, want := range map[string]float64{"TT(BIPM2019)": 58848, "TT(OTHER)": 59500} {
		table, err := readTable(files, Header{Name: "a.clk", File: "a.clk", To: to})
		if err != nil || table.LastMeasured != want {
			t.Errorf("%s: got %+v, %v; want MJD %v", to, table, err, want)
		}
	}
}

func TestARoundDateIsASentinelOnlyAYearFromItsNeighbour(t *testing.T) {
	for neighbour, want := range map[float64]int{55360: 3, 55370: 2} {
		if got := withoutSentinels(rowsAt(55000, neighbour, 55400)); len(got) != want {
			t.Errorf("beside MJD %v, the real rows are %v", neighbour, got)
		}
	}
}

func TestAChainThatEndsWithinADayServesOnlyTillThen(t *testing.T) {
	files := withTT("a", "# UTC(a) UTC;55000 1e-6;55001.5 1e-6", "b", "# UTC(a) UTC;55001.5 2e-6;55003 2e-6")
	files["notes.txt"] = &fstest.MapFile{Data: []byte("not a table")}
	c := corrector(t, open(t, files), "UTC(a)", ttTAI)
	expect(t, c, 55001, 0.25, beforeLeap+1e-6, 1e-6)
	expect(t, c, 55001, 0.75, beforeLeap+2e-6, 2e-6)
}
