package clock

import "math"

// route is the way to the target on a range of dates, with a tally of its use.
type route struct {
	toTarget  []step
	toUTC     []step // empty if toTarget passes through UTC or starts there
	use       Use
	omissions []omission
}

// step is a table of a route, read and ready.
type step struct {
	link        *link
	table       *Table
	sign        float64
	reachesUTC  bool
	hint        int
	first, last float64 // the table's measured dates
	early, late int     // how many TOAs fell outside them
	lapsed      int     // how many fell in its lapse
}

// offset returns the step's correction, at the site time corrected by soFar seconds.
func (s *step) offset(day, fraction, soFar float64) float64 {
	return s.sign * s.table.Rows.At(day, fraction+soFar/secondsPerDay, &s.hint)
}

func (r *route) apply(day, fraction float64) (c Correction) {
	mjd := day + fraction
	r.use.TOAs++
	r.use.First, r.use.Last = min(r.use.First, mjd), max(r.use.Last, mjd)
	for i := range r.toTarget {
		s := &r.toTarget[i]
		c.ToTarget += s.offset(day, fraction, c.ToTarget)
		if s.reachesUTC {
			c.ToUTC = c.ToTarget
		}
		if mjd < s.first {
			s.early++
		} else if mjd > s.last {
			s.late++
		}
		if lapseFrom < mjd && mjd < lapseTill && s.table.hasLapse() {
			s.lapsed++
		}
	}
	for i := range r.toUTC {
		c.ToUTC += r.toUTC[i].offset(day, fraction, c.ToUTC)
	}
	return c
}

// omission is a part of the chain that a route goes without.
type omission struct {
	doubt           // its effect is that of the tables that do not cover the dates
	unused []*Table // the tables that do, and are lost with them
}

func (r *route) omit(d doubt, unused ...*Table) {
	r.omissions = append(r.omissions, omission{d, unused})
}

// over returns the doubt for the TOAs that took a route.
func (o omission) over(use Use) doubt {
	d := o.doubt
	for _, table := range o.unused {
		d.effect += max(math.Abs(table.at(use.First)), math.Abs(table.at(use.Last)))
	}
	d.toas = use.TOAs
	return d
}
