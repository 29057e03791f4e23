package clock

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/diag"
)

const (
	utc         = "UTC"
	gps         = "UTC(GPS)"
	ttTAI       = "TT(TAI)"
	uncorrected = "UNCORR" // tempo1: take the site's clock for UTC
	ttMinusTAI  = 32.184   // seconds

	secondsPerDay = 86400
	daysPerYear   = 365.25
)

// Realisations lists the realisations of Terrestrial Time that the tables reach.
func (g *Graph) Realisations() []string {
	var names []string
	for _, name := range g.clocks {
		if isTT(name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// resolve returns the realisation at hand for the value of CLK.
func (g *Graph) resolve(asked string) (target string, warnings diag.Warnings, err error) {
	name := modernName(strings.ToUpper(asked))
	if id := g.id(name); id != unknown && strings.HasPrefix(name, "TT") {
		return g.clocks[id], nil, nil
	}
	if year, ok := bipmYear(name); ok {
		if nearest, itsYear := g.nearestBIPM(year); nearest != "" {
			if year != itsYear && year != newest {
				warnings.Add(g.otherBIPM(asked, nearest, year))
			}
			return nearest, warnings, nil
		}
	}
	switch name {
	case utc, "TAI", "TT":
		w := diag.Pos{}.Warn(diag.ClockStandIn, "CLK %s is not a realisation of TT, so %s is used", asked, ttTAI)
		warnings.Add(w.As(diag.Note))
	case "TT(UTC(NIST))", "TT(UTC(PTB))", "TT(TA(NIST))":
		const nationalWander = 100e-9 // seconds: how closely such a laboratory aims to follow UTC
		w := diag.Pos{}.Warn(diag.ClockStandIn, "no clock table gives %s, so %s is used", name, ttTAI)
		w.Effect = nationalWander
		warnings.Add(w)
	default:
		return "", nil, fmt.Errorf("no clock table gives %s; the realisations of TT at hand are: %s",
			name, strings.Join(g.Realisations(), ", "))
	}
	target, _, err = g.resolve(ttTAI)
	return target, warnings, err
}

// otherBIPM warns that one year's TT(BIPM) stands in for another's.
func (g *Graph) otherBIPM(asked, used string, year int) diag.Warning {
	const revision = 15e-9 // seconds: the most by which those of 2019 to 2022 differ from that of 2023
	w := diag.Pos{}.Warn(diag.ClockStandIn, "no clock table gives %s, so the nearest, %s, is used", asked, used)
	w.Effect = revision
	if _, latest := g.nearestBIPM(newest); g.Updatable && year > latest {
		w.Code = diag.TimeScaleOutdated
	}
	return w
}

// modernName translates tempo1's values of CLK.
func modernName(name string) string {
	switch name {
	case "", uncorrected, "UTC(BIPM)":
		return ttTAI
	case "UTC(NIST)":
		return "TT(UTC(NIST))"
	case "PTB":
		return "TT(UTC(PTB))"
	case "AT1":
		return "TT(TA(NIST))"
	}
	return name
}

// newest is the year of a bare TT(BIPM).
const newest = 9999

// bipmYear reads the year of TT(BIPM2019), TT(BIPM92) or TT(BIPM).
func bipmYear(name string) (year int, ok bool) {
	digits, opens := strings.CutPrefix(strings.ToUpper(name), "TT(BIPM")
	digits, closes := strings.CutSuffix(digits, ")")
	year, err := strconv.Atoi(digits)
	switch {
	case !opens || !closes:
		return 0, false
	case digits == "":
		return newest, true
	case err != nil:
		return 0, false
	case len(digits) == 2 && year >= 70:
		return 1900 + year, true
	case len(digits) == 2:
		return 2000 + year, true
	}
	return year, len(digits) == 4
}

// nearestBIPM returns the BIPM realisation nearest to a year: the later of two.
func (g *Graph) nearestBIPM(wanted int) (name string, year int) {
	least := math.Inf(1)
	for _, candidate := range g.clocks {
		itsYear, ok := bipmYear(candidate)
		if gap := math.Abs(float64(itsYear-wanted) - 0.25); ok && gap < least {
			name, year, least = candidate, itsYear, gap
		}
	}
	return name, year
}
