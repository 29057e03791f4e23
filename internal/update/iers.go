package update

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/diag"
)

// day is the Earth's orientation at 0h UTC.
type day struct {
	mjd       int
	x, y      float64 // arcseconds
	ut1       float64 // UT1 − UTC, seconds
	predicted bool
}

const (
	firstC04Day = 37665 // 1962 January 1
	leapEra     = 41317 // 1972 January 1, since when UTC has jumped by whole seconds only
)

// eachLine calls visit with each line that is neither blank nor a comment.
func eachLine(pos diag.Pos, content string, visit func(line string) error) error {
	for line := range strings.Lines(content) {
		pos.Line++
		if trimmed := strings.TrimSpace(line); trimmed == "" || trimmed[0] == '#' {
			continue
		}
		if err := visit(line); err != nil {
			return pos.Errorf("%v", err)
		}
		if !strings.HasSuffix(line, "\n") {
			return pos.Errorf("the last line is cut off")
		}
	}
	return nil
}

// appendDay adds a row of MJD, x, y and UT1 − UTC, which must follow on from the one before.
func appendDay(days []day, values []float64, predicted bool) ([]day, error) {
	d := day{int(values[0]), values[1], values[2], values[3], predicted}
	badDate := values[0] != float64(d.mjd) || d.mjd < firstC04Day || d.mjd >= sentinelEnd
	outOfRange := max(math.Abs(d.x), math.Abs(d.y)) > 1 || math.Abs(d.ut1) > 1000
	if badDate || outOfRange {
		return nil, fmt.Errorf("%v is not a whole MJD with the pole's position and UT1 − UTC", values)
	}
	if len(days) == 0 {
		return []day{d}, nil
	}
	before := days[len(days)-1]
	jump := 1.0 // seconds, by a multiple of which UTC may step
	if d.mjd <= leapEra {
		jump = 0.05
	}
	// In arcseconds and seconds. No day in the C04 series has half as much, not even with the odd step of 1972.
	const mostPolarMotion, mostDrift = 0.08, 0.016
	polarMotion := math.Hypot(d.x-before.x, d.y-before.y)
	drift := math.Abs(math.Remainder(d.ut1-before.ut1, jump))
	switch {
	case d.mjd != before.mjd+1:
		return nil, fmt.Errorf("MJD %d follows MJD %d, where there should be a row for each day", d.mjd, before.mjd)
	case polarMotion > mostPolarMotion || drift > mostDrift:
		return nil, fmt.Errorf("the values for MJD %d are further from the day before's than the Earth can move", d.mjd)
	}
	return append(days, d), nil
}

// parseC04 reads the EOP 20 C04 series: year, month, day, hour, MJD, x, y, UT1 − UTC and more.
func parseC04(pos diag.Pos, content string) (days []day, err error) {
	err = eachLine(pos, content, func(line string) error {
		values, err := numbers(strings.Fields(line), 8)
		if err != nil {
			return fmt.Errorf("expected a row of the IERS's C04 series: %w", err)
		}
		days, err = appendDay(days, values[4:], false)
		return err
	})
	if err == nil && (len(days) == 0 || days[0].mjd != firstC04Day) {
		err = pos.Errorf("the C04 series should start in 1962")
	}
	return days, err
}

// parseFinals reads Bulletin A's fixed columns. Its last rows have a date and no more.
func parseFinals(pos diag.Pos, content string) (days []day, err error) {
	err = eachLine(pos, content, func(line string) error {
		if len(line) > 15 && line[12] == '.' && strings.TrimSpace(line[15:]) == "" {
			return nil
		}
		if len(line) < 68 || !strings.Contains("IP", line[16:17]) || !strings.Contains("IP", line[57:58]) {
			return fmt.Errorf("expected a row of the IERS's %s", finalsFile)
		}
		columns := strings.Fields(strings.Join([]string{line[7:15], line[18:27], line[37:46], line[58:68]}, " "))
		values, err := numbers(columns, 4)
		if err == nil {
			days, err = appendDay(days, values, line[16] == 'P' || line[57] == 'P')
		}
		return err
	})
	if err == nil && (len(days) == 0 || days[0].predicted || !days[len(days)-1].predicted) {
		err = pos.Errorf("it should hold measurements and then predictions, so it seems to be cut off")
	}
	return days, err
}

