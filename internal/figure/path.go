package figure

import (
	"math"
	"strconv"
)

// Path is lines and polygons, or else dots.
type Path []Step

// Step is one movement of the pen.
type Step struct {
	Op Op
	XY
}

// Op is a kind of step.
type Op byte

// The steps. The first three are SVG's commands.
const (
	MoveTo Op = 'M'
	LineTo Op = 'L'
	Close  Op = 'Z' // it has no place
	Dot    Op = '.' // a disc as wide as the pen: a line of no length, with round ends
)

// Dots reports whether p is dots, and so needs a pen with round ends.
func (p Path) Dots() bool { return p[0].Op == Dot }

// Data returns p as SVG path data, which a canvas takes too, magnified and then rounded to some decimals.
func (p Path) Data(scale float64, decimals int) string {
	var data []byte
	precision := math.Pow10(decimals)
	for _, step := range p {
		if step.Op == Dot {
			data = append(data, byte(MoveTo))
		} else {
			data = append(data, byte(step.Op))
		}
		if step.Op != Close {
			data = strconv.AppendFloat(data, math.Round(step.X*scale*precision)/precision, 'f', -1, 64)
			data = append(data, ' ')
			data = strconv.AppendFloat(data, math.Round(step.Y*scale*precision)/precision, 'f', -1, 64)
		}
		if step.Op == Dot {
			data = append(data, "h0.01"...) // a canvas may drop a line of no length at all
		}
	}
	return string(data)
}

func (p *Path) add(op Op, at XY) { *p = append(*p, Step{op, at}) }

//go:noinline
func (p *Path) line(x0, y0, x1, y1 float64) {
	*p = append(*p, Step{MoveTo, XY{x0, y0}}, Step{LineTo, XY{x1, y1}})
}

// polygon adds corners that are given about a centre, in units of size.
//
//go:noinline
func (p *Path) polygon(centre XY, size float64, corners []XY) {
	op := MoveTo
	for _, corner := range corners {
		p.add(op, XY{centre.X + size*corner.X, centre.Y + size*corner.Y})
		op = LineTo
	}
	p.add(Close, XY{})
}

// Outline returns the path around r.
func (r Rect) Outline() (p Path) {
	p.polygon(XY{}, 1, []XY{{r.Left, r.Top}, {r.Right, r.Top}, {r.Right, r.Bottom}, {r.Left, r.Bottom}})
	return p
}

// ClipLine returns the parts of a line through some places that lie in r.
func (r Rect) ClipLine(places []XY) (p Path) {
	for i := 1; i < len(places); i++ {
		from, to, ok := r.clip(places[i-1], places[i])
		if !ok {
			continue
		}
		if len(p) == 0 || p[len(p)-1].XY != from {
			p.add(MoveTo, from)
		}
		p.add(LineTo, to)
	}
	return p
}

// ClipPolygon returns the part of a polygon that lies in r. What lies outside is pressed on to r's edges.
func (r Rect) ClipPolygon(corners []XY) (p Path) {
	var kept []XY
	for i, corner := range corners {
		kept = append(kept, r.clamp(corner))
		if from, to, ok := r.clip(corner, corners[(i+1)%len(corners)]); ok {
			kept = append(kept, from, to)
		}
	}
	if len(kept) > 0 {
		p.polygon(XY{}, 1, kept)
	}
	return p
}
