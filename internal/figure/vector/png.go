package vector

import (
	"bytes"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"tactus/internal/figure"
)

const (
	pngDPI = 200
	// maxRows is the most in a PNG. A taller one is drawn more coarsely.
	maxRows = 20000
	// batch is about how many steps go into one path. The rasteriser slows down on far more.
	batch = 250
)

// pngFile is a painter on gonum/plot's canvas, whose y runs upwards.
type pngFile struct {
	canvas *vgimg.Canvas
	height float64
}

func newPNG(width, height float64) pngFile {
	dpi := max(1, min(pngDPI, int(maxRows*vg.Inch.Points()/height)))
	return pngFile{vgimg.NewWith(vgimg.UseWH(vg.Length(width), vg.Length(height)), vgimg.UseDPI(dpi)), height}
}

func (p pngFile) point(x, y float64) vg.Point {
	return vg.Point{X: vg.Length(x), Y: vg.Length(p.height - y)}
}

func (p pngFile) setColour(colour figure.Colour, opacity float64) {
	r, g, b := colour.RGB()
	p.canvas.SetColor(color.NRGBA{r, g, b, uint8(255 * opacity)})
}

func (p pngFile) Path(path figure.Path, pen figure.Pen) {
	var dashes []vg.Length
	if pen.Dash > 0 {
		dashes = []vg.Length{vg.Length(pen.Dash), vg.Length(pen.Gap)}
	}
	p.setColour(pen.Colour, pen.Opacity)
	p.canvas.SetLineWidth(vg.Length(pen.Width))
	p.canvas.SetLineDash(dashes, 0)
	paint := p.canvas.Stroke
	if pen.Width == 0 || path.Dots() {
		paint = p.canvas.Fill
	}
	var part vg.Path
	for _, step := range path {
		startsShape := step.Op == figure.MoveTo || step.Op == figure.Dot
		if startsShape && len(part) > batch {
			paint(part)
			part = nil
		}
		switch at := p.point(step.X, step.Y); step.Op {
		case figure.MoveTo:
			part.Move(at)
		case figure.LineTo:
			part.Line(at)
		case figure.Close:
			part.Close()
		case figure.Dot:
			radius := vg.Length(pen.Width / 2)
			part.Move(at.Add(vg.Point{X: radius}))
			part.Arc(at, radius, 0, 2*math.Pi)
			part.Close()
		}
	}
	paint(part)
}

// Text takes one run from a typesetter.
func (p pngFile) Text(text string, x, y float64, font figure.Font) {
	p.canvas.Push()
	defer p.canvas.Pop()
	p.setColour(font.Colour, 1)
	p.canvas.Translate(p.point(x, y))
	if font.Upright {
		p.canvas.Rotate(math.Pi / 2)
	}
	baseline := vg.Point{Y: vg.Length(-font.Size * figure.CapHeight / 2)}
	p.canvas.FillString(faceAt(font.Size), baseline, text)
}

func (p pngFile) Shade(area figure.Rect, colourAt func(x, y float64) figure.Colour) {
	within := vg.Rectangle{Min: p.point(area.Left, area.Bottom), Max: p.point(area.Right, area.Top)}
	p.canvas.DrawImage(within, shadedImage(area, colourAt))
}

func (p pngFile) bytes() ([]byte, error) {
	var out bytes.Buffer
	_, err := vgimg.PngCanvas{Canvas: p.canvas}.WriteTo(&out)
	return out.Bytes(), err
}
