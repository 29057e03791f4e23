package update

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"tactus/engine/diag"
	"tactus/internal/base/format"
	"tactus/internal/base/numeric"
	"tactus/internal/base/text"
)

const (
	gpsTable      = "gps2utc.clk"
	leapTable     = "utc2tai.clk"
	nistLeapTable = "nist2tt_nist.clk"

	// The dates of the sentinels that keep a table in use.
	sentinelStart, sentinelEnd = 0, 99999

	ttMinusTAI = 32.184 // seconds
)

// clockTable is a clock table that has been read strictly. The engine passes over a line that
// it cannot read; here such a line means that the file was damaged on its way.
type clockTable struct {
	from, to string
	badness  float64
	rows     []row
}

type row struct {
	mjd, offset float64
	remarks     string // the lines of comment before it, which hold the table's credits
}

// parseClock reads a table in tempo2's format.
func parseClock(pos diag.Pos, content string) (*clockTable, error) {
	header, _, _ := strings.Cut(content, "\n")
	header, commented := strings.CutPrefix(strings.TrimSpace(header), "#")
	words := strings.Fields(header)
	pos.Line = 1
	if !commented || len(words) < 2 || strings.ContainsFunc(words[0]+words[1], isNotPrintable) {
		return nil, pos.Errorf(`a clock table must start with "# FROM TO", such as "# UTC(PKS) UTC(GPS)"`)
	}
	t := &clockTable{from: words[0], to: words[1], badness: 1}
	if len(words) > 2 {
		if badness, err := text.Number(words[2]); err == nil {
			t.badness = badness
		}
	}
	if t.badness < 0 {
		return nil, pos.Errorf("the badness must not be negative")
	}
	_, body, _ := strings.Cut(content, "\n")
	return t, t.readRows(pos, body, func(words []string) (row, bool, error) {
		values, err := numbers(words, 2)
		if err != nil {
			return row{}, false, fmt.Errorf("expected an MJD and an offset in seconds: %w", err)
		}
		return row{mjd: values[0], offset: values[1]}, true, nil
	})
}

var errNotTempo1Row = errors.New("expected an MJD, two offsets in µs and a site's code, as tempo1 writes them")

// parseTempo1 reads one site's table in tempo1's format, whose rows are an MJD, the site's clock
// and the standard, each less a reference in µs, and the site's code. The standard is taken to be
// GPS, as it has been since the 1990s whatever the heading says.
func parseTempo1(pos diag.Pos, content, site string) (*clockTable, error) {
	t := &clockTable{from: "UTC(" + site + ")", to: "UTC(GPS)", badness: 1}
	code := ""
	return t, t.readRows(pos, content, func(words []string) (row, bool, error) {
		if strings.EqualFold(words[0], "MJD") || strings.HasPrefix(words[0], "==") {
			return row{}, false, nil
		}
		values, err := numbers(words, 3)
		if err != nil || len(words) < 4 || len(words[3]) != 1 {
			return row{}, false, errNotTempo1Row
		}
		if code != "" && !strings.EqualFold(code, words[3]) {
			return row{}, false, fmt.Errorf("the table holds more than one site: %s and %s", code, words[3])
		}
		code = words[3]
		if values[1] > 800 { // tempo1 takes this off Arecibo's earliest readings
			values[1] -= 818.8
		}
		// The text gives the same number as the table's own digits would in seconds.
		offset, err := strconv.ParseFloat(strconv.FormatFloat(values[2]-values[1], 'f', 6, 64)+"e-6", 64)
		hasTrueDate := values[0] >= 39000 // Green Bank's table has rows without one
		return row{mjd: values[0], offset: offset}, hasTrueDate, err
	})
}

// rowParser reads the words of one line. A row that is not wanted is passed over.
type rowParser func(words []string) (r row, wanted bool, err error)

