package orbitfit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"tactus/engine/diag"
	"tactus/engine/internal/units"
	"tactus/internal/base/calendar"
	"tactus/internal/base/text"
)

// row is a line of a table, in cells.
type row struct {
	pos          diag.Pos
	cells        []string
	byBlanks     bool // blanks part the cells
	decimalComma bool // a comma cannot be the separator
}

// splitRow parts a line at semicolons, tabs, bars or commas if it has any, and otherwise at blanks.
func splitRow(line string, separator string) (cells []string) {
	if separator == "" {
		for _, word := range strings.Fields(line) {
			isUnit := strings.ContainsAny(word[:1], "([") && len(cells) > 0
			if isUnit {
				cells[len(cells)-1] += word
			} else {
				cells = append(cells, word)
			}
		}
		return cells
	}
	for cell := range strings.SplitSeq(line, separator) {
		cells = append(cells, strings.Trim(cell, " \t\""))
	}
	return cells
}

// separatorOf judges by a heading, or else by the first row. It returns "" for blanks.
func separatorOf(line string) string {
	line = strings.TrimSpace(line)
	for _, separator := range []string{";", "|", "\t", ","} {
		alignsOnly := separator == "\t" && strings.Contains(line, "\t\t")
		if strings.Contains(line, separator) && !alignsOnly {
			return separator
		}
	}
	return ""
}

// findHeading returns the table's columns, its separator, and the place of the first line after its heading.
func findHeading(name string, lines, given []string) (h heading, separator string, next int, err error) {
	var names []string
	var at int // the heading's line, from 1
	for i, line := range lines {
		bare := strings.TrimLeft(line, "#% ")
		separator = separatorOf(bare)
		cells := splitRow(bare, separator)
		isComment := strings.ContainsAny(line[:len(line)-len(bare)], "#%")
		if !isComment && looksLikeData(cells) {
			if given != nil {
				return parseHeading(given), separator, i, parseHeading(given).check()
			}
			break
		}
		switch {
		case parseHeading(cells).isComplete():
			names, at, next = cells, i+1, i+1
		case names != nil && i == at && withUnits(names, bare) != nil:
			names, next = withUnits(names, bare), i+1
		}
	}
	if names == nil {
		return nil, "", 0, diag.Pos{File: name}.Errorf("no heading names a date and a spin above the rows; " +
			"start with a line such as \"mjd period_ms error\", or give --columns mjd,period_ms,error")
	}
	h = parseHeading(names)
	if err := h.check(); err != nil {
		return nil, "", 0, diag.Pos{File: name, Line: at}.Errorf("%v", err)
	}
	return h, separatorOf(strings.TrimLeft(lines[at-1], "#% ")), next, nil
}

// withUnits joins a line of units, one under each name, to a heading. It returns nil for any other line.
func withUnits(names []string, line string) (joined []string) {
	cells := strings.Fields(line)
	if separator := separatorOf(line); separator != "" {
		cells = splitRow(line, separator)
	}
	if len(cells) != len(names) {
		return nil
	}
	for i, name := range names {
		joined = append(joined, name+" "+cells[i])
		if startsAsNumber(cells[i]) || parseColumn(joined[i]).quantity != parseColumn(name).quantity {
			return nil
		}
	}
	return joined
}

// pattern compiles an expression when it is first used, which spares every other command the time.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// spreadsheetError matches what a spreadsheet writes for a failed formula, which would pass for a comment.
var spreadsheetError = pattern(`^[^#]*(#(N/A|(VALUE|REF|NUM|DIV/0)!|NAME\?))`)

func startsAsNumber(cell string) bool {
	return strings.IndexAny(strings.TrimLeft(cell, "+-."), "0123456789") == 0
}

// looksLikeData reports whether at least two cells, and half of them, start as numbers do.
func looksLikeData(cells []string) bool {
	numbers, filled := 0, 0
	for _, cell := range cells {
		if cell != "" {
			filled++
		}
		if startsAsNumber(cell) {
			numbers++
		}
	}
	return numbers >= 2 && 2*numbers >= filled
}

func (d *Data) readTable(name string, lines []string, options ReadOptions) error {
	h, separator, next, err := findHeading(name, lines, options.Columns)
	if err != nil {
		return err
	}
	site := options.Site
	if slices.ContainsFunc(h, func(c column) bool { return c.bary && c.quantity != ignored }) {
		site = ""
	} else if site == "" && h[h.find(quantity.isSpin)].topo {
		return diag.Pos{File: name, Line: next}.Errorf("its periods are topocentric; name the telescope with --site")
	}
	before := len(d.Measurements)
	for i := next; i < len(lines); i++ {
		if found := spreadsheetError().FindStringSubmatch(lines[i]); found != nil {
			return diag.Pos{File: name, Line: i + 1}.Errorf("a cell holds the spreadsheet's error %s", found[1])
		}
		line, _, _ := strings.Cut(lines[i], "#")
		if strings.Trim(line, " \t,;|-=:`\"") == "" || strings.HasPrefix(line, "%") {
			continue
		}
		r := row{pos: diag.Pos{File: name, Line: i + 1}, decimalComma: separator != ","}
		r.split(line, separator, h)
		if parseHeading(r.cells).isComplete() { // as where two tables have been joined
			if !slices.Equal(parseHeading(r.cells), h) {
				return r.pos.Errorf("this heading differs from the first; give each table as a file of its own")
			}
			continue
		}
		m, err := h.read(r)
		if err != nil {
			return r.pos.Errorf("%v", err)
		}
		m.Site = site
		if err := d.add(m); err != nil {
			return err
		}
	}
	if len(d.Measurements) == before {
		return diag.Pos{File: name}.Errorf("the table has no rows")
	}
	return nil
}

