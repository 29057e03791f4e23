package raster

import (
	"slices"

	"tactus/internal/figure"
)

// The layers of points, from the bottom. The error bars lie above the first.
const (
	dimmed = iota
	plain
	selected
	layerCount
)

// kinds counts the pairs of a look and a series.
const kinds = int(figure.Crossed+1) * figure.AllSeries

// layer is the points in view that are painted together.
type layer struct {
	spots []spot
	has   [kinds]bool
}

// spot is the pixel of a point.
type spot struct{ x, y, kind int32 }

// part is one of the discs, or other shapes, that make a point. A selected point has a ring around it.
type part int

const (
	body part = iota
	gap
	halo
)

const haloGap, haloWidth = 1.2, 1.3 // CSS pixels

// brush is a part of a symbol, made ready for the raster.
type brush struct {
	dabs  []dab
	reach int
}

// dab is what a brush does to one pixel: what figure.Mix does, with the brush's own share worked out beforehand.
type dab struct {
	dx, dy int32
	offset int    // from the centre, in pixels
	keep   uint64 // of the pixel's colour, out of 256
	paint  uint64 // spread, and times the rest of 256
}

// spread sets the red, green and blue of a pixel 16 bits apart, so that one multiplication scales all three.
func spread(pixel uint32) uint64 {
	wide := uint64(pixel)
	return (wide | wide<<24) & 0xff_00ff_00ff
}

func (d *dab) over(pixel uint32) uint32 {
	mixed := (spread(pixel)*d.keep + d.paint) >> 8 & 0xff_00ff_00ff
	return uint32(mixed|mixed>>24) | 0xff000000
}

// place sorts the points that are in view into layers.
func (r *Raster) place(points []figure.Point) {
	for i := range r.layers {
		r.layers[i] = layer{spots: slices.Grow(r.layers[i].spots[:0], len(points))}
	}
	width, height := float64(r.Width), float64(r.Height)
	for i := range points {
		p := &points[i]
		x, y := r.x.at(p.X), r.y.at(p.Y)
		if !(x >= 0 && x < width && y >= 0 && y < height) {
			continue
		}
		at := spot{int32(x), int32(y), int32(p.Look)*figure.AllSeries + int32(p.Series)}
		switch {
		case p.Selected:
			r.layers[selected].add(at)
		case p.Look == figure.Dimmed:
			r.layers[dimmed].add(at)
		default:
			r.layers[plain].add(at)
		}
	}
}

// add needs room for the spot.
func (l *layer) add(at spot) {
	count := len(l.spots)
	l.spots = l.spots[:count+1]
	l.spots[count] = at
	l.has[at.kind] = true
}

func (r *Raster) newBrush(s *figure.Scatter, kind int, part part) brush {
	symbol := s.Symbol(uint8(kind%figure.AllSeries), figure.Look(kind/figure.AllSeries))
	radius, colour := symbol.Radius, symbol.Fill
	switch part {
	case gap:
		radius, colour = radius+haloGap, s.Theme.Paper
	case halo:
		radius, colour = radius+haloGap+haloWidth, s.Theme.Ink
	}
	m := r.mask(symbol.Shape, radius)
	b := brush{make([]dab, len(m.dots)), m.reach}
	for i, dot := range m.dots {
		cover := uint64(dot.cover)
		b.dabs[i] = dab{
			dx: int32(dot.dx), dy: int32(dot.dy), offset: int(dot.dy)*r.Width + int(dot.dx),
			keep: 256 - cover, paint: spread(rgba(colour)) * cover,
		}
	}
	return b
}

// stamp paints one part of every point of a layer.
func (r *Raster) stamp(l *layer, s *figure.Scatter, part part) {
	var brushes [kinds]brush
	for kind := range brushes {
		if l.has[kind] {
			brushes[kind] = r.newBrush(s, kind, part)
		}
	}
	pixels, width, height := r.pixels, r.Width, r.Height
	for _, at := range l.spots {
		b := &brushes[at.kind]
		x, y := int(at.x), int(at.y)
		centre, dabs := y*width+x, b.dabs
		if x >= b.reach && y >= b.reach && x < width-b.reach && y < height-b.reach {
			for i := range dabs {
				pixel := &pixels[centre+dabs[i].offset]
				*pixel = dabs[i].over(*pixel)
			}
			continue
		}
		for i := range dabs {
			column, row := x+int(dabs[i].dx), y+int(dabs[i].dy)
			if column >= 0 && row >= 0 && column < width && row < height {
				pixel := &pixels[centre+dabs[i].offset]
				*pixel = dabs[i].over(*pixel)
			}
		}
	}
}
