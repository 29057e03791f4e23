package calendar

import (
	"math"
	"testing"
	"time"

	"tactus/engine/dd"
)

func TestParse(t *testing.T) {
	for written, want := range map[string]dd.MJD{
		"2000-01-01T12:00":              dd.NewMJD(51544, 0.5),
		"1858-11-18":                    dd.NewMJD(1, 0),
		" 2017-01-01 ":                  dd.NewMJD(57754, 0),
		"2016-12-31 23:59:59.999999999": dd.NewMJD(57754, 0).AddSeconds(-1e-9),
		"2007-07-19T21:00:00Z":          dd.NewMJD(54300, 0.875),
		"54300.875":                     dd.NewMJD(54300, 0.875),
	} {
		if got, err := Parse(written); err != nil || math.Abs(got.Since(want).Float64()) > 1e-15 {
			t.Errorf("%q is %v, %v; want %v", written, got, err, want)
		}
	}
	for _, written := range []string{"", "tonight", "2007-02-30", "2016-12-31T23:59:60", "2454300.5", "-1", "19/07/2007"} {
		if got, err := Parse(written); err == nil {
			t.Errorf("%q is read as %v", written, got)
		}
	}
}

// J2000.0, noon on 2000-01-01, is MJD 51544.5, and 2000 was a leap year.
func TestDatesAboutJ2000(t *testing.T) {
	if first, next := NewYear(2000), NewYear(2001); first != 51544 || next != 51544+366 {
		t.Errorf("2000 runs from MJD %v to %v", first, next)
	}
	if got := Date(51544.5).Format(time.DateTime); got != "2000-01-01 12:00:00" {
		t.Error(got)
	}
	if got := UnixSeconds(dd.NewMJD(51544, 0)).Float64(); got != (30*365+7)*86400 {
		t.Error(got)
	}
}

func TestMinuteRoundsIntoTheNextDay(t *testing.T) {
	if got := Minute(dd.NewMJD(57754, 0).AddSeconds(-20)); got != "2017-01-01 00:00" {
		t.Error(got)
	}
}
