package teaching

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine"
	"tactus/internal/base/format"
)

const maxStudents = 500

// answers returns a heading, and a row of true values for each student. The last column is their link.
func answers(site string, class link.Exercise, list string) (table [][]string, err error) {
	seen := map[string]bool{}
	for line := range strings.Lines(list) {
		class.Student = strings.Join(strings.Fields(line), " ")
		if class.Student == "" {
			continue
		}
		if seen[folded(line)] {
			return nil, fmt.Errorf("“%s” is listed twice, and both would get the same pulsar", class.Student)
		}
		seen[folded(line)] = true
		if len(seen) > maxStudents {
			return nil, fmt.Errorf("a list may have %d students at most", maxStudents)
		}
		m, err := newMystery(class)
		if err = cmp.Or(err, checkName(class.Student)); err != nil {
			return nil, err
		}
		heading, row, err := m.answer()
		if err != nil {
			return nil, err
		}
		if table == nil {
			table = append(table, slices.Concat([]string{"Student"}, heading, []string{"Link"}))
		}
		own := address(site, link.Link{Exercise: &class})
		table = append(table, slices.Concat([]string{class.Student}, row, []string{own}))
	}
	if table == nil {
		return nil, errors.New("list the students whose answers you want")
	}
	return table, nil
}

func (m *mystery) answer() (heading, row []string, err error) {
	truth, err := engine.ReadModel("truth", []byte(joined(m.Truth)))
	if err != nil {
		return nil, nil, err
	}
	heading, row = []string{"Pulsar"}, []string{m.name}
	for _, name := range m.measured() {
		p, _ := truth.Parameter(name)
		heading = append(heading, name+" ("+parameterUnits[name]+")")
		row = append(row, p.Value)
	}
	if m.outliers != nil {
		var numbers []string
		for _, i := range slices.Sorted(maps.Keys(m.outliers)) {
			numbers = append(numbers, format.Thousands(i+1))
		}
		heading = append(heading, "Bad TOAs (numbers)")
		row = append(row, strings.Join(numbers, " "))
	}
	return heading, row, nil
}

func answerSheet(table [][]string) []protocol.Node {
	var rows []protocol.Node
	for i, row := range table {
		var cells []protocol.Node
		for k, cell := range row {
			switch {
			case i == 0 || k == 0:
				cells = append(cells, el("th", cell))
			case k == len(row)-1:
				cells = append(cells, el("td", el("a", attrs{"href", cell, "target", "_blank"}, "Open")))
			default:
				cells = append(cells, el("td", cell))
			}
		}
		rows = append(rows, el("tr", cells))
	}
	return []protocol.Node{
		el("div.answers", attrs{"tabindex", "0", "role", "group", "aria-label", "Answers"},
			el("table", el("thead", rows[0]), el("tbody", rows[1:]))),
		el("div.row",
			el("button.outlined", does(actSet, wantFile), attrs{"autofocus", "true"}, "Save the answers and links as CSV")),
	}
}

func asCSV(table [][]string) []byte {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	for _, row := range table {
		_ = w.Write(append([]string{format.Inert(row[0])}, row[1:]...)) // to memory, which cannot fail
	}
	w.Flush()
	return text.Bytes()
}
