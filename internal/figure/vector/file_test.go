package vector

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"
	"testing"

	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
	"tactus/internal/figure"
	"tactus/internal/figure/fromtool"
)

func oneFigure(panels ...tools.Panel) []tools.Figure {
	return []tools.Figure{{Name: "test", Title: "A title", Panels: panels}}
}

func render(figures []tools.Figure, format Format) ([]byte, error) {
	described, err := fromtool.Figures(figures...)
	if err != nil {
		return nil, err
	}
	return Render(described, format)
}

// svgText returns the character data of an SVG, which must be well formed.
func svgText(t *testing.T, content []byte) (words []string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(content)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return words
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			words = append(words, string(data))
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const name = `</text><b>$\alpha$ & (σ`
	figures := oneFigure(tools.Panel{X: tools.Axis{Label: "χ² \x00😀"}, Series: []tools.Series{{Name: name, Style: tools.Points, X: []float64{1}, Y: []float64{2}}}})
	if words := svgText(t, fixture.Must(render(figures, SVG))(t)); !slices.Contains(words, name) || !slices.Contains(words, "χ") || !slices.Contains(words, "??") {
		t.Errorf("the SVG's text is %q", words)
	}
	twice := slices.Concat(figures, figures)
	document := fixture.Must(render(twice, PDF))(t)
	if !bytes.Contains(document, []byte("/Count 2")) || !bytes.Equal(document, fixture.Must(render(twice, PDF))(t)) {
		t.Error("the PDF should have two pages, and be the same each time")
	}
}

func TestMarksLandWhereTheyBelong(t *testing.T) {
	figures := oneFigure(tools.Panel{
		X:      tools.Axis{Reversed: true},
		Map:    &tools.Map{X: []float64{0, 1}, Y: []float64{0, 1}, Z: [][]float64{{0, 1}, {2, 4}}},
		Series: []tools.Series{{Style: tools.Marker, Colour: 1, X: []float64{0.25}, Y: []float64{1.25}}},
	})
	pixels := fixture.Must(png.Decode(bytes.NewReader(fixture.Must(render(figures, PNG))(t))))(t)
	page := figure.Page{Width: figure.PageWidth, TextWidth: textWidth}
	box := figure.Document(fixture.Must(fromtool.Figures(figures...))(t)[0], figure.Zoom{}, page).Area(0)
	for _, want := range []struct {
		across, down float64
		colour       figure.Colour
	}{{0.75, 0.75, 0x440154}, {0.25, 0.25, 0xfde725}, {0.75, 0.25, 0x21918c}, {0.625, 0.125, 0xd55e00}} {
		x, y := box.Left+want.across*box.Width(), box.Top+want.down*box.Height()
		r, g, b := want.colour.RGB()
		if got := color.RGBAModel.Convert(pixels.At(int(x*pngDPI/72), int(y*pngDPI/72))); got != (color.RGBA{r, g, b, 0xff}) {
			t.Errorf("at %v, %v the colour is %v, want %v", want.across, want.down, got, want.colour)
		}
	}
}

func TestAwkwardFigures(t *testing.T) {
	log := tools.Axis{Log: true}
	panels := []tools.Panel{{}, {X: log, Y: log}, {Map: &tools.Map{X: []float64{1}, Y: []float64{1}, Z: [][]float64{{0}}, Diverging: true}}}
	for _, style := range []tools.Style{tools.Points, tools.Line, tools.Bars} {
		for _, values := range [][]float64{{5}, {0, 0}, {-1, 1e-300, 1e300}, {1, 1 + 3e-14}} {
			series := []tools.Series{{Style: style, Colour: 9, X: values, Y: values, Err: values}}
			panels = append(panels, tools.Panel{Series: series}, tools.Panel{X: log, Y: log, Series: series})
		}
	}
	content := fixture.Must(render(oneFigure(panels...), SVG))(t)
	content = regexp.MustCompile(`base64,[^"]*`).ReplaceAll(content, nil) // an image may spell anything
	if bytes.Contains(content, []byte("NaN")) || bytes.Contains(content, []byte("Inf")) {
		t.Error("the SVG has a place that is not finite")
	}
	for _, s := range []tools.Series{{X: []float64{1}}, {X: []float64{1}, Y: []float64{math.NaN()}}} {
		if _, err := render(oneFigure(tools.Panel{Series: []tools.Series{s}}), SVG); err == nil {
			t.Errorf("%v was drawn", s)
		}
	}
}
