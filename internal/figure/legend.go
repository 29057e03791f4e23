package figure

// The sizes in a legend, as multiples of the size of its text.
const (
	legendRow   = 1.53
	shortSample = 0.94 // the width of a symbol
	longSample  = 1.88 // that of a line
	sampleGap   = 0.47 // from a sample to its label
	entryGap    = 1.41
)

// legend is entries that have been set out in rows.
type legend struct {
	entries       []LegendEntry
	starts        []XY // the left of each sample
	width, height float64
	backing       Rect // what it covers with paper, if it lies over a panel
}

// flowLegend sets entries out from the origin, in rows no wider than width unless one entry is.
func (f *Frame) flowLegend(entries []LegendEntry, width float64) *legend {
	size := f.format.tickSize
	l := &legend{entries: entries, starts: make([]XY, len(entries))}
	x := 0.0
	for i, entry := range entries {
		needed := (entry.Style.sampleWidth()+sampleGap)*size + f.textWidth(entry.Label, size)
		if i == 0 || x+needed > width {
			x = 0
			l.height += legendRow * size
		}
		l.starts[i] = XY{x, l.height - legendRow*size/2}
		l.width = max(l.width, x+needed)
		x += needed + entryGap*size
	}
	return l
}

// addLegend moves a legend to its place.
func (f *Frame) addLegend(l *legend, left, top float64) {
	size := f.format.tickSize
	for i, entry := range l.entries {
		start := &l.starts[i]
		start.X += left
		start.Y += top
		f.addCaption(entry.Label, start.X+(entry.Style.sampleWidth()+sampleGap)*size, start.Y, Font{Size: size}, false)
	}
	f.legends = append(f.legends, l)
}

func (s Style) sampleWidth() float64 {
	if s == Points || s == Marker || s == Filled {
		return shortSample
	}
	return longSample
}

// legend draws the samples. Their labels are among the frame's captions.
func (d *drawing) legend(l *legend) {
	if l.backing.Width() > 0 {
		d.fill(l.backing, d.theme.Paper, 0.85)
	}
	size, everywhere := d.format.tickSize, Rect{0, 0, d.Width, d.Height}
	for i, entry := range l.entries {
		left, y := l.starts[i].X, l.starts[i].Y
		right := left + entry.Style.sampleWidth()*size
		middle := XY{(left + right) / 2, y}
		switch entry.Style {
		case Points:
			d.symbols([]XY{middle}, d.theme.Shape(entry.Series), 0.3*size, d.theme.Colour(entry.Series))
		case Marker:
			d.marker(middle, entry.Series)
		case Filled:
			top, bottom := y-0.4*size, y+0.4*size
			box := []XY{{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}}
			d.line(everywhere, box, Filled, entry.Series)
		default:
			d.line(everywhere, []XY{{left, y}, {right, y}}, entry.Style, entry.Series)
		}
	}
}
