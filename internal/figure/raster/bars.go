package raster

import "tactus/internal/figure"

// span is some rows or columns, up to but not including the last.
type span struct{ from, to int }

// row returns the row at a height, held to a raster of so many.
func row(y float64, rows int) int {
	if !(y > 0) {
		return 0
	}
	if y > float64(rows) {
		return rows
	}
	return int(y)
}

// drawBars draws only what later bars in a column have not covered, so that the work
// is bounded by the pixels rather than by the points.
func (r *Raster) drawBars(bars []figure.Point, s *figure.Scatter) {
	var colours [figure.Crossed + 1][figure.AllSeries]uint32
	for look := figure.Solid; look.HasBar(); look++ {
		for series := range figure.AllSeries {
			colours[look][series] = rgba(s.Symbol(uint8(series), look).Bar)
		}
	}
	thickness := max(int(r.ratio+0.25), 1)
	for i := len(bars) - 1; i >= 0; i-- {
		bar := &bars[i]
		x := r.x.at(bar.X)
		if !(x >= 0 && x < float64(r.Width)) || !bar.Look.HasBar() {
			continue
		}
		top := row(r.y.at(bar.Y+bar.Err), r.Height)
		bottom := row(r.y.at(bar.Y-bar.Err), r.Height)
		first := max(int(x)-thickness/2, 0)
		for column := first; column < first+thickness && column < r.Width; column++ {
			old := &r.covered[column]
			if top >= old.from && bottom <= old.to {
				continue // as most are, where there are many
			}
			colour := colours[bar.Look][bar.Series]
			if bottom < old.from || top > old.to {
				r.fillColumn(column, top, bottom, colour)
				if bottom-top > old.to-old.from {
					*old = span{top, bottom}
				}
				continue
			}
			r.fillColumn(column, top, old.from, colour)
			r.fillColumn(column, old.to, bottom, colour)
			*old = span{min(top, old.from), max(bottom, old.to)}
		}
	}
}

func (r *Raster) fillColumn(column, top, bottom int, colour uint32) {
	pixels, stride := r.pixels, r.Width
	for i, end := top*stride+column, bottom*stride; i < end; i += stride {
		pixels[i] = colour
	}
}
