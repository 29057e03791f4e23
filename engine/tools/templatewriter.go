package tools

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// Filling in the format strings of general and general2.

// templateWriter is the output so far, and the settings that commands have made.
type templateWriter struct {
	out                           strings.Builder
	column                        int
	number                        cFormat
	errorFactor                   float64
	null                          string
	radians, units, subtractFirst bool // {RAD}, {UNITS} and {SUB1}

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

// unknown returns the error for an unknown name. With --as-tempo2 it warns instead.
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

// expand writes a line once, and looks up each name in braces that is not a command.
func (w *templateWriter) expand(line templateLine, lookUp func(name string) (string, error)) error {
	w.column = 0
	for _, piece := range line.pieces {
		if !piece.command {
			w.write(piece.text)
			continue
		}
		isCommand, err := w.runCommand(piece.text)
		if !isCommand {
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

func (w *templateWriter) runCommand(command string) (isCommand bool, err error) {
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
		w.errorFactor, err = text.Number(strings.TrimSpace(argument))
		if err == nil && !(w.errorFactor > 0) {
			err = errors.New("it must be positive")
		}
	case "NULL":
		w.null = strings.TrimSpace(argument)
	case "RAD":
		w.radians = true
	case "NORAD":
		w.radians = false
	case "UNITS":
		w.units = true
	case "SUB1":
		w.subtractFirst = true
	default:
		return false, nil
	}
	return true, err
}

func (w *templateWriter) float(x float64) string { return w.number.format(dd.New(x)) }
