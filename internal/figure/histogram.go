package figure

import "math"

// histogram counts the solid points in view of a panel, by series, in bins from the top of its y axis down.
func (f *Frame) histogram(panel int) [][AllSeries]int {
	const fewestBins, thinnestBin = 8, 5 // pixels
	area, points := f.Area(panel), f.Panels[panel].Points
	x, y := &f.X[panel], &f.Y[panel]
	inView := 0
	for i := range points {
		if x.Contains(points[i].X) && y.Contains(points[i].Y) {
			inView++
		}
	}
	count := int(max(fewestBins, min(2*math.Sqrt(float64(inView)), area.Height()/thinnestBin)))
	bins := make([][AllSeries]int, count)
	top, bottom := y.linear(y.Value(area.Top)), y.linear(y.Value(area.Bottom))
	binsPerUnit := float64(count) / (bottom - top)
	for i := range points {
		p := &points[i]
		if p.Look != Solid || !x.Contains(p.X) || !y.Contains(p.Y) {
			continue
		}
		even := p.Y
		if y.Log { // which saves a call for each point of a pan
			even = y.linear(even)
		}
		bin := int((even - top) * binsPerUnit)
		bins[max(0, min(bin, count-1))][p.Series]++
	}
	return bins
}

// drawHistogram fills the margin to the right of a panel with bars, each stacked from its series.
func drawHistogram(d *drawing, panel int) {
	const gap = 5
	if !d.Histogram {
		return
	}
	bins, longest := d.histogram(panel), 1
	for i := range bins {
		total := 0
		for _, count := range &bins[i] {
			total += count
		}
		longest = max(longest, total)
	}
	area := d.Area(panel)
	perPoint := (d.Width - area.Right - 2*gap) / float64(longest)
	height := area.Height() / float64(len(bins))
	var bars [AllSeries]Path
	for i := range bins {
		bar := Rect{Right: area.Right + gap, Top: area.Top + float64(i)*height}
		bar.Bottom = bar.Top + height - 0.7
		for series, count := range &bins[i] {
			if count > 0 {
				bar.Left, bar.Right = bar.Right, bar.Right+float64(count)*perPoint
				bars[series] = append(bars[series], bar.Outline()...)
			}
		}
	}
	for series := range bars {
		d.path(bars[series], Pen{Colour: d.theme.Colour(uint8(series)), Opacity: 0.85})
	}
}
