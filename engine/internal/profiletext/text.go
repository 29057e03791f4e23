// Package profiletext reads a pulse's template from text.
package profiletext

import (
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/internal/base/profile"
	"tactus/internal/base/text"
)

// line is a line of a template's text, without its comment.
type line struct {
	pos   diag.Pos
	words []string
}

// Read reads a template, and returns its bins. The text is one of these:
//
//   - A row for each bin: the value alone, or after the bin's number or phase, as in PRESTO's .bestprof.
//   - What PSRCHIVE's pdv -t prints of one profile.
//   - Gaussian components, as PRESTO and PINT write them.
//   - Von Mises components, as PSRCHIVE's paas writes them.
func Read(name string, data []byte) ([]float64, error) {
	file := diag.Pos{File: name}
	content := text.Decode(data)
	if strings.Contains(content, "\x00") {
		return nil, file.Errorf("it is neither PSRFITS nor text; convert it with pam -a PSRFITS")
	}
	lines := splitLines(name, content)
	if len(lines) == 0 {
		return nil, file.Errorf("there is no template in it")
	}
	read := readRows
	if slices.ContainsFunc(lines, isGaussianSetting) {
		read = readGaussians
	} else if areVonMises(lines) {
		read = readVonMises
	}
	bins, err := read(lines)
	switch {
	case err != nil:
		return nil, err
	case len(bins) < profile.MinBins || len(bins) > profile.MaxBins:
		return nil, file.Errorf("a template needs from %d to %d bins, and this has %d",
			profile.MinBins, profile.MaxBins, len(bins))
	case slices.Min(bins) == slices.Max(bins):
		return nil, file.Errorf("the template is flat")
	case slices.IsSorted(bins):
		return nil, file.Errorf("the values only rise, as if they were the bins' numbers; the profile's column is missing")
	}
	return bins, nil
}

func splitLines(name, content string) (lines []line) {
	pos := diag.Pos{File: name}
	separators := strings.NewReplacer(",", " ", ";", " ", `"`, " ", "=", " = ")
	for written := range strings.Lines(content) {
		pos.Line++
		written, _, _ = strings.Cut(written, "#")
		words := strings.Fields(separators.Replace(written))
		if len(words) > 0 && strings.Trim(words[0], "-") != "" {
			lines = append(lines, line{pos, words})
		}
	}
	return lines
}

// number returns a word's value, within bounds that keep its square finite.
func (l line) number(i int) (float64, error) {
	const largest = 1e100
	if i >= len(l.words) {
		return 0, l.pos.Errorf("a number is missing")
	}
	x, err := text.Number(l.words[i])
	if err != nil {
		return 0, l.pos.Errorf("%v", err)
	}
	if x < -largest || x > largest {
		return 0, l.pos.Errorf("%g is too large for a template", x)
	}
	return x, nil
}

func (l line) isHeading() bool {
	_, err := text.Number(l.words[0])
	return err != nil
}

func withoutHeadings(lines []line) []line {
	for len(lines) > 1 && lines[0].isHeading() {
		lines = lines[1:]
	}
	return lines
}

// readRows reads a row for each bin.
func readRows(lines []line) (bins []float64, err error) {
	lines = withoutHeadings(lines)
	columns := len(lines[0].words)
	value := min(columns-1, 1)
	if startsAsPdv(lines) {
		value = 3 // after the sub-integration, the channel and the bin
	}
	var places []float64
	for _, l := range lines {
		if len(l.words) != columns {
			return nil, l.pos.Errorf("this row has %d columns, and the first has %d", len(l.words), columns)
		}
		x, err := l.number(value)
		if err != nil {
			return nil, err
		}
		bins = append(bins, x)
		if value == 0 {
			continue
		}
		place, err := l.number(value - 1)
		if err != nil {
			return nil, err
		}
		places = append(places, place)
		if !stepsEvenly(places) {
			return nil, l.pos.Errorf("the bins must be in order and evenly spaced, and there must be one profile")
		}
	}
	return bins, nil
}

func startsAsPdv(lines []line) bool {
	return len(lines) > 1 && len(lines[0].words) >= 4 && lines[0].words[0] == lines[1].words[0]
}

// stepsEvenly checks the last step against the mean, with room for phases that have been rounded.
func stepsEvenly(places []float64) bool {
	last := len(places) - 1
	if last == 0 {
		return true
	}
	mean := (places[last] - places[0]) / float64(last)
	step := places[last] - places[last-1]
	return step > 0.6*mean && step < 1.4*mean
}
