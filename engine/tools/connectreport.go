package tools

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/connect"
	"tactus/engine/internal/timing"
	"tactus/internal/base/calendar"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// What the tool connect says in words.

func (c *connection) doubt(severity diag.Severity, message string, args ...any) {
	c.report.Warnings.Add(warn(diag.UncertainSolution, message, args...).As(severity))
}

func (c *connection) noteVerdict() {
	best := c.Solutions[0]
	observations := format.Count(c.Observations, "observation")
	several := len(c.Solutions) > 1
	switch {
	case c.Verdict == connect.Unique && c.AlreadyConnected:
		c.report.note("The TOAs are already connected: the par file puts all %s within a tenth of a turn, "+
			"so there was no need to search.", observations)
	case c.Verdict == connect.Unique:
		c.report.note("The solution is unique: no other count of turns through the %s comes within odds of 1000 to 1.",
			observations)
	case several && c.Verdict == connect.Favoured:
		c.report.note("Solution 1 is favoured, with a probability of %s, but %s fit the %s.",
			hedgedPercent(best.Probability), format.Count(len(c.Solutions), "count")+" of turns", observations)
	case several:
		c.report.note("The connection is ambiguous: %s of turns fit the %s, and the best has a probability of %s.",
			format.Count(len(c.Solutions), "count"), observations, hedgedPercent(best.Probability))
	case c.Verdict == connect.Favoured:
		c.report.note("One count of turns through the %s is favoured, but it is not proved.", observations)
	default:
		c.report.note("The connection is ambiguous: one count of turns fits the %s, but so might chance.", observations)
	}
	switch c.Verdict {
	case connect.Favoured:
		c.doubt(diag.Caution, "the best count of turns is only favoured; confirm it with another observation")
	case connect.Ambiguous:
		c.doubt(diag.Serious, "the count of turns is ambiguous, so the best solution may well be wrong")
	}
	if c.CutShort {
		c.report.note("The search was cut short, so there may be more solutions. Raise --effort, or give the " +
			"position or the orbit a smaller uncertainty.")
	}
	if c.CloseAlias {
		c.report.note("One turn more or fewer in each sidereal day (F0 ± 11.6 µHz) fits the TOAs about as well, " +
			"since they were taken at nearly one hour angle. The choice rests on the par file's F0.")
	}
	if c.Stops != nil {
		c.report.note("A break near MJD %.0f, such as a glitch, would explain the TOAs nearly as well.", c.Stops[0].Date)
	}
	if c.CloseToChance {
		c.report.note("Its odds against observations at random phases are only %s to 1: the observations are few "+
			"for the number of unknowns.", format.Significant(math.Pow(10, best.LogOdds), 1))
	}
	if top := c.integer("top"); len(c.Solutions) > top {
		c.report.note("The first %d are described; --top asks for more.", top)
	}
}

// hedgedPercent never rounds a probability to certainty, or to nothing.
func hedgedPercent(probability float64) string {
	switch {
	case probability > 0.999 && probability < 1:
		return "over 99.9%"
	case probability > 0.95 && probability < 1:
		return fmt.Sprintf("%.1f%%", 100*probability)
	case probability < 0.01:
		return "under 1%"
	}
	return fmt.Sprintf("%.0f%%", 100*probability)
}

// adviseObservation says when one more observation would tell the solutions apart.
func (c *connection) adviseObservation(ctx context.Context, from float64) error {
	if len(c.Solutions) == 1 && !c.CloseAlias {
		if c.Verdict != connect.Unique {
			c.report.note("One more observation, on any date, will test it.")
		}
		return nil
	}
	times, err := c.Opportunities(ctx, from)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil: // such as dates beyond the ephemeris, which is no reason to lose the solutions
		c.report.note("No dates can be suggested for one more observation: %v.", err)
		return nil
	case times == nil:
		c.report.note("No single observation within %d days of %s would tell the solutions apart. "+
			"Take several, a few hours and a few days apart.", connect.DecidingDays, cmp.Or(c.text("from"), "the last"))
		return nil
	}
	first := times[0]
	when := calendar.Minute(dd.NewMJD(first.Date, 0)) + " UTC"
	if first.Hours != 0 {
		when += fmt.Sprintf(", %g h from the hour angle of the last,", math.Abs(first.Hours))
	}
	if first.Share >= connect.DecidingShare && !c.CutShort && !c.CloseToChance {
		c.report.note("One more observation at %s would decide between them.", when)
	} else {
		c.report.note("One more observation at %s should rule out %.0f%% of the wrong solutions found.",
			when, 100*first.Share)
	}
	c.report.Tables = append(c.report.Tables, opportunitiesTable(times))
	return nil
}

