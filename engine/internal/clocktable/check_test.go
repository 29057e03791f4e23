package clocktable

import (
	"math"
	"testing"

	"tactus/engine/internal/clock/series"
)

// twiceDaily is a table of 200 rows.
func twiceDaily(value func(row int) float64) *Table {
	table := &Table{}
	for row := range 200 {
		table.Rows = append(table.Rows, series.Row{MJD: 55000 + float64(row)/2, Value: value(row)})
	}
	return table
}

// An offset D t²/2 has the Allan deviation D τ/√2, and a jump that is known must not add to it.
func TestStabilityOfADriftWithAJump(t *testing.T) {
	const drift = 1e-21 // per second
	table := twiceDaily(func(row int) float64 {
		seconds := float64(row) * 43200
		return drift*seconds*seconds/2 + 1e-6*float64(row/150)
	})
	flaws := table.Check()
	times, deviations := table.Stability(flaws)
	if len(flaws) != 1 || flaws[0].Kind != Jump || len(times) < 4 {
		t.Fatalf("got %v and %v", flaws, times)
	}
	for i, days := range times {
		if want := drift * days * 86400 / math.Sqrt2; math.Abs(deviations[i]/want-1) > 1e-6 {
			t.Errorf("at %v days: %g; want %g", days, deviations[i], want)
		}
	}
}

func TestLessTurnsOnlyTheReverseTable(t *testing.T) {
	table := &Table{From: "A", To: "B", Rows: series.Series{{MJD: 55000, Value: 3e-6}}}
	for from, want := range map[string]float64{"B": 4e-6, "C": 2e-6} {
		other := &Table{From: from, To: "A", Rows: series.Series{{MJD: 55000, Value: 1e-6}}}
		wantRows(t, table.Less(other), nil, 55000, want)
	}
}

func TestATableSavedOnWindowsReadsAlike(t *testing.T) {
	utf16 := []byte{0xff, 0xfe}
	for _, letter := range []byte("# A B\r\n55000 1e-6\r\n") {
		utf16 = append(utf16, letter, 0)
	}
	table, err := Parse("a.clk", utf16)
	wantRows(t, table, err, 55000, 1e-6)
}

func TestOnlyRowsMarkedFixedGetAWarning(t *testing.T) {
	for code, want := range map[string]int{"3": 1, "1": 0} {
		table, _, err := ParseTempo1("time.dat", []byte(tempo1Sample), code)
		if err != nil || len(table.Warnings) != want {
			t.Errorf("site %s gives %+v, %v", code, table, err)
		}
	}
}
