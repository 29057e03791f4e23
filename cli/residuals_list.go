package cli

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/base/format"
)

// listing is the chosen columns of some residuals.
type listing struct {
	columns []listColumn
	toas    []tim.TOA
	index   []int
}

func newListing(p *engine.Pulsar, r *engine.Residuals, columns []listColumn) (*listing, error) {
	var numeric []string
	for _, c := range columns {
		if c.word == nil {
			numeric = append(numeric, c.Name)
		}
	}
	values, err := r.Table(numeric...)
	if err != nil {
		return nil, err
	}
	for i := range columns {
		if columns[i].word == nil {
			columns[i].values = values[0]
			values = values[1:]
		}
	}
	return &listing{columns, p.TOAs().TOAs, r.Index}, nil
}

// cells returns a row. People get fixed decimals; programs get every digit, and words through quote.
func (l *listing) cells(row int, forPeople bool, quote func(string) string) []string {
	cells := make([]string, len(l.columns))
	for i, c := range l.columns {
		switch {
		case c.word != nil:
			cells[i] = quote(c.word(&l.toas[l.index[row]]))
		case forPeople || c.Unit == "MJD":
			cells[i] = c.values[row].Fixed(c.Decimals)
		default:
			cells[i] = strconv.FormatFloat(c.values[row].Float64()+0, 'g', -1, 64) // + 0 turns −0 into 0
		}
	}
	return cells
}

func (l *listing) write(w io.Writer, form string) error {
	switch form {
	case "text":
		return l.writeText(w)
	case "json":
		return l.writeJSON(w)
	}
	out := csv.NewWriter(w)
	if form == "tsv" {
		out.Comma = '\t'
	}
	var header []string
	for _, c := range l.columns {
		header = append(header, c.Name)
	}
	err := out.Write(header)
	for row := 0; row < len(l.index) && err == nil; row++ {
		err = out.Write(l.cells(row, false, format.Inert))
	}
	out.Flush()
	return out.Error()
}

func (l *listing) writeText(w io.Writer) error {
	t := &table{align: strings.Repeat("r", len(l.columns)), ruled: true}
	var header []string
	for _, c := range l.columns {
		header = append(header, withUnit(c.Name, c.Unit))
	}
	t.add(header...)
	for row := range l.index {
		t.add(l.cells(row, true, strings.Clone)...)
	}
	_, err := io.WriteString(w, t.String())
	return err
}

// writeJSON writes a list of objects. MJDs are strings, since a JSON reader would round them to a microsecond.
func (l *listing) writeJSON(w io.Writer) error {
	quote := func(word string) string {
		quoted, _ := json.Marshal(word) // any string can be encoded
		return string(quoted)
	}
	out := bufio.NewWriter(w)
	separator := "["
	for row := range l.index {
		cells := l.cells(row, false, quote)
		for i, c := range l.columns {
			if c.Unit == "MJD" {
				cells[i] = quote(cells[i])
			}
			cells[i] = quote(c.Name) + ": " + cells[i]
		}
		fmt.Fprintf(out, "%s\n  {%s}", separator, strings.Join(cells, ", "))
		separator = ","
	}
	fmt.Fprintln(out, "\n]")
	return out.Flush()
}
