package photon

import (
	"fmt"
	"math"

	"tactus/internal/base/format"
	"tactus/internal/base/numeric"
)

// rangeOf returns the least and greatest of some rows' values that are numbers. With none, low exceeds high.
func rangeOf(values []float64, rows []int32) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, row := range rows {
		if numeric.Finite(values[row]) {
			low, high = min(low, values[row]), max(high, values[row])
		}
	}
	return low, high
}

// Dates returns the first and last MJD of some rows.
func (e *Events) Dates(rows []int32) (first, last float64) {
	low, high := rangeOf(e.Time, rows)
	return e.axis.mjd(low), e.axis.mjd(high)
}

// Energies describes the range of some rows' energies, if they have any.
func (e *Events) Energies(rows []int32) string {
	if e.Energy == nil {
		return ""
	}
	low, high := rangeOf(e.Energy, rows)
	switch {
	case low > high:
		return ""
	case e.EnergyUnit == Channel:
		return fmt.Sprintf("channels %g to %g", low, high)
	}
	return fmt.Sprintf("%.6g to %.6g %s", math.Round(low*100)/100, math.Round(high*100)/100, e.EnergyUnit)
}

// Extent describes all that a file holds, for one whose cuts leave nothing.
func (e *Events) Extent() string {
	var rows []int32
	for row := range e.Time {
		if e.hasTime(row) {
			rows = append(rows, int32(row))
		}
	}
	if rows == nil {
		return "no time that gives a plausible date; check its MJDREF and TIMEUNIT"
	}
	first, last := e.Dates(rows)
	extent := fmt.Sprintf("%s from MJD %.4f to %.4f", format.Count(len(rows), "photon"), first, last)
	if energies := e.Energies(rows); energies != "" {
		extent += ", at " + energies
	}
	if e.Weight != nil {
		_, heaviest := rangeOf(e.Weight, rows)
		extent += fmt.Sprintf(", with weights up to %.3g", heaviest)
	}
	return extent
}
