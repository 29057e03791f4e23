package tempo2

import (
	"math"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// Rezeroed returns a fitted model with phase zero where tempo2 puts it after a fit: at the TOA
// nearest the middle of START and FINISH, less that TOA's residual.
func Rezeroed(f *engine.Fit, rows []Row) (*engine.Model, error) {
	m, toas := f.Pulsar.Model(), f.Pulsar.TOAs().TOAs
	start, _ := m.Parameter("START") // a fit states both
	finish, _ := m.Parameter("FINISH")
	middle := dd.MJD(start.Number.Add(finish.Number).DivFloat(2))
	nearest, least := rows[0], math.Inf(1)
	for _, row := range rows {
		days := math.Abs(toas[row.TOA].Time().DaysSince(middle))
		if row.Of == f.Post && days < least {
			nearest, least = row, days
		}
	}
	toa := &toas[nearest.TOA]
	const decimals = 17 // of a day: under a picosecond
	arrival := dd.Float(toa.Time().AddSeconds(-nearest.Residual))
	return SetEach(m, [][2]string{
		{"TZRMJD", arrival.Fixed(decimals)},
		{"TZRFRQ", strconv.FormatFloat(toa.Freq, 'f', -1, 64)},
		{"TZRSITE", toa.Site},
	})
}

// WithZeroTOA fills in what a model lacks of the TOA of phase zero, as tempo2 does for a
// predictor: PEPOCH, 1400 MHz and the predictor's site.
func WithZeroTOA(m *engine.Model, site string) (*engine.Model, diag.Warnings, error) {
	epoch, _ := m.Parameter("PEPOCH")
	var missing [][2]string
	var lines []string
	for _, line := range [][2]string{{"TZRMJD", epoch.Value}, {"TZRFRQ", "1400"}, {"TZRSITE", site}} {
		_, stated := m.Parameter(line[0])
		if !stated && line[1] != "" {
			missing = append(missing, line)
			lines = append(lines, strings.Join(line[:], " "))
		}
	}
	if missing == nil {
		return m, nil, nil
	}
	warning := diag.Pos{}.Warn(diag.ZeroTOAAssumed,
		"the par file does not say where phase zero is, so, as in tempo2, it is given %s", text.List(lines))
	m, err := SetEach(m, missing)
	return m, diag.Warnings{warning.As(diag.Caution)}, err
}

// ZeroTOAName is what a tim file calls the TOA of phase zero.
const ZeroTOAName = "reference"

// ZeroTOA returns the TOA that TZRMJD, TZRFRQ and TZRSITE describe, and whether the model has them.
func ZeroTOA(m *engine.Model) (tim.TOA, bool) {
	date, hasDate := m.Parameter("TZRMJD")
	site, hasSite := m.Parameter("TZRSITE")
	freq, _ := m.Parameter("TZRFRQ")
	megahertz, _ := text.Number(freq.Value) // 0 is infinite
	return tim.TOA{Name: ZeroTOAName, MJD: dd.MJD(date.Number), Freq: megahertz, Site: site.Value}, hasDate && hasSite
}

// SetEach gives a model each name and value in turn.
func SetEach(m *engine.Model, lines [][2]string) (_ *engine.Model, err error) {
	for _, line := range lines {
		m, err = m.Set(line[0], line[1])
		if err != nil {
			return nil, err
		}
	}
	return m, nil
}
