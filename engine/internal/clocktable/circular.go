package clocktable

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
	"tactus/internal/base/text"
)

// The BIPM's Circular T is in numbered sections. The first has a line of MJDs, and then
// UTC − UTC(k) in ns on a line for each laboratory k. A later one has a line for each day,
// with UTC less GPS time as C0, and UTC less GPS's forecast of UTC(USNO) as C0′.

// circular is the state of reading one or more issues.
type circular struct {
	section int
	dates   []float64 // of section 1's columns
	columns []string  // of the table for GPS, after its MJD
	labs    map[string]map[float64]float64
	faults  map[string]diag.Pos
}

// ParseCircularT reads one laboratory's offsets from issues of Circular T, joined end to end.
// The laboratory GPS is C0, and GPS-USNO is C0′. Where issues overlap, the later in the file holds.
func ParseCircularT(name string, content []byte, lab string) (*Table, error) {
	c := &circular{labs: map[string]map[float64]float64{}, faults: map[string]diag.Pos{}}
	pos := diag.Pos{File: name}
	for line := range strings.Lines(text.Decode(content)) {
		pos.Line++
		c.read(line, pos)
	}
	lab = strings.ToUpper(lab)
	if fault, ok := c.faults[lab]; ok {
		return nil, fault.Errorf("this line does not have an offset in ns, or a dash, for each date")
	}
	pos.Line = 0
	if len(c.labs) == 0 {
		return nil, pos.Errorf("there is no table of UTC − UTC(k), so this is not the text of a Circular T")
	}
	if c.labs[lab] == nil {
		labs := slices.Sorted(maps.Keys(c.labs))
		return nil, pos.Errorf("choose with --lab one that has offsets here: %s", strings.Join(labs, " "))
	}
	t := &Table{Name: name, From: "UTC(" + strings.TrimSuffix(lab, "-USNO") + ")", To: "UTC"}
	for _, date := range slices.Sorted(maps.Keys(c.labs[lab])) {
		t.Rows = append(t.Rows, series.Row{MJD: date, Value: c.labs[lab][date] * 1e-9})
	}
	return t, nil
}

func isDate(word string) bool {
	day, err := strconv.Atoi(word)
	return err == nil && len(word) == 5 && day > 40000
}

func (c *circular) read(line string, pos diag.Pos) {
	words := strings.Fields(line)
	if len(words) < 2 {
		return
	}
	heading := slices.Index(words, "MJD")
	city, afterCity, _ := strings.Cut(line, ")")
	switch number, err := strconv.Atoi(words[0]); {
	case err == nil && words[1] == "-" && number < 20:
		c.section, c.dates, c.columns = number, nil, nil
	case heading >= 0 && c.section == 1 && c.dates == nil:
		for _, word := range words[heading+1:] {
			if day, _ := strconv.Atoi(word); isDate(word) {
				c.dates = append(c.dates, float64(day))
			}
		}
	case heading >= 0 && strings.Contains(line, "C0"):
		c.columns = words[heading+1:]
	case c.dates != nil && words[1][0] == '(' && words[0] == strings.ToUpper(words[0]) && strings.Contains(city, "("):
		values := strings.Fields(afterCity)
		values = slices.DeleteFunc(values, func(word string) bool { return word[0] == '(' }) // marks of notes
		for k, date := range c.dates {
			c.put(words[0], date, values, k, pos)
		}
	case c.columns != nil && len(words) > 3 && isDate(words[2]):
		day, _ := strconv.Atoi(words[2])
		for k, column := range c.columns {
			if lab := map[string]string{"C0/ns": "GPS", "C0'/ns": "GPS-USNO"}[column]; lab != "" {
				c.put(lab, float64(day), words[3:], k, pos)
			}
		}
	}
}

func (c *circular) put(lab string, date float64, values []string, k int, pos diag.Pos) {
	if k >= len(values) {
		c.faults[lab] = pos
		return
	}
	if values[k] == "-" {
		return
	}
	value, err := text.Number(values[k])
	if err != nil || value < -1e12 || value > 1e12 {
		c.faults[lab] = pos
		return
	}
	if c.labs[lab] == nil {
		c.labs[lab] = map[float64]float64{}
	}
	c.labs[lab][date] = value
}
