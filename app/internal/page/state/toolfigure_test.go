package state

import (
	"encoding/json"
	"math"
	"testing"

	"tactus/internal/figure"
	"tactus/internal/figure/raster"
)

// canvas stands in for the page's, with the same rasteriser. It keeps the pixels of the last panel.
type canvas struct {
	raster raster.Raster
	pixels []byte
}

func (c *canvas) Scatter(s *figure.Scatter)                  { c.pixels = c.raster.Paint(s, 2) }
func (c *canvas) Path(figure.Path, figure.Pen)               {}
func (c *canvas) Text(string, float64, float64, figure.Font) {}
func (c *canvas) Shade(area figure.Rect, colourAt func(x, y float64) figure.Colour) {
	c.pixels = c.raster.Shade(area, 2, colourAt)
}

func (c *canvas) colourAt(x, y float64) figure.Colour {
	pixel := c.pixels[4*((int(2*y)-c.raster.Top)*c.raster.Width+int(2*x)-c.raster.Left):]
	return figure.Colour(pixel[0])<<16 | figure.Colour(pixel[1])<<8 | figure.Colour(pixel[2])
}

func TestThePageCanDrawZoomAndPointAtAToolsFigure(t *testing.T) {
	r := newRig(t)
	r.openTool("plk")
	var fig figure.Figure
	if err := json.Unmarshal([]byte(r.useTool("figure 0 json")), &fig); err != nil {
		t.Fatal(err)
	}
	// The workbench knows the TOA with the highest residual without the tool's help.
	toas, highest := r.Result().TOAs, 0
	for i, y := range toas.Y {
		if y > toas.Y[highest] {
			highest = i
		}
	}
	mjd, microseconds := toas.MJD[highest], 1e6*toas.Y[highest]

	var zoom figure.Zoom
	var widths []float64
	for range 2 {
		frame := figure.Document(&fig, zoom, figure.Page{Width: 600})
		x, y := frame.X[0].Pixel(mjd), frame.Y[0].Pixel(microseconds)
		index, ok := frame.Nearest(frame.PanelAt(x, y), x+1, y-1, 5)
		point := fig.Panels[0].Points[index]
		if !ok || math.Abs(point.X-mjd) > 0.01 || math.Abs(point.Y-microseconds) > 1e-3 {
			t.Fatalf("at MJD %g and %g µs, the pointer found %+v, %v", mjd, microseconds, point, ok)
		}
		var drawn canvas
		frame.Draw(&drawn, figure.LightReport)
		if got, want := drawn.colourAt(x, y), figure.LightReport.Colour(point.Series); got != want {
			t.Errorf("the canvas is %v there, and not %v", got, want)
		}
		widths = append(widths, frame.X[0].Width())
		zoom = frame.MovedX(0, figure.Move{From: x, To: x, Factor: 10})
	}
	if math.Abs(widths[0]/widths[1]-10) > 1e-6 {
		t.Errorf("a tenfold zoom took the axis from %g to %g days", widths[0], widths[1])
	}
}
