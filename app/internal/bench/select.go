package bench

import (
	"math"
	"slices"

	"tactus/app/internal/gesture"
	"tactus/app/internal/wire"
	"tactus/app/internal/work"
	"tactus/internal/figure"
)

// selection is a set of TOAs. It holds only while its pulsar has the same files.
type selection struct {
	pulsar string
	files  work.Files
	has    []bool
	list   []int
}

// Selected lists the selected TOAs of the active pulsar.
func (b *Bench) Selected() []int {
	if len(b.selection.has) != len(b.Result().TOAs.Y) {
		return nil
	}
	return b.selection.list
}

// SelectedWith counts the selected TOAs that have a status.
func (b *Bench) SelectedWith(status byte) (count int) {
	statuses := b.Result().TOAs.Status
	for _, i := range b.Selected() {
		if statuses[i] == status {
			count++
		}
	}
	return count
}

// targets lists the TOAs that an action applies to: those selected, or else those pointed at.
func (b *Bench) targets() []int {
	if toas := b.Selected(); len(toas) > 0 || !b.cursor.onPoint || !b.enter(b.cursor.panel) {
		return toas
	}
	return b.chart.TOAs(b.cursor.panel, b.cursor.point)
}

// enter activates the pulsar of a panel, and reports whether the panel shows its TOAs as they are now.
func (b *Bench) enter(panel int) bool {
	if b.chart == nil || panel >= len(b.chart.Sources) {
		return false
	}
	source := b.chart.Sources[panel]
	if b.shown[source.ID] == nil {
		return false
	}
	b.Activate(source.ID)
	return len(source.Result.TOAs.Y) == len(b.Result().TOAs.Y)
}

// choose selects or deselects points of a panel. Unless add is set, all others are deselected.
func (b *Bench) choose(panel int, points []int, selected, add bool) {
	if !b.enter(panel) {
		return
	}
	s := selection{pulsar: b.Pulsar().ID, files: b.Pulsar().Files, has: make([]bool, len(b.Result().TOAs.Y))}
	if add {
		copy(s.has, b.selection.has)
	}
	for _, point := range points {
		for _, toa := range b.chart.TOAs(panel, point) {
			s.has[toa] = selected
		}
	}
	for toa, has := range s.has {
		if has {
			s.list = append(s.list, toa)
		}
	}
	b.selection, b.redraw = s, true
	b.client.Changed()
}

// SelectNone clears the selection.
func (b *Bench) SelectNone() {
	b.selection, b.redraw = selection{}, true
	b.client.Changed()
}

// SelectBox selects the points in a box.
func (b *Bench) SelectBox(panel int, box figure.Rect, add bool) {
	if f := b.Frame(); f != nil && panel < len(f.Panels) {
		b.choose(panel, f.Within(panel, box), true, add)
	}
}

// Tap selects the point at a place, or nothing.
func (b *Bench) Tap(p gesture.Pointer) {
	b.Hover(p)
	switch {
	case b.cursor.onPoint && p.Add:
		b.ToggleCursor()
	case b.cursor.onPoint:
		b.choose(b.cursor.panel, []int{b.cursor.point}, true, false)
	case !p.Add:
		b.choose(b.cursor.panel, nil, true, false)
	}
}

// ToggleCursor selects or deselects the point that is pointed at.
func (b *Bench) ToggleCursor() {
	if b.Frame(); b.cursor.onPoint {
		selected := b.chart.Panels[b.cursor.panel].Points[b.cursor.point].Selected
		b.choose(b.cursor.panel, []int{b.cursor.point}, !selected, true)
	}
}

// DeleteAt deletes the point at a place, or restores it if it is deleted.
func (b *Bench) DeleteAt(p gesture.Pointer) {
	if b.Hover(p); !b.cursor.onPoint {
		return
	}
	b.SelectNone()
	if b.chart.Panels[b.cursor.panel].Points[b.cursor.point].Look == figure.Crossed {
		b.Restore()
	} else {
		b.Delete()
	}
}

// SelectInView selects the points in view that pass a test.
func (b *Bench) SelectInView(test func(figure.Point) bool) {
	f := b.Frame()
	if f == nil {
		return
	}
	panel := b.activePanel()
	points := slices.DeleteFunc(f.Within(panel, f.Area(panel)), func(i int) bool { return !test(f.Panels[panel].Points[i]) })
	b.choose(panel, points, true, false)
	if len(points) == 0 {
		b.Say("No such TOAs are in view.")
	}
}

// Any passes every point.
func Any(figure.Point) bool { return true }

// Outlier passes a point in use that is more than three times its uncertainty from zero.
func Outlier(p figure.Point) bool { return p.Look == figure.Solid && math.Abs(p.Y) > 3*p.Err }

// cursorDate returns the date of the point, or else of the place, that is pointed at.
func (b *Bench) cursorDate() (mjd float64, ok bool) {
	f := b.Frame()
	switch c := b.cursor; {
	case f == nil || !c.present || !b.enter(c.panel):
		return 0, false
	case c.onPoint:
		return b.Result().TOAs.MJD[b.chart.TOAs(c.panel, c.point)[0]], true
	case wire.IsTime(b.chart.Settings.Axis):
		return wire.DateAt(b.chart.Settings.Axis, f.X[0].Value(c.x)), true
	}
	return 0, false
}
