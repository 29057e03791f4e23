//go:build js

package dom

import (
	"math"
	"strconv"
	"syscall/js"

	"tactus/app/internal/browser"
	"tactus/internal/figure"
	"tactus/internal/figure/raster"
)

// Canvas is the canvas back end: a figure.Painter that rasterises points, and leaves lines and text to the browser.
type Canvas struct {
	element js.Value
	context js.Value
	ratio   float64
	raster  raster.Raster
	image   js.Value
	font    string // as last set: setting it makes the browser bring the whole document's styles up to date
}

// Canvas returns a painter for a canvas element.
func (e Element) Canvas() *Canvas {
	return &Canvas{element: e.v, context: e.v.Call("getContext", "2d")}
}

// NewCanvas returns a painter for a canvas that is not shown.
func NewCanvas() *Canvas { return Element{document().Call("createElement", "canvas")}.Canvas() }

// PixelRatio returns the screen's pixels to a CSS pixel. Beyond 2, a plot gains nothing but cost.
func PixelRatio() float64 { return min(js.Global().Get("devicePixelRatio").Float(), 2) }

// Begin makes the canvas ready for a picture of a size in CSS pixels.
func (c *Canvas) Begin(width, height, ratio float64) {
	columns, rows := int(math.Round(width*ratio)), int(math.Round(height*ratio))
	if c.element.Get("width").Int() != columns || c.element.Get("height").Int() != rows {
		c.element.Set("width", columns)
		c.element.Set("height", rows)
		c.font = ""
	}
	c.ratio = ratio
	c.context.Call("setTransform", ratio, 0, 0, ratio, 0, 0)
	c.context.Set("textBaseline", known("middle"))
	c.context.Set("lineJoin", known("round"))
}

// Scatter implements figure.Rasteriser.
func (c *Canvas) Scatter(s *figure.Scatter) { c.put(c.raster.Paint(s, c.ratio)) }

// Shade implements figure.Painter.
func (c *Canvas) Shade(area figure.Rect, colourAt func(x, y float64) figure.Colour) {
	c.put(c.raster.Shade(area, c.ratio, colourAt))
}

// put copies the raster's pixels to their place on the canvas.
func (c *Canvas) put(pixels []byte) {
	r := &c.raster
	if !c.image.Truthy() || c.image.Get("width").Int() != r.Width || c.image.Get("height").Int() != r.Height {
		c.image = c.context.Call("createImageData", r.Width, r.Height)
	}
	js.CopyBytesToJS(c.image.Get("data"), pixels)
	c.context.Call("putImageData", c.image, r.Left, r.Top)
}

// Path implements figure.Painter.
func (c *Canvas) Path(path figure.Path, pen figure.Pen) {
	shape := js.Global().Get("Path2D").New(path.Data(1, 2))
	c.context.Call("save")
	defer c.context.Call("restore")
	c.context.Set("globalAlpha", pen.Opacity)
	if pen.Width == 0 {
		c.context.Set("fillStyle", known(pen.Colour.String()))
		c.context.Call("fill", shape)
		return
	}
	if path.Dots() {
		c.context.Set("lineCap", "round")
	}
	if pen.Dash > 0 {
		c.context.Call("setLineDash", []any{pen.Dash, pen.Gap})
	}
	c.setStroke(pen.Colour, pen.Width)
	c.context.Call("stroke", shape)
}

func (c *Canvas) setStroke(colour figure.Colour, width float64) {
	c.context.Set("strokeStyle", known(colour.String()))
	c.context.Set("lineWidth", width)
}

var textAligns = [...]string{figure.Start: "start", figure.Middle: "center", figure.End: "end"}

// Text implements figure.Painter.
func (c *Canvas) Text(text string, x, y float64, font figure.Font) {
	weight := "400 "
	if font.Bold {
		weight = "600 "
	}
	c.setFont(weight + strconv.FormatFloat(font.Size, 'f', -1, 64) + "px " + figure.SystemFont)
	c.context.Set("textAlign", known(textAligns[font.Anchor]))
	c.context.Set("fillStyle", known(font.Colour.String()))
	if font.Upright {
		c.context.Call("save")
		defer c.context.Call("restore")
		c.context.Call("transform", 0, -1, 1, 0, x, y)
		x, y = 0, 0
	}
	if font.Halo {
		c.setStroke(font.Paper, figure.HaloWidth)
		c.context.Call("strokeText", text, x, y)
	}
	c.context.Call("fillText", text, x, y)
}

func (c *Canvas) setFont(font string) {
	if font != c.font {
		c.font = font
		c.context.Set("font", font)
	}
}

// SavePNG offers the picture as a download.
func (c *Canvas) SavePNG(name string) {
	c.element.Call("toBlob", browser.Once(func(blob js.Value) { saveBlob(name, blob) }), "image/png")
}
