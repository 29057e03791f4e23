package earth

import "math"

// UT1MinusUTC returns UT1 − UTC at an MJD in UTC, in seconds.
func (o *Orientation) UT1MinusUTC(mjd float64) (float64, error) {
	day, fraction := math.Modf(mjd)
	row, err := o.at(int(day), fraction)
	return row.ut1MinusUTC, err
}
