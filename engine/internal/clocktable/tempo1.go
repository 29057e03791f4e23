package clocktable

import (
	"maps"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
	"tactus/internal/base/text"
)

// A row of tempo1's time.dat has an MJD in columns 1–9; the site's clock and then the
// target, each less a common reference, in µs in columns 10–21 and 22–33; the site's code
// in column 35; and "f" in column 37 if it is not to be interpolated.

// ParseTempo1 reads one site's rows; code may be "" if the file has only one. It returns the code too.
func ParseTempo1(name string, content []byte, code string) (*Table, string, error) {
	t, bySite, pos := &Table{Name: name}, map[string]series.Series{}, diag.Pos{File: name}
	fixed := map[string]diag.Pos{}
	for line := range strings.Lines(text.Decode(content)) {
		pos.Line++
		word, _ := text.Field(strings.TrimSpace(line))
		word = strings.ToUpper(word)
		if word == "" || word == "MJD" || word[0] == '#' || word[0] == '=' {
			continue
		}
		if word == "INCLUDE" {
			t.Warnings.Add(pos.Warn(diag.TableFault,
				"INCLUDE is not followed; convert the file that it names"))
			continue
		}
		row, rest, ok := tempo1Row(line)
		if !ok {
			t.Warnings.Add(pos.Warn(diag.TableFault,
				"this line is not a row of a tempo1 table, and is left out, as are any others like it"))
			continue
		}
		site := strings.ToLower(rest[0])
		bySite[site] = append(bySite[site], row)
		isFixed := len(rest) > 1 && strings.EqualFold(rest[1], "f")
		if isFixed && fixed[site].Line == 0 {
			fixed[site] = pos
		}
	}
	codes := slices.Sorted(maps.Keys(bySite))
	code = strings.ToLower(code)
	if code == "" && len(codes) == 1 {
		code = codes[0]
	}
	pos.Line = 0
	if len(codes) == 0 {
		return nil, "", pos.Errorf("there is no row of a tempo1 table: an MJD, two offsets in µs and a site code")
	}
	if bySite[code] == nil {
		return nil, "", pos.Errorf("choose one of the file's site codes with --code: %s", text.List(codes))
	}
	if first, ok := fixed[code]; ok {
		t.Warnings.Add(first.Warn(diag.TableFault,
			"tempo1 does not interpolate between rows marked f, but the new table will"))
	}
	t.Rows = inOrder(bySite[code])
	return t, code, nil
}

// tempo1Row also returns the words from the site's code on.
func tempo1Row(line string) (row series.Row, rest []string, ok bool) {
	words := strings.Fields(line)
	isRow := func() bool { return len(words) > 3 && len(words[3]) == 1 }
	if !isRow() && len(line) > 34 { // a blank column is zero, and full ones touch
		words = append([]string{line[:9], line[9:21], line[21:33]}, strings.Fields(line[33:])...)
	}
	if !isRow() {
		return row, nil, false
	}
	var numbers [3]float64
	for k := range numbers {
		var err error
		if word := strings.TrimSpace(words[k]); word != "" || k == 0 {
			numbers[k], err = text.Number(word)
		}
		if err != nil || numbers[k] < -1e11 || numbers[k] > 1e11 {
			return row, nil, false
		}
	}
	// tempo1 takes this off any such reading, for Arecibo's earliest.
	if numbers[1] > 800 {
		numbers[1] -= 818.8
	}
	return series.Row{MJD: numbers[0], Value: (numbers[2] - numbers[1]) * 1e-6}, words[3:], true
}
