package tim

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"tactus/engine/dd"
	"tactus/engine/internal/flagscan"
	"tactus/internal/base/text"
)

// The MJDs that a TOA may have: the years 1900 to 2132.
const firstMJD, lastMJD = 15020, 100000

// parseFree reads "name MHz MJD µs site -flag value …".
func parseFree(line string) (TOA, error) {
	name, rest := text.Field(line)
	freq, rest := text.Field(rest)
	mjd, rest := text.Field(rest)
	uncertainty, rest := text.Field(rest)
	site, rest := text.Field(rest)
	if site == "" || flagscan.IsName(site) {
		return TOA{}, errors.New("a TOA needs a name, a frequency, an MJD, an uncertainty and a site")
	}
	toa, err := newTOA(name, freq, mjd, uncertainty, site)
	if err != nil {
		return TOA{}, err
	}
	toa.line, toa.Flags = line, Flags(strings.TrimSpace(rest))
	return toa, nil
}

// parseFixed reads a line in any of tempo1's formats.
func parseFixed(line string) (TOA, error) {
	line = strings.Map(oneColumn, line)
	trimmed := strings.TrimLeft(line, " \t")
	switch {
	case len(trimmed) > 1 && trimmed[1] <= ' ' && (line == trimmed || !fitsParkes(line)):
		return parsePrinceton(trimmed)
	case len(trimmed) > 14 && trimmed[14] == '.' && !fitsParkes(line):
		return parseITOA(trimmed)
	case line != trimmed:
		toa, err := parseParkes(line)
		if indented, retry := parseParkes(" " + trimmed); err != nil && retry == nil {
			return indented, nil
		}
		return toa, err
	}
	return TOA{}, errors.New("this line is not in the Princeton, Parkes or ITOA format")
}

// oneColumn makes each character one byte, so that an accent in a name shifts no column.
func oneColumn(r rune) rune {
	switch {
	case r > unicode.MaxASCII:
		return '_'
	case r < ' ' && r != '\t':
		return ' '
	}
	return r
}

// fitsParkes looks for the MJD's point in column 42, or one to the left.
func fitsParkes(line string) bool {
	return len(line) >= 80 && line[0] == ' ' && (line[41] == '.' || line[40] == '.')
}

// fitsPrinceton tells a TOA from the VLA, whose code is "c", from a lower-case comment.
func fitsPrinceton(line string) bool {
	words := strings.Fields(line)
	return indexOfMJD(words) == 2 && len(line) > 30 && (line[29] == '.' || line[30] == '.')
}

func parsePrinceton(line string) (TOA, error) {
	name := columns(line, 3, 15)
	freq := columns(line, 16, 24)
	mjd := columns(line, 25, 44)
	uncertainty := columns(line, 45, 53)
	dmOffset := columns(line, 69, 78)
	// Words are safer than columns where they can be told apart: a line that has
	// slipped by a column would otherwise lose digits.
	words := strings.Fields(line)
	if at := indexOfMJD(words); (at == 2 || at == 3) && at+1 < len(words) {
		name = strings.Join(words[1:at-1], "")
		freq, mjd, uncertainty = words[at-1], words[at], words[at+1]
		dmOffset = ""
		reachesOffset := len(line) > 68 || strings.Contains(line, "\t")
		if len(words) > at+2 && reachesOffset {
			dmOffset = words[len(words)-1]
		}
	}
	toa, err := newTOA(name, freq, sinceOldEpoch(mjd), uncertainty, line[:1])
	if err != nil {
		return TOA{}, err
	}
	return toa.withNumber("dmo", dmOffset)
}

// sinceOldEpoch converts the oldest Princeton dates, which count days from MJD 39126.
func sinceOldEpoch(mjd string) string {
	if days, err := dd.Parse(mjd); err == nil && days.Float64() > 0 && days.Float64() < 10000 {
		return days.AddFloat(39126).String()
	}
	return mjd
}

func parseParkes(line string) (TOA, error) {
	if !fitsParkes(line) && columns(line, 80, 80) == "" {
		return TOA{}, errors.New("a Parkes-format TOA needs its site in column 80")
	}
	name, _ := text.Field(columns(line, 2, 25))
	toa, err := newTOA(name, columns(line, 26, 34), columns(line, 35, 55), columns(line, 64, 71), columns(line, 80, 80))
	if err != nil {
		return TOA{}, err
	}
	return toa.withNumber("padd", columns(line, 56, 63))
}

