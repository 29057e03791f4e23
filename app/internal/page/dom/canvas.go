//go:build js

package dom

import (
	"math"
	"slices"
	"strconv"
	"syscall/js"

	"tactus/app/internal/browser"
	"tactus/internal/figure"
	"tactus/internal/figure/raster"
)

// Canvas is the canvas back end: a figure.Painter that rasterises points, and leaves lines and text to the browser.
type Canvas struct {
	Moving  bool // the picture is being dragged, so that speed matters more than the last half pixel
	Inexact bool // some of this picture was drawn in that way

	element js.Value
	context js.Value
	ratio   float64
	images  []*image // of the picture's panels
	used    int      // how many of those this picture has drawn
	font    string   // as last set: setting it makes the browser bring the whole document's styles up to date
}

// image is a raster, and the browser's copy of its pixels.
type image struct {
	raster.Raster
	data js.Value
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
	c.images = slices.Delete(c.images, c.used, len(c.images))
	c.ratio, c.used, c.Inexact = ratio, 0, false
	c.context.Call("setTransform", ratio, 0, 0, ratio, 0, 0)
	c.context.Set("textBaseline", known("middle"))
	c.context.Set("lineJoin", known("round"))
}

// manyPoints take long enough to paint that it is worth moving their pixels instead.
const manyPoints = 5000

// Scatter implements figure.Rasteriser.
func (c *Canvas) Scatter(s *figure.Scatter) {
	im := c.nextImage()
	if !c.Moving || len(s.Points) < manyPoints {
		c.put(im, im.Paint(s, c.ratio))
		return
	}
	pixels, exact := im.Slide(s, c.ratio)
	c.Inexact = c.Inexact || !exact
	c.put(im, pixels)
}

// Shade implements figure.Painter.
func (c *Canvas) Shade(area figure.Rect, colourAt func(x, y float64) figure.Colour) {
	im := c.nextImage()
	c.put(im, im.Shade(area, c.ratio, colourAt))
}

func (c *Canvas) nextImage() *image {
	if c.used == len(c.images) {
		c.images = append(c.images, &image{})
	}
	c.used++
	return c.images[c.used-1]
}

// put copies an image's pixels to their place on the canvas.
func (c *Canvas) put(im *image, pixels []byte) {
	if !im.data.Truthy() || im.data.Get("width").Int() != im.Width || im.data.Get("height").Int() != im.Height {
		im.data = c.context.Call("createImageData", im.Width, im.Height)
	}
	js.CopyBytesToJS(im.data.Get("data"), pixels)
	c.context.Call("putImageData", im.data, im.Left, im.Top)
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
