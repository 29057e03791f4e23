package panels

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"tactus/internal/base/format"
	plot "tactus/internal/figure"
)

// What lies over a figure. It is all SVG, since the page's security policy lets no node place itself by a style.

func pixels(length float64) string { return strconv.FormatFloat(length, 'f', 1, 64) }

func rectangle(class string, r plot.Rect) node {
	return el("rect"+class, attrs{
		"x": pixels(r.Left), "y": pixels(r.Top), "width": pixels(r.Width()), "height": pixels(r.Height()),
	})
}

func (d *drawnFigure) inPixels(r plot.Rect) plot.Rect {
	return plot.Rect{Left: r.Left * d.Scale, Top: r.Top * d.Scale, Right: r.Right * d.Scale, Bottom: r.Bottom * d.Scale}
}

// rings marks the TOAs that are selected on the bench.
func (p *panel) rings(d *drawnFigure) node {
	if len(p.Selected) == 0 {
		return nothing
	}
	selected, ringed := map[int]bool{}, map[[2]int]bool{}
	for _, toa := range p.Selected {
		selected[int(toa)] = true
	}
	isSelected := func(toa int) bool { return selected[toa] }
	var outline strings.Builder
	for panel := range d.source.Panels {
		d.eachPoint(panel, func(s spot, at plot.XY) {
			toas, pulsar := p.toasAt(d, s)
			pixel := [2]int{int(math.Round(at.X * d.Scale)), int(math.Round(at.Y * d.Scale))}
			if pulsar == p.Active && slices.ContainsFunc(toas, isSelected) && !ringed[pixel] {
				ringed[pixel] = true
				fmt.Fprintf(&outline, "M%d %dm-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0", pixel[0], pixel[1])
			}
		})
	}
	rings := el("path.selected", attrs{"d": outline.String()})
	return when(len(ringed) > 0, d.layer(".overlay", attrs{"aria-hidden": "true"}, rings))
}

// pointer draws the box that is being dragged out, or else the spot that is pointed at with its card.
func (p *panel) pointer(d *drawnFigure, box *plot.Rect) node {
	var marks []node
	var facts []string
	if box != nil {
		marks = append(marks, rectangle(".box", d.inPixels(*box)))
	} else if s := p.pointedIn(d); s != nil {
		marks, facts = p.spotlight(d, *s)
	}
	return el("div.overlay", key(fmt.Sprint("pointer ", d.index)),
		d.layer("", attrs{"aria-hidden": "true"}, marks),
		el("p.unseen.spoken", attrs{"aria-live": "polite"}, strings.Join(facts, ", ")))
}

func (p *panel) spotlight(d *drawnFigure, s spot) (marks []node, facts []string) {
	at, inView := d.place(s)
	if !inView && s.series != inMap {
		return nil, nil
	}
	facts = d.facts(s)
	switch toas, pulsar := p.toasAt(d, s); {
	case len(toas) > 1:
		facts = append(facts, "Mean of "+format.Count(len(toas), "TOA"))
	case pulsar != "":
		facts = append(facts, fmt.Sprint("TOA ", toas[0]+1))
	}
	x, y := at.X*d.Scale, at.Y*d.Scale
	mark := el("circle.ring", attrs{"cx": pixels(x), "cy": pixels(y), "r": "7"})
	if s.series == inMap {
		cell := d.inPixels(d.cell(s))
		mark, x, y = rectangle(".ring", cell), (cell.Left+cell.Right)/2, (cell.Top+cell.Bottom)/2
	}
	return append([]node{mark}, d.card(facts, x, y)...), facts
}

// cell returns the part of a map's cell that is in view.
func (d *drawnFigure) cell(s spot) plot.Rect {
	m, xScale, yScale := d.Frame.Panels[s.panel].Map, &d.Frame.X[s.panel], &d.Frame.Y[s.panel]
	x, y := d.values(s)
	halfX, halfY := m.X.Width()/float64(2*len(m.Z[0])), m.Y.Width()/float64(2*len(m.Z))
	return plot.Corners(
		xScale.Pixel(max(x-halfX, xScale.Min)), yScale.Pixel(max(y-halfY, yScale.Min)),
		xScale.Pixel(min(x+halfX, xScale.Max)), yScale.Pixel(min(y+halfY, yScale.Max)))
}

// card sets lines of text beside a place, within the figure.
func (d *drawnFigure) card(lines []string, x, y float64) []node {
	const letter, lineHeight, padding, gap = 7.2, 17, 9, 14 // CSS pixels; a letter's width is a generous mean
	longest := 0
	for _, line := range lines {
		longest = max(longest, utf8.RuneCountInString(line))
	}
	width, height := letter*float64(longest)+2*padding, float64(lineHeight*len(lines)+padding)
	left, top := x+gap, y+gap
	if left+width > float64(d.Width) {
		left = max(x-gap-width, 0)
	}
	if top+height > float64(d.Height) {
		top = y - gap - height
	}
	nodes := []node{rectangle(".card", plot.Rect{Left: left, Top: top, Right: left + width, Bottom: top + height})}
	for i, line := range lines {
		baseline := top + float64(lineHeight*(i+1))
		nodes = append(nodes, el("text", attrs{"x": pixels(left + padding), "y": pixels(baseline)}, line))
	}
	return nodes
}
