// Package series reads and interpolates the text tables of one quantity
// against MJD that clock and atmosphere files share.
package series

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"sort"

	"tactus/engine/diag"
)

// Row is a value at a date.
type Row struct{ MJD, Value float64 }

// Series is at least one row, in order of date. Dates may repeat.
type Series []Row

// stepWidth is the gap in days, about a millisecond, below which two rows
// stand for a jump at the second of them. Leap seconds are written this way.
const stepWidth = 1.2e-8

// Parse reads rows of "MJD value", ignoring further columns, blank lines and
// comments. It warns of lines that it cannot read and of rows out of order,
// which it sorts. A table with no row is an error.
func Parse(file string, text []byte) (Series, diag.Warnings, error) {
	rows := make(Series, 0, bytes.Count(text, []byte{'\n'})+1)
	var unread, firstUnread, firstDisordered int
	number := 0
	for line := range bytes.Lines(Normalize(text)) {
		number++
		row, ok := ParseRow(line)
		if !ok {
			if !isRemark(line) {
				unread++
				firstUnread = cmp.Or(firstUnread, number)
			}
			continue
		}
		if len(rows) > 0 && row.MJD < rows[len(rows)-1].MJD {
			firstDisordered = cmp.Or(firstDisordered, number)
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return nil, nil, diag.Pos{File: file, Line: firstUnread}.Errorf("the table has no row of an MJD and a value")
	}
	var warnings diag.Warnings
	if unread > 0 {
		warnings.Add(diag.Pos{File: file, Line: firstUnread}.Warn(diag.TableFault,
			"this line is not an MJD and a value, and is left out (%d such in %s)", unread, file))
	}
	if firstDisordered > 0 {
		warnings.Add(diag.Pos{File: file, Line: firstDisordered}.Warn(diag.TableFault,
			"this row is out of order; the rows of %s were sorted by date", file))
		slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.MJD, b.MJD) })
	}
	return rows, warnings, nil
}

// Normalize drops a byte-order mark, and turns the line ends of a text that
// has only carriage returns into line feeds.
func Normalize(text []byte) []byte {
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	if bytes.IndexByte(text, '\n') < 0 {
		return bytes.ReplaceAll(text, []byte{'\r'}, []byte{'\n'})
	}
	return text
}

// Header returns the words after the "#" that must open a table.
func Header(text []byte) []string {
	line, _, _ := bytes.Cut(Normalize(text), []byte{'\n'})
	line, found := bytes.CutPrefix(bytes.TrimSpace(line), []byte{'#'})
	if !found {
		return nil
	}
	var words []string
	for word := range bytes.FieldsSeq(line) {
		words = append(words, string(word))
	}
	return words
}

// ParseRow reads the two numbers that start a line.
func ParseRow(line []byte) (row Row, ok bool) {
	row.MJD, line, ok = Number(line)
	if !ok {
		return row, false
	}
	row.Value, _, ok = Number(line)
	// No date or offset is this large, and sums of smaller ones cannot overflow.
	return row, ok && math.Abs(row.MJD) < 1e12 && math.Abs(row.Value) < 1e12
}

func isRemark(line []byte) bool {
	line = bytes.TrimSpace(line)
	return len(line) == 0 || line[0] == '#'
}

// Covers reports whether mjd lies between the first row and the last.
func (s Series) Covers(mjd float64) bool { return s[0].MJD <= mjd && mjd <= s[len(s)-1].MJD }

// Around returns the rows that At needs for the dates from first to last.
func (s Series) Around(first, last float64) Series {
	start := sort.Search(len(s), func(i int) bool { return s[i].MJD > first })
	end := sort.Search(len(s), func(i int) bool { return s[i].MJD > last })
	return s[max(start-1, 0):min(end+1, len(s))]
}

// At interpolates linearly at the MJD day + fraction, and holds the end values
// outside the table. It keeps its place in *hint, which may start at any value.
func (s Series) At(day, fraction float64, hint *int) float64 {
	since := func(i int) float64 { return (day - s[i].MJD) + fraction }
	next := *hint
	if next < 1 || next >= len(s) || since(next-1) < 0 || since(next) >= 0 {
		next = sort.Search(len(s), func(i int) bool { return since(i) < 0 })
		*hint = next
	}
	if next == 0 {
		return s[0].Value
	}
	before := s[next-1]
	if next == len(s) || s[next].MJD-before.MJD < stepWidth {
		return before.Value
	}
	return before.Value + (s[next].Value-before.Value)*since(next-1)/(s[next].MJD-before.MJD)
}
