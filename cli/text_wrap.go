package cli

import (
	"fmt"
	"strings"
)

// wrap breaks paragraphs to the width of a terminal. Indented lines stay as they are.
func wrap(paragraphs string) string {
	const width = 96
	var out strings.Builder
	for line := range strings.Lines(strings.TrimSpace(paragraphs)) {
		if strings.HasPrefix(line, " ") {
			fmt.Fprintln(&out, strings.TrimRight(line, "\n"))
			continue
		}
		column := 0
		for _, word := range strings.Fields(line) {
			length := len([]rune(word))
			if column > 0 && column+1+length > width {
				out.WriteString("\n")
				column = 0
			} else if column > 0 {
				out.WriteString(" ")
				column++
			}
			out.WriteString(word)
			column += length
		}
		out.WriteString("\n")
	}
	return strings.TrimSuffix(out.String(), "\n")
}
