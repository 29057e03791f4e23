package protocol

import (
	"math"

	"tactus/internal/base/calendar"
)

// IsTime reports whether an axis runs with the date.
func IsTime(axis string) bool { return axis == MJD || axis == Year }

// OnAxis returns where a date lies on the axis MJD, Year or DayOfYear.
func OnAxis(axis string, mjd float64) float64 {
	if axis == MJD {
		return mjd
	}
	year := calendar.Date(mjd).Year()
	start := calendar.NewYear(year)
	if axis == DayOfYear {
		return mjd - start + 1
	}
	return float64(year) + (mjd-start)/(calendar.NewYear(year+1)-start)
}

// DateAt returns the MJD at a place on the axis MJD or Year.
func DateAt(axis string, x float64) float64 {
	if axis == MJD {
		return x
	}
	year := int(math.Floor(x))
	start := calendar.NewYear(year)
	return start + (x-float64(year))*(calendar.NewYear(year+1)-start)
}
