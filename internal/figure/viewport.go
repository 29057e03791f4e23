package figure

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
	layers:    []layer{drawPoints, drawRegions, drawLinesAbove, drawAxes},
}

// Viewport stacks a figure's panels to fill a given size. Its margins are fixed, so that nothing jumps while the
// user pans. It marks every axis evenly, and leaves out maps, markers and labels: those need a [Document].
func Viewport(fig *Figure, zoom Zoom, width, height float64) *Frame {
	f := newFrame(fig, zoom, &viewportFormat)
	f.Width, f.Height = width, height
	left, right := 66.0, width-16
	if width < narrow {
		left, right = 54, width-10
	}
	right = max(right, left+1)
	pitch := max((height-marginTop-marginBottom+panelGap)/float64(len(fig.Panels)), panelGap+1)
	for i := range fig.Panels {
		top := marginTop + float64(i)*pitch
		f.setArea(i, Rect{left, top, right, top + pitch - panelGap})
		f.markViewportX(i)
		f.markViewportY(i)
		f.placeInsideTitle(i)
		f.placeInsideLegend(i)
	}
	return f
}

// markViewportX spaces the ticks to suit the length of their labels, which only the last panel shows.
func (f *Frame) markViewportX(panel int) {
	area, r := f.Area(panel), f.X[panel].Range
	marks := evenTicks(r, area.Width()/60, 1)
	if len(marks) > 0 {
		labelWidth := f.textWidth(marks[len(marks)-1].label, viewportText)
		pitch := max(labelWidth+24, min(90, area.Width()/5))
		marks = evenTicks(r, area.Width()/pitch, 1)
	}
	f.xTicks[panel] = ticks{marks: marks, size: viewportText, grid: true}
	if panel == len(f.Panels)-1 {
		f.labelXTicks(panel)
		font := Font{Size: viewportText, Anchor: Middle}
		f.addCaption(f.Panels[panel].X.Label, (area.Left+area.Right)/2, area.Bottom+34, font, false)
	}
}

// markViewportY names the axis by its unit alone where there is no room for more.
func (f *Frame) markViewportY(panel int) {
	area, axis, r := f.Area(panel), &f.Panels[panel].Y, f.Y[panel].Range
	unit, label := axis.unitFor(r)
	if f.textWidth(label, viewportText) > area.Height() && axis.Unit != "" {
		label = label[len(axis.Label)+1:]
	}
	count := max(3, min(area.Height()/40, 10))
	f.yTicks[panel] = ticks{marks: evenTicks(r, count, unit), size: viewportText, grid: true}
	f.labelYTicks(panel)
	f.addCaption(label, 13, (area.Top+area.Bottom)/2, Font{Size: viewportText, Anchor: Middle, Upright: true}, false)
}

func (f *Frame) placeInsideTitle(panel int) {
	area, dim := f.Area(panel), f.Panels[panel].Dim
	font := Font{Size: viewportText, Bold: !dim, Halo: true}
	f.addCaption(f.Panels[panel].Title, area.Left+10, area.Top+16, font, dim)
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
