package figure

import (
	"math"
	"unicode/utf8"
)

// Sizes in a viewport, in CSS pixels.
const (
	viewportText = 12
	marginTop    = 10
	marginBottom = 46
	panelGap     = 12
	narrow       = 520 // below this width the side margins shrink
)

var viewportFormat = frameFormat{
	tickSize: viewportText, xTickGap: 14, yTickGap: 7,
	grid: Pen{Opacity: 0.1, Width: 1}, border: Pen{Opacity: 0.4, Width: 1}, crisp: true, opaque: true,
	xPadding: 0.025, yPadding: 0.06, lonePadding: 1e-4, cutLongBars: true,
	pointSize: viewportPointSize,
	layers:    []layer{drawPoints, drawRegions, drawLinesAbove, drawAxes, drawSpans, drawHistogram},
}

// Viewport stacks a figure's panels to fill a given size. Its margins are fixed, so that nothing jumps while the
// user pans. It leaves out maps, markers, labels, categories and clocks: those need a [Document].
func Viewport(fig *Figure, zoom Zoom, width, height float64) *Frame {
	f := newFrame(fig, zoom, &viewportFormat)
	f.Width, f.Height = width, height
	f.spanBoxes = make([][]Rect, len(fig.Panels))
	left, right := 66.0, width-16
	if width < narrow {
		right = width - 10
	}
	if width < narrow && fig.hasShortYLabels() {
		left = 60
	}
	if fig.Histogram {
		right -= min(width/8, 90)
	}
	right = max(right, left+1)
	shares := 0.0
	for i := range fig.Panels {
		shares += fig.Panels[i].share()
	}
	top := float64(marginTop)
	for i := range fig.Panels {
		pitch := max((height-marginTop-marginBottom+panelGap)*fig.Panels[i].share()/shares, panelGap+1)
		area := Rect{left, top, right, top + pitch - panelGap}
		f.setArea(i, area)
		area.Top += f.placeSpans(i, area)
		f.setArea(i, area)
		f.markViewportX(i)
		f.markViewportY(i)
		f.placeInsideLegend(i)
		top += pitch
	}
	return f
}

// hasShortYLabels reports whether every y axis is of times, which take a prefix to suit them, or of turns.
func (fig *Figure) hasShortYLabels() bool {
	for i := range fig.Panels {
		if unit := fig.Panels[i].Y.Unit; unit != "s" && unit != "turns" {
			return false
		}
	}
	return true
}

func (p *Panel) share() float64 {
	if p.Minor {
		return 0.5
	}
	return 1
}

// viewportTicks marks a scale in at most about count steps. Where the labels would have more characters
// than longest, an offset or a power of ten goes into the label of the axis.
func viewportTicks(axis *Axis, s *Scale, count float64, longest int) ticks {
	const mostSteps = 300
	unit, label := axis.unitFor(s.Range)
	marks := evenTicks(s.Range, count, unit)
	if s.Log && s.EvenRange().Width() >= 1 {
		marks = logTicks(Range{math.Log10(s.Min / unit), math.Log10(s.Max / unit)}, count, unit)
	} else if longestLabel(marks) > longest {
		marks, label = shortTicks(s.Range, count, unit, mostSteps, label)
	}
	t := ticks{label: label, size: viewportText, grid: true}
	for _, mark := range marks {
		if mark.label != "" {
			t.marks = append(t.marks, mark)
		}
	}
	return t
}

func longestLabel(marks []tick) (characters int) {
	for _, mark := range marks {
		characters = max(characters, utf8.RuneCountInString(mark.label))
	}
	return characters
}

// markViewportX spaces the ticks to suit the length of their labels, which only the last panel shows.
func (f *Frame) markViewportX(panel int) {
	const longest = 16
	area, axis := f.Area(panel), &f.Panels[panel].X
	dense := viewportTicks(axis, &f.X[panel], area.Width()/60, longest)
	pitch := max(f.widestLabel(dense)+24, min(90, area.Width()/5))
	f.xTicks[panel] = viewportTicks(axis, &f.X[panel], area.Width()/pitch, longest)
	if panel == len(f.Panels)-1 {
		f.labelXTicks(panel)
		font := Font{Size: viewportText, Anchor: Middle}
		f.addCaption(f.xTicks[panel].label, (area.Left+area.Right)/2, area.Bottom+34, font, false)
	}
}

// markViewportY also writes the panel's title. Where the axis has room for its unit alone, its name goes with
// the title: in place of one, or after it if the name has an offset.
func (f *Frame) markViewportY(panel int) {
	const longest = 6
	area, p := f.Area(panel), &f.Panels[panel]
	f.yTicks[panel] = viewportTicks(&p.Y, &f.Y[panel], max(3, min(area.Height()/40, 10)), longest)
	f.labelYTicks(panel)
	label, title := f.yTicks[panel].label, p.Title
	if f.textWidth(label, viewportText) > area.Height()+panelGap {
		name := label[:unitStart(label)]
		label = label[len(name):]
		if title == "" {
			title = name
		} else if name != p.Y.Label {
			title += ": " + name
		}
	}
	f.addCaption(label, 13, (area.Top+area.Bottom)/2, Font{Size: viewportText, Anchor: Middle, Upright: true}, false)
	font := Font{Size: viewportText, Bold: p.Title != "" && !p.Dim, Halo: true}
	f.addCaption(title, area.Left+10, area.Top+16, font, p.Dim)
}

// placeInsideLegend puts a panel's legend in the corner where it hides the fewest points.
func (f *Frame) placeInsideLegend(panel int) {
	const inset, padding = 8, 5
	entries := f.Panels[panel].Legend
	if len(entries) == 0 {
		return
	}
	column := f.flowLegend(entries, 0)
	width, height := column.width+2*padding, column.height+2*padding
	area, fewest := f.Area(panel), -1
	for _, left := range [...]float64{area.Right - inset - width, area.Left + inset} {
		for _, top := range [...]float64{area.Top + inset, area.Bottom - inset - height} {
			box := Rect{left, top, left + width, top + height}
			hidden := len(f.Within(panel, box))
			if fewest < 0 || hidden < fewest {
				column.backing, fewest = box, hidden
			}
		}
	}
	f.addLegend(column, column.backing.Left+padding, column.backing.Top+padding)
}

// AddLegend makes the frame taller, to hold a legend beneath the panels.
func (f *Frame) AddLegend(entries []LegendEntry) {
	area := f.Area(0)
	rows := f.flowLegend(entries, area.Width())
	f.addLegend(rows, area.Left, f.Height-2)
	f.Height += rows.height
}

// viewportPointSize shrinks the markers as they grow crowded.
func viewportPointSize(room float64) pointSize {
	size := pointSize{radius: 1.3, barWidth: 1, barTint: 90}
	switch {
	case room > 1500:
		size.radius = 3
	case room > 300:
		size.radius = 2.4
	case room > 40:
		size.radius = 1.8
	}
	return size
}