// parseLeapSeconds reads rows of MJD, day, month, year and TAI − UTC.
func parseLeapSeconds(pos diag.Pos, content string) (steps []row, err error) {
	err = eachLine(pos, content, func(line string) error {
		values, err := numbers(strings.Fields(line), 5)
		if err != nil {
			return fmt.Errorf("expected an MJD, a date and TAI − UTC: %w", err)
		}
		step := row{mjd: values[0], offset: values[4]}
		isWholeDay := leapEra <= step.mjd && step.mjd < sentinelEnd && step.mjd == math.Trunc(step.mjd)
		dateBeside := fmt.Sprintf("%04.0f-%02.0f-%02.0f", values[3], values[2], values[1])
		if !isWholeDay || Date(step.mjd) != dateBeside {
			return fmt.Errorf("MJD %v is not the date beside it", step.mjd)
		}
		if n := len(steps); n > 0 && (step.mjd <= steps[n-1].mjd || math.Abs(step.offset-steps[n-1].offset) != 1) {
			return fmt.Errorf("this row is not one leap second after the one before")
		}
		steps = append(steps, step)
		return nil
	})
	if err == nil && (len(steps) == 0 || steps[0] != row{mjd: leapEra, offset: 10}) {
		err = pos.Errorf("the leap seconds should start with 10 s in 1972")
	}
	return steps, err
}

// joinDays continues the C04 series with Bulletin A, as the built-in table does.
func joinDays(c04, finals []day) ([]day, error) {
	const longestLag = 366 // days; C04 is commonly 30 behind
	end := c04[len(c04)-1]
	overlap := end.mjd - finals[0].mjd
	switch measured := lastMeasured(finals); {
	case overlap < 0 || end.mjd < measured-longestLag:
		return nil, fmt.Errorf("%s ends on %s, long before %s, so it seems to be cut off",
			c04File, Date(float64(end.mjd)), finalsFile)
	case end.mjd > measured:
		return nil, fmt.Errorf("%s was measured only to %s, so it is older than %s",
			finalsFile, Date(float64(measured)), c04File)
	}
	const poleTolerance, ut1Tolerance = 0.005, 0.001 // arcseconds and seconds
	same := finals[overlap]
	if math.Hypot(same.x-end.x, same.y-end.y) > poleTolerance || math.Abs(same.ut1-end.ut1) > ut1Tolerance {
		return nil, fmt.Errorf("%s and %s disagree on %s", c04File, finalsFile, Date(float64(end.mjd)))
	}
	return slices.Concat(c04, finals[overlap+1:]), nil
}

func lastMeasured(days []day) int {
	if first := slices.IndexFunc(days, func(d day) bool { return d.predicted }); first >= 0 {
		return days[first].mjd - 1
	}
	return days[len(days)-1].mjd
}

// checkLeapSeconds compares the list with the jumps in UT1 − UTC, which is measured independently.
func checkLeapSeconds(steps []row, days []day) error {
	listed := map[int]float64{}
	for i, step := range steps[1:] {
		listed[int(step.mjd)] = step.offset - steps[i].offset
	}
	for i, d := range days[1:] {
		jump := math.Round(d.ut1 - days[i].ut1)
		notYetPredicted := d.predicted && jump == 0 // a leap second may be listed before the predictions have it
		if d.mjd > leapEra && jump != listed[d.mjd] && !notYetPredicted {
			return fmt.Errorf("on %s UT1 − UTC jumps by %v s, where %s has a leap of %v s",
				Date(float64(d.mjd)), jump+0, leapFile, listed[d.mjd])
		}
	}
	return nil
}

// withLeapSeconds returns a table of TAI − UTC that has old's rows until 1972, and then the steps.
func withLeapSeconds(old *clockTable, steps []row) *clockTable {
	t := *old
	t.rows = slices.DeleteFunc(slices.Clone(old.rows), func(r row) bool { return r.mjd > leapEra })
	for _, step := range steps[1:] {
		t.rows = append(t.rows, row{mjd: step.mjd - 1e-9, offset: t.last().offset}, step)
	}
	t.rows = append(t.rows, row{mjd: sentinelEnd, offset: t.last().offset})
	return &t
}

// earthFiles lays the days out as ephem-slim/earth/README.md describes.
func earthFiles(days []day) map[string][]byte {
	const blockDays = 2000
	index := fmt.Appendf(nil, "# tactus earth orientation index 1\n%d %d %d %d\n",
		days[0].mjd, lastMeasured(days), days[len(days)-1].mjd, blockDays)
	files := map[string][]byte{"earth/index.txt": index}
	for start := 0; start < len(days)-1; start += blockDays {
		var block []byte
		for _, d := range days[start:min(start+blockDays+1, len(days))] {
			block = fmt.Appendf(block, "%d %v %v %v\n", d.mjd, d.x, d.y, d.ut1)
		}
		files[fmt.Sprintf("earth/eop-%d.txt.gz", days[start].mjd)] = pack(block)
	}
	return files
}
