package predict

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"tactus/engine/dd"
)

// polyco reads by words rather than columns, on which the programs that write polycos disagree.
func (r *reader) polyco() (c Polyco) {
	var n int
	if first := r.line(); first[0] == "TEMPO2:" { // newpolyco.dat has a field on each line
		r.polycoEpoch(&c, r.lines(7))
		n = r.polycoSpin(&c, r.lines(7))
	} else {
		r.polycoEpoch(&c, first)
		n = r.polycoSpin(&c, r.line())
	}
	unfinished := !strings.HasSuffix(r.rest, "\n")
	values, last := r.coefficients(n, nil)
	for _, value := range values {
		c.Coefficients = append(c.Coefficients, value.Float64())
	}
	// Cut within its last number, a file would still read, with 1e-2 for 1e-27.
	exponent := strings.IndexAny(last, "eEdD")
	cutShort := exponent < 0 || len(last)-exponent < len("e-27")
	if unfinished && r.rest == "" && cutShort {
		r.failf("the file ends in the middle of a coefficient")
	}
	return c
}

func (r *reader) lines(n int) (words []string) {
	for range n {
		words = append(words, r.line()...)
	}
	return words
}

// polycoEpoch reads the pulsar, the date, the time of day, TMID, the DM and, but in the oldest
// files, the Doppler factor and the rms.
func (r *reader) polycoEpoch(c *Polyco, words []string) {
	const nameColumns = 10
	if len(words) > 1 && len(words[0]) > nameColumns && !strings.Contains(words[1], "-") {
		words = slices.Concat([]string{words[0][:nameColumns], words[0][nameColumns:]}, words[1:])
	}
	numbers := separate(words[min(len(words), 3):])
	if len(numbers) != 2 && len(numbers) != 4 {
		r.failf("this is not the start of a Chebyshev predictor, nor of a polyco: " +
			"the pulsar, date, time, TMID, DM, Doppler factor and rms")
		return
	}
	c.Pulsar, c.Mid, c.DM = words[0], dd.MJD(r.number("TMID", numbers[0])), r.number("the DM", numbers[1]).Float64()
	if len(numbers) == 4 {
		c.Doppler = r.number("the Doppler factor", numbers[2]).DivFloat(1e4).Float64()
		if !strings.EqualFold(numbers[3], "-inf") {
			c.RMS = math.Pow(10, r.number("the rms", numbers[3]).Float64())
		}
	}
}

// polycoSpin reads the reference phase, F0, the site, the span, the number of coefficients,
// which it returns, the frequency and the orbit.
func (r *reader) polycoSpin(c *Polyco, words []string) int {
	if len(words) > 1 { // tempo2 leaves no blank before a site of five letters
		if i := strings.IndexFunc(words[1], unicode.IsLetter); i > 0 && len(words[1])-i >= 5 {
			words = slices.Concat([]string{words[0], words[1][:i], words[1][i:]}, words[2:])
		}
	}
	if len(words) > 3 {
		words = slices.Concat(words[:3], separate(words[3:]))
	}
	if len(words) < 6 || len(words) > 8 {
		r.failf("a polyco's second line must have the reference phase, F0, the site, the span, " +
			"the number of coefficients and the frequency")
		return 0
	}
	c.Phase, c.F0, c.Site = r.number("the reference phase", words[0]), r.number("F0", words[1]), words[2]
	c.Minutes, c.Freq = r.count("the span", words[3], 9999), r.number("the frequency", words[5]).Float64()
	if len(words) > 6 {
		c.OrbitalPhase = r.number("the orbital phase", words[6]).Float64()
	}
	if len(words) > 7 {
		c.OrbitsPerDay = r.number("the orbital frequency", words[7]).Float64()
	}
	return r.count("the number of coefficients", words[4], maxCoefficients)
}
