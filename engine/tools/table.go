package tools

// The columns and rows of a Table. Package format writes its cells.

func textColumn(name, title string) Column { return Column{Name: name, Title: title} }

func numberColumn(name, title, unit string) Column {
	return Column{Name: name, Title: title, Unit: unit, Numeric: true}
}

func (t *Table) addRow(cells ...string) { t.Rows = append(t.Rows, cells) }
