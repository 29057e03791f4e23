package earth

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"
)

// The same three days around the leap second of 2015, with round values, in each layout.
var layouts = map[string]fs.FS{
	"first C04": files("eopc04_IAU2000.62-now", `
  FORMAT(2X,I4,2X,A4,I3,2X,I5,2F9.6,F10.7,2X,F10.7,2X,2F9.6)
  2015  JUN  30  57203 0.140000 0.440000-0.6760000   0.0006000
  2015  JUL   1  57204 0.160000 0.420000 0.3230000   0.0006000
  2015  JUL   2  57205 0.180000 0.400000 0.3220000   0.0006000
`),
	"old C04": files("eopc04_IAU2000.62-now", `  EOP (IERS) 20 C04 TIME SERIES  (old format)
      Date      MJD      x          y        UT1-UTC       LOD
2015   6  30  57203   0.140000   0.440000  -0.6760000   0.0006000
2015   7   1  57204   0.160000   0.420000   0.3230000   0.0006000
2015   7   2  57205   0.180000   0.400000   0.3220000   0.0006000`),
	"new C04": files("eopc04.1962-now", "# YR  MM  DD  HH       MJD\r\n"+
		"2015   6  30   0  57203.00    0.140000    0.440000  -0.6760000    0.000200\r\n"+
		"2015   7   1   0  57204.00    0.160000    0.420000   0.3230000    0.000200\r\n"+
		"2015   7   2   0  57205.00    0.180000    0.400000   0.3220000    0.000200\r\n"),
	"finals": files("finals2000A.all", `15 630 57203.00 I  0.140000 0.000040  0.440000 0.000041  I-0.6760000 0.0000201
15 7 1 57204.00 I  0.160000 0.000040  0.420000 0.000041  I 0.3230000 0.0000201
15 7 2 57205.00 P  0.180000 0.000040  0.400000 0.000041  P 0.3220000 0.0000201
15 7 3 57206.00                                                               
`),
	// This sample lacks its first block, which must not be asked for.
	"index version 1": os.DirFS("testdata/index-v1"),
}

func TestLayoutsAndTheLeapSecond(t *testing.T) {
	for name, folder := range layouts {
		table := must(OpenOrientation(folder))
		for _, want := range []struct {
			day                 int
			fraction, x, y, ut1 float64
		}{
			{57203, 0.75, 0.155, 0.425, -0.67675},
			{57204, 0, 0.16, 0.42, 0.323},
			{57204, 0.5, 0.17, 0.41, 0.3225},
			{57300, 0.5, 0.18, 0.40, 0.322},
		} {
			got := must(table.at(want.day, want.fraction))
			if math.Abs(got.x-want.x)+math.Abs(got.y-want.y)+math.Abs(got.ut1MinusUTC-want.ut1) > 1e-12 {
				t.Errorf("%s: got %+v, want %+v", name, got, want)
			}
		}
	}
}

func TestWarningsBeyondTheMeasurements(t *testing.T) {
	r := must(OpenOrientation(layouts["finals"])).Rotator(IAU2000B)
	hart := builtInSite(t, "hart")
	for _, mjd := range []float64{57000, 57203.5, 57204, 57204.5, 57206, 58000} {
		must(r.At(hart, mjd, 0, 68))
		must(r.At(builtInSite(t, "coe"), mjd, 0, 68))
	}
	must(r.At(&Site{Name: "DEEP", Height: -1.3e6}, 57203, 0, 68))
	got := r.Warnings()
	for i, want := range []struct {
		text string
		toas int
	}{{"starts at MJD 57203", 1}, {"predictions after MJD 57204", 1}, {"ends at MJD 57205", 2}, {"DEEP has a height of -1300000 m", 1}} {
		if len(got) != 4 || !strings.Contains(got[i].Message, want.text) || got[i].TOAs != want.toas {
			t.Fatalf("got %q, want %v at %d", got, want, i)
		}
	}
}

// longTable has rows of uneven length, in which x counts the days.
func longTable(days int) string {
	var text strings.Builder
	for i := range days {
		fmt.Fprintf(&text, "2000 1 1 %d %g 0.3 0.1 %s\n", 50000+i, float64(i)*1e-5, strings.Repeat("0 ", i%7))
	}
	return text.String()
}

