package param

import (
	"errors"
	"fmt"
	"strings"

	"tactus/engine/dd"
)

// Selector chooses the TOAs that a JUMP or a noise parameter applies to.
type Selector struct {
	By        By
	Flag      string   // for ByFlag, without its dash
	Value     string   // the flag's value, the site, or a part of the name
	Low, High dd.Float // for ByMJD and ByFreq; High itself is outside
	Text      string   // as written
}

// By is what a Selector looks at.
type By int

// The kinds of Selector.
const (
	ByNothing By = iota
	ByFlag
	ByMJD
	ByFreq
	BySite
	ByName
)

var errSelector = errors.New(`it must first select TOAs, ` +
	`with "-flag value", "MJD a b", "FREQ a b", "TEL site" or "NAME text"`)

// parseSelector reads a selector from the start of fields, and returns the rest.
func parseSelector(fields []string) (s Selector, rest []string, err error) {
	if len(fields) < 2 {
		return s, nil, errSelector
	}
	length := 2
	switch kind := strings.ToUpper(fields[0]); {
	case kind == "TEL":
		s = Selector{By: BySite, Value: fields[1]}
	case kind == "NAME":
		s = Selector{By: ByName, Value: fields[1]}
	case (kind == "MJD" || kind == "FREQ") && len(fields) > 2:
		length = 3
		s.By = ByMJD
		if kind == "FREQ" {
			s.By = ByFreq
		}
		if s.Low, err = dd.Parse(fields[1]); err == nil {
			s.High, err = dd.Parse(fields[2])
		}
		if err != nil {
			return s, nil, fmt.Errorf("the limit %w", err)
		}
	case len(kind) > 1 && kind[0] == '-' && !strings.Contains("0123456789.", kind[1:2]):
		s = Selector{By: ByFlag, Flag: fields[0][1:], Value: fields[1]}
	default:
		return s, nil, errSelector
	}
	s.Text = strings.Join(fields[:length], " ")
	return s, fields[length:], nil
}
