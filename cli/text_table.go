package cli

import (
	"strings"
	"unicode/utf8"
)

// table lays out text in columns. Unlike text/tabwriter, it aligns each column its own way.
type table struct {
	align string // 'l' or 'r' for each column
	rows  [][]string
	ruled bool // under the first row
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

func (t *table) rule() { t.ruled = true }

func (t *table) String() string {
	const gap = "  "
	widths := make([]int, len(t.align))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var out strings.Builder
	for n, row := range t.rows {
		var line, rule string
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			if t.align[i] == 'r' {
				line += padding + cell + gap
			} else {
				line += cell + padding + gap
			}
			if n == 0 {
				rule += strings.Repeat("─", widths[i]) + gap
			}
		}
		out.WriteString(strings.TrimRight(line, " ") + "\n")
		if n == 0 && t.ruled {
			out.WriteString(strings.TrimRight(rule, " ") + "\n")
		}
	}
	return out.String()
}

// withUnit returns a column's heading.
func withUnit(title, unit string) string {
	if unit == "" {
		return title
	}
	return title + " (" + unit + ")"
}
