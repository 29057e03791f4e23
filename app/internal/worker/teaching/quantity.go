package teaching

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"tactus/app/internal/scene"
	"tactus/internal/base/numeric"
)

// This file reads the {quantities} of a lesson's text, which docs/lesson-files.md lists.

// quantity evaluates a name, or the ratio of two.
func (v *visit) quantity(name string) (measure, error) {
	if top, bottom, ratio := strings.Cut(name, "/"); ratio {
		a, errA := v.quantity(top)
		b, errB := v.quantity(bottom)
		return measure{value: a.value / b.value, time: a.time && !b.time}, cmp.Or(errA, errB)
	}
	switch scope, rest, _ := strings.Cut(name, "."); scope {
	case "true":
		return v.truth().measure(rest)
	case "start":
		return v.start().measure(rest)
	case "marked":
		return v.atMark(rest)
	case "slider":
		c, _ := v.step().slider(rest)
		at, err := v.position(c)
		return measure{value: at}, err
	case "scene":
		return v.inScene(rest)
	}
	return v.now().measure(name)
}

// atMark returns a column at the TOA nearest to the marked date.
func (v *visit) atMark(name string) (measure, error) {
	row, err := v.markedRow()
	if err != nil {
		return measure{}, err
	}
	values, err := v.truth().column(name)
	if err != nil {
		return measure{}, err
	}
	return measure{value: values[row], time: inSeconds(name)}, nil
}

func (v *visit) markedRow() (nearest int, err error) {
	dates, err := v.truth().column("sat")
	for i, date := range dates {
		if mark := v.Pulsar.Lesson.Date; math.Abs(date-mark) < math.Abs(dates[nearest]-mark) {
			nearest = i
		}
	}
	return nearest, err
}

// units are those that a quantity may be converted to, by what to multiply by.
var units = map[string]float64{
	"ms": 1e3, "µs": 1e6, "ns": 1e9, "hours": 24, "billions": 1e-9, "ppb": 1e9,
	"km":     scene.KmPerLightSecond,
	"Earths": 332946, // in the Sun

	"minutes": 1.0 / 60,
	"kly":     3.26156, // thousands of light-years in a kiloparsec
}

const maxDigits = 15 // as many as a float64 holds

// inUnit evaluates "quantity:unit:digits", in which the unit and the digits are optional.
func (v *visit) inUnit(text string) (m measure, places int, err error) {
	name, options, _ := strings.Cut(text, ":")
	m, err = v.quantity(name)
	for option := range strings.FieldsFuncSeq(options, func(r rune) bool { return r == ':' }) {
		if factor, ok := units[option]; ok {
			m = measure{value: m.value * factor, sigma: m.sigma * factor}
			continue
		}
		places, _ = strconv.Atoi(option)
		if places < 1 || places > maxDigits {
			err = errors.Join(err, fmt.Errorf("%q is neither a unit nor a number of digits", option))
		}
	}
	if err == nil && !numeric.Finite(m.value) {
		err = errors.New("it has no value")
	}
	return m, places, err
}
