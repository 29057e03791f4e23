package cli

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/tim"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

func residualsCommand(s *session) *cobra.Command {
	var changes edits
	var names []string
	form := newChoice("text", "tsv", "csv", "json")
	command := &cobra.Command{
		Use:   "residuals PAR TIM",
		Short: "List the residual and the delays of each TOA",
		Long: "Residuals gives one row for each TOA in use, in file order, for the par file as it is.\n\nColumns:\n" +
			columnHelp(),
		Example: "  tactus residuals psr.par psr.tim --columns bat,residual,err --format tsv\n" +
			"  tactus residuals psr.par psr.tim --columns sat,residual,flag:be --format csv",
		Args: pairArgs,
		RunE: func(command *cobra.Command, args []string) error {
			columns, err := findColumns(names)
			if err != nil {
				return err
			}
			p, err := s.load(command.Context(), args[0], args[1], &changes)
			if err != nil {
				return err
			}
			r, err := p.Residuals(command.Context())
			if err != nil {
				return err
			}
			if err := s.warn(r.Warnings); err != nil {
				return err
			}
			list, err := newListing(p, r, columns)
			if err != nil {
				return err
			}
			err = list.write(s.stdout, form.value)
			if s.onTerminal() && form.value == "text" { // where the list has pushed the warnings out of sight
				fmt.Fprint(s.stderr, doubtLine(s.warnings))
			}
			return err
		},
	}
	command.Flags().StringSliceVar(&names, "columns", []string{"sat", "freq", "residual", "err"}, "the `columns` to list")
	command.Flags().Var(form, "format", "form of the list")
	changes.addFlags(command.Flags(), false)
	return command
}

// listColumn is one of the engine's numeric columns, or a word from the tim file.
type listColumn struct {
	engine.Column
	word   func(*tim.TOA) string
	values []dd.Float
}

func listColumns() []listColumn {
	var all []listColumn
	for _, c := range engine.Columns() {
		all = append(all, listColumn{Column: c})
	}
	word := func(name, description string, word func(*tim.TOA) string) listColumn {
		return listColumn{Column: engine.Column{Name: name, Description: description}, word: word}
	}
	return append(all,
		word("name", "The TOA's name", func(t *tim.TOA) string { return t.Name }),
		word("site", "Its site, as written", func(t *tim.TOA) string { return t.Site }),
		word("line", "Its file and line", func(t *tim.TOA) string { return t.Pos.String() }),
	)
}

func columnHelp() string {
	t := &table{align: "lll"}
	for _, c := range listColumns() {
		t.add("  "+c.Name, c.Unit, c.Description)
	}
	t.add("  flag:NAME", "", "The value of its flag -NAME")
	return strings.TrimSuffix(t.String(), "\n")
}

func findColumns(names []string) (columns []listColumn, err error) {
	all := listColumns()
	var known []string
	for _, c := range all {
		known = append(known, c.Name)
	}
	for _, name := range names {
		if flag, ok := strings.CutPrefix(name, "flag:"); ok {
			columns = append(columns, listColumn{Column: engine.Column{Name: name}, word: func(t *tim.TOA) string {
				value, _ := t.Flags.Get(strings.TrimPrefix(flag, "-"))
				return value
			}})
		} else if i := slices.Index(known, name); i >= 0 {
			columns = append(columns, all[i])
		} else {
			return nil, usagef("there is no column %q%s", name, text.Suggest(name, known))
		}
	}
	if columns == nil {
		return nil, usagef("--columns names no column")
	}
	return columns, nil
}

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
			columns[i].values, values = values[0], values[1:]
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
		header = append(header, strings.TrimSuffix(fmt.Sprintf("%s (%s)", c.Name, c.Unit), " ()"))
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
	out, separator := bufio.NewWriter(w), "["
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