// split finds the cells. Where blanks or tabs only align the columns, a ± between two numbers joins them in one cell,
// or else parts a value's column from its uncertainty's.
func (r *row) split(line, separator string, h heading) {
	r.cells = splitRow(line, separator)
	r.byBlanks = separator == "" || separator == "\t" && len(r.cells) != len(h)
	if !r.byBlanks {
		return
	}
	r.cells = splitRow(plusOrMinus().ReplaceAllString(line, "±"), "")
	if len(r.cells) < len(h) && h.errorOf(h.find(quantity.isSpin)) >= 0 {
		r.cells = splitRow(plusOrMinus().ReplaceAllString(line, " "), "")
	}
}

var plusOrMinus = pattern(`\s*(±|\+/-)\s*`)

func (h heading) read(r row) (m Measurement, err error) {
	isFilled := func(cell string) bool { return cell != "" }
	tooMany := len(r.cells) > len(h) && slices.ContainsFunc(r.cells[len(h):], isFilled)
	// Between blanks, nothing shows which cell is missing; only an acceleration at the end of a row may be.
	tooFew := r.byBlanks && len(r.cells) < len(h) && !h[len(r.cells)].quantity.isRate()
	if tooMany || tooFew {
		return m, fmt.Errorf("this row has %d cells, but there are %d columns", len(r.cells), len(h))
	}
	m.Pos = r.pos
	m.MJD, err = r.date(h.find(is(date)))
	if err != nil {
		return m, err
	}
	if err := h.readSpin(r, &m.Spin); err != nil {
		return m, err
	}
	if err := h.readRate(r, &m.Spin); err != nil {
		return m, err
	}
	if place := h.find(is(duration)); r.has(place) {
		m.Duration, _, err = h.measured(r, place)
	}
	return m, err
}

func (h heading) readSpin(r row, s *Spin) error {
	place := h.find(quantity.isSpin)
	if !r.has(place) {
		return fmt.Errorf("%s is missing; put # before the row to leave it out", h[place].name)
	}
	value, sigma, err := h.measured(r, place)
	s.Freq, s.FreqErr = value, sigma
	if h[place].quantity == period {
		s.Freq, s.FreqErr = 1/value, sigma/(value*value)
	}
	return err
}

func (h heading) readRate(r row, s *Spin) error {
	place := h.find(quantity.isRate)
	if !r.has(place) {
		return nil
	}
	value, sigma, err := h.measured(r, place)
	factor := map[quantity]float64{
		acceleration: -s.Freq / units.SpeedOfLight, periodRate: -s.Freq * s.Freq, frequencyRate: 1,
	}[h[place].quantity]
	s.Rate, s.RateErr = value*factor, sigma*math.Abs(factor)
	s.HasRate = value != 0 || sigma != 0 // a bare 0 stands for no measurement
	return err
}

// measured returns a cell and its uncertainty, in SI.
func (h heading) measured(r row, place int) (value, sigma float64, err error) {
	unit := cmp.Or(h[place].unit, 1)
	value, sigma, err = r.number(place)
	sigma *= unit
	if beside := h.errorOf(place); err == nil && r.has(beside) {
		sigma, _, err = r.number(beside)
		sigma *= cmp.Or(h[beside].unit, unit)
	}
	if err != nil {
		return 0, 0, fmt.Errorf("%s: %w", h[place].name, err)
	}
	return value * unit, sigma, nil
}

func (r row) has(place int) bool {
	if place < 0 || place >= len(r.cells) {
		return false
	}
	return !slices.Contains([]string{"", "-", "--", "*", "na", "n/a", "nan", "null"}, strings.ToLower(r.cells[place]))
}

func (r row) cell(place int) string {
	if r.decimalComma {
		return strings.Replace(r.cells[place], ",", ".", 1)
	}
	return r.cells[place]
}

func (r row) date(place int) (float64, error) {
	const julianDateOfMJDZero = 2400000.5
	if !r.has(place) {
		return 0, errors.New("the date is missing")
	}
	written := r.cell(place)
	if jd, err := text.Number(written); err == nil && jd > julianDateOfMJDZero {
		return jd - julianDateOfMJDZero, nil
	}
	mjd, err := calendar.Parse(written)
	return mjd.Float64(), err
}

// inBrackets matches an uncertainty in the last digits: 4.5678(12), or 1.25(3)e-9.
var inBrackets = pattern(`^([-+]?\d*\.?(\d*))\((\d+)\)([eE][-+]?\d+)?$`)

// number reads a cell, which may carry its own uncertainty.
func (r row) number(place int) (value, sigma float64, err error) {
	written, uncertainty, found := strings.Cut(strings.Replace(r.cell(place), "+/-", "±", 1), "±")
	if parts := inBrackets().FindStringSubmatch(written); parts != nil {
		digits := strings.Repeat("0", len(parts[2])) + parts[3]
		point := len(digits) - len(parts[2])
		written, uncertainty, found = parts[1]+parts[4], digits[:point]+"."+digits[point:]+parts[4], true
	}
	value, err = text.Number(strings.TrimSpace(written))
	if found && err == nil {
		sigma, err = text.Number(strings.TrimSpace(uncertainty))
	}
	return value, sigma, err
}
