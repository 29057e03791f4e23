package param

import (
	"fmt"
	"math"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/internal/base/format"
)

// Param is one parameter of a model.
type Param struct {
	Decl     *Decl
	Index    int    // within its family
	Part     int    // 1 for the cosine of a Pair
	Name     string // unique within the model: lines that select TOAs count up, as in JUMP#1
	Value    dd.Float
	Word     string   // a Word or a Switch as written; or the parameter that this one is tied to
	At       dd.Float // the MJD of a Sample
	Selector Selector
	Flag     Flag
	Sigma    float64
	Pos      diag.Pos

	line int // in the Set's file
}

// Flag is a fit flag.
type Flag int8

// The fit flags.
const (
	NoFlag Flag = iota
	Held
	Free
)

// On reports whether a Switch is on.
func (p *Param) On() bool { return p.Word == "" || strings.Contains("1Yy", p.Word[:1]) }

// Text returns the value in a par file's form, but never in an implied unit.
func (p *Param) Text() string {
	if p.Word != "" || !p.Decl.Numeric() {
		return p.Word
	}
	return p.Decl.Format(p.Value)
}

// Format returns a value with enough digits to keep the pulse phase to a picosecond.
func (d *Decl) Format(value dd.Float) string {
	switch {
	case d.Form == Hours:
		day := dd.New(86400)
		return formatSexagesimal(value.Sub(value.Div(day).Floor().Mul(day)), "", 12)
	case d.Form == Degrees && value.Float64() < 0:
		return formatSexagesimal(value.Neg(), "-", 11)
	case d.Form == Degrees:
		return formatSexagesimal(value, "+", 11)
	case d.NeedsPrecision(value):
		return value.Text(23)
	}
	return value.Text(17)
}

// NeedsPrecision reports whether a value needs more digits than a float64 has.
func (d *Decl) NeedsPrecision(value dd.Float) bool {
	const long = 1000 // seconds; degenerate jumps may be years long, and cancel to a microsecond
	return d.Form == Epoch || d.Precise || d.Unit == "s" && math.Abs(value.Float64()) > long
}

func formatSexagesimal(seconds dd.Float, sign string, decimals int) string {
	return sign + strings.TrimSuffix(strings.TrimRight(format.Sexagesimal(seconds, decimals), "0"), ".")
}

// parseValue reads a number in d's form. The factor is the one that was applied to it.
func (d *Decl) parseValue(written string) (value dd.Float, factor float64, err error) {
	if d.Form == Hours || d.Form == Degrees {
		value, err = parseSexagesimal(written, d.Form)
	} else {
		value, err = dd.Parse(written)
	}
	if err != nil {
		return value, 1, err
	}
	factor = 1
	if d.Rescale != nil {
		factor = d.Rescale(value.Float64())
	}
	if factor != 1 {
		value = value.Mul(decimal(factor))
	}
	return value, factor, d.Valid.Check(value.Float64())
}

// parseSexagesimal reads "dd:mm:ss.s" as seconds. Catalogues may leave out the later parts.
func parseSexagesimal(written string, form Form) (dd.Float, error) {
	pattern, limit := "hh:mm:ss.s", 24*3600.0
	if form == Degrees {
		pattern, limit = "dd:mm:ss.s", 90*3600.0
	}
	unsigned, negative := strings.CutPrefix(written, "-")
	parts := strings.Split(unsigned, ":")
	malformed := fmt.Errorf("%.40q is not an angle of the form %s", written, pattern)
	isDecimal := len(parts) == 1 && strings.Contains(written, ".")
	negativeHours := negative && form == Hours
	if len(parts) > 3 || isDecimal || negativeHours {
		return dd.Float{}, malformed
	}
	var seconds dd.Float
	for i, part := range append(parts, "0", "0")[:3] {
		number, err := dd.Parse(part)
		if err != nil && strings.Contains(part, ",") {
			return seconds, err
		}
		overflows := i > 0 && number.Float64() > 60
		if err != nil || number.Float64() < 0 || overflows {
			return seconds, malformed
		}
		seconds = seconds.MulFloat(60).Add(number)
	}
	if seconds.Float64() > limit {
		return seconds, malformed
	}
	if negative {
		seconds = seconds.Neg()
	}
	return seconds, nil
}
