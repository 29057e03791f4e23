package predict

import (
	"math"
	"slices"
	"strings"

	"tactus/engine/dd"
)

// chebyshevSet reads the first line, and returns the number of segments.
func (r *reader) chebyshevSet() int {
	words := r.line()
	if len(words) < 2 || !strings.EqualFold(words[0], "ChebyModelSet") {
		r.failf(`the first line must be "ChebyModelSet", then the number of segments`)
		return 0
	}
	return r.count("the number of segments", words[1], math.MaxInt32)
}

func (r *reader) chebyshev() (c Chebyshev) {
	r.expect(r.line(), "ChebyModel BEGIN")
	rows, columns, words := r.chebyshevHeader(&c)
	for ; len(c.Coefficients) < rows && r.err == nil; words = r.line() {
		if !strings.EqualFold(words[0], "COEFFS") {
			r.failf("NCOEFF_TIME is %d, and there are %d rows of COEFFS", rows, len(c.Coefficients))
		}
		row, _ := r.coefficients(columns, words[1:])
		c.Coefficients = append(c.Coefficients, row)
	}
	r.expect(words, "ChebyModel END")
	return c
}

func (r *reader) expect(words []string, want string) {
	if line := strings.Join(words, " "); !strings.EqualFold(line, want) {
		r.failf("%q is expected here, not %.40q", want, line)
	}
}

// chebyshevHeader reads the lines before the coefficients, in any order, and returns the line after them.
func (r *reader) chebyshevHeader(c *Chebyshev) (rows, columns int, words []string) {
	missing := []string{
		"PSRNAME", "SITENAME", "TIME_RANGE", "FREQ_RANGE", "DISPERSION_CONSTANT", "NCOEFF_TIME", "NCOEFF_FREQ",
	}
	for words = r.line(); len(missing) > 0 && r.err == nil; words = r.line() {
		key, values, wanted := strings.ToUpper(words[0]), words[1:], 1
		if strings.HasSuffix(key, "_RANGE") {
			wanted = 2
		}
		i := slices.Index(missing, key)
		if i < 0 {
			r.failf("%s is expected here, not %.40q", missing[0], words[0])
			break
		}
		if len(values) != wanted {
			r.failf("%s has %d values, and needs %d", key, len(values), wanted)
			break
		}
		missing = slices.Delete(missing, i, i+1)
		switch key {
		case "PSRNAME":
			c.Pulsar = values[0]
		case "SITENAME":
			c.Site = values[0]
		case "TIME_RANGE":
			c.Start, c.End = dd.MJD(r.number(key, values[0])), dd.MJD(r.number(key, values[1]))
		case "FREQ_RANGE":
			c.Band = [2]float64{r.number(key, values[0]).Float64(), r.number(key, values[1]).Float64()}
		case "DISPERSION_CONSTANT":
			c.Dispersion = r.number(key, values[0])
		case "NCOEFF_TIME":
			rows = r.count(key, values[0], maxCoefficients)
		case "NCOEFF_FREQ":
			columns = r.count(key, values[0], maxCoefficients)
		}
	}
	return rows, columns, words
}
