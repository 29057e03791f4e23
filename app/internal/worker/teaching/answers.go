package teaching

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine"
	"tactus/internal/base/format"
)

// answers returns a heading, and a row of true values for each student. The last column is their link.
func (d *desk) answers() (table [][]string, err error) {
	set, roster, err := d.exercise()
	if err != nil {
		return nil, err
	}
	if roster == nil {
		return nil, errors.New("list the students whose answers you want")
	}
	for _, name := range roster {
		set.Student = name
		m, err := newMystery(set)
		if err != nil {
			return nil, err
		}
		heading, row, err := m.answer()
		if err != nil {
			return nil, err
		}
		if table == nil {
			table = append(table, slices.Concat([]string{"Student"}, heading, []string{"Link"}))
		}
		own := address(d.Site, link.Link{Exercise: &set})
		table = append(table, slices.Concat([]string{name}, row, []string{own}))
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

func (d *desk) answersPage() ([]protocol.Node, error) {
	table, err := d.answers()
	if err != nil {
		return nil, err
	}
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
	save := el("button.outlined", does(protocol.Class, saveAnswers), "Save the answers and links as CSV")
	return []protocol.Node{sheet("Answers", rows[0], rows[1:]), el("div.row", save)}, nil
}
