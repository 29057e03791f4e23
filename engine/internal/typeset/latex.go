package typeset

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// pageLines is how many lines of a table fit on a page.
const pageLines = 56

// valueWidth is how many characters of a value fit beside the labels.
const valueWidth = 40

// LaTeX returns the table for LaTeX with no packages; one that is longer than a page needs
// longtable. With document, it comes inside a whole document.
func (t Table) LaTeX(document bool) string {
	var body strings.Builder
	lines := 2 * len(t.Notes)
	for _, section := range t.Sections {
		fmt.Fprintf(&body, "\\multicolumn{2}{c}{%s} \\\\\n\\hline\n", latex(section.Heading))
		for _, row := range section.Rows {
			label := latex(row[0]) + `\dotfill`
			for _, part := range wrap(row[1], valueWidth) {
				fmt.Fprintf(&body, "%s & %s \\\\\n", label, latex(part))
				label = ""
				lines++
			}
		}
		body.WriteString("\\hline\n")
		lines++
	}
	notes := latex(strings.Join(t.Notes, " "))
	layout := floatingTable
	if lines > pageLines {
		layout = longTable
	}
	table := fmt.Sprintf(layout, latex(t.Caption), body.String(), notes)
	if document {
		return fmt.Sprintf(wholeDocument, table)
	}
	return table
}

// Each layout of a table takes its caption, its rows and its notes.
const (
	floatingTable = `\begin{table*}
\centering\small
\caption{%s}
\medskip
\begin{tabular}{ll}
\hline\hline
%s\end{tabular}

\medskip
\parbox{0.9\linewidth}{\footnotesize %s}
\end{table*}
`
	longTable = `%% Longer than a page: needs \usepackage{longtable}.
{\small
\begin{longtable}{ll}
\caption{%s} \\
\hline\hline
%s\end{longtable}
\noindent\footnotesize %s\par}
`
)

const wholeDocument = `\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{longtable}
\begin{document}
%s\end{document}
`

// wrap breaks text at blanks into lines of about the given width.
func wrap(text string, width int) []string {
	lines := []string{""}
	for _, word := range strings.Fields(text) {
		if last := &lines[len(lines)-1]; *last == "" || len([]rune(*last+word)) < width {
			*last = strings.TrimPrefix(*last+" "+word, " ")
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

const (
	plain       = "0123456789-"
	superior    = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
	inferior    = "₀₁₂₃₄₅₆₇₈₉₋"
	backslashed = "#$%&_{}"
)

var symbols = map[rune]string{
	'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `$<$`, '>': `$>$`,
	'|': `$|$`, '"': `''`, '`': `{}'`,
	'[': `{[}`, '*': `{*}`, // which a line break before them would take for its own
	'−': `$-$`, '–': `--`, '×': `$\times$`, '→': `$\rightarrow$`, '°': `$^\circ$`, '☉': `$_\odot$`,
	'′': `$'$`, '″': `$''$`, '√': `$\surd$`, '½': `1/2`,
	'µ': `$\mu$`, 'σ': `$\sigma$`, 'χ': `$\chi$`, 'ω': `$\omega$`,
	'δ': `$\delta$`, 'β': `$\beta$`, 'ς': `$\varsigma$`,
}

func latex(text string) string {
	var out strings.Builder
	for rest := text; rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		if script, mark := scriptOf(r); script != "" {
			after := strings.TrimLeft(rest, script)
			toPlain := func(r rune) rune { return rune(plain[slices.Index([]rune(script), r)]) }
			digits := strings.Map(toPlain, rest[:len(rest)-len(after)])
			fmt.Fprintf(&out, "$%s{%s}$", mark, digits)
			rest = after
			continue
		}
		switch {
		case symbols[r] != "":
			out.WriteString(symbols[r])
		case strings.ContainsRune(backslashed, r):
			out.WriteString(`\` + string(r))
		case r < ' ' || r > '~':
			fmt.Fprintf(&out, "(U+%04X)", r)
		default:
			out.WriteRune(r)
		}
		rest = rest[size:]
	}
	return out.String()
}

func scriptOf(r rune) (script, mark string) {
	if strings.ContainsRune(superior, r) {
		return superior, "^"
	}
	if strings.ContainsRune(inferior, r) {
		return inferior, "_"
	}
	return "", ""
}
