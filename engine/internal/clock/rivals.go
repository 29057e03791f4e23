package clock

import "slices"

// Blend gives a folder of updated tables and the folder after it the same priority, so that an update
// changes readings and not chains. Of two tables with one name, the one that was measured later
// serves wherever it can. Call it before any Corrector is made.
func (g *Graph) Blend(updated int) {
	for _, older := range g.links {
		if older.origin.Folder != updated+1 {
			continue
		}
		older.cost /= priorityRatio
		i := slices.IndexFunc(g.links, func(l *link) bool { return l.origin.Folder == updated && l.Name == older.Name })
		if i >= 0 {
			older.rival, g.links[i].rival = g.links[i], older
		}
	}
}

// Outdone reports whether the table at index i of Tables yields to a namesake. See Blend.
func (g *Graph) Outdone(i int) bool { return g.links[i].outdone() }

// outdone reads both tables, so it is asked only of one that a chain would take. One that cannot be
// read prevails, so that the cause is reported.
func (l *link) outdone() bool {
	if l.rival == nil || l.rival.retired() {
		return false
	}
	ours, err := l.load()
	if err != nil {
		return false
	}
	theirs, err := l.rival.load()
	if err != nil {
		return true
	}
	if ours.LastMeasured == theirs.LastMeasured {
		return l.origin.Folder > l.rival.origin.Folder
	}
	return ours.LastMeasured < theirs.LastMeasured
}

// yieldsAt reports whether a namesake takes the table's place on a date.
func (l *link) yieldsAt(mjd float64) bool {
	return l.rival != nil && l.rival.daysOutside(mjd) == 0 && l.outdone()
}
