package earth

import (
	"bytes"
	"math"
	"sort"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
)

// eopFile is the text of an EOP table, searched by date without parsing it all.
type eopFile struct {
	name string
	text []byte
}

// span returns the first MJD, the last that is not a prediction, and the last.
func (f eopFile) span() (first, lastMeasured, last int) {
	row, _, _ := f.rowFrom(0)
	first, lastMeasured = row.mjd, row.mjd-1
	for text := f.text; len(text) > 0; {
		start := bytes.LastIndexByte(text, '\n') + 1
		if row, ok := parseEOP(text[start:]); ok {
			last = max(last, row.mjd)
			if !row.predicted {
				return first, row.mjd, last
			}
		}
		text = text[:max(start-1, 0)]
	}
	return first, lastMeasured, last
}

// rowFrom returns the first row on a line that starts at or after a byte
// offset, with the offset of the next line.
func (f eopFile) rowFrom(offset int) (row eop, next int, found bool) {
	midLine := offset > 0 && f.text[offset-1] != '\n'
	for line := range bytes.Lines(f.text[offset:]) {
		offset += len(line)
		if midLine {
			midLine = false
		} else if row, ok := parseEOP(line); ok {
			return row, offset, true
		}
	}
	return eop{}, offset, false
}

// rows returns the row of each day from first to last.
func (f eopFile) rows(first, last int) ([]eop, error) {
	offset := sort.Search(len(f.text), func(offset int) bool {
		row, _, found := f.rowFrom(offset)
		return !found || row.mjd >= first
	})
	return f.rowsFrom(offset, first, last)
}

// rowsFrom is rows, given the byte offset from which the first is the next row.
func (f eopFile) rowsFrom(offset, first, last int) ([]eop, error) {
	rows := make([]eop, 0, last-first+1)
	for day := first; day <= last; day++ {
		row, next, _ := f.rowFrom(offset)
		if row.mjd != day {
			line := bytes.Count(f.text[:max(offset-1, 0)], []byte{'\n'}) + 2
			return nil, diag.Pos{File: f.name, Line: line}.Errorf(
				"the row of Earth orientation for %s is missing or unreadable", series.Date(float64(day)))
		}
		rows = append(rows, row)
		offset = next
	}
	return rows, nil
}

// parseEOP reads a row in any of these layouts:
//
//	MJD x y UT1−UTC                       built-in
//	year month day MJD x y UT1−UTC …      C04 until 2023
//	year month day hour MJD x y UT1−UTC … C04 since
//	  1962  JAN   1  37665-0.012700 …     the first C04, in fixed columns
//	73 1 2 41684.00 I  0.120733 …         finals2000A, in fixed columns
func parseEOP(line []byte) (eop, bool) {
	switch {
	case len(line) >= 68 && line[12] == '.' && (line[16] == 'I' || line[16] == 'P'):
		row, ok := eopFromColumns(line[7:15], line[18:27], line[37:46], line[58:68])
		row.predicted = line[16] == 'P' || line[57] == 'P'
		return row, ok
	case len(line) >= 50 && line[0] == ' ' && line[8] >= 'A' && line[8] <= 'Z':
		return eopFromColumns(line[17:22], line[22:31], line[31:40], line[40:50])
	}
	const mostBeforeMJD = 4
	for range mostBeforeMJD + 1 {
		value, rest, ok := series.Number(line)
		if !ok {
			break
		}
		line = rest
		if !isDay(value) {
			continue
		}
		x, line, okX := series.Number(line)
		y, line, okY := series.Number(line)
		ut1, _, okUT1 := series.Number(line)
		row, plausible := newEOP(value, x, y, ut1)
		return row, okX && okY && okUT1 && plausible
	}
	return eop{}, false
}

func eopFromColumns(columns ...[]byte) (eop, bool) {
	var values [4]float64
	for i, column := range columns {
		value, _, ok := series.Number(column)
		if !ok {
			return eop{}, false
		}
		values[i] = value
	}
	return newEOP(values[0], values[1], values[2], values[3])
}

func newEOP(mjd, x, y, ut1MinusUTC float64) (row eop, plausible bool) {
	if !isDay(mjd) || math.Abs(x) > 2 || math.Abs(y) > 2 || math.Abs(ut1MinusUTC) > 1000 {
		return eop{}, false
	}
	return eop{mjd: int(mjd), x: x, y: y, ut1MinusUTC: ut1MinusUTC}, true
}

const earliestDay, latestDay = 10000, 200000

// isDay tells a whole MJD from the year, month, day and hour before it.
func isDay(value float64) bool {
	return value >= earliestDay && value <= latestDay && value == math.Trunc(value)
}
