package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/tools"
	"tactus/internal/base/format"
	"tactus/internal/tabular"
)

// render returns a report in the form that --format and --table ask for.
func (job *toolJob) render(report *tools.Report, figures []tools.Figure) (string, error) {
	tables, err := pick(report.Tables, "table", job.table, func(t tools.Table) string { return t.Name })
	if err != nil {
		return "", err
	}
	switch job.format.value {
	case "text":
		return job.reportText(report, tables), nil
	case "json":
		document := reportJSON{Tool: job.tool.Name, Title: report.Title, Notes: append([]string{}, report.Notes...),
			Tables: []tableJSON{}, Files: report.Files, doubtsJSON: doubtsDocument(job.warnings)}
		for _, t := range tables {
			document.Tables = append(document.Tables, tableDocument(t))
		}
		if job.figure != "" {
			document.Figures = figures
		}
		var out strings.Builder
		err := (&session{stdout: &out}).printJSON(document)
		return out.String(), err
	}
	if len(tables) == 0 {
		return "", usagef("--format %s: this report of %s has no table", job.format.value, job.tool.Name)
	}
	if job.table == "all" && len(tables) > 1 {
		return "", usagef("--format %s holds one table: name it with --table", job.format.value)
	}
	content, err := tabular.Separated(tables[0], job.format.value)
	return string(content), err
}

func (job *toolJob) reportText(report *tools.Report, tables []tools.Table) string {
	if job.table != "" && job.table != "all" {
		return tableText(tables[0])
	}
	parts := []string{report.Title + "\n"}
	var others []string
	for _, t := range tables {
		if t.Long && job.table == "" {
			others = append(others, fmt.Sprintf("--table %s (%s)", t.Name, format.Count(len(t.Rows), "row")))
		} else {
			parts = append(parts, strings.TrimPrefix(t.Title+"\n", "\n")+tableText(t))
		}
	}
	if len(report.Notes) > 0 { // last, where they stay on the screen
		parts = append(parts, wrap(strings.Join(report.Notes, "\n"))+"\n")
	}
	if len(report.Figures) > 0 && job.plot == "" {
		var names []string
		for _, f := range report.Figures {
			names = append(names, f.Name)
		}
		others = append(others, "--plot FILE ("+strings.Join(names, ", ")+")")
	}
	if others != nil {
		parts = append(parts, wrap("More: "+strings.Join(others, "; "))+"\n")
	}
	return strings.Join(parts, "\n") + doubtLine(job.warnings)
}

func tableText(t tools.Table) string {
	laid := &table{ruled: true}
	var header []string
	for _, c := range t.Columns {
		header = append(header, strings.TrimSuffix(cmp.Or(c.Title, c.Name)+" ("+c.Unit+")", " ()"))
		if c.Numeric {
			laid.align += "r"
		} else {
			laid.align += "l"
		}
	}
	laid.rows = append([][]string{header}, t.Rows...)
	return laid.String()
}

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
		numbers := c.Numeric && !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[k] != "" && jsonNumber(row[k]) == "" })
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
	if again, _ := dd.Parse(string(shortest)); math.Abs(again.Sub(exact).Float64()) > 1e-28*math.Abs(exact.Float64()) {
		return ""
	}
	return json.Number(shortest)
}
