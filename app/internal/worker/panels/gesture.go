package panels

import (
	"math"
	"strconv"

	"tactus/app/internal/protocol"
	plot "tactus/internal/figure"
)

// pressKey is the action of a button that does what a key does to a figure: "key FIGURE KEY".
const pressKey = "key"

// How near to a point a pointer must be, in CSS pixels. A third of it makes a click a drag.
const mouseReach, fingerReach = 14, 26

// follow does what a gesture asks of a figure. One on a figure that has gone is passed over.
func (p *panel) follow(g protocol.Gesture) {
	index, err := strconv.Atoi(g.Figure)
	if err != nil || p.outcome == nil || index < 0 || index >= len(p.outcome.Report.Figures) {
		return
	}
	d, err := p.drawn(index)
	if err != nil {
		return
	}
	from := plot.XY{X: g.FromX * d.Frame.Width, Y: g.FromY * d.Frame.Width}
	to := plot.XY{X: g.X * d.Frame.Width, Y: g.Y * d.Frame.Width}
	reach := mouseReach / d.Scale
	if g.Touch {
		reach = fingerReach / d.Scale
	}
	dragged := math.Hypot(to.X-from.X, to.Y-from.Y) > reach/3
	panel := d.Frame.PanelAt(from.X, from.Y)
	area := d.Frame.Area(panel)
	box := plot.Corners(from.X, from.Y, min(max(to.X, area.Left), area.Right), min(max(to.Y, area.Top), area.Bottom))
	pans := g.Alt || !area.Contains(from.X, from.Y)

	switch {
	case g.Kind == protocol.Hovering:
		p.pointAt(d, d.spotAt(to, reach))
	case g.Kind == protocol.Left:
		p.pointAt(d, nil)
	case g.Kind == protocol.Scrolled:
		const pixelsToDouble = 200
		p.magnify(d, to, math.Exp2(-g.Scroll/pixelsToDouble))
	case g.Kind == protocol.Typed:
		p.typed(d, g)
	case !dragged && g.Kind == protocol.Released:
		p.pointAt(d, d.spotAt(to, reach))
		p.pickPointed(d, g.Shift)
	case !dragged || pans && g.Kind == protocol.Dragging:
	case g.Kind == protocol.Dragging:
		p.recent.pointed = nil
		p.patch(p.pointer(d, &box))
	case pans:
		p.pan(d, panel, from, to)
	case g.Shift:
		p.pickWithin(d, panel, box)
		p.pointAt(d, nil)
	default:
		p.zoom(d, panel, d.Frame.ZoomedTo(panel, box))
	}
}

func (p *panel) patch(n node) { p.reply.Patches = append(p.reply.Patches, n) }

// pointedIn returns the spot that is pointed at, if it is one of a figure's.
func (p *panel) pointedIn(d *drawnFigure) *spot {
	if s := p.recent.pointed; s != nil && s.figure == d.index {
		return s
	}
	return nil
}

func (p *panel) pointAt(d *drawnFigure, s *spot) {
	old := p.recent.pointed
	p.recent.pointed = s
	if old != nil && old.figure != d.index {
		p.patch(p.pointer(p.recent.figures[old.figure], nil))
	}
	p.patch(p.pointer(d, nil))
}

func (p *panel) zoom(d *drawnFigure, panel int, z plot.Zoom) {
	if d.Frame.IsGap(panel) && z.Active() {
		z = d.Frame.Zoom()
	}
	p.view.Zooms[d.index] = d.Frame.Shared(z, panel)
	p.keepView()
	p.patch(p.figure(d.index))
}

// pan moves both axes or, for a drag that began on one, that alone.
func (p *panel) pan(d *drawnFigure, panel int, from, to plot.XY) {
	z, area := d.Frame.Zoom(), d.Frame.Area(panel)
	if from.X >= area.Left {
		z = d.Frame.MovedX(panel, plot.Move{From: from.X, To: to.X, Factor: 1})
	}
	if from.Y <= area.Bottom {
		z = d.Frame.MovedY(z, panel, plot.Move{From: from.Y, To: to.Y, Factor: 1})
	}
	p.zoom(d, panel, z)
}

// magnify zooms about a place: along both axes of a map, along y on its axis, and otherwise along x.
func (p *panel) magnify(d *drawnFigure, at plot.XY, factor float64) {
	panel := d.Frame.PanelAt(at.X, at.Y)
	z, onYAxis := d.Frame.Zoom(), at.X < d.Frame.Area(panel).Left
	if !onYAxis {
		z = d.Frame.MovedX(panel, plot.Move{From: at.X, To: at.X, Factor: factor})
	}
	if onYAxis || d.source.Panels[panel].Map != nil {
		z = d.Frame.MovedY(z, panel, plot.Move{From: at.Y, To: at.Y, Factor: factor})
	}
	p.zoom(d, panel, z)
}

