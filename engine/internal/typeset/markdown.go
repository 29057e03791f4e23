package typeset

import (
	"fmt"
	"strings"
	"unicode"
)

// Markdown returns the table with GitHub's table syntax.
func (t Table) Markdown() string {
	var out strings.Builder
	fmt.Fprintf(&out, "**%s**\n\n| Parameter | Value |\n|:--|:--|\n", markdown(t.Caption))
	for _, section := range t.Sections {
		fmt.Fprintf(&out, "| **%s** | |\n", markdown(section.Heading))
		for _, row := range section.Rows {
			fmt.Fprintf(&out, "| %s | %s |\n", markdown(row[0]), markdown(row[1]))
		}
	}
	for _, note := range t.Notes {
		fmt.Fprintf(&out, "\n%s\n", markdown(note))
	}
	return out.String()
}

func markdown(text string) string {
	var out strings.Builder
	runes := []rune(text)
	for i, r := range runes {
		endsScheme := r == ':' && i+1 < len(runes) && runes[i+1] == '/'
		followsWWW := r == '.' && i >= 3 && string(runes[i-3:i]) == "www"
		opensLink := endsScheme || followsWWW
		if unicode.IsControl(r) {
			r = ' '
		} else if strings.ContainsRune("\\`*_[]<>|&~$#@", r) || opensLink {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
