// Package clocktable makes, alters and checks clock tables: the paper's ancillary suite
// of programs (Hobbs, Edwards & Manchester 2006, section 3.1).
package clocktable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
	"tactus/internal/base/text"
)

// Table is offsets in seconds, with To = From + offset.
type Table struct {
	Name, From, To string
	Rows           series.Series
	Warnings       diag.Warnings
}

// Parse reads a table in tempo2's format.
func Parse(name string, content []byte) (*Table, error) {
	content = []byte(text.Decode(content))
	header := series.Header(content)
	if len(header) < 2 {
		return nil, diag.Pos{File: name, Line: 1}.Errorf("a clock table must start with \"# FROM TO\"")
	}
	rows, warnings, err := series.Parse(name, content)
	return &Table{name, header[0], header[1], rows, warnings}, err
}

// Text returns the table in tempo2's format, with a remark on where it came from.
func (t *Table) Text(remark string) string {
	var out strings.Builder
	fmt.Fprintf(&out, "# %s %s\n# %s\n", t.From, t.To, strings.Join(strings.Fields(remark), " "))
	for _, row := range t.Rows {
		date := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(row.MJD, 'f', 10, 64), "0"), ".")
		fmt.Fprintf(&out, "%s %.13f\n", date, row.Value)
	}
	return out.String()
}

// Span returns the first and last MJD.
func (t *Table) Span() (first, last float64) { return t.Rows[0].MJD, t.Rows[len(t.Rows)-1].MJD }

// At interpolates as the clock corrections do.
func (t *Table) At(mjd float64) float64 { return t.Rows.At(mjd, 0, new(int)) }

func (t *Table) with(rows series.Series) *Table {
	return &Table{Name: t.Name, From: t.From, To: t.To, Rows: rows}
}

// Between returns the table cut to some dates. It may have no row.
func (t *Table) Between(first, last float64) *Table {
	outside := func(row series.Row) bool { return row.MJD < first || row.MJD > last }
	return t.with(slices.DeleteFunc(slices.Clone(t.Rows), outside))
}

// Resampled returns the table at the multiples of step, in days, that it covers.
func (t *Table) Resampled(step float64) *Table {
	var rows series.Series
	first, last := t.Span()
	start := math.Ceil(first / step)
	for k := range int(math.Floor(last/step)-start) + 1 {
		mjd := (start + float64(k)) * step
		rows = append(rows, series.Row{MJD: mjd, Value: t.At(mjd)})
	}
	return t.with(rows)
}

// Averaged returns the mean date and offset of the rows in each bin of step days. A bin ends
// early at a jump, and the rows on either side of that stay, so that it remains as sharp.
func (t *Table) Averaged(step float64) *Table {
	jumps := map[int]bool{}
	for _, f := range t.Check() {
		if f.Kind == Jump {
			jumps[f.row-1], jumps[f.row] = true, true
		}
	}
	var rows series.Series
	for i := 0; i < len(t.Rows); {
		first := t.Rows[i]
		sharesBin := func(k int) bool {
			return !jumps[i] && !jumps[k] && math.Floor(t.Rows[k].MJD/step) == math.Floor(first.MJD/step)
		}
		var sum series.Row
		n := 1
		for ; i+n < len(t.Rows) && sharesBin(i+n); n++ {
			sum.MJD = sum.MJD + t.Rows[i+n].MJD - first.MJD
			sum.Value = sum.Value + t.Rows[i+n].Value - first.Value
		}
		rows = append(rows, series.Row{MJD: first.MJD + sum.MJD/float64(n), Value: first.Value + sum.Value/float64(n)})
		i += n
	}
	return t.with(rows)
}

// Less returns t less another table, at each date of either that both cover. It may have no row.
// A table between the same clocks the other way round is turned first.
func (t *Table) Less(other *Table) *Table {
	sign := 1.0
	if strings.EqualFold(t.From, other.To) && strings.EqualFold(t.To, other.From) {
		sign = -1
	}
	var rows series.Series
	for _, row := range slices.Concat(t.Rows, other.Rows) {
		if t.Rows.Covers(row.MJD) && other.Rows.Covers(row.MJD) {
			rows = append(rows, series.Row{MJD: row.MJD, Value: t.At(row.MJD) - sign*other.At(row.MJD)})
		}
	}
	return t.with(inOrder(rows))
}

// inOrder sorts rows by date, and drops those that repeat another exactly.
func inOrder(rows series.Series) series.Series {
	slices.SortStableFunc(rows, func(a, b series.Row) int { return cmp.Compare(a.MJD, b.MJD) })
	return slices.Compact(rows)
}
