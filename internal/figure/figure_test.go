package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"
)

func figureOf(points ...Point) *Figure {
	panel := Panel{X: Axis{Label: "MJD"}, Y: Axis{Label: "Residual", Unit: "s"}, Points: points}
	return &Figure{SharedX: true, ErrorBars: true, Panels: []Panel{panel}}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		r           Range
		count, unit float64
		want        string
	}{
		{Range{53358, 56598}, 4, 1, "54000 55000 56000"},
		{Range{-1.2e-6, 0.7e-6}, 5, 1e-6, "−1.0 −0.5 0.0 0.5"},
		{Range{0, 0.3}, 3, 1, "0.0 0.1 0.2 0.3"},
		{Range{55000.00011, 55000.00034}, 3, 1, "55000.0002 55000.0003"},
	} {
		var labels []string
		for _, tick := range evenTicks(c.r, c.count, c.unit) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("ticks in %v are %s, want %s", c.r, got, c.want)
		}
	}
}

func TestZoomKeepsWhatIsUnderThePointer(t *testing.T) {
	s := Scale{Range: Range{50000, 60000}, From: 66, To: 966}
	moved := Scale{Range: s.Moved(Move{300, 450, 4}), From: s.From, To: s.To}
	if math.Abs(moved.Value(450)-s.Value(300)) > 1e-9 || math.Abs(moved.Width()-2500) > 1e-9 {
		t.Errorf("moved to %v", moved.Range)
	}
	for _, factor := range []float64{1e30, 1e-30} {
		if got := s.Moved(Move{300, 300, factor}); got != s.Range {
			t.Errorf("a zoom by %g, past what can be drawn, gave %v", factor, got)
		}
	}
}

func TestYAxisFollowsWhatIsInView(t *testing.T) {
	figure := figureOf(Point{X: 1, Y: 1}, Point{X: 2, Y: 2, Err: 1000}, Point{X: 2.5, Y: 500, Look: Crossed}, Point{X: 9, Y: 50})
	y := Viewport(figure, Zoom{X: Range{0, 3}}, 800, 600).Y[0]
	if !y.Contains(1) || !y.Contains(2) || y.Max > 3 {
		t.Errorf("the y axis is %v", y.Range)
	}
}

func TestHits(t *testing.T) {
	figure := figureOf(Point{X: 0, Y: 0}, Point{X: 5, Y: 5}, Point{X: 10, Y: 10})
	figure.Panels = append(figure.Panels, figure.Panels[0])
	f := Viewport(figure, Zoom{}, 800, 600)
	x, y := f.Place(1, 1)
	if point, ok := f.Nearest(f.PanelAt(x, y), x+3, y-3, 10); f.PanelAt(x, y) != 1 || !ok || point != 1 {
		t.Errorf("found point %d, %v in panel %d", point, ok, f.PanelAt(x, y))
	}
	if _, ok := f.Nearest(1, x+11, y, 10); ok {
		t.Error("found a point that is out of reach")
	}
	if got := f.Within(1, Corners(800, 0, x-1, y+1)); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("the box holds %v", got)
	}
}

func labelsOf(r ticks) string {
	var labels []string
	for _, t := range r.marks {
		if t.label != "" {
			labels = append(labels, t.label)
		}
	}
	return strings.Join(labels, " ") + " | " + r.label
}

func TestTicksInADocument(t *testing.T) {
	for want, axis := range map[string]Axis{
		"53000 54000 55000 56000 | x":        {Range: Range{52900, 56700}},
		"−0.2 −0.1 0 0.1 0.2 | x":            {Range: Range{-0.2, 0.2}},
		"0 1 2 3 4 | x / 10⁻¹²":              {Range: Range{0, 4e-12}},
		"18:00 00:00 06:00 12:00 | x":        {Range: Range{16.5, 41}, Clock: true},
		"23:45 00:00 00:15 00:30 | x":        {Range: Range{23.6, 24.6}, Clock: true},
		"1 10 100 1000 | x":                  {Range: Range{1, 1000}, Log: true},
		"2 5 10 20 | x":                      {Range: Range{2, 30}, Log: true},
		"10⁻²⁰ 10⁻¹⁸ 10⁻¹⁶ 10⁻¹⁴ | x":        {Range: Range{1e-21, 1e-13}, Log: true},
		"2 3 4 5 | x − 339.315687 (10⁻⁸ Hz)": {Label: "x (Hz)", Range: Range{339.315687015, 339.315687055}},
	} {
		axis.Label = cmp.Or(axis.Label, "x")
		f := newFrame(&Figure{Panels: []Panel{{X: axis}}}, Zoom{}, &documentFormat)
		if got := labelsOf(f.chooseTicks(&axis, &f.X[0], 260, false)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestALogAxisZoomsByItsLogarithms(t *testing.T) {
	s := Scale{Range: Range{1, 1e4}, From: 400, To: 0, Log: true}
	if got := s.Pixel(10); math.Abs(got-300) > 1e-9 {
		t.Errorf("10 is drawn at %g", got)
	}
	if got := s.Moved(Move{From: 200, To: 200, Factor: 2}); math.Abs(got.Min-10)+math.Abs(got.Max-1000) > 1e-9 {
		t.Errorf("magnified about 100, the range is %v", got)
	}
}

func TestPanelsSideBySideZoomApart(t *testing.T) {
	panel := Panel{Points: []Point{{X: 0, Y: 0}, {X: 10, Y: 10}}}
	figure, page := &Figure{Panels: []Panel{panel, panel, panel, panel}}, Page{Width: PageWidth}
	f := Document(figure, Zoom{}, page)
	x, y := f.Place(3, 1)
	if got := f.PanelAt(x, y); got != 3 || f.Area(3).Top != f.Area(2).Top {
		t.Fatalf("the last panel, at %v, was taken for panel %d", f.Area(3), got)
	}
	zoomed := Document(figure, f.MovedX(3, Move{From: x, To: x, Factor: 4}), page)
	if zoomed.X[2].Range != f.X[2].Range || math.Abs(4*zoomed.X[3].Width()-f.X[3].Width()) > 1e-9 {
		t.Errorf("the ranges are %v and %v", zoomed.X[2].Range, zoomed.X[3].Range)
	}
}

func TestLinesAreClippedToTheirPanel(t *testing.T) {
	area := Rect{0, 0, 10, 10}
	line := []XY{{-10, 5}, {5, 5}, {5, 25}, {20, 25}, {20, 20}, {-20, -20}}
	if got := area.ClipLine(line).Data(1, 2); got != "M0 5L5 5L5 10M10 10L0 0" {
		t.Errorf("the line is %s", got)
	}
	corners := area.ClipPolygon([]XY{{0, 10}, {5, -10}, {10, 10}})
	if !slices.Contains(corners, Step{LineTo, XY{2.5, 0}}) || !slices.Contains(corners, Step{LineTo, XY{7.5, 0}}) {
		t.Errorf("the triangle is %s", corners.Data(1, 2))
	}
}