func (p *panel) typed(d *drawnFigure, g protocol.Gesture) {
	const far = 1 << 30
	pointed := p.pointedIn(d)
	factors := map[string]float64{"+": 2, "=": 2, "-": 0.5}
	rights := map[string]int{"ArrowLeft": -1, "ArrowRight": 1, "Home": -far, "End": far}
	downs := map[string]int{"ArrowUp": -1, "ArrowDown": 1}
	panels := map[string]int{"ArrowUp": -1, "ArrowDown": 1, "PageUp": -1, "PageDown": 1}
	switch {
	case g.Key == "u":
		p.zoom(d, 0, plot.Zoom{})
	case factors[g.Key] != 0:
		p.magnify(d, d.centre(pointed), factors[g.Key])
	case g.Key == " " || g.Key == "Enter":
		p.pickPointed(d, true)
	case pointed == nil:
		p.pointAt(d, d.nextPanel(-1, 1))
	case rights[g.Key] != 0 || downs[g.Key] != 0 && pointed.series == inMap:
		p.pointAt(d, d.stepped(*pointed, rights[g.Key], downs[g.Key]))
	case panels[g.Key] != 0:
		if next := d.nextPanel(pointed.panel, panels[g.Key]); next != nil {
			p.pointAt(d, next)
		}
	}
}

// centre returns the place of a spot that is in view, or else the middle of the first panel.
func (d *drawnFigure) centre(s *spot) plot.XY {
	if s != nil {
		if at, inView := d.place(*s); inView {
			return at
		}
	}
	area := d.Frame.Area(0)
	return plot.XY{X: (area.Left + area.Right) / 2, Y: (area.Top + area.Bottom) / 2}
}

// nextPanel returns the first spot of the next panel, in some direction, that has any.
func (d *drawnFigure) nextPanel(from, direction int) *spot {
	for panel := from + direction; panel >= 0 && panel < len(d.source.Panels); panel += direction {
		if s := d.firstSpot(panel); s != nil {
			return s
		}
	}
	return nil
}

// toasAt returns a spot's TOAs, and the ID of their pulsar: "" unless that is on the bench with the same tim files.
func (p *panel) toasAt(d *drawnFigure, s spot) (toas []int, pulsar string) {
	if s.series == inMap {
		return nil, ""
	}
	series := &d.source.Panels[s.panel].Series[s.series]
	switch {
	case len(series.Averaged) > 0:
		toas = series.Averaged[s.index]
	case len(series.TOAs) > 0 && series.TOAs[s.index] >= 0:
		toas = series.TOAs[s.index : s.index+1]
	default:
		return nil, ""
	}
	return toas, p.onBench()[series.Pulsar]
}

// onBench returns the IDs of those of the result's pulsars whose TOAs can still be picked, by their places.
func (p *panel) onBench() map[int]string {
	if p.pickable == nil {
		p.pickable = map[int]string{}
		for i, ran := range p.outcome.Pulsars {
			if now := p.Work.Find(ran.ID); now != nil && sourceOf(now) == ran {
				p.pickable[i] = ran.ID
			}
		}
	}
	return p.pickable
}

func (p *panel) pickPointed(d *drawnFigure, add bool) {
	if s := p.pointedIn(d); s != nil {
		if toas, pulsar := p.toasAt(d, *s); pulsar != "" {
			p.reply.Pick = &protocol.ToolPick{Pulsar: pulsar, TOAs: toas, Add: add}
		}
	}
}

// pickWithin picks the TOAs in a box. If they are of several pulsars, it takes the active one's.
func (p *panel) pickWithin(d *drawnFigure, panel int, box plot.Rect) {
	toas, chosen := map[string][]int{}, ""
	d.eachPoint(panel, func(s spot, at plot.XY) {
		found, pulsar := p.toasAt(d, s)
		if pulsar == "" || !box.Contains(at.X, at.Y) {
			return
		}
		toas[pulsar] = append(toas[pulsar], found...)
		if chosen != p.Active {
			chosen = pulsar
		}
	})
	if chosen != "" {
		p.reply.Pick = &protocol.ToolPick{Pulsar: chosen, TOAs: toas[chosen], Add: true}
	}
}
