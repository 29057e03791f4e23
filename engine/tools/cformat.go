package tools

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"tactus/engine/dd"
)

// cFormat is one of printf's conversions of a floating-point number, with the text around it.
// It writes a double-double, since scripts ask tempo2 for twenty digits.
type cFormat struct {
	before, after    string
	flags            string
	width, precision int
	verb             byte
}

const (
	maxWidth     = 1000
	maxPrecision = 30
)

func parseCFormat(spec string) (f cFormat, err error) {
	var found bool
	f.before, spec, found = strings.Cut(spec, "%")
	take := func(among string) (taken string) {
		rest := strings.TrimLeft(spec, among)
		taken, spec = spec[:len(spec)-len(rest)], rest
		return taken
	}
	f.flags = take("-+ 0")
	f.precision = 6                               // C's default
	f.width, _ = strconv.Atoi(take("0123456789")) // 0 if there is none, and the greatest int if too large
	if take(".") != "" {
		f.precision, _ = strconv.Atoi(take("0123456789"))
	}
	take("Ll") // a long double is written like any other number
	hasVerb := spec != "" && strings.Contains("eEfFgG", spec[:1])
	if !found || !hasVerb || strings.Contains(spec, "%") {
		return f, errors.New("it needs one conversion of a number, such as %.5Lf, %Le or %Lg")
	}
	if f.width > maxWidth || f.precision > maxPrecision {
		return f, fmt.Errorf("the most is a width of %d and a precision of %d", maxWidth, maxPrecision)
	}
	f.verb, f.after = spec[0], spec[1:]
	return f, nil
}

func (f cFormat) format(x dd.Float) string {
	sign := ""
	switch {
	case x.Float64() < 0:
		sign, x = "-", x.Neg()
	case strings.Contains(f.flags, "+"):
		sign = "+"
	case strings.Contains(f.flags, " "):
		sign = " "
	}
	number := f.unsigned(x)
	if f.verb == 'E' || f.verb == 'G' {
		number = strings.ToUpper(number)
	}
	switch padding := max(f.width-len(sign)-len(number), 0); {
	case strings.Contains(f.flags, "-"):
		number += strings.Repeat(" ", padding)
	case strings.Contains(f.flags, "0"):
		sign += strings.Repeat("0", padding)
	default:
		sign = strings.Repeat(" ", padding) + sign
	}
	return f.before + sign + number + f.after
}

func (f cFormat) unsigned(x dd.Float) string {
	switch f.verb {
	case 'f', 'F':
		return x.Fixed(f.precision)
	case 'g', 'G':
		return x.Text(f.precision)
	}
	mantissa, exponent, _ := strings.Cut(x.Text(f.precision+1), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits, power := strings.TrimLeft(whole+fraction, "0"), 0
	if digits != "" {
		power, _ = strconv.Atoi(exponent) // 0 if there is none
		power += len(digits) - len(fraction) - 1
	}
	digits += strings.Repeat("0", f.precision+1)
	return fmt.Sprintf("%se%+03d", strings.TrimSuffix(digits[:1]+"."+digits[1:f.precision+1], "."), power)
}