func TestEveryDayOfALongTableIsFound(t *testing.T) {
	table := must(OpenOrientation(files("eopc04", longTable(300))))
	for i := range 300 {
		if got := must(table.at(50000+i, 0)); got.mjd != 50000+i || math.Abs(got.x-float64(i)*1e-5) > 1e-15 {
			t.Fatalf("day %d: got %+v", i, got)
		}
	}
}

// evenTable has rows of one length, as the IERS's have.
func evenTable(days int) string {
	var table strings.Builder
	table.WriteString("  EOP (IERS) C04\n\n")
	for i := range days {
		fmt.Fprintf(&table, "1995  10  10  %d  %9.6f   0.200000   0.0100000\n", 50000+i, float64(i)*1e-5)
	}
	return table.String()
}

func TestATableOfEvenRowsIsReadInParts(t *testing.T) {
	const days = 1000
	even := evenTable(days)
	shifted := strings.Replace(strings.Replace(even, "  50300  ", " 50300 ", 1), "  50700  ", "   50700   ", 1)
	for _, text := range []string{even, shifted} {
		folder := files("eopc04", text)
		if !(&Orientation{file: "eopc04", blockDays: 64}).openEven(folder) {
			t.Fatal("the table is read whole")
		}
		table := must(OpenOrientation(folder))
		if table.First != 50000 || table.Last != 50000+days-1 || table.LastMeasured != table.Last {
			t.Errorf("the span is %d, %d and %d", table.First, table.LastMeasured, table.Last)
		}
		for i := range days {
			if got := must(table.at(50000+i, 0)); got.mjd != 50000+i || math.Abs(got.x-float64(i)*1e-5) > 1e-15 {
				t.Fatalf("day %d: got %+v", i, got)
			}
		}
	}
	_, err := must(OpenOrientation(files("eopc04", strings.Replace(even, "50500 ", "50500x", 1)))).at(50500, 0)
	expectError(t, err, "eopc04:503: the row of Earth orientation for MJD 50500")
}

func TestBadOrientation(t *testing.T) {
	for want, folder := range map[string]fs.FS{
		"has no eopc04":               files(),
		"eopc04: expected daily rows": files("eopc04", "<html>"),
		"index has version 7":         files(eopIndex, eopIndexKind+"7\n"),
		"index.txt:2: expected":       files(eopIndex, eopIndexKind+"1\n50000 50001 50002 0\n"),
	} {
		_, err := OpenOrientation(folder)
		expectError(t, err, want)
	}
	table := must(OpenOrientation(files("eopc04", strings.Replace(longTable(300), "50100 ", "50100x", 1))))
	_, err := table.at(50100, 0)
	expectError(t, err, "eopc04:101: the row of Earth orientation for MJD 50100")
}

func TestBuiltInOrientationIsWhole(t *testing.T) {
	table := must(OpenOrientation(builtIn("earth")))
	for day := table.First; day < table.Last; day++ {
		dawn, dusk := must(table.at(day, 0)), must(table.at(day, 1))
		// Only the jump that began 1972, of 107.758 ms, is not a multiple of 50 ms.
		if drift := math.Abs(dusk.ut1MinusUTC - dawn.ut1MinusUTC); drift > 0.005 && day != 41316 {
			t.Errorf("UT1 − UTC drifts by %g s on MJD %d", drift, day)
		}
	}
}

func FuzzOrientation(f *testing.F) {
	for _, name := range []string{"eopc04_IAU2000.62-now", "finals2000A.all"} {
		for _, folder := range layouts {
			if text, err := fs.ReadFile(folder, name); err == nil {
				f.Add(string(text), 57203.5)
			}
		}
	}
	f.Add(eopIndexKind+"1\n57201 57204 57205 2", 57203.5)
	site := builtInSite(f, "hart")
	f.Fuzz(func(t *testing.T, text string, mjd float64) {
		table, err := OpenOrientation(files("eopc04", text, eopIndex, text))
		if err != nil {
			return
		}
		place, err := table.Rotator(IAU2000B).At(site, mjd, 0, 68)
		if err == nil && !(math.Abs(place.Position.Norm()*speedOfLight-site.ITRF.Norm()) < 0.01) {
			t.Errorf("got %+v", place)
		}
	})
}
