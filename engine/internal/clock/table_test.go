package clock

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestSentinelsAreNotPartOfTheRealSpan(t *testing.T) {
	for _, want := range []struct {
		rows, span string
		stepwise   bool
	}{
		{"0 0;50001 1;50002 2;99999 0", "50001 50002", false},
		{"0.00521 0;50001 1;50002 2;99999.999999 2", "50001 50002", false},
		{"44000 0;57194.5 1;57195.5 2;60000 0", "57194.5 57195.5", false},
		{"59998 0;59999 1;60000 2", "59998 60000", false},
		{"0 0;56229.999999 0;56230 1;56719.999999 1;56720 0;99999 0", "56229.999999 56720", true},
		{"50001 1;50002 1;99999 0", "50001 50002", false},
		{"0 0;99999 0", "", true},
	} {
		table, err := open(t, folder("a", "# A B;"+want.rows)).Table(0)
		if err != nil {
			t.Fatal(err)
		}
		span := ""
		if n := len(table.Real); n > 0 {
			span = fmt.Sprint(table.Real[0].MJD, table.Real[n-1].MJD)
		}
		if span != want.span || table.Stepwise != want.stepwise {
			t.Errorf("%s: span %q, stepwise %v", want.rows, span, table.Stepwise)
		}
	}
}

func TestDateBeyondTheRealRowsIsWarnedOf(t *testing.T) {
	g := open(t, withTT(
		"drift", "# A UTC;0 1e-6;50001 1e-6;55001 1e-6;55002 3e-6;55900 2e-6;55901 2.5e-6;99999 2.5e-6",
		"steps", "# B UTC;0 0;53000.999999 0;53001 1e-3;55000.999999 1e-3;55001 0;99999 0",
	))
	c := corrector(t, g, "A", ttTAI)
	expect(t, c, 55001, 0.5, beforeLeap+2e-6, 2e-6)
	expectWarnings(t, c)
	expect(t, c, 49000, 0, beforeLeap+1e-6, 1e-6)
	expect(t, c, 56000, 0, beforeLeap+2.5e-6, 2.5e-6)
	expectWarnings(t, c, "drift.clk starts at MJD 50001…drift.clk ends at MJD 55901…500 ns…(2 TOAs)")

	c = corrector(t, g, "B", ttTAI)
	expect(t, c, 54000, 0, beforeLeap+1e-3, 1e-3)
	expect(t, c, 57000, 0, beforeLeap, 0)
	expectWarnings(t, c)
}

func TestRowOutOfOrder(t *testing.T) {
	c := corrector(t, open(t, withTT("a", "# A UTC;50001 1e-6;50003 7e-6;50002 3e-6")), "A", ttTAI)
	expect(t, c, 50002, 0.5, beforeLeap+5e-6, 5e-6)
	expectWarnings(t, c, "a.clk:4: this row is out of order")
}

// unseekable hides its files' ReadAt.
type unseekable struct{ fstest.MapFS }

func (u unseekable) Open(name string) (fs.File, error) {
	file, err := u.MapFS.Open(name)
	return struct{ fs.File }{file}, err
}

func TestSpanIsFoundPastLongComments(t *testing.T) {
	comments := strings.Repeat("# 12345 6 is not a row;", 300)
	var rows strings.Builder
	for day := 50000; day <= 53000; day++ {
		fmt.Fprintf(&rows, "%d 1e-6;", day)
	}
	for _, lineEnd := range []string{";", "\r;", "\r"} {
		files := folder("a", strings.ReplaceAll("# A B 2.5;"+comments+rows.String()+comments, ";", lineEnd))
		for _, source := range []fs.FS{files, unseekable{files}} {
			want := Header{Name: "a.clk", File: "a.clk", From: "A", To: "B", Badness: 2.5, Start: 50000, End: 53000}
			if got := open(t, source).Tables()[0]; got != want {
				t.Errorf("lines end in %q: got %+v", lineEnd, got)
			}
		}
	}
}

func TestBadFolders(t *testing.T) {
	index := func(text string) fs.FS { return fstest.MapFS{indexName: {Data: []byte(indexKind + text)}} }
	for want, source := range map[string]fs.FS{
		"no *.clk file":                     folder(),
		"a.clk:1: a clock table must start": folder("a", "50000 0"),
		"a.clk:2: the table has no row":     folder("a", "# A B;50000,5 0"),
		"a.clk:1: the badness":              folder("a", "# A B -1;50000 0"),
		"index has version 3":               index("3\n"),
		"index.txt:2: expected":             index("1\na.clk A B\n"),
	} {
		if _, err := Open(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The sample lists a table that is not there: only those of the chain may be read.
func TestIndexVersion1(t *testing.T) {
	c := corrector(t, open(t, os.DirFS("testdata/index-v1")), "UTC(site)", ttTAI)
	expect(t, c, 55005, 0, 66.184+1.5e-6, 1.5e-6)
	expectWarnings(t, c, "clock table site2utc.clk is made up (1 TOA)")
}

func TestBuiltInTablesAgreeWithTheirIndex(t *testing.T) {
	g := open(t, builtIn)
	for i, header := range g.Tables() {
		table, err := g.Table(i)
		if err != nil {
			t.Fatal(err)
		}
		if len(table.Warnings) > 0 || table.Rows[0].MJD != header.Start || endRow(table.Rows, true).MJD != header.End {
			t.Errorf("%+v: rows from %v to %v, warnings %v", header, table.Rows[0], endRow(table.Rows, true), table.Warnings)
		}
	}
}

// TAI − UTC is the IERS's.
func TestBuiltInLeapSeconds(t *testing.T) {
	c := corrector(t, open(t, builtIn), utc, ttTAI)
	for mjd, offset := range map[float64]float64{
		40587: 4.2131700 + (40587-39126)*0.002592, 41317: 10, 53735.9999999: 32, 53736: 33, 57753.5: 36, 57754: 37, 65000: 37,
	} {
		expect(t, c, mjd, 0, offset+ttMinusTAI, 0)
	}
	expectWarnings(t, c)
}

func FuzzTable(f *testing.F) {
	f.Add("# A UTC\n0 0\n50001 1e-6\n50001 2e-6\n50000 1\n99999 0\n", 50000.5)
	f.Add("# TAI A 0\n50000 1e11\n", 60000.0)
	f.Add(indexKind+"1\na.clk A UTC 1 50000 40000 x\n", 45000.0)
	f.Fuzz(func(t *testing.T, text string, mjd float64) {
		g, err := Open(fstest.MapFS{"a.clk": {Data: []byte(text)}, indexName: {Data: []byte(text)}}, withTT())
		if err != nil {
			return
		}
		c := corrector(t, g, "A", ttTAI)
		if got, err := c.At(mjd, 0); err == nil && math.IsNaN(0*got.ToTarget*got.ToUTC) {
			t.Errorf("got %v", got)
		}
		if text := fmt.Sprint(Warnings(c)); strings.Contains(text, "be NaN") {
			t.Error(text)
		}
	})
}
