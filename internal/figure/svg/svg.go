// Package svg is the vector back end's painter for SVG. It links no font.
package svg

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"tactus/internal/figure"
)

// Element is an SVG element with no children.
type Element struct {
	Tag, Text  string
	Attributes []string // names and values, in turn
}

// AttributeMap returns the attributes by name.
func (e Element) AttributeMap() map[string]string {
	byName := map[string]string{}
	for pair := range slices.Chunk(e.Attributes, 2) {
		byName[pair[0]] = pair[1]
	}
	return byName
}

// Painter gathers the elements of a picture.
type Painter struct {
	Scale    float64 // SVG's units to one of the frame's
	Decimals int
	Elements []Element
}

// Of returns a viewport as an SVG file, dark on white.
func Of(f *figure.Frame) []byte {
	p := &Painter{Scale: 1, Decimals: 2}
	f.Draw(p, figure.Light)
	return p.File(f.Width, f.Height, "px", figure.SystemFont)
}

// Add appends an element.
func (p *Painter) Add(tag, text string, attributes ...string) {
	p.Elements = append(p.Elements, Element{tag, text, attributes})
}

// Length writes one of the frame's lengths.
func (p *Painter) Length(length float64) string {
	precision := math.Pow10(p.Decimals)
	return strconv.FormatFloat(math.Round(length*p.Scale*precision)/precision, 'f', -1, 64)
}

// set gives the latest element more attributes.
func (p *Painter) set(attributes ...string) {
	last := &p.Elements[len(p.Elements)-1]
	last.Attributes = append(last.Attributes, attributes...)
}

func (p *Painter) stroke(colour figure.Colour, width float64) {
	p.set("stroke", colour.String(), "stroke-width", p.Length(width), "stroke-linejoin", "round")
}

// Path implements figure.Painter.
func (p *Painter) Path(path figure.Path, pen figure.Pen) {
	p.Add("path", "", "d", path.Data(p.Scale, p.Decimals))
	if pen.Opacity < 1 {
		p.set("opacity", strconv.FormatFloat(pen.Opacity, 'f', -1, 64))
	}
	if pen.Width == 0 {
		p.set("fill", pen.Colour.String())
		return
	}
	p.set("fill", "none")
	p.stroke(pen.Colour, pen.Width)
	if path.Dots() {
		p.set("stroke-linecap", "round")
	}
	if pen.Dash > 0 {
		p.set("stroke-dasharray", p.Length(pen.Dash)+" "+p.Length(pen.Gap))
	}
}

var anchors = [...]string{figure.Start: "start", figure.Middle: "middle", figure.End: "end"}

// Text implements figure.Painter.
func (p *Painter) Text(text string, x, y float64, font figure.Font) {
	transform := "translate(" + p.Length(x) + " " + p.Length(y) + ")"
	if font.Upright {
		transform += " rotate(-90)"
	}
	p.Add("text", text, "transform", transform, "y", p.Length(font.Size*figure.CapHeight/2))
	p.set("font-size", p.Length(font.Size), "fill", font.Colour.String(), "text-anchor", anchors[font.Anchor])
	if font.Bold {
		p.set("font-weight", "600")
	}
	if font.Halo {
		p.stroke(font.Paper, figure.HaloWidth)
		p.set("paint-order", "stroke")
	}
}

// Shade implements figure.Painter with a path for each colour, since the page's security policy allows no
// embedded image. Like pixels in a row, and then like rows, are joined into rectangles.
func (p *Painter) Shade(area figure.Rect, colourAt func(x, y float64) figure.Colour) {
	pixel := func(length float64) int { return int(math.Round(length * p.Scale)) }
	left, top := pixel(area.Left), pixel(area.Top)
	width, height := pixel(area.Right)-left, pixel(area.Bottom)-top
	rows := area.Sample(width, height, colourAt)
	var colours []figure.Colour
	paths := map[figure.Colour][]byte{}
	for y := 0; y < height; {
		row, firstY := rows[y], y
		for y < height && slices.Equal(rows[y], row) {
			y++
		}
		for x := 0; x < width; {
			colour, firstX := row[x], x
			for x < width && row[x] == colour {
				x++
			}
			if paths[colour] == nil {
				colours = append(colours, colour)
			}
			across, down := x-firstX, y-firstY
			paths[colour] = fmt.Appendf(paths[colour], "M%d %dh%dv%dh%dz", left+firstX, top+firstY, across, down, -across)
		}
	}
	for _, colour := range colours {
		p.Add("path", "", "d", string(paths[colour]), "fill", colour.String(), "shape-rendering", "crispEdges")
	}
}

// File returns the picture as a file, at a size in a CSS unit.
func (p *Painter) File(width, height float64, unit, fontFamily string) []byte {
	const header = `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
 width="%[1]s%[3]s" height="%[2]s%[3]s" viewBox="0 0 %[1]s %[2]s" font-family="%[4]s">
`
	out := fmt.Appendf(nil, header, p.Length(width), p.Length(height), unit, escape(fontFamily))
	for _, e := range p.Elements {
		out = fmt.Appendf(out, "<%s", e.Tag)
		for i := 0; i < len(e.Attributes); i += 2 {
			out = fmt.Appendf(out, ` %s="%s"`, e.Attributes[i], e.Attributes[i+1])
		}
		out = fmt.Appendf(out, ">%s</%s>\n", escape(e.Text), e.Tag)
	}
	return append(out, "</svg>\n"...)
}

// escape makes any text safe in XML, which has no way to write most control characters.
func escape(text string) string {
	var safe []byte
	for _, r := range text {
		switch {
		case r < ' ' || r == 0xfffe || r == 0xffff:
			safe = append(safe, ' ')
		case strings.ContainsRune(`&<>"`, r):
			safe = fmt.Appendf(safe, "&#%d;", r)
		default:
			safe = utf8.AppendRune(safe, r)
		}
	}
	return string(safe)
}