// readRows hands the words of each line that is not a comment to parse.
func (t *clockTable) readRows(pos diag.Pos, body string, parse rowParser) error {
	var remarks strings.Builder
	var previous []string
	for line := range strings.Lines(body) {
		pos.Line++
		data, _, _ := strings.Cut(line, "#")
		words := strings.Fields(data)
		if strings.ContainsRune(line, 0) {
			return pos.Errorf("this is not text")
		}
		if len(words) == 0 {
			if data != line {
				remarks.WriteString(strings.TrimSpace(line) + "\n")
			}
			continue
		}
		r, wanted, err := parse(words)
		endsOpen := len(t.rows) > 0 && data == line && !strings.HasSuffix(line, "\n")
		switch {
		case err != nil:
			return pos.Errorf("%v", err)
		case !wanted:
			continue
		case r.mjd < 0 || r.mjd > 1e6 || math.Abs(r.offset) > 1e5:
			return pos.Errorf("no clock has an offset of %g s at MJD %g", r.offset, r.mjd)
		case endsOpen && r.offset != t.last().offset && isCutShort(words, previous):
			return pos.Errorf("the last line seems to be cut off; if it is whole, end it with a line break")
		}
		r.remarks = remarks.String()
		remarks.Reset()
		t.rows = append(t.rows, r)
		previous = words
	}
	if len(t.rows) < 2 {
		return diag.Pos{File: pos.File}.Errorf("the table has fewer than two rows")
	}
	return nil
}

// isCutShort reports whether a row ends with an offset that has fewer digits than the one before.
func isCutShort(words, previous []string) bool {
	return len(words) == 2 && len(strings.TrimPrefix(words[1], "-")) < len(strings.TrimPrefix(previous[1], "-"))
}

func isNotPrintable(r rune) bool { return !unicode.IsPrint(r) }

// numbers reads the first count words.
func numbers(words []string, count int) ([]float64, error) {
	if len(words) < count {
		return nil, fmt.Errorf("the line has only %s", format.Count(len(words), "column"))
	}
	values := make([]float64, count)
	for i := range values {
		value, err := strconv.ParseFloat(words[i], 64)
		if err != nil || !numeric.Finite(value) {
			if value, err = text.Number(words[i]); err != nil { // slower, but it reads Fortran's exponents
				return nil, fmt.Errorf("%.20q is not a number", words[i])
			}
		}
		values[i] = value
	}
	return values, nil
}

func (t *clockTable) last() row { return t.rows[len(t.rows)-1] }

// nistToTT returns the table for CLK UTC(NIST), which must have every leap second that UTC has.
func nistToTT(leaps *clockTable) *clockTable {
	t := &clockTable{from: "UTC(NIST)", to: "TT(UTC(NIST))", badness: 1}
	for _, leap := range leaps.rows {
		t.rows = append(t.rows, row{mjd: leap.mjd, offset: leap.offset + ttMinusTAI})
	}
	return t
}

// header is the table's clocks and badness.
func (t *clockTable) header() string { return fmt.Sprintf("%s %s %v", t.from, t.to, t.badness) }

// bytes returns the table in tempo2's format.
func (t *clockTable) bytes() []byte {
	out := []byte("# " + t.header() + "\n")
	for _, r := range t.rows {
		out = append(out, r.remarks...)
		out = append(strconv.AppendFloat(out, r.mjd, 'f', -1, 64), ' ')
		out = append(strconv.AppendFloat(out, r.offset, 'g', -1, 64), '\n')
	}
	return out
}

// revisions counts the dates on which t has another offset than old had, and finds the largest change.
func (t *clockTable) revisions(old *clockTable) (count int, largest float64) {
	offsets := func(t *clockTable) map[float64]float64 {
		byDate := make(map[float64]float64, len(t.rows))
		for _, r := range t.rows[1 : len(t.rows)-1] { // either end may be a sentinel
			byDate[r.mjd] = r.offset
		}
		return byDate
	}
	before := offsets(old)
	for mjd, offset := range offsets(t) {
		if was, ok := before[mjd]; ok && was != offset {
			count++
			largest = max(largest, math.Abs(offset-was))
		}
	}
	return count, largest
}
