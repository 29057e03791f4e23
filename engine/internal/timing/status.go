package timing

import (
	"math"
	"slices"

	"tactus/engine/internal/clock"
	"tactus/engine/internal/ephem"
)

// TableStatus is engine.TableStatus, which describes the fields.
type TableStatus struct {
	Kind, Name, Source, Detail string
	First, Last, PredictedTo   float64
	Steps, Shadowed            bool
	Error                      string
}

// Status reads every table, and lists each kind in order of priority. Of the sites it lists
// only those that were added.
func (d *Data) Status() []TableStatus {
	all := slices.Concat(d.clockStatus(), d.earthStatus(), d.ephemerisStatus(), d.siteStatus())
	for i := range all {
		namesake := func(t TableStatus) bool { return t.Kind == all[i].Kind && t.Name == all[i].Name }
		all[i].Shadowed = slices.ContainsFunc(all[:i], namesake)
	}
	return all
}

// unreadable is the status of a whole kind of data that cannot be listed.
func unreadable(kind string, err error) []TableStatus {
	return []TableStatus{{Kind: kind, Error: err.Error()}}
}

func (d *Data) clockStatus() (all []TableStatus) {
	graph, err := d.Clocks()
	if err != nil {
		return unreadable("clock", err)
	}
	layers := d.clockLayers()
	var outdone []TableStatus // updated tables, which belong after the built-in ones that are newer
	for i, header := range graph.Tables() {
		status := TableStatus{
			Kind: "clock", Name: header.Name, Source: layers[graph.Origin(i).Folder].source,
			Detail: header.From + " → " + header.To,
		}
		if table, err := graph.Table(i); err != nil {
			status.Error = err.Error()
		} else {
			status.describeClock(table)
		}
		if status.Source == sourceUpdated && graph.Outdone(i) {
			outdone = append(outdone, status)
		} else {
			all = append(all, status)
		}
	}
	return append(all, outdone...)
}

// describeClock adds the span of a clock table's real rows.
func (s *TableStatus) describeClock(table *clock.Table) {
	s.Steps = table.Stepwise
	if len(table.Real) == 0 {
		return
	}
	s.First = table.Real[0].MJD
	s.Last = table.LastMeasured
	if end := table.Real[len(table.Real)-1].MJD; end > s.Last {
		s.PredictedTo = end
	}
}

// orientationName stands for the table, whose files have different names in each layout.
const orientationName = "EOP"

func (d *Data) earthStatus() []TableStatus {
	table, err := d.Orientation()
	if err != nil {
		return unreadable("earth", err)
	}
	status := TableStatus{
		Kind: "earth", Name: orientationName, Source: table.layer.source,
		First: float64(table.First), Last: float64(table.LastMeasured),
	}
	if table.Last > table.LastMeasured {
		status.PredictedTo = float64(table.Last)
	}
	if _, _, err := table.Around(table.First, table.Last); err != nil {
		status.Error = err.Error()
	}
	return []TableStatus{status}
}

func (d *Data) ephemerisStatus() (all []TableStatus) {
	entries, err := d.ephemerisList()
	if err != nil {
		return unreadable("ephemeris", err)
	}
	for _, entry := range entries {
		status := TableStatus{Kind: "ephemeris", Name: entry.Name, Source: entry.Folder().(layer).source}
		opened, err := entry.Open()
		if err == nil {
			status.First, status.Last = opened.Span()
		}
		if err == nil && status.Source != sourceBuiltIn { // which the page would have to fetch
			err = spotCheck(opened)
		}
		if err != nil {
			status.Error = err.Error()
		}
		all = append(all, status)
	}
	for _, name := range []string{"IF99", "FB90"} {
		status := TableStatus{Kind: "time", Name: name, Source: sourceBuiltIn}
		if opened, err := ephem.OpenTime(d.folder("time"), name); err != nil {
			status.Error = err.Error()
		} else {
			status.First, status.Last = opened.Span()
		}
		all = append(all, status)
	}
	return all
}

// spotCheck evaluates an ephemeris across its span, which shows up one that is cut short or garbled.
func spotCheck(e *ephem.Ephemeris) error {
	const dates = 16
	first, last := e.Span()
	cursor := e.Cursor()
	for i := range dates + 1 {
		day, fraction := math.Modf(first + 0.001 + (last-first-0.002)*float64(i)/dates)
		if _, err := cursor.At(day, fraction, true); err != nil {
			return err
		}
	}
	return nil
}

func (d *Data) siteStatus() (all []TableStatus) {
	sites, err := d.Sites()
	if err != nil {
		return unreadable("site", err)
	}
	for _, site := range sites.All() {
		if site.AddedIn != "" {
			detail := site.Code + ", " + site.Clock
			all = append(all, TableStatus{Kind: "site", Name: site.Name, Source: sourceAdded, Detail: detail})
		}
	}
	return all
}
