package predict

import (
	"slices"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
)

// Read reads a file of polycos or of Chebyshev series, as Tactus, tempo, tempo2 or PINT writes
// it. name is for messages. A fault in the file is a *diag.Error, with its line.
func Read(name string, text []byte) (*Predictor, error) { return ReadPulsar(name, text, "") }

// ReadPulsar is [Read] for a file that may hold several pulsars, as tempo's polyco.dat may.
// It passes over the segments of the others. A leading J or B makes no difference.
func ReadPulsar(name string, text []byte, pulsar string) (*Predictor, error) {
	r := &reader{pos: diag.Pos{File: name}, rest: strings.TrimPrefix(string(text), "\uFEFF"), pulsar: pulsar}
	if ahead := *r; ahead.more() && strings.HasPrefix(strings.ToUpper(ahead.line()[0]), "CHEBYMODEL") {
		return readAll(r, r.chebyshevSet(), r.chebyshev, fromChebyshevs)
	}
	return readAll(r, -1, r.polyco, fromPolycos)
}

// readAll reads segments to the end of the file. promised is their number, or −1 if it is not known.
func readAll[S source](
	r *reader, promised int, read func() S, join func([]S) (*Predictor, int, error),
) (*Predictor, error) {
	var sources []S
	var starts []diag.Pos
	var others []string
	count := 0
	for ; r.more(); count++ {
		start := diag.Pos{File: r.pos.File, Line: r.pos.Line + 1}
		source := read()
		if pulsar, _ := source.names(); r.wants(pulsar) {
			sources = append(sources, source)
			starts = append(starts, start)
		} else if len(others) < 5 && !slices.Contains(others, pulsar) {
			others = append(others, pulsar)
		}
	}
	file := diag.Pos{File: r.pos.File}
	switch {
	case r.err != nil:
		return nil, r.err
	case promised >= 0 && count != promised:
		return nil, file.Errorf("the first line gives %d segments, and there are %d", promised, count)
	case count == 0:
		return nil, file.Errorf("there is no polyco or Chebyshev predictor in it")
	case len(sources) == 0:
		return nil, file.Errorf(
			"there is no segment for %.40s, but there are for %.200s", r.pulsar, strings.Join(others, ", "))
	}
	p, fault, err := join(sources)
	if err != nil {
		return nil, starts[fault].Errorf("%v", err)
	}
	return p, nil
}

// reader goes through a file by lines. It keeps the first error, and returns zeros after it.
type reader struct {
	pos    diag.Pos // of the last line read
	rest   string
	pulsar string
	err    error
}

func (r *reader) wants(pulsar string) bool {
	const polycoColumns = 10
	have, want := strings.TrimLeft(pulsar, "JB"), strings.TrimLeft(r.pulsar, "JB")
	cutShort := len(pulsar) == polycoColumns && len(want) > len(have) && strings.HasPrefix(want, have)
	return r.pulsar == "" || have == want || cutShort
}

func (r *reader) failf(format string, args ...any) {
	if r.err == nil {
		r.err = r.pos.Errorf(format, args...)
	}
}

// more passes over blank lines and comments, and reports whether there is a line to read.
func (r *reader) more() bool {
	for r.rest != "" && r.err == nil {
		line, rest, _ := strings.Cut(r.rest, "\n")
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' {
			return true
		}
		r.rest = rest
		r.pos.Line++
	}
	return false
}

// line returns the words of the next line. There is at least one, which is "" after an error.
func (r *reader) line() []string {
	if !r.more() {
		r.failf("the file ends in the middle of a segment")
		return []string{""}
	}
	var line string
	line, r.rest, _ = strings.Cut(r.rest, "\n")
	r.pos.Line++
	return strings.Fields(line)
}

func (r *reader) number(what, word string) dd.Float {
	x, err := dd.Parse(word)
	if err != nil {
		r.failf("%s: %v", what, err)
	}
	return x
}

func (r *reader) count(what, word string, most int) int {
	n, err := strconv.Atoi(word)
	if err != nil || n < 1 || n > most {
		r.failf("%s is %.40q, and must be a whole number from 1 to %d", what, word, most)
		return 0
	}
	return n
}

// coefficients reads n numbers: the given words, then as many lines as it takes.
func (r *reader) coefficients(n int, words []string) (values []dd.Float, last string) {
	for words = separate(words); r.err == nil; words = separate(r.line()) {
		for _, last = range words {
			values = append(values, r.number("a coefficient", last))
		}
		if len(values) > n {
			r.failf("there are more coefficients than the %d that the segment declares", n)
		}
		if len(values) >= n {
			break
		}
	}
	return values, last
}

// separate splits numbers that have run together in their fixed columns, as in "0.089-10.021".
func separate(words []string) (numbers []string) {
	for _, word := range words {
		start := 0
		for i := 1; i < len(word); i++ {
			if word[i] == '-' && word[i-1] >= '0' && word[i-1] <= '9' {
				numbers = append(numbers, word[start:i])
				start = i
			}
		}
		numbers = append(numbers, word[start:])
	}
	return numbers
}
