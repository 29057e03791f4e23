package tools

import (
	"context"
	"fmt"
	"strings"

	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// The format strings of general and general2.

func templateOptions(start string) []Option {
	return []Option{
		{Name: "string", Start: start, Help: "the format string"},
		{Name: "file", Kind: InputFile, Help: "a file of format strings, one on each line"},
		noFitOption(),
		{Name: "norescale", Kind: Switch, Help: "do not multiply the uncertainties by √(χ²/dof)"},
		{Name: "as-tempo2", Kind: Switch, Help: "use tempo2's labels and order, and only warn of an unknown name"},
	}
}

// templateResiduals is the pulsar after its fit, with the uncertainties that the options ask for.
func (in *input) templateResiduals(ctx context.Context, report *Report) (*residualTable, error) {
	res, err := in.residualTable(ctx, in.pulsar(), report)
	if err != nil || res.fit == nil || !in.on("norescale") {
		return res, err
	}
	f, err := res.fit.Unscaled()
	if err != nil {
		return nil, err
	}
	res = newResidualTable(f.Pulsar, f.Post)
	res.fit = f
	return res, nil
}

const templateAbout = "`\\n` and `\\t` are a new line and a tab, and `\\{` and `\\}` are braces. " +
	"`{FORMAT %.5Lf}` sets the form of the numbers that follow, as for C's printf, with any blank before the %. " +
	"`{TAB 20}` pads to that column. A name that is not listed here is refused."

// templatePiece is text to copy, or what stood between braces.
type templatePiece struct {
	text    string
	command bool
}

// templateLine is one format string.
type templateLine struct {
	pieces []templatePiece
	fault  func(error) error // says where it was written
}

func (in *input) templateLines() (lines []templateLine, err error) {
	if in.has("string") == in.has("file") {
		return nil, optionErrorf("string", "give either it or --file")
	}
	written := []string{in.text("string")}
	if in.has("file") {
		content, err := in.file("file")
		if err != nil {
			return nil, err
		}
		written = strings.SplitAfter(text.Decode(content), "\n")
	}
	for i, line := range written {
		fault := func(err error) error { return optionErrorf("string", "%v", err) }
		if in.has("file") {
			fault = func(err error) error { return diag.Pos{File: in.text("file"), Line: i + 1}.Errorf("%v", err) }
		}
		pieces, err := splitTemplate(line)
		if err != nil {
			return nil, fault(err)
		}
		lines = append(lines, templateLine{pieces, fault})
	}
	return lines, nil
}

func splitTemplate(line string) (pieces []templatePiece, err error) {
	escapes := map[string]string{`\n`: "\n", `\t`: "\t", `\{`: "{", `\}`: "}"}
	for line != "" {
		if meaning, escaped := escapes[line[:min(2, len(line))]]; escaped {
			pieces = append(pieces, templatePiece{text: meaning})
			line = line[2:]
			continue
		}
		if line[0] == '{' {
			command, rest, closed := strings.Cut(line[1:], "}")
			if !closed {
				return nil, fmt.Errorf("%.40q has no closing brace", line)
			}
			pieces = append(pieces, templatePiece{text: command, command: true})
			line = rest
			continue
		}
		length := len(line)
		if next := strings.IndexAny(line[1:], `\{`); next >= 0 {
			length = 1 + next
		}
		pieces = append(pieces, templatePiece{text: line[:length]})
		line = line[length:]
	}
	return pieces, nil
}
