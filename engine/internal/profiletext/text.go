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

// Template is a pulse's shape, and what its text says of the pulsar.
type Template struct {
	Bins []float64
	// OfComponents says that the bins are a formula's values at their centres. Otherwise they are the text's rows.
	OfComponents bool
	Pulsar       string  // "" if it is not given
	Period       float64 // s; 0 if it is not given
}

// Read reads a template. The text is one of these:
//
//   - A row for each bin: the value alone, or after the bin's number or phase, as in PRESTO's .bestprof.
//   - What PSRCHIVE's pdv -t prints of one profile.
//   - Gaussian components, as PRESTO and PINT write them.
//   - Von Mises components, as PSRCHIVE's paas writes them.
func Read(name string, data []byte) (t Template, err error) {
	file := diag.Pos{File: name}
	content := text.Decode(data)
	if strings.Contains(content, "\x00") {
		return t, file.Errorf("it is neither PSRFITS nor text; convert it with pam -a PSRFITS, " +
			"or for a fold by PRESTO give its .bestprof")
	}
	lines := splitLines(name, content)
	switch {
	case slices.ContainsFunc(lines, isGaussianSetting):
		t.OfComponents = true
		t.Bins, err = readGaussians(lines)
	case !slices.ContainsFunc(lines, line.startsWithNumber):
		err = file.Errorf("there is no template in it; " + forms)
	case areVonMises(lines):
		t.OfComponents = true
		t.Bins, err = readVonMises(lines)
	default:
		t.Bins, err = readRows(lines)
	}
	if err != nil {
		return t, err
	}
	t.Pulsar, t.Period = pulsarOf(content)
	return t, checkBins(file, t.Bins)
}

const forms = "as text, a template has a row for each bin, rows of von Mises components, or lines such as phas1 = 0.3"

func checkBins(file diag.Pos, bins []float64) error {
	switch {
	case len(bins) < profile.MinBins || len(bins) > profile.MaxBins:
		return file.Errorf("a template needs from %d to %d bins, and this has %d",
			profile.MinBins, profile.MaxBins, len(bins))
	case slices.Min(bins) == slices.Max(bins):
		return file.Errorf("the template is flat")
	case slices.IsSorted(bins):
		return file.Errorf("the values only rise, as if they were the bins' numbers; the profile's column is missing")
	}
	return nil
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

func (l line) startsWithNumber() bool {
	_, err := text.Number(l.words[0])
	return err == nil
}

func withoutHeadings(lines []line) []line {
	for len(lines) > 1 && !lines[0].startsWithNumber() {
		lines = lines[1:]
	}
	return lines
}

// readRows reads a row for each bin.
func readRows(lines []line) (bins []float64, err error) {
	lines = withoutHeadings(lines)
	columns := len(lines[0].words)
	value := min(columns-1, labelsOf(lines)+1)
	var places []float64
	for _, l := range lines {
		if len(l.words) != columns {
			return nil, l.pos.Errorf("this row has %d columns, and the first has %d; "+forms, len(l.words), columns)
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

// labelsOf counts the columns before the bin's that are the same in the first two rows, such as pdv's
// sub-integration and channel.
func labelsOf(lines []line) (count int) {
	if len(lines) < 2 || len(lines[0].words) < 4 {
		return 0
	}
	first, second := lines[0].words, lines[1].words
	for count < min(len(first), len(second))-2 && first[count] == second[count] {
		count++
	}
	return count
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
