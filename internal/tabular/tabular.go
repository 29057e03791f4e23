// Package tabular writes a report's tables for other programs to read.
package tabular

import (
	"bytes"
	"encoding/csv"
	"strings"

	"tactus/engine/tools"
	"tactus/internal/base/format"
)

// Separated returns a table as "csv" or "tsv", under the names of its columns.
func Separated(t tools.Table, form string) ([]byte, error) {
	var out bytes.Buffer
	writer := csv.NewWriter(&out)
	if form == "tsv" {
		writer.Comma = '\t'
	}
	records := make([][]string, 1+len(t.Rows))
	for k, c := range t.Columns {
		records[0] = append(records[0], format.Inert(c.Name))
		for i, row := range t.Rows {
			cell := row[k]
			// A spreadsheet must not take a cell for a formula. A declination keeps its sign.
			isNumber := c.Numeric && strings.Trim(cell, "+-0123456789:.") == ""
			if !isNumber {
				cell = format.Inert(cell)
			}
			records[i+1] = append(records[i+1], cell)
		}
	}
	err := writer.WriteAll(records)
	return out.Bytes(), err
}
