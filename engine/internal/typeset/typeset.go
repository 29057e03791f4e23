// Package typeset writes a two-column table of plain Unicode text as LaTeX or Markdown.
// No text in a cell can act as markup.
package typeset

// Table is a caption, sections of rows, and notes beneath.
type Table struct {
	Caption  string
	Sections []Section
	Notes    []string
}

// Section is rows of a label and a value, under a heading.
type Section struct {
	Heading string
	Rows    [][2]string
}

// Add appends a row.
func (s *Section) Add(label, value string) { s.Rows = append(s.Rows, [2]string{label, value}) }
