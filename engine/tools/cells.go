package tools

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// Small parts of tables and figures.

func wordColumn(name, title string) Column { return Column{Name: name, Title: title} }

func unitColumn(name, title, unit string) Column {
	return Column{Name: name, Title: title, Unit: unit, Numeric: true}
}

func (t *Table) addRow(cells ...string) { t.Rows = append(t.Rows, cells) }

// cellFixed writes a number to so many decimals, or nothing if it is not finite.
func cellFixed(x float64, decimals int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	cell := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(cell, "-0.") == "" {
		return strings.TrimPrefix(cell, "-")
	}
	return cell
}

// cellDigits writes a number to so many significant digits, or nothing if it is not finite.
func cellDigits(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	if power := math.Floor(math.Log10(math.Abs(x))); power >= -3 && power < 7 {
		return cellFixed(x, max(digits-1-int(power), 0))
	} else if math.IsNaN(power) || math.IsInf(power, 0) {
		return ""
	}
	return strconv.FormatFloat(x, 'e', digits-1, 64)
}

// cellMicro writes seconds as microseconds, to 0.1 ns.
func cellMicro(seconds float64) string { return cellFixed(seconds*1e6, 4) }

func cellSigma(sigma float64) string {
	if !(sigma > 0) {
		return ""
	}
	return format.Sigma(sigma)
}

// cellValue writes a number as a value of a parameter, to the second digit of an uncertainty.
func cellValue(p engine.Parameter, number dd.Float, sigma float64) string {
	value := number.String()
	if strings.Contains(p.Value, ":") {
		sign := ""
		if number.Float64() < 0 {
			sign, number = "-", number.Neg()
		}
		value = sign + format.Sexagesimal(number, 12)
	}
	return format.ToSigma(value, sigma)
}

// sigmaUnit is the unit of a parameter's uncertainty, which for a position is not that of its value.
func sigmaUnit(p engine.Parameter) string {
	return cmp.Or(map[string]string{"RAJ": "s", "DECJ": "arcsec"}[p.Name], p.Unit)
}

// offsetUnit is sigmaUnit, typeset for an axis.
func offsetUnit(p engine.Parameter) string {
	return strings.NewReplacer("/cm^3", " cm⁻³", "^2", "²", "^3", "³", "Msun", "M☉", "MJD", "days").Replace(sigmaUnit(p))
}

func withUnit(label, unit string) string {
	if unit == "" {
		return label
	}
	return label + " (" + unit + ")"
}

// black is the Colour of a curve to compare with.
const black = 6

// zeroLine is a guide across a panel.
func zeroLine(from, to float64) Series {
	return Series{Style: Dashed, Colour: Grey, X: []float64{from, to}, Y: []float64{0, 0}}
}

// histogramOf counts values in even bins between two limits. It passes over those beyond.
func histogramOf(values []float64, low, high float64, bins int) (bars Series, width float64) {
	bars, width = Series{Style: Bars, X: make([]float64, bins), Y: make([]float64, bins)}, (high-low)/float64(bins)
	for i := range bins {
		bars.X[i] = low + (float64(i)+0.5)*width
	}
	for _, value := range values {
		if value >= low && value <= high {
			bars.Y[min(int((value-low)/width), bins-1)]++
		}
	}
	return bars, width
}

// fittedAmong returns the places in a fit's list of the parameters that an option names or,
// if it names none, of all that were fitted.
func (in *input) fittedAmong(option string, f *engine.Fit, fitted []string) (places []int, err error) {
	wanted := map[string]bool{}
	for _, name := range in.list(option) {
		p, _ := f.Pulsar.Model().Parameter(name)
		if !slices.Contains(fitted, p.Name) {
			return nil, optionErrorf(option, "%.40s is not among the fitted parameters%s", name, text.Suggest(name, fitted))
		}
		wanted[p.Name] = true
	}
	for i, name := range fitted {
		if len(wanted) == 0 || wanted[name] {
			places = append(places, i)
		}
	}
	return places, nil
}
