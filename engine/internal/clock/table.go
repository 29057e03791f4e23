package clock

import (
	"io/fs"
	"math"
	"sort"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
	"tactus/internal/base/calendar"
)

// Table is a clock table with its rows.
type Table struct {
	Header
	Rows series.Series // offsets in seconds

	// Real is Rows without the sentinels: rows at such dates as MJD 0 and 99999
	// that only keep the table in use. It is empty if there is nothing else.
	Real series.Series

	// Stepwise is set if the offset changes mainly in jumps, as leap seconds and
	// cable lengths do. Such a table is not out of date after its last real row.
	Stepwise bool

	// LastMeasured is the date of the last of Real that is not a prediction; 0 if there is none.
	LastMeasured float64

	Warnings diag.Warnings // about the file's form
}

func readRows(folder fs.FS, header Header) (series.Series, diag.Warnings, error) {
	content, err := series.ReadFile(folder, header.File)
	if err != nil {
		return nil, nil, err
	}
	if !strings.HasSuffix(header.File, packedEnding) {
		return series.Parse(header.Name, content)
	}
	rows, err := series.Unpack(content)
	if err != nil {
		return nil, nil, diag.Pos{File: header.File}.Errorf("%v", err)
	}
	return rows, nil, nil
}

func readTable(folder fs.FS, header Header) (*Table, error) {
	rows, warnings, err := readRows(folder, header)
	if err != nil {
		return nil, err
	}
	table := &Table{Header: header, Rows: rows, Real: withoutSentinels(rows), Warnings: warnings}
	table.Stepwise = isStepwise(rows, table.Real)
	table.LastMeasured = lastMeasured(table.Real, header.To)
	return table, nil
}

// lastMeasured allows for a table of TT(BIPMyyyy), which may go on past its year by the BIPM's formula.
func lastMeasured(rows series.Series, to string) float64 {
	if year, ok := bipmYear(to); ok {
		newYear := calendar.NewYear(year + 1)
		rows = rows[:sort.Search(len(rows), func(i int) bool { return rows[i].MJD >= newYear })]
	}
	if len(rows) == 0 {
		return 0
	}
	return endRow(rows, true).MJD
}

// withoutSentinels trims rows at dates when no clock was or will soon be read,
// and then an end row at a round date more than a year from its neighbour.
func withoutSentinels(rows series.Series) series.Series {
	const earliest, latest = 30000, 80000 // 1941 and 2077
	for len(rows) > 0 && rows[0].MJD < earliest {
		rows = rows[1:]
	}
	for len(rows) > 0 && rows[len(rows)-1].MJD >= latest {
		rows = rows[:len(rows)-1]
	}
	isOutpost := func(row, neighbour series.Row) bool {
		return math.Mod(row.MJD, 1000) == 0 && math.Abs(row.MJD-neighbour.MJD) > daysPerYear
	}
	if len(rows) > 2 && isOutpost(rows[0], rows[1]) {
		rows = rows[1:]
	}
	if n := len(rows); n > 2 && isOutpost(rows[n-1], rows[n-2]) {
		rows = rows[:n-1]
	}
	return rows
}

// isStepwise reports whether the offset is constant for nine tenths of the real
// rows' span, and stays so out to any sentinel.
func isStepwise(rows, realRows series.Series) bool {
	const leapSecondEra = 41317 // before 1972, UTC also drifted from TAI by decree
	if len(realRows) == 0 {
		return rows[0].Value == rows[len(rows)-1].Value
	}
	var steady, changing float64 // days
	for i, row := range realRows[1:] {
		if before := realRows[i]; row.Value == before.Value {
			steady += row.MJD - before.MJD
		} else if row.MJD > leapSecondEra {
			changing += row.MJD - before.MJD
		}
	}
	return steady >= 9*changing && endRow(rows, true).Value == endRow(realRows, true).Value
}

// measured returns the dates between which the table rests on measurements.
func (t *Table) measured() (first, last float64) {
	if t.Stepwise || len(t.Real) == 0 {
		return math.Inf(-1), math.Inf(1)
	}
	return t.Real[0].MJD, t.Real[len(t.Real)-1].MJD
}

func (t *Table) at(mjd float64) float64 { return t.Rows.At(mjd, 0, new(int)) }

// departure returns how far the offset strayed from assumed within some days of one
// end of the real rows: the scale of the error in assuming it beyond.
func (t *Table) departure(assumed float64, late bool, days float64) float64 {
	rows := t.Real
	if len(rows) == 0 {
		rows = t.Rows
	}
	end := endRow(rows, late)
	largest := 0.0
	for i, row := range rows {
		besideEnd := late && i == len(rows)-2 || !late && i == 1
		if math.Abs(row.MJD-end.MJD) <= days || besideEnd && !t.Stepwise {
			largest = max(largest, math.Abs(row.Value-assumed))
		}
	}
	return largest
}

func endRow(rows series.Series, late bool) series.Row {
	if late {
		return rows[len(rows)-1]
	}
	return rows[0]
}
