package fits

// Place is where a table is in its file, and how it is laid out. It holds nothing of the file itself.
type Place struct {
	hdu   HDU
	table Table
}

// Place returns what Reopen needs.
func (t *Table) Place() Place {
	return Place{
		hdu:   HDU{Index: t.hdu.Index, Name: t.hdu.Name, start: t.hdu.start, size: t.hdu.size},
		table: Table{Columns: t.Columns, Rows: t.Rows, RowSize: t.RowSize, streamed: t.streamed, heldAt: t.heldAt},
	}
}

// Reopen returns a table that was found in an earlier reading of the same file, without reading the headers again.
// The Reader must be new.
func (r *Reader) Reopen(p Place) *Table {
	p.hdu.source = r.source
	p.table.hdu = &p.hdu
	r.last = &p.hdu
	return &p.table
}
