package param

import (
	"math"
	"strconv"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/par"
)

// A par file may give some parameters in either of two units, which only the number's size
// tells apart: "PBDOT -2.4" is −2.4×10⁻¹². A Param holds, and Text shows, the value in its
// Decl's own unit. Only a line of a par file has the implied one.

// decimal returns a power of ten to more digits than its float64 has.
func decimal(factor float64) dd.Float {
	exact, _ := dd.Parse(strconv.FormatFloat(factor, 'e', -1, 64))
	return exact
}

// written returns the text that reads back as a value, and the factor that reading applies
// to that text and to the uncertainty beside it.
func (d *Decl) written(value dd.Float, sigma float64) (text string, factor float64) {
	text = d.Format(value)
	if d.Rescale == nil {
		return text, 1
	}
	factor = d.factorOf(text)
	if factor == 1 {
		// PINT judges the unit of an uncertainty by its own size, so a large one needs the small unit.
		factor = min(d.Rescale(sigma), 1)
	}
	implied := d.Format(value.Div(decimal(factor)))
	if d.factorOf(implied) != factor {
		return text, 1
	}
	return implied, factor
}

func (d *Decl) factorOf(text string) float64 {
	number, _ := dd.Parse(text)
	return d.Rescale(number.Float64())
}

// Written returns a value as a line of a par file must have it.
func (d *Decl) Written(value dd.Float) string {
	text, _ := d.written(value, 0)
	return text
}

// isEdit reports whether a number is an edit of the value that Text shows, although a par
// file would take it in the implied unit. The two readings are a million or more apart.
func (p *Param) isEdit(number dd.Float) bool {
	const maxRatio = 1e3
	ratio := math.Abs(number.Float64() / p.Value.Float64())
	return p.Decl.Rescale != nil && ratio > 1/maxRatio && ratio < maxRatio
}

// warnImplied reports a number so near the limit of the implied unit that it may not be in that unit.
// Only pure rates come so high: an orbit about a massive star may have a PBDOT of 10⁻⁷.
func (s *Set) warnImplied(p *Param, line par.Line) {
	const doubtful = 1e-4
	if p.Decl.Rescale == nil || p.Decl.Dimension.Time != 0 {
		return
	}
	number, _ := dd.Parse(line.Fields[0])
	factor := p.Decl.Rescale(number.Float64())
	if factor < 1 && math.Abs(number.Float64()) < doubtful {
		s.Warnings.Add(p.Pos.Warn(diag.ImpliedUnit,
			"%s %s is read as %s, since a number of that size is in units of %g; if it is meant as it stands, write %s",
			p.Name, line.Fields[0], p.Text(), factor, p.Decl.Written(number)))
	}
}
