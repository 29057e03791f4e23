package raster

import (
	"math"

	"tactus/internal/figure"
)

// Slide is Paint for a plot that is being dragged. If the last picture has only moved, Slide moves its pixels and draws
// just the strips that come into view. The picture is then not exact: it may be half a pixel out of place.
func (r *Raster) Slide(s *figure.Scatter, ratio float64) (pixels []byte, exact bool) {
	if !r.looksLike(s, ratio) {
		return r.Paint(s, ratio), true
	}
	dx, xOnlyMoved := r.x.shiftTo(newAffine(&s.X, ratio, r.Left), r.Width)
	dy, yOnlyMoved := r.y.shiftTo(newAffine(&s.Y, ratio, r.Top), r.Height)
	if !xOnlyMoved || !yOnlyMoved {
		return r.Paint(s, ratio), true
	}
	r.x.offset += float64(dx)
	r.y.offset += float64(dy)
	r.movePixels(dx, dy)
	if dx != 0 {
		r.redraw(r.exposed(dx, r.Width), span{0, r.Height})
	}
	if dy != 0 {
		r.redraw(span{0, r.Width}, r.exposed(dy, r.Height))
	}
	return r.bytes(), false
}

// looksLike reports whether the pixels show the same points as s does, in the same way.
func (r *Raster) looksLike(s *figure.Scatter, ratio float64) bool {
	if !r.hasPointsOf(s) || ratio != r.ratio {
		return false
	}
	old := r.scatter
	samePlace := s.Area == old.Area && s.ErrorBars == old.ErrorBars
	return samePlace && s.Theme == old.Theme && s.Symbol(0, figure.Solid) == old.Symbol(0, figure.Solid)
}

// shiftTo returns how many pixels take a to b. It reports false if their scales differ, or if they share little.
func (a affine) shiftTo(b affine, length int) (pixels int, ok bool) {
	const unseen = 0.01 // pixels
	stretch := math.Abs(b.slope/a.slope-1) * float64(length)
	shift := math.Round(b.offset - a.at(b.origin))
	return int(shift), stretch < unseen && math.Abs(shift) < float64(length)/2
}

// movePixels leaves rubbish where the picture has moved away from.
func (r *Raster) movePixels(dx, dy int) {
	if by := dy*r.Width + dx; by > 0 {
		copy(r.pixels[by:], r.pixels)
	} else {
		copy(r.pixels, r.pixels[-by:])
	}
}

// reach returns the most pixels that a symbol can cover to one side of its point.
func (r *Raster) reach() int {
	radius := max(r.scatter.Symbol(0, figure.Solid).Radius, r.scatter.Symbol(0, figure.Crossed).Radius)
	return reachOf((radius + haloGap + haloWidth) * r.ratio)
}

// exposed returns the rows or columns that a shift brings into view, and those that their symbols reach.
func (r *Raster) exposed(shift, length int) span {
	if shift > 0 {
		return span{0, shift}.widened(r.reach(), length)
	}
	return span{length + shift, length}.widened(r.reach(), length)
}

func (s span) widened(by, length int) span { return span{max(s.from-by, 0), min(s.to+by, length)} }

// redraw draws a part of the picture afresh.
func (r *Raster) redraw(columns, rows span) {
	if r.strip == nil {
		r.strip = &Raster{masks: r.masks}
	}
	// The strip has a margin, for the symbols that reach in from outside.
	across, down := columns.widened(r.reach(), r.Width), rows.widened(r.reach(), r.Height)
	strip := r.strip
	strip.scatter, strip.points, strip.bars = r.scatter, r.points, r.bars
	strip.ratio, strip.x, strip.y = r.ratio, r.x, r.y
	strip.x.offset -= float64(across.from)
	strip.y.offset -= float64(down.from)
	strip.resize(across.to-across.from, down.to-down.from)
	strip.draw()
	for row := rows.from; row < rows.to; row++ {
		drawn := strip.pixels[(row-down.from)*strip.Width+columns.from-across.from:]
		copy(r.pixels[row*r.Width:][columns.from:columns.to], drawn)
	}
}
