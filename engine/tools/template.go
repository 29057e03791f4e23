package tools

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// The format strings of general and general2.

func templateOptions(start string) []Option {
	return []Option{
		{Name: "string", Start: start, Help: "the format string"},
		{Name: "file", Kind: InputFile, Help: "a file of format strings, one on each line"},
		prefitOption(),
		{Name: "norescale", Kind: Switch, Help: "do not multiply the uncertainties by √(χ²/dof)"},
		{Name: "as-tempo2", Kind: Switch, Help: "take tempo2's labels and order, and only warn of an unknown name"},
	}
}

// templateSample is the pulsar after its fit, with the uncertainties that the options ask for.
func (in *input) templateSample(ctx context.Context, report *Report) (*sample, error) {
	s, err := in.sample(ctx, in.pulsar(), report)
	if err != nil || s.fit == nil || !in.on("norescale") {
		return s, err
	}
	f, err := s.fit.Unscaled()
	if err != nil {
		return nil, err
	}
	s = newSample(f.Pulsar, f.Post)
	s.fit = f
	return s, nil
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
		length, piece := 0, templatePiece{}
		if meaning, escaped := escapes[line[:min(2, len(line))]]; escaped {
			length, piece.text = 2, meaning
		} else if line[0] == '{' {
			if length = strings.IndexByte(line, '}') + 1; length == 0 {
				return nil, fmt.Errorf("%.40q has no closing brace", line)
			}
			piece = templatePiece{line[1 : length-1], true}
		} else if length = strings.IndexAny(line[1:], `\{`) + 1; length > 0 {
			piece.text = line[:length]
		} else {
			length, piece.text = len(line), line
		}
		pieces, line = append(pieces, piece), line[length:]
	}
	return pieces, nil
}

// templateWriter is the output so far, and the settings that commands have made.
type templateWriter struct {
	out                   strings.Builder
	column                int
	number                cFormat
	errorFactor           float64
	null                  string
	radians, units, first bool // {RAD}, {UNITS} and {SUB1}

	asTempo2, unscaled bool
	warnings           *diag.Warnings
}

// maxTemplateOutput is far above a line for each of the most TOAs that can be read.
const maxTemplateOutput = 1 << 30

func (in *input) templateWriter(digits int, report *Report) *templateWriter {
	return &templateWriter{
		number: cFormat{verb: 'g', precision: digits}, errorFactor: 1, null: "*",
		asTempo2: in.on("as-tempo2"), unscaled: in.on("norescale"), warnings: &report.Warnings,
	}
}

// unknown returns the fault of a name that means nothing, unless that only calls for a warning.
func (w *templateWriter) unknown(name string, fault error) error {
	if !w.asTempo2 {
		return fault
	}
	warning := diag.Pos{}.Warn(diag.UnknownName, "{%.40s} prints nothing, as in tempo2: %v", name, fault)
	w.warnings.Add(warning.As(diag.Caution))
	return nil
}

func (w *templateWriter) write(text string) {
	w.out.WriteString(text)
	if end := strings.LastIndexByte(text, '\n'); end >= 0 {
		w.column, text = 0, text[end+1:]
	}
	w.column += utf8.RuneCountInString(text)
}

// fill writes a line once, with each name that is no command looked up.
func (w *templateWriter) fill(line templateLine, lookUp func(name string) (string, error)) error {
	w.column = 0
	for _, piece := range line.pieces {
		if !piece.command {
			w.write(piece.text)
			continue
		}
		obeyed, err := w.obey(piece.text)
		if !obeyed {
			var value string
			value, err = lookUp(piece.text)
			w.write(value)
		}
		if err != nil {
			return line.fault(fmt.Errorf("{%.40s}: %w", piece.text, err))
		}
		if w.out.Len() > maxTemplateOutput {
			return line.fault(errors.New("the output would pass a gigabyte"))
		}
	}
	return nil
}

func (w *templateWriter) obey(command string) (obeyed bool, err error) {
	word, argument := command, ""
	if end := strings.IndexAny(command, " %"); end >= 0 {
		word, argument = command[:end], command[end:]
	}
	switch strings.ToUpper(word) {
	case "FORMAT":
		w.number, err = parseCFormat(argument)
	case "TAB":
		column, err := strconv.Atoi(strings.TrimSpace(argument))
		if err != nil || column > maxWidth {
			return true, fmt.Errorf("it needs a column, up to %d", maxWidth)
		}
		w.write(strings.Repeat(" ", max(column-w.column, 0)))
	case "ERRMULT":
		if w.errorFactor, err = text.Number(strings.TrimSpace(argument)); err == nil && !(w.errorFactor > 0) {
			err = errors.New("it must be positive")
		}
	case "NULL":
		w.null = strings.TrimSpace(argument)
	case "RAD", "NORAD":
		w.radians = len(word) == len("RAD")
	case "UNITS":
		w.units = true
	case "SUB1":
		w.first = true
	default:
		return false, nil
	}
	return true, err
}

func (w *templateWriter) float(x float64) string { return w.number.format(dd.New(x)) }
