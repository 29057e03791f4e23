package cli

import (
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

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