func (c *connection) noteFailure() {
	c.report.note("No count of turns fits the %s.", format.Count(c.Observations, "observation"))
	c.doubt(diag.Serious, "no solution was found")
	if c.CutShort {
		c.report.note("The search was cut short. Raise --effort, or give the position or the orbit a smaller uncertainty.")
	}
	if c.Part == nil {
		c.report.note("Nor does any part of them fit clearly better than chance would. Check that F0 is barycentric, " +
			"and that the position, the site and the clock are right. If the period varies, the pulsar is in an orbit, " +
			"which fitorbit finds. Otherwise observe twice in a day, and on days in a row.")
		return
	}
	var dates []float64
	for _, toa := range c.Part.TOAs {
		if !toa.LeftOut {
			dates = append(dates, toa.Date)
		}
	}
	c.report.note("It connected %s of the %d, from MJD %.1f to %.1f. The files hold that part alone.",
		format.Count(len(dates), "TOA"), len(c.Part.TOAs), slices.Min(dates), slices.Max(dates))
	for _, stop := range c.Stops[:min(len(c.Stops), 2)] {
		if stop.IsGap() {
			c.report.note("The gap of %.0f days to MJD %.2f stopped it: the phase there is uncertain by %s turns.",
				stop.Gap, stop.Date, format.Significant(stop.Sigma, 2))
			continue
		}
		c.report.note("The observation of MJD %.2f stopped it, lying %.3f ± %.3f turns from the prediction. "+
			"Look for a glitch, a clock error or a change of template there.", stop.Date, math.Abs(stop.Miss), stop.Sigma)
	}
}

// present adds a solution's files, its figure, and what there is to say of it.
func (c *connection) present(s *solved, name, suffix string) error {
	m := s.fit.Pulsar.Model()
	c.report.Files = []File{{fileFor(m, suffix+".par"), s.par}, {fileFor(m, suffix+".tim"), s.tim}}
	c.report.Warnings.Add(slices.Concat(s.fit.Post.Warnings, s.fit.Warnings, s.notes)...)
	c.report.note("%s leaves residuals of %s rms, or %s of a turn.",
		name, format.Duration(s.fit.Post.RMS), format.Significant(s.fit.Post.RMS*m.F0(), 2))
	if s.freed != nil {
		c.report.note("The TOAs call for %s, which the fit frees.", text.List(s.freed))
	}
	noteAllowance(c.report, s.Allowance)
	if s.rank > 0 {
		c.warnOfLeftOut(s)
	}
	figure, err := solvedFigure(s, name)
	c.report.Figures = []Figure{figure}
	c.report.Tables = append(c.report.Tables, solvedTable(s, name))
	return err
}

func noteAllowance(report *Report, a connect.Allowance) {
	var needs []string
	if a.ErrorScale > 1.2 {
		needs = append(needs, fmt.Sprintf("TOA uncertainties %s times those stated", format.Significant(a.ErrorScale, 2)))
	}
	if a.Jitter > 0 {
		needs = append(needs, "a scatter of "+format.RoughDuration(a.Jitter)+" between observations")
	}
	if a.Wander {
		needs = append(needs, "timing noise")
	}
	if a.Loosened > 1 {
		needs = append(needs, fmt.Sprintf("a starting model %g times as far out as expected", a.Loosened))
	}
	if needs != nil {
		report.note("It allows for %s.", text.List(needs))
	}
}

func (c *connection) warnOfLeftOut(s *solved) {
	for _, toa := range s.TOAs {
		if !toa.LeftOut {
			continue
		}
		w := c.pulsar().TOAs().TOAs[toa.Index].Pos.Warn(diag.BadTOA,
			"this TOA does not fit the solution, so the tim file has it as a comment, and its pulse is only the nearest")
		w.TOAs = 1
		c.report.Warnings.Add(w)
	}
}

// noteStart says what was made of the files.
func (c *connection) noteStart() {
	var aside []string
	if c.Leftovers.Counts {
		aside = append(aside, "the pulse numbers and wraps in the tim file")
	}
	if n := c.Leftovers.Jumps; n > 0 {
		aside = append(aside, format.Count(n, "JUMP")+" between observations (--keep-jumps keeps them)")
	}
	if aside != nil {
		c.report.note("It set aside %s.", strings.Join(aside, ", and "))
	}
	if c.Circular {
		c.report.note("The orbit is nearly circular, so it is restated as ELL1.")
	}
	if c.FromFit {
		c.report.note("The par file's uncertainties seem to come from a fit to TOAs, so they were widened; " +
			"--trust keeps them.")
	}
	unused := len(c.pulsar().TOAs().TOAs) - len((*timing.Pulsar)(c.pulsar()).Used())
	if unused > 0 {
		c.report.note("It did not use %s that the files delete or cut, as START and FINISH do.", format.Count(unused, "TOA"))
	}
}

func growingReport(title string, span connect.Span) *Report {
	report := &Report{Title: title, Figures: []Figure{spanFigure(span)}}
	report.note("Connected %d of %d observations so far, over %.0f days.",
		len(span.Dates), len(span.Dates)+len(span.Open), slices.Max(span.Dates)-slices.Min(span.Dates))
	return report
}
