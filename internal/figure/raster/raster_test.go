package raster

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tactus/internal/figure"
	"tactus/internal/figure/svg"
)

func figureOf(points ...figure.Point) *figure.Figure {
	panel := figure.Panel{X: figure.Axis{Label: "MJD"}, Y: figure.Axis{Label: "Residual", Unit: "s"}, Points: points}
	return &figure.Figure{SharedX: true, ErrorBars: true, Panels: []figure.Panel{panel}}
}

func TestRasterPutsPointsAndBarsInPlace(t *testing.T) {
	fig := figureOf(figure.Point{X: 5, Y: 0, Err: 4, Series: 1}, figure.Point{X: 5, Y: 3, Err: 4, Series: 1})
	f := figure.Viewport(fig, figure.Zoom{X: figure.Range{Max: 10}, Y: map[int]figure.Range{0: {Min: -10, Max: 10}}}, 400, 300)
	for _, ratio := range []float64{1, 1.5, 2} {
		var r Raster
		pixels := r.Paint(f.Scatter(0, figure.Light), ratio)
		at := func(y float64) figure.Colour {
			i := 4 * (int(f.Y[0].Pixel(y)*ratio-float64(r.Top))*r.Width + int(f.X[0].Pixel(5)*ratio-float64(r.Left)))
			return figure.Colour(pixels[i])<<16 | figure.Colour(pixels[i+1])<<8 | figure.Colour(pixels[i+2])
		}
		bar := figure.Mix(figure.Light.Paper, figure.Light.Series[1], 90)
		for y, want := range map[float64]figure.Colour{0: figure.Light.Series[1], 3: figure.Light.Series[1], -3.8: bar, 1.5: bar, 6.8: bar, -4.3: figure.Light.Paper, 7.3: figure.Light.Paper} {
			if got := at(y); got != want {
				t.Errorf("at %g× the pixel for y = %g is %v, want %v", ratio, y, got, want)
			}
		}
	}
}

// TestAnyFigureDraws tries ranges from the empty to the absurd, at sizes down to nothing.
func TestAnyFigureDraws(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	number := func() float64 { return float64(random.IntN(3)-1) * math.Pow10(random.IntN(34)-18) }
	var raster Raster
	for range 400 {
		fig := figureOf()
		for range random.IntN(4) {
			point := figure.Point{
				X: number(), Y: number(), Err: math.Abs(number()),
				Series: uint8(random.IntN(figure.MaxSeries)), Look: figure.Look(random.IntN(4)), Selected: random.IntN(2) == 0,
			}
			fig.Panels[0].Points = append(fig.Panels[0].Points, point)
		}
		zoom := figure.Zoom{X: figure.Between(number(), number()), Y: map[int]figure.Range{0: figure.Between(number(), number())}}
		f := figure.Viewport(fig, zoom, float64(random.IntN(300)), float64(random.IntN(200)))
		raster.Paint(f.Scatter(0, figure.Dark), 1+random.Float64())
		if image := string(svg.Of(f)); strings.Contains(image, "NaN") || strings.Contains(image, "Inf") {
			t.Fatalf("%+v at %+v gives\n%s", fig, zoom, image)
		}
	}
}

// BenchmarkFrame lays out and rasterises 50,000 points, as each frame of a pan does.
func BenchmarkFrame(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	fig := figureOf(make([]figure.Point, 50_000)...)
	for i := range fig.Panels[0].Points {
		err := 0.3 + random.ExpFloat64()
		fig.Panels[0].Points[i] = figure.Point{X: float64(i), Y: err * random.NormFloat64(), Err: err, Series: uint8(random.IntN(4))}
	}
	for name, ratio := range map[string]float64{"1x": 1, "2x": 2} {
		b.Run(name, func(b *testing.B) {
			var raster Raster
			for b.Loop() {
				raster.Paint(figure.Viewport(fig, figure.Zoom{X: figure.Range{Max: 50_000}}, 1000, 780).Scatter(0, figure.Light), ratio)
			}
		})
	}
}

func TestASlidPictureIsThePaintedOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	fig := figureOf(make([]figure.Point, 3000)...)
	for i := range fig.Panels[0].Points {
		fig.Panels[0].Points[i] = figure.Point{
			X: 1 + 300*random.Float64(), Y: 20 * random.NormFloat64(), Err: random.Float64(),
			Look: figure.Look(random.IntN(4)), Selected: random.IntN(20) == 0,
		}
	}
	for _, log := range []bool{false, true} {
		fig.Panels[0].X.Log, fig.ErrorBars = log, log
		zoom := figure.Zoom{X: figure.Range{Min: 100, Max: 200}, Y: map[int]figure.Range{0: {Min: -30, Max: 30}}}
		start := figure.Viewport(fig, zoom, 400, 300)
		var slid, painted Raster
		slid.Paint(start.Scatter(0, figure.Light), 2)
		for _, by := range []figure.XY{{X: 3}, {X: 40}, {X: -7, Y: 5}, {X: -7, Y: -30}, {}} {
			zoom := start.MovedX(0, figure.Move{From: 200, To: 200 + by.X, Factor: 1})
			zoom = start.MovedY(zoom, 0, figure.Move{From: 100, To: 100 + by.Y, Factor: 1})
			s := figure.Viewport(fig, zoom, 400, 300).Scatter(0, figure.Light)
			if _, exact := slid.Slide(s, 2); exact {
				t.Fatalf("a move of %v was painted afresh", by)
			}
			painted.Paint(s, 2)
			// At the edges, a slid picture keeps the parts of the symbols whose points have left it.
			edge := slid.reach()
			for y := edge; y < slid.Height-edge; y++ {
				from, to := y*slid.Width+edge, (y+1)*slid.Width-edge
				if !slices.Equal(slid.pixels[from:to], painted.pixels[from:to]) {
					t.Fatalf("log %t: after a move of %v, row %d differs", log, by, y)
				}
			}
		}
		magnified := figure.Viewport(fig, start.MovedX(0, figure.Move{From: 200, To: 200, Factor: 1.01}), 400, 300)
		if _, exact := slid.Slide(magnified.Scatter(0, figure.Light), 2); !exact {
			t.Error("a picture at another scale was slid")
		}
	}
}
