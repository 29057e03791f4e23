package clock

import (
	"fmt"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
	"tactus/internal/base/format"
)

// doubt is all that may be wrong with one site's clock, or with one table that many sites share.
type doubt struct {
	subject string
	reasons []string // each a clause that holds no TOA's date
	code    diag.Code
	effect  float64 // seconds
	toas    int
}

// merge takes in another doubt on the same subject. The code is that of the larger effect.
func (d *doubt) merge(other doubt) {
	for _, reason := range other.reasons {
		if !slices.Contains(d.reasons, reason) {
			d.reasons = append(slices.Clip(d.reasons), reason)
		}
	}
	if other.effect > d.effect {
		d.code, d.effect = other.code, other.effect
	}
	d.toas += other.toas
}

func (d *doubt) warning() diag.Warning {
	const negligible = 1e-10 // seconds
	w := diag.Warning{Code: d.code, Message: strings.Join(d.reasons, "; "), TOAs: d.toas}
	if d.effect >= negligible {
		w.Effect = d.effect
		w.Message += "; the error may be " + format.RoughDuration(d.effect) + " or more"
	}
	return w
}

// doubts is a list in which each subject stands once.
type doubts []doubt

func (ds *doubts) add(d doubt) {
	i := slices.IndexFunc(*ds, func(old doubt) bool { return strings.EqualFold(old.subject, d.subject) })
	if i < 0 {
		*ds = append(*ds, d)
		return
	}
	(*ds)[i].merge(d)
}

// Warnings lists what may be wrong with the corrections so far: once for each site's clock, and
// once for each table that sites share.
func Warnings(correctors ...*Corrector) (warnings diag.Warnings) {
	var all doubts
	for _, c := range correctors {
		warnings.Add(c.notes...)
		for _, r := range c.routes {
			if r == nil {
				continue
			}
			for _, s := range r.toTarget {
				warnings.Add(s.table.Warnings...)
			}
			for _, d := range c.doubtsOf(r) {
				d.toas = min(d.toas, r.use.TOAs) // a TOA may have several reasons
				all.add(d)
			}
		}
	}
	for _, d := range all {
		warnings.Add(d.warning())
	}
	return warnings
}

func (c *Corrector) doubtsOf(r *route) (all doubts) {
	for _, omitted := range r.omissions {
		all.add(omitted.over(r.use))
	}
	for _, s := range r.toTarget {
		if s.table.Caveat != "" {
			reason := "clock table " + s.table.Name + " " + s.table.Caveat
			all.add(doubt{c.subject(s.link), []string{reason}, diag.ClockDoubt, 0, r.use.TOAs})
		}
		if s.early > 0 {
			all.add(c.extrapolated(s, false, r.use.First, s.early))
		}
		if s.lapsed > 0 {
			all.add(c.lapse(s.lapsed))
		}
		if s.late > 0 {
			all.add(c.extrapolated(s, true, r.use.Last, s.late))
		}
	}
	return all
}

// extrapolated is the doubt about dates between a table's real rows and a sentinel, out to furthest.
// A clock may wander as much after its last row as it did in as long a time before.
func (c *Corrector) extrapolated(s step, late bool, furthest float64, toas int) doubt {
	const fewestDays = 30
	end := endRow(s.table.Real, late).MJD
	days := min(max(furthest-end, end-furthest, fewestDays), daysPerYear)
	d := c.outOfRange(s.link, end, late, "it is extrapolated")
	d.effect, d.toas = s.table.departure(s.table.at(furthest), late, days), toas
	return d
}

// outOfRange words the doubt about dates beyond one end of a table.
func (c *Corrector) outOfRange(l *link, end float64, late bool, remedy string) doubt {
	verb, side := "starts", "before"
	if late {
		verb, side = "ends", "after"
	}
	reason := fmt.Sprintf("clock table %s %s at %s, and %s that %s", l.Name, verb, series.Date(end), side, remedy)
	d := doubt{subject: c.subject(l), reasons: []string{reason}, code: diag.ClockMissing}
	switch {
	case late && c.graph.Updatable && isKeptUp(l.Name):
		d.code = diag.ClockOutdated
	case isTT(l.To):
		d.code = diag.ClockStandIn
	}
	return d
}

// subject names the site's clock, unless the table links two time scales.
func (c *Corrector) subject(l *link) string {
	if isTimeScale(l.From) && isTimeScale(l.To) {
		return l.Name
	}
	return c.from
}

func isTT(clock string) bool { return strings.HasPrefix(strings.ToUpper(clock), "TT") }

func isTimeScale(clock string) bool {
	clock = strings.ToUpper(clock)
	isNational := clock == "UTC(NIST)" || clock == "UTC(AUS)" || strings.HasPrefix(clock, "TA(")
	return clock == utc || clock == "TAI" || isTT(clock) || isNational || strings.HasPrefix(clock, "UTC(GPS")
}

// isKeptUp reports whether the IPTA's repository still gains readings for a table. Its tables for
// Arecibo, Effelsberg, Molonglo, Sardinia and Westerbork end where the built-in ones do.
func isKeptUp(table string) bool {
	switch strings.TrimSuffix(table, ".clk") {
	case "gps2utc", "gpst2utc", "gps_unso2utc":
		return true
	case "fast2gps", "gbt2gps", "jb2gps", "mk2utc", "ncyobs2obspm", "obspm2gps", "pks2gps", "vla2gps":
		return true
	}
	return false
}
