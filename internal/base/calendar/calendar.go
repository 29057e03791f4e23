// Package calendar converts between MJDs and the dates that people write.
package calendar

import (
	"fmt"
	"math"
	"strings"
	"time"

	"tactus/engine/dd"
)

const (
	unixEpoch     = 40587 // the MJD of 1970-01-01
	secondsPerDay = 86400
)

// Parse reads an MJD, a date such as 2007-07-19, or a date and a time of day such as
// 2007-07-19T21:30 or 2007-07-19 21:30:00.5.
func Parse(written string) (dd.MJD, error) {
	written = strings.TrimSpace(written)
	if t, err := dd.ParseMJD(written); err == nil {
		if !(t.Float64() > 0 && t.Float64() < 1e6) {
			return dd.MJD{}, fmt.Errorf("%.40s is out of range for an MJD", written)
		}
		return t, nil
	}
	spaced := strings.Replace(strings.TrimSuffix(written, "Z"), "T", " ", 1)
	for _, layout := range []string{time.DateOnly, "2006-01-02 15:04", time.DateTime} {
		if t, err := time.Parse(layout, spaced); err == nil {
			seconds := dd.New(float64(t.Nanosecond())).DivFloat(1e9).AddFloat(float64(t.Unix()))
			return dd.MJD(seconds.DivFloat(secondsPerDay).AddFloat(unixEpoch)), nil
		}
	}
	return dd.MJD{}, fmt.Errorf("%.40q is neither an MJD nor a date such as 2007-07-19 or 2007-07-19T21:30", written)
}

// UnixSeconds returns the seconds from the start of 1970 to an MJD, with no leap seconds.
func UnixSeconds(t dd.MJD) dd.Float { return t.Since(dd.NewMJD(unixEpoch, 0)) }

// Time returns an MJD as a time, to the nearest second.
func Time(t dd.MJD) time.Time { return time.Unix(int64(math.Round(UnixSeconds(t).Float64())), 0).UTC() }

// Date returns an MJD as a time, as closely as a float64 gives it.
func Date(mjd float64) time.Time {
	seconds, fraction := math.Modf((mjd - unixEpoch) * secondsPerDay)
	return time.Unix(int64(seconds), int64(fraction*1e9)).UTC()
}

// NewYear returns the MJD at which a year begins.
func NewYear(year int) float64 {
	return float64(time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC).Unix())/secondsPerDay + unixEpoch
}

// Minute writes an MJD to the nearest minute: 2007-07-19 21:30.
func Minute(t dd.MJD) string { return Time(t).Round(time.Minute).Format("2006-01-02 15:04") }
