// Package raster is the canvas back end's painter of pixels. The page puts them on a canvas element in one call,
// which is far faster than having the canvas draw so many points.
//
// The loops over points make no calls, and spell out min and max: in WebAssembly a call costs as much as the rest
// of a point's work.
package raster

import (
	"math"
	"slices"
	"unsafe"

	"tactus/internal/figure"
)

// Raster is a rectangle of pixels. It keeps its memory from one frame to the next.
type Raster struct {
	Left, Top, Width, Height int // of the last area painted, in device pixels

	pixels  []uint32
	covered []span // by column: rows that error bars have already filled
	masks   map[maskKey]*mask
	layers  [layerCount]layer
	strip   *Raster // in which Slide draws what comes into view

	// What the pixels show.
	scatter      *figure.Scatter
	points, bars []figure.Point // on even scales
	ratio        float64
	x, y         affine
}

// affine maps a value to a device pixel of the raster.
type affine struct{ origin, slope, offset float64 }

func newAffine(s *figure.Scale, ratio float64, firstPixel int) affine {
	even := s.EvenRange()
	return affine{even.Min, (s.To - s.From) / even.Width() * ratio, s.From*ratio - float64(firstPixel)}
}

func (a affine) at(v float64) float64 { return (v-a.origin)*a.slope + a.offset }

// Paint draws a scatter at ratio device pixels to the CSS pixel, and returns rows of RGBA bytes that stay valid
// until the next call. Points that have been painted must not be changed in place.
func (r *Raster) Paint(s *figure.Scatter, ratio float64) []byte {
	if !r.hasPointsOf(s) {
		r.points, r.bars = s.Evened()
	}
	r.scatter = s
	r.cover(s.Area, ratio)
	r.x, r.y = newAffine(&s.X, ratio, r.Left), newAffine(&s.Y, ratio, r.Top)
	r.draw()
	return r.bytes()
}

func (r *Raster) hasPointsOf(s *figure.Scatter) bool {
	old := r.scatter
	if old == nil || len(s.Points) == 0 || len(s.Points) != len(old.Points) {
		return false
	}
	return &s.Points[0] == &old.Points[0] && s.X.Log == old.X.Log && s.Y.Log == old.Y.Log
}

func (r *Raster) draw() {
	s := r.scatter
	r.clear(s.Theme.Paper)
	r.place(r.points)
	r.stamp(&r.layers[dimmed], s, body)
	if s.ErrorBars {
		r.drawBars(r.bars, s)
	}
	r.stamp(&r.layers[plain], s, body)
	for _, part := range [...]part{halo, gap, body} {
		r.stamp(&r.layers[selected], s, part)
	}
}

// Shade gives each pixel of an area its own colour, and returns them as Paint does.
func (r *Raster) Shade(area figure.Rect, ratio float64, colourAt func(x, y float64) figure.Colour) []byte {
	r.scatter = nil
	r.cover(area, ratio)
	for y, row := range area.Sample(r.Width, r.Height, colourAt) {
		for x, colour := range row {
			r.pixels[y*r.Width+x] = rgba(colour)
		}
	}
	return r.bytes()
}

func (r *Raster) bytes() []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&r.pixels[0])), 4*len(r.pixels))
}

// rgba returns the opaque pixel of a colour, for a little-endian machine such as WebAssembly.
func rgba(c figure.Colour) uint32 {
	return 0xff000000 | uint32(c&0xff)<<16 | uint32(c&0xff00) | uint32(c>>16)
}

// cover moves the raster over an area.
func (r *Raster) cover(area figure.Rect, ratio float64) {
	device := func(v float64) int { return int(math.Round(v * ratio)) }
	r.ratio = ratio
	r.Left, r.Top = device(area.Left), device(area.Top)
	r.resize(max(device(area.Right)-r.Left, 1), max(device(area.Bottom)-r.Top, 1))
}

func (r *Raster) resize(width, height int) {
	r.Width, r.Height = width, height
	r.pixels = slices.Grow(r.pixels[:0], r.Width*r.Height)[:r.Width*r.Height]
}

func (r *Raster) clear(paper figure.Colour) {
	r.pixels[0] = rgba(paper)
	for done := 1; done < len(r.pixels); done *= 2 {
		copy(r.pixels[done:], r.pixels[:done])
	}
	r.covered = slices.Grow(r.covered[:0], r.Width)[:r.Width]
	clear(r.covered)
}
