// Package updatetest makes up a source of updates for tests, in the layouts of the IPTA's
// repository and of the IERS's files. Its readings are invented, and its Earth orientation is the
// built-in table carried on in a straight line.
package updatetest

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/internal/base/calendar"
	"tactus/internal/dev/fixture"
)

// Offsets in the tables, in seconds. Each site's alternates between its offset and 1 ns more, and
// has the offset itself on even days.
const (
	GBT     = 2.5e-6 // to GPS, in tempo1's format
	Parkes  = -4e-7  // to GPS
	MeerKAT = 3e-7   // to UTC
	Paris   = 5e-8   // to UTC, until 2003; the index does not list it
	GPS     = 7e-9   // to UTC; its table ends 20 days before the others
	BIPM    = 32.1840277
)

// Upstream is the state of the sources.
type Upstream struct {
	Last int // the last MJD measured: an even one
	Leap int // the MJD of a new leap second; 0 for none
}

// BuiltInLast returns the last even MJD on which the built-in Earth orientation was measured.
func BuiltInLast(t testing.TB) int {
	words := strings.Fields(fixture.Read(t, "ephem-slim", "earth", "index.txt"))
	return fixture.Must(strconv.Atoi(words[len(words)-3]))(t) &^ 1
}

// Files returns the repository under "ipta/" and the IERS's files under "iers/".
func (u Upstream) Files(t testing.TB) fstest.MapFS {
	files := fstest.MapFS{}
	index := fmt.Sprintf("%-40s %-13s Invalid if older than\n", "# File", "Update (days)")
	list := func(path, content string) {
		index += fmt.Sprintf("%-40s %13.1f ---\n", path, 7.0)
		files["ipta/"+path] = &fstest.MapFile{Data: []byte(content)}
	}
	const tempo2Row, tempo1Row = "%11.5f %.12f\n", "%9.2f       0.0    %10.3f 1    19-AUG-26 \n"
	const heading = "   MJD       EECO-REF    NIST-REF NS     DATE     COMMENTS \n" +
		"=========    ========    ======== ==   =========  ======== \n"
	list("T2runtime/clock/gps2utc.clk",
		"# UTC(GPS) UTC(USNO)\n# From GPS to UTC.\n"+rows(tempo2Row, 48988, u.Last-20, GPS, 1))
	list("T2runtime/clock/gps2utc_cc.clk", "# UTC(GPS)_CC UTC(USNO)\n"+rows(tempo2Row, 58000, 58010, 1e-7, 1))
	list("tempo/clock/time_gbt.dat",
		heading+" -2612.50       0.0        -0.503 1    00-dec-00 \n"+rows(tempo1Row, 51908, u.Last, GBT, 1e6))
	list("T2runtime/clock/gbt2gps.clk", "# UTC(GBT) UTC(GPS)\n"+rows(tempo2Row, 51908, 52000, 0, 1))
	list("T2runtime/clock/pks2gps.clk",
		"# UTC(PKS) UTC(GPS) \n    0.00521 0.000001042867\n"+rows(tempo2Row, 50844, u.Last, Parkes, 1))
	list("T2runtime/clock/mk2utc_observatory.clk",
		"# UTC(MK) UTC\n"+rows(tempo2Row, min(58484, u.Last-10), u.Last, MeerKAT, 1))
	list("T2runtime/clock/chime2gps.clk", "# UTC(CHIME) UTC(GPS)\n0 0\n99999 0\n")
	list("T2runtime/clock/tai2tt_bipm2025.clk", "# TAI TT(BIPM2025)\n"+rows(tempo2Row, 58000, 61100, BIPM, 1))
	list("tempo/clock/leap.sec", "41499\n41683\n")
	files["ipta/index.txt"] = &fstest.MapFile{Data: []byte(index)}
	observatory := "# UTC(OP) UTC\n" + rows(tempo2Row, 51000, 52973, Paris, 1)
	files["ipta/T2runtime/clock/obspm2utc.clk"] = &fstest.MapFile{Data: []byte(observatory)}
	u.addIERS(t, files)
	return files
}

func rows(format string, first, last int, offset, scale float64) string {
	var out strings.Builder
	for mjd := first; mjd <= last; mjd++ {
		fmt.Fprintf(&out, format, float64(mjd), (offset+float64(mjd%2)*1e-9)*scale)
	}
	return out.String()
}

type day struct{ mjd, x, y, ut1 float64 }

// days returns the built-in table to BuiltInLast, and then a straight line to a year after u.Last.
func (u Upstream) days(t testing.TB) (days []day) {
	end := float64(min(BuiltInLast(t), u.Last+365))
	for next := 37665.0; next < end; next = days[len(days)-1].mjd {
		block := fixture.Read(t, "ephem-slim", "earth", fmt.Sprintf("eop-%.0f.txt.gz", next))
		for line := range strings.Lines(block) {
			var d day
			_, err := fmt.Sscan(line, &d.mjd, &d.x, &d.y, &d.ut1)
			isNew := days == nil || d.mjd > next // each block starts with the last day of the one before
			if err == nil && isNew && d.mjd <= end {
				days = append(days, d)
			}
		}
	}
	for d := days[len(days)-1]; d.mjd < float64(u.Last+365); days = append(days, d) {
		d.mjd++
		d.ut1 -= 0.0004
		if d.mjd == float64(u.Leap) {
			d.ut1++
		}
	}
	return days
}

func (u Upstream) addIERS(t testing.TB, files fstest.MapFS) {
	c04 := []byte("# EOP (IERS) 20 C04 TIME SERIES\n" +
		"# YR  MM  DD  HH       MJD        x(\")        y(\")  UT1-UTC(s)       dX(\")\n")
	leaps := []byte("#    MJD        Date        TAI-UTC (s)\n#\n    41317.0    1  1 1972       10\n")
	var finals []byte
	days := u.days(t)
	offset := 10 // TAI − UTC
	for i, d := range days {
		year, month, date := calendar.Date(d.mjd).Date()
		if d.mjd <= float64(u.Last-30) {
			c04 = fmt.Appendf(c04, "%4d%4d%4d%4d%10.2f%12.6f%12.6f%12.7f%12.6f\n",
				year, month, date, 0, d.mjd, d.x, d.y, d.ut1, 0.0)
		}
		kind := 'I'
		if d.mjd > float64(u.Last) {
			kind = 'P'
		}
		if d.mjd >= 41684 {
			finals = fmt.Appendf(finals, "%2d%2d%2d %8.2f %c %9.6f%9.6f %9.6f%9.6f  %c%10.7f%10.7f\n",
				year%100, month, date, d.mjd, kind, d.x, 1e-4, d.y, 1e-4, kind, d.ut1, 1e-5)
		}
		if d.mjd > 41317 && math.Round(d.ut1-days[i-1].ut1) == 1 {
			offset++
			leaps = fmt.Appendf(leaps, "%11.1f %4d %2d %4d %8d\n", d.mjd, date, month, year, offset)
		}
	}
	finals = fmt.Appendf(finals, "281211 %8.2f%60s\n", days[len(days)-1].mjd+1, "")
	files["iers/eopc04.1962-now"] = &fstest.MapFile{Data: c04}
	files["iers/finals2000A.all"] = &fstest.MapFile{Data: finals}
	files["iers/Leap_Second.dat"] = &fstest.MapFile{Data: leaps}
}
