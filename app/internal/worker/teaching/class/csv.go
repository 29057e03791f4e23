package class

import (
	"bytes"
	"encoding/csv"

	"tactus/internal/base/format"
)

// CSV writes a table so that a spreadsheet runs nothing that a student wrote. It starts with
// a byte-order mark, without which Excel garbles the accents of names.
func CSV(table [][]string) []byte {
	text := bytes.NewBufferString("\ufeff")
	w := csv.NewWriter(text)
	for _, row := range table {
		var cells []string
		for _, cell := range row {
			cells = append(cells, format.Inert(cell))
		}
		_ = w.Write(cells) // to memory, which cannot fail
	}
	w.Flush()
	return text.Bytes()
}
