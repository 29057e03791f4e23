package raster

import (
	"math"

	"tactus/internal/figure"
)

// mask is the pixels that a symbol covers, around its centre.
type mask struct {
	dots  []dot
	reach int
}

type dot struct {
	dx, dy int8
	cover  uint16 // out of 256
}

type maskKey struct {
	shape  figure.Shape
	radius float64 // device pixels
}

func (r *Raster) mask(shape figure.Shape, radius float64) *mask {
	key := maskKey{shape, radius * r.ratio}
	if r.masks == nil {
		r.masks = map[maskKey]*mask{}
	}
	if r.masks[key] == nil {
		r.masks[key] = newMask(key)
	}
	return r.masks[key]
}

// reachOf returns how far from its centre any shape of a radius goes, in pixels.
func reachOf(radius float64) int { return int(1.5*radius) + 1 }

func newMask(key maskKey) *mask {
	m := &mask{reach: reachOf(key.radius)}
	for dy := -m.reach; dy <= m.reach; dy++ {
		for dx := -m.reach; dx <= m.reach; dx++ {
			cover := 0.5 - distance(key.shape, float64(dx), float64(dy), key.radius)
			if cover > 0.1 {
				m.dots = append(m.dots, dot{int8(dx), int8(dy), uint16(256 * min(cover, 1))})
			}
		}
	}
	return m
}

// distance returns how far a place lies outside a shape that is centred on the origin.
func distance(shape figure.Shape, x, y, r float64) float64 {
	ax, ay := math.Abs(x), math.Abs(y)
	switch shape {
	case figure.Square:
		return max(ax, ay) - 0.9*r
	case figure.Diamond:
		return (ax + ay - 1.25*r) / math.Sqrt2
	case figure.Triangle:
		return max(y, ax*math.Sqrt(3)/2-y/2) - 0.75*r
	case figure.Cross:
		return max(math.Abs(ax-ay)/math.Sqrt2-r/5, max(ax, ay)-r)
	}
	return math.Hypot(x, y) - r
}
