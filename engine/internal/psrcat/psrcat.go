// Package psrcat reads psrcat.db, the file of the ATNF Pulsar Catalogue (Manchester et al. 2005).
//
// Each line is a key, a value, and perhaps an uncertainty and a reference. A line that
// starts with "@" ends a pulsar.
package psrcat

import (
	"cmp"
	"math"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/derive"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/internal/base/text"
)

// Catalogue is the pulsars of one file.
type Catalogue struct {
	Version  string
	Pulsars  []Pulsar
	Warnings diag.Warnings
}

// Pulsar is one entry. What the catalogue does not give is zero.
type Pulsar struct {
	Name             string
	Period, Rate     float64 // P in seconds, and Ṗ
	Position         vec.Vec // an equatorial unit vector
	Binary, Magnetar bool
}

// entry is a pulsar's lines so far.
type entry struct {
	Pulsar
	numbers map[string]float64
}

// Parse reads a catalogue. A value that it cannot read is left out, with a warning.
func Parse(name string, content []byte) (*Catalogue, error) {
	c := &Catalogue{}
	e := entry{numbers: map[string]float64{}}
	pos := diag.Pos{File: name}
	for line := range strings.Lines(text.Decode(content) + "\n@") {
		pos.Line++
		key, rest := text.Field(line)
		value, _ := text.Field(strings.TrimSpace(rest))
		switch {
		case key == "#CATALOGUE":
			c.Version = value
		case strings.HasPrefix(key, "@"):
			if e.Name != "" {
				c.Pulsars = append(c.Pulsars, e.finish())
			}
			e.Pulsar = Pulsar{}
			clear(e.numbers)
		case !e.read(key, value):
			c.Warnings.Add(pos.Warn(diag.IgnoredLine,
				"this %s cannot be read, and is left out, as are any others like it", key))
		}
	}
	if len(c.Pulsars) == 0 {
		return nil, diag.Pos{File: name}.Errorf("there is no PSRJ line, so this is not a psrcat.db")
	}
	return c, nil
}

func (e *entry) read(key, value string) (ok bool) {
	switch key {
	case "PSRJ", "PSRB":
		e.Name = cmp.Or(e.Name, value)
	case "BINARY":
		e.Binary = true
	case "TYPE":
		e.Magnetar = strings.Contains(value, "AXP")
	case "P0", "P1", "F0", "F1", "ELONG", "ELAT", "RAJ", "DECJ":
		// Angles may be sexagesimal, and lack their later parts.
		unsigned, negative := strings.CutPrefix(value, "-")
		sum, unit := 0.0, 1.0
		for part := range strings.SplitSeq(unsigned, ":") {
			number, err := text.Number(part)
			if err != nil {
				return false
			}
			sum += number * unit
			unit /= 60
		}
		if negative {
			sum = -sum
		}
		e.numbers[key] = sum
	}
	return true
}

func (e *entry) finish() Pulsar {
	const obliquity = 84381.406 * units.Arcsecond
	n := e.numbers
	has := func(a, b string) bool {
		_, first := n[a]
		_, second := n[b]
		return first && second
	}
	e.Period = n["P0"]
	if n["F0"] > 0 {
		e.Period = 1 / n["F0"]
	}
	e.Rate = cmp.Or(n["P1"], -n["F1"]*e.Period*e.Period)
	if !(e.Period > 0) || math.IsInf(e.Period, 0) || math.IsInf(e.Rate, 0) || math.IsNaN(e.Rate) {
		e.Period, e.Rate = 0, 0
	}
	if has("RAJ", "DECJ") {
		e.Position = derive.Direction(n["RAJ"]*15*units.Degree, n["DECJ"]*units.Degree)
	} else if has("ELONG", "ELAT") {
		e.Position = derive.Direction(n["ELONG"]*units.Degree, n["ELAT"]*units.Degree).AboutX(obliquity)
	}
	return e.Pulsar
}