func parseITOA(line string) (TOA, error) {
	name := columns(line, 1, 9)
	mjd := columns(line, 10, 28)
	uncertainty := columns(line, 29, 34)
	freq := columns(line, 35, 45)
	toa, err := newTOA(name, freq, mjd, uncertainty, columns(line, 58, 59))
	if err != nil {
		return TOA{}, err
	}
	return toa.withNumber("dmo", columns(line, 46, 55))
}

// columns returns the text from column first to column last, counting from 1.
func columns(line string, first, last int) string {
	return strings.TrimSpace(line[min(first-1, len(line)):min(last, len(line))])
}

func newTOA(name, freq, mjd, uncertainty, site string) (toa TOA, err error) {
	toa.Name, toa.Site = name, site
	if toa.Freq, err = text.Number(freq); err != nil {
		return toa, fmt.Errorf("the frequency %w", err)
	}
	if toa.MJD, err = dd.ParseMJD(mjd); err != nil {
		return toa, fmt.Errorf("the MJD %w", err)
	}
	if toa.Err, err = text.Number(uncertainty); err != nil {
		return toa, fmt.Errorf("the uncertainty %w", err)
	}
	switch days := toa.MJD.Float64(); {
	case days < firstMJD || days > lastMJD:
		return toa, fmt.Errorf("the MJD %.40s is not between %d and %d", mjd, firstMJD, lastMJD)
	case toa.Freq < 0:
		return toa, fmt.Errorf("the frequency %.40s is negative", freq)
	case toa.Err < 0:
		return toa, fmt.Errorf("the uncertainty %.40s is negative", uncertainty)
	case site == "":
		return toa, errors.New("the site is missing")
	}
	return toa, nil
}

// withNumber keeps an optional column of a fixed format as the equivalent flag.
func (t TOA) withNumber(flag, value string) (TOA, error) {
	if value == "" {
		return t, nil
	}
	number, err := text.Number(value)
	if err != nil {
		return t, fmt.Errorf("the offset %w", err)
	}
	if number != 0 {
		t.Flags = t.Flags.With(Flag{flag, value})
	}
	return t, nil
}

// indexOfMJD returns the last of the leading words that reads like "53478.2858", or −1.
func indexOfMJD(words []string) int {
	for i := min(len(words), 7) - 1; i >= 0; i-- {
		if w := words[i]; len(w) > 9 && (w[5] == '.' || w[5] == ',') && strings.Trim(w[:5]+w[6:10], "0123456789") == "" {
			return i
		}
	}
	return -1
}

// resemblesTOA reports whether a line that did not parse was meant as a TOA.
func resemblesTOA(line string) bool {
	words := strings.FieldsFunc(line, func(r rune) bool { return r <= ' ' || r == ';' })
	numbers := 0
	for _, word := range words[:min(len(words), 5)] {
		if _, err := text.Number(strings.Replace(word, ",", ".", 1)); err == nil {
			numbers++
		}
	}
	return numbers >= 2 || indexOfMJD(words) >= 0 || indexOfMJD(strings.Split(line, ",")) >= 0
}

// Looks reports whether data is a tim file rather than a par file.
func Looks(data []byte) bool {
	lines := 0
	for line := range strings.Lines(text.Decode(data[:min(len(data), 1<<20)])) {
		line = strings.TrimSuffix(line, "\n")
		word, _ := text.Field(line)
		switch strings.ToUpper(word) {
		case "", "C":
			continue
		case "FORMAT", "INCLUDE":
			return true
		case "PSR", "PSRJ", "PSRB", "F0", "P0", "RAJ", "PEPOCH":
			return false
		}
		if _, err := parseAny(line); err == nil && word[0] != '#' && !strings.EqualFold(word, "JUMP") {
			return true
		}
		lines++
		if lines > 5000 {
			break
		}
	}
	return false
}

// parseAny reads a line of a file that does not say FORMAT 1.
func parseAny(line string) (TOA, error) {
	toa, err := parseFixed(line)
	if err == nil {
		return toa, nil
	}
	free, freeErr := parseFree(line)
	words := strings.Fields(line)
	looksFree := len(words) >= 5 && len(words[0]) > 1 && indexOfMJD(words) == 2
	if freeErr == nil || looksFree && !fitsParkes(line) {
		return free, freeErr
	}
	return toa, err
}
