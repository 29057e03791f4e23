package clock

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
	"tactus/engine/internal/parallel"
)

// plan finds the route for a date. It falls back in tempo2's order: first on
// the site's clock, then on the target, then on both.
func (c *Corrector) plan(mjd float64) (*route, error) {
	for _, to := range []string{c.target, ttTAI} {
		for _, from := range []string{c.from, utc} {
			if chain, found := c.chainAt(from, to, mjd); found {
				return c.newRoute(from, to, chain, mjd)
			}
		}
	}
	if gaps, _ := c.nearestChain(utc, ttTAI, mjd); len(gaps) > 0 {
		return nil, fmt.Errorf("%s, which leads from UTC to TT, covers only %s to %s",
			gaps[0].Name, series.Date(gaps[0].Start), series.Date(gaps[0].End))
	}
	return nil, fmt.Errorf("no clock tables lead from UTC to %s", ttTAI)
}

// chainAt returns the best chain among the tables that cover a date.
func (c *Corrector) chainAt(from, to string, mjd float64) (chain []hop, found bool) {
	var yielded []*link
	cost := func(l *link) float64 {
		switch {
		case l.daysOutside(mjd) > 0, slices.Contains(yielded, l):
			return math.Inf(1)
		case c.isHandPicked(l):
			return 1 / priorityRatio
		}
		return l.cost
	}
	for {
		chain, found = c.graph.shortest(c.graph.id(from), c.graph.id(to), cost)
		i := slices.IndexFunc(chain, func(h hop) bool { return h.yieldsAt(mjd) })
		if i < 0 {
			return chain, found
		}
		yielded = append(yielded, chain[i].link)
	}
}

func (c *Corrector) isHandPicked(l *link) bool {
	return slices.Contains(c.handPicked, l) || slices.Contains(c.handPicked, l.rival)
}

// nearestChain returns the chain that comes nearest to covering a date, as the tables
// that fail to and the rest. There are none if no tables link the clocks.
func (c *Corrector) nearestChain(from, to string, mjd float64) (gaps, covering []hop) {
	chain, _ := c.graph.shortest(c.graph.id(from), c.graph.id(to), func(l *link) float64 {
		return l.daysOutside(mjd) + l.Badness
	})
	for _, h := range chain {
		if h.daysOutside(mjd) > 0 {
			gaps = append(gaps, h)
		} else {
			covering = append(covering, h)
		}
	}
	return gaps, covering
}

func (c *Corrector) newRoute(from, to string, chain []hop, mjd float64) (r *route, err error) {
	r = &route{use: Use{Clocks: []string{c.graph.clocks[c.graph.id(from)]}, First: math.Inf(1), Last: math.Inf(-1)}}
	for _, h := range chain {
		r.use.Clocks = append(r.use.Clocks, c.graph.clocks[h.destination()])
		r.use.Tables = append(r.use.Tables, h.Name)
	}
	if r.toTarget, err = c.load(chain); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(r.toTarget, func(s step) bool { return s.reachesUTC }) {
		branch, _ := c.chainAt(from, utc, mjd)
		if r.toUTC, err = c.load(branch); err != nil {
			return nil, err
		}
	}
	if from != c.from {
		if err := c.explain(r, c.from, utc, mjd, c.from+" counts as UTC"); err != nil {
			return nil, err
		}
	}
	if to != c.target {
		if err := c.explain(r, utc, c.target, mjd, ttTAI+" stands in for "+c.target); err != nil {
			return nil, err
		}
	}
	isHandPicked := func(h hop) bool { return c.isHandPicked(h.link) }
	if len(c.handPicked) > 0 && !slices.ContainsFunc(chain, isHandPicked) {
		reason := fmt.Sprintf("no table of CLK_CORR_CHAIN serves %s on these dates, so the chain is %s",
			c.from, strings.Join(r.use.Tables, " "))
		r.omit(doubt{subject: c.from, reasons: []string{reason}, code: diag.ClockDoubt})
	}
	return r, nil
}

// load reads the tables of a chain.
func (c *Corrector) load(chain []hop) ([]step, error) {
	// Other goroutines may all be waiting for the same tables, so read them side by side. Each keeps its error.
	_ = parallel.Each(context.Background(), len(chain), func(i int) error {
		_, err := chain[i].load()
		return err
	})
	steps := make([]step, len(chain))
	for i, h := range chain {
		table, err := h.load()
		if err != nil {
			return nil, err
		}
		steps[i] = step{link: h.link, table: table, sign: 1, reachesUTC: h.destination() == c.graph.id(utc)}
		steps[i].first, steps[i].last = table.measured()
		if h.backwards {
			steps[i].sign = -1
		}
	}
	return steps, nil
}

// unreadClock is a guess at the offset of a clock with no readings, in seconds. Most
// observatories' tables stay within microseconds to tens of them, but some reach a second.
const unreadClock = 10e-6

// simulatedClock is that of AXIS, an imaginary site at which TOAs are simulated. It has no error to warn of.
const simulatedClock = "UTC(axi)"

// explain adds to a route the reason why no chain joins two clocks, with the remedy taken.
func (c *Corrector) explain(r *route, from, to string, mjd float64, remedy string) error {
	if strings.EqualFold(from, simulatedClock) {
		return nil
	}
	gaps, covering := c.nearestChain(from, to, mjd)
	if len(gaps) == 0 {
		reason := fmt.Sprintf("no clock table leads from %s to %s, so %s", from, to, remedy)
		r.omit(doubt{subject: from, reasons: []string{reason}, code: diag.ClockMissing, effect: unreadClock})
		return nil
	}
	gap := slices.MaxFunc(gaps, func(a, b hop) int { return cmp.Compare(a.daysOutside(mjd), b.daysOutside(mjd)) })
	table, err := gap.load()
	if err != nil {
		return err
	}
	late := mjd > gap.End
	rows := table.Real
	if table.Stepwise || len(rows) == 0 {
		rows = table.Rows
	}
	d := c.outOfRange(gap.link, endRow(rows, late).MJD, late, remedy)
	if to != utc { // the fall-back keeps the leap seconds and the 32.184 s from TAI to TT
		d.effect = table.departure(nominalOffset(endRow(table.Rows, late).Value), late, daysPerYear)
		r.omit(d)
		return nil
	}
	d.subject = from
	return c.omitSiteClock(r, d, gaps, covering, mjd)
}

// nominalOffset returns the part of a table's offset that is 32.184 s and whole seconds.
func nominalOffset(offset float64) float64 {
	if math.Abs(offset) <= 1 {
		return 0
	}
	return math.Copysign(ttMinusTAI+math.Round(math.Abs(offset)-ttMinusTAI), offset)
}

// omitSiteClock counts every table from the site to UTC, since one gap loses them all.
func (c *Corrector) omitSiteClock(r *route, d doubt, gaps, covering []hop, mjd float64) error {
	steps, err := c.load(slices.Concat(gaps, covering))
	if err != nil {
		return err
	}
	var unused []*Table
	for i, s := range steps {
		if i < len(gaps) {
			d.effect += s.table.departure(0, mjd > s.table.End, daysPerYear)
		} else {
			unused = append(unused, s.table)
		}
	}
	r.omit(d, unused...)
	return nil
}
