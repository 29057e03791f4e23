package vector

import (
	"bytes"
	"image/png"
	"slices"
	"strconv"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"

	"tactus/internal/figure"
)

// pdfFile is a painter with pages. It goes straight to the library beneath gonum/plot's PDF
// canvas, since that canvas writes only Windows-1252 and so has no Greek.
type pdfFile struct {
	pdf    *fpdf.Fpdf
	images int
}

const pdfFont = "LiberationSans"

func newPDF() *pdfFile {
	pdf := fpdf.New("P", "pt", "A4", "")
	pdf.AddUTF8FontFromBytes(pdfFont, "", slices.Clone(liberationsansregular.TTF)) // it writes in what it is given
	pdf.SetAutoPageBreak(false, 0)
	// The same figure is always the same bytes.
	pdf.SetCatalogSort(true)
	pdf.SetCreationDate(time.Unix(0, 0).UTC())
	pdf.SetModificationDate(time.Unix(0, 0).UTC())
	return &pdfFile{pdf: pdf}
}

func (p *pdfFile) addPage(width, height float64) {
	p.pdf.AddPageFormat("P", fpdf.SizeType{Wd: width, Ht: height})
	p.pdf.SetLineJoinStyle("round")
}

func rgb(c figure.Colour) (int, int, int) {
	r, g, b := c.RGB()
	return int(r), int(g), int(b)
}

func (p *pdfFile) Path(path figure.Path, pen figure.Pen) {
	var dashes []float64
	if pen.Dash > 0 {
		dashes = []float64{pen.Dash, pen.Gap}
	}
	p.pdf.SetDrawColor(rgb(pen.Colour))
	p.pdf.SetFillColor(rgb(pen.Colour))
	p.pdf.SetLineWidth(pen.Width)
	p.pdf.SetDashPattern(dashes, 0)
	if pen.Opacity < 1 {
		p.pdf.SetAlpha(pen.Opacity, "Normal")
		defer p.pdf.SetAlpha(1, "Normal")
	}
	if path.Dots() {
		p.pdf.SetLineCapStyle("round")
		defer p.pdf.SetLineCapStyle("butt")
	}
	operator := "D"
	if pen.Width == 0 {
		operator = "F"
	}
	// Each shape is painted alone, since readers are slow on a path of thousands.
	for i, step := range path {
		startsShape := step.Op == figure.MoveTo || step.Op == figure.Dot
		if startsShape && i > 0 {
			p.pdf.DrawPath(operator)
		}
		switch step.Op {
		case figure.MoveTo:
			p.pdf.MoveTo(step.X, step.Y)
		case figure.LineTo:
			p.pdf.LineTo(step.X, step.Y)
		case figure.Close:
			p.pdf.ClosePath()
		case figure.Dot:
			p.pdf.MoveTo(step.X, step.Y)
			p.pdf.LineTo(step.X, step.Y)
		}
	}
	p.pdf.DrawPath(operator)
}

// Text takes one run from a typesetter.
func (p *pdfFile) Text(text string, x, y float64, font figure.Font) {
	p.pdf.SetFont(pdfFont, "", font.Size)
	p.pdf.SetFillColor(rgb(font.Colour))
	p.pdf.SetTextColor(rgb(font.Colour))
	if font.Upright {
		p.pdf.TransformBegin()
		defer p.pdf.TransformEnd()
		p.pdf.TransformRotate(90, x, y)
	}
	p.pdf.Text(x, y+font.Size*figure.CapHeight/2, text)
}

func (p *pdfFile) Shade(area figure.Rect, colourAt func(x, y float64) figure.Colour) {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, shadedImage(area, colourAt)); err != nil {
		p.pdf.SetError(err)
		return
	}
	p.images++
	name, options := strconv.Itoa(p.images), fpdf.ImageOptions{ImageType: "png"}
	p.pdf.RegisterImageOptionsReader(name, options, &encoded)
	p.pdf.ImageOptions(name, area.Left, area.Top, area.Width(), area.Height(), false, options, 0, "")
}

func (p *pdfFile) bytes() ([]byte, error) {
	var out bytes.Buffer
	err := p.pdf.Output(&out)
	return out.Bytes(), err
}
