package param

import (
	"strconv"
	"strings"
)

// UnitOf returns the unit of the family's member with the given index.
func (d *Decl) UnitOf(index int) string {
	if stem, ok := strings.CutSuffix(d.Unit, "^k"); ok {
		return stem + power(index)
	}
	switch {
	case d.Unit != "s^-(k+1)":
		return d.Unit
	case index == 0:
		return "Hz"
	}
	return "Hz/s" + power(index)
}

func power(n int) string {
	if n == 1 {
		return ""
	}
	return "^" + strconv.Itoa(n)
}

// Example returns a line that gives the parameter, for a user to edit.
func (d *Decl) Example() string {
	words := []string{d.Key(max(d.First, 1))}
	if d.Selects {
		words = append(words, "-flag value")
	}
	switch {
	case d.ExampleValue != "":
		words = append(words, d.ExampleValue)
	case d.Form == Epoch:
		words = append(words, "55000")
	case d.Form == Hours, d.Form == Degrees:
		words = append(words, "00:00:00")
	case d.Form == Pair:
		words = append(words, "0 0")
	case d.Form == Sample:
		words = append(words, "55000 0 0")
	case d.Form == Switch:
		words = append(words, "Y")
	case !d.Numeric() && d.Choices != nil:
		words = append(words, d.Choices[0])
	case !d.Numeric():
		words = append(words, "value")
	case d.Valid == Positive:
		words = append(words, "1.0")
	default:
		words = append(words, "0")
	}
	return strings.Join(words, " ")
}
