package protocol

import (
	"math"
	"time"
)

const mjdOfUnixEpoch = 40587

// Date returns the calendar time of an MJD.
func Date(mjd float64) time.Time {
	seconds, fraction := math.Modf((mjd - mjdOfUnixEpoch) * 86400)
	return time.Unix(int64(seconds), int64(fraction*1e9)).UTC()
}

func newYear(year int) float64 {
	return float64(time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC).Unix())/86400 + mjdOfUnixEpoch
}

// IsTime reports whether an axis runs with the date.
func IsTime(axis string) bool { return axis == MJD || axis == Year }

// OnAxis returns where a date lies on the axis MJD, Year or DayOfYear.
func OnAxis(axis string, mjd float64) float64 {
	if axis == MJD {
		return mjd
	}
	year := Date(mjd).Year()
	start := newYear(year)
	if axis == DayOfYear {
		return mjd - start + 1
	}
	return float64(year) + (mjd-start)/(newYear(year+1)-start)
}

// DateAt returns the MJD at a place on the axis MJD or Year.
func DateAt(axis string, x float64) float64 {
	if axis == MJD {
		return x
	}
	year := int(math.Floor(x))
	return newYear(year) + (x-float64(year))*(newYear(year+1)-newYear(year))
}
