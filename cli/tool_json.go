package cli

import (
	"encoding/json"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/tools"
)

// The names in these documents are promised to scripts: add to them, but change none.

type reportJSON struct {
	Tool  string `json:"tool"`
	Title string `json:"title"`
	doubtsJSON
	Notes   []string       `json:"notes"`
	Tables  []tableJSON    `json:"tables"`
	Figures []tools.Figure `json:"figures,omitempty"`
	Files   []tools.File   `json:"files,omitempty"`
}

type tableJSON struct {
	Name    string           `json:"name"`
	Title   string           `json:"title"`
	Columns []tools.Column   `json:"columns"`
	Rows    []map[string]any `json:"rows"`
}

// tableDocument gives a column as numbers if a float64 holds every cell of it, and as strings
// if a reader would lose digits. An empty cell is null.
func tableDocument(t tools.Table) tableJSON {
	document := tableJSON{t.Name, t.Title, t.Columns, make([]map[string]any, len(t.Rows))}
	for i := range document.Rows {
		document.Rows[i] = map[string]any{}
	}
	for k, c := range t.Columns {
		losesDigits := func(row []string) bool { return row[k] != "" && jsonNumber(row[k]) == "" }
		numbers := c.Numeric && !slices.ContainsFunc(t.Rows, losesDigits)
		for i, row := range t.Rows {
			switch {
			case row[k] == "":
				document.Rows[i][c.Name] = nil
			case numbers:
				document.Rows[i][c.Name] = jsonNumber(row[k])
			default:
				document.Rows[i][c.Name] = row[k]
			}
		}
	}
	return document
}

// jsonNumber returns a cell as a JSON number, or "" if a float64 would change its digits.
func jsonNumber(cell string) json.Number {
	exact, err := dd.Parse(cell)
	if err != nil {
		return ""
	}
	shortest, err := json.Marshal(exact.Float64() + 0) // + 0 turns −0 into 0
	if err != nil {
		return ""
	}
	const parseError = 1e-28 // relative: more than dd.Parse can be out by
	again, _ := dd.Parse(string(shortest))
	if math.Abs(again.Sub(exact).Float64()) > parseError*math.Abs(exact.Float64()) {
		return ""
	}
	return json.Number(shortest)
}
