package clock

import (
	"fmt"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/internal/base/numeric"
)

// Correction is what to add to a site's time, in seconds.
type Correction struct{ ToTarget, ToUTC float64 }

// Corrector corrects times from one clock to one realisation of TT, and keeps
// count of how it did so. Each goroutine needs its own. No result depends on
// the order of the calls.
type Corrector struct {
	graph      *Graph
	from       string
	target     string
	setting    string
	handPicked []*link
	notes      diag.Warnings // about the choice of target

	// The usable tables change only at the graph's breaks, so one route serves
	// each interval between them, and one each break itself.
	routes      []*route
	current     *route
	after, till float64 // the open interval that current serves
}

// Corrector returns a Corrector from the clock named from to the realisation
// named to, which may be any value of a par file's CLK. If that is not at hand
// but has an obvious stand-in, such as the nearest TT(BIPMyyyy), Target names
// the stand-in and Warnings says so.
//
// The tables named in handPicked are preferred to all others, which serve only
// where those do not reach.
func (g *Graph) Corrector(from, to string, handPicked []string) (*Corrector, error) {
	target, notes, err := g.resolve(to)
	if err != nil {
		return nil, err
	}
	setting := target
	if strings.EqualFold(to, uncorrected) {
		from, setting = utc, uncorrected
	}
	from, err = g.ownClockOrGPS(from)
	if err != nil {
		return nil, err
	}
	c := &Corrector{graph: g, from: from, target: target, setting: setting, notes: notes}
	c.routes = make([]*route, 2*len(g.breaks)+1)
	for _, name := range handPicked {
		i, err := g.Find(name)
		if err != nil {
			return nil, fmt.Errorf("CLK_CORR_CHAIN: %w", err)
		}
		c.handPicked = append(c.handPicked, g.links[i])
	}
	return c, nil
}

// Target names the realisation of TT in use.
func (c *Corrector) Target() string { return c.target }

// Setting returns the value of CLK that asks for just these corrections: Target, or UNCORR.
func (c *Corrector) Setting() string { return c.setting }

// At returns the correction at the site time day + fraction, an MJD.
//
// Where no chain covers the date, the site's clock counts as UTC, or TT(TAI)
// stands in for the target, or both, with a warning. A date with no chain even
// from UTC to TT(TAI) is an error.
func (c *Corrector) At(day, fraction float64) (Correction, error) {
	mjd := day + fraction
	if !(c.after < mjd && mjd < c.till) {
		if err := c.moveTo(day, fraction); err != nil {
			return Correction{}, err
		}
	}
	return c.current.apply(day, fraction), nil
}

// moveTo makes the route for a date the current one.
func (c *Corrector) moveTo(day, fraction float64) error {
	mjd := day + fraction
	if !numeric.Finite(mjd) {
		return fmt.Errorf("no clock correction for MJD %v", mjd)
	}
	breaks := c.graph.breaks
	next, atBreak := slices.BinarySearch(breaks, mjd)
	if atBreak {
		// The sum is rounded, and the date may lie just to one side.
		beyond := (day - breaks[next]) + fraction
		atBreak = beyond == 0
		if beyond > 0 {
			next++
		}
	}
	slot, after, till := 2*next, breaks[0]-2, breaks[len(breaks)-1]+2
	if next > 0 {
		after = breaks[next-1]
	}
	if next < len(breaks) {
		till = breaks[next]
	}
	if atBreak {
		slot, after = slot+1, till
	}
	if c.routes[slot] == nil {
		r, err := c.plan((after + till) / 2)
		if err != nil {
			return fmt.Errorf("no clock correction for MJD %.3f: %w", mjd, err)
		}
		c.routes[slot] = r
	}
	c.current, c.after, c.till = c.routes[slot], after, till
	return nil
}

// Use is a chain of tables and the TOAs that took it.
type Use struct {
	Clocks      []string // from the site's clock, or UTC if that stood in for it, to the target
	Tables      []string // one fewer than Clocks
	TOAs        int
	First, Last float64 // MJD
}

// Uses is a list in which each chain stands once.
type Uses []Use

// Add appends u, or merges it with an earlier use of the same chain.
func (us *Uses) Add(u Use) {
	for i := range *us {
		old := &(*us)[i]
		if slices.Equal(old.Tables, u.Tables) && slices.Equal(old.Clocks, u.Clocks) {
			old.TOAs += u.TOAs
			old.First, old.Last = min(old.First, u.First), max(old.Last, u.Last)
			return
		}
	}
	*us = append(*us, u)
}

// Chains lists the chains taken so far, in order of date.
func (c *Corrector) Chains() Uses {
	var uses Uses
	for _, r := range c.routes {
		if r != nil {
			uses.Add(r.use)
		}
	}
	return uses
}

// Reading is the use of one table on a range of dates.
type Reading struct {
	Table       int     // its index in Graph.Tables
	First, Last float64 // MJD
}

// Readings lists the tables that the corrections so far rest on. A table may stand more than once.
func (c *Corrector) Readings() (readings []Reading) {
	for _, r := range c.routes {
		if r == nil {
			continue
		}
		for _, s := range slices.Concat(r.toTarget, r.toUTC) {
			readings = append(readings, Reading{slices.Index(c.graph.links, s.link), r.use.First, r.use.Last})
		}
	}
	return readings
}
