package state

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
	"tactus/internal/figure"
	"tactus/internal/figure/fromtool"
	"tactus/internal/figure/vector"
)

func (r *rig) toolReport() *tools.Report {
	var outcome struct{ Report *tools.Report }
	if err := json.Unmarshal(r.contents[r.Tools.panel(r.Tools.Name).Outcome], &outcome); err != nil {
		r.t.Fatal(err)
	}
	return outcome.Report
}

// over returns a gesture at some values in a panel of the first figure, when that is not zoomed.
func (r *rig) over(kind string, panel int, x, y float64) protocol.Gesture {
	described := fixture.Must(fromtool.Figures(r.toolReport().Figures[0]))(r.t)[0]
	f := vector.Inline(*described, figure.Zoom{}, 800, false).Frame
	g := protocol.Gesture{Figure: "0", Kind: kind, X: f.X[panel].Pixel(x) / f.Width, Y: f.Y[panel].Pixel(y) / f.Width}
	g.FromX, g.FromY = g.X, g.Y
	return g
}

func (r *rig) gesture(g protocol.Gesture) {
	r.t.Helper()
	r.PointInTool(g)
	r.layOutTools()
}

func (r *rig) typeInFigure(keys ...string) {
	r.t.Helper()
	for _, key := range keys {
		r.gesture(protocol.Gesture{Figure: "0", Kind: protocol.Typed, Key: key})
	}
}

func (r *rig) rings() int {
	count := 0
	for _, path := range r.toolNodes("class", "selected") {
		count += strings.Count(path.Attributes["d"], "M")
	}
	return count
}

func TestATOAPickedInAFigureIsPickedOnTheBench(t *testing.T) {
	r := newRig(t)
	r.selectTOAs(func(toa int) bool { return toa < 2 }) // so that rows and TOAs differ
	r.Delete()
	r.Fit()
	r.SelectNone()
	r.openTool("plk")
	// The bench knows the TOA with the highest residual without the tool's help.
	toas := r.Result().TOAs
	highest := slices.Index(toas.Y, slices.Max(toas.Y[2:]))
	click := r.over(protocol.Hovering, 0, toas.MJD[highest], 1e6*toas.Y[highest])
	r.gesture(click)
	r.toolSays("unseen spoken", fmt.Sprintf("%.1f", toas.MJD[highest]))
	r.toolSays("unseen spoken", fmt.Sprint("TOA ", highest+1))
	r.want("the selection after a hover", len(r.Selected()), 0)
	click.Kind = protocol.Released
	r.gesture(click)
	r.want("the selection", fmt.Sprint(r.Selected()), fmt.Sprint([]int{highest}))
	r.want("the rings", r.rings(), 1)

	corner, box := r.over("", 0, 53600, 0), r.over(protocol.Released, 0, 53800, 1e3)
	box.FromX, box.FromY, box.Shift = corner.X, corner.Y, true
	r.gesture(box)
	var want []int
	for i, mjd := range toas.MJD {
		if i == highest || i >= 2 && mjd > 53600 && mjd < 53800 && toas.Y[i] > 0 {
			want = append(want, i)
		}
	}
	r.want("the selection in a box", fmt.Sprint(r.Selected()), fmt.Sprint(want))

	// Once lines have moved, the result's numbers mean nothing.
	_, text := fixture.Example(t, "NGC6440E")
	r.OpenFiles(map[string][]byte{"1748-2021E.tim": []byte(text[strings.Index(text, "\n")+1:])}, false)
	r.layOutTools()
	r.gesture(click)
	r.want("the selection in other TOAs", len(r.Selected()), 0)
}

func TestAnAverageSelectsItsTOAs(t *testing.T) {
	r := newRig(t)
	r.SelectTOAs(r.Pulsar().ID, []int{0, 1, 2, 4}, false)
	r.Delete()
	r.SelectNone()
	r.openTool("plk", "average=0.5", "by=none")
	r.typeInFigure("ArrowRight", " ")
	r.toolSays("unseen spoken", "Mean of 4 TOAs")
	r.want("the rest of the TOAs of MJD 53679", fmt.Sprint(r.Selected()), "[3 5 6 7]")
	r.want("the rings", r.rings(), 1)
}

func TestEveryFigureOfTOAsNamesTheRightOnes(t *testing.T) {
	r := newRig(t)
	r.OpenExample("J1614-2230", true)
	r.settle()
	r.SelectTOAs(r.Work().Pulsars[0].ID, []int{3, 4}, false)
	r.Delete()
	for _, setUp := range []string{"splk", "plk components=true prefit=true", "delays", "compare", "compareres"} {
		name, settings, _ := strings.Cut(setUp, " ")
		r.openTool(name, strings.Fields(settings)...)
		checked := 0
		for _, fig := range r.toolReport().Figures {
			for _, panel := range fig.Panels {
				for _, series := range panel.Series {
					pulsar := r.Pulsar()
					if name == "splk" {
						pulsar = r.Work().Pulsars[series.Pulsar]
					}
					for i, toa := range series.TOAs {
						checked++
						if mjd := r.shown[pulsar.ID].result.TOAs.MJD[toa]; math.Abs(mjd-series.X[i]) > 1e-6 {
							t.Fatalf("%s has TOA %d at MJD %f, and the bench at %f", name, toa, series.X[i], mjd)
						}
					}
				}
			}
		}
		r.want(name+" having TOAs", checked >= 120, true)
	}

	r.openTool("splk")
	r.typeInFigure("ArrowRight", "PageDown", "Home", " ")
	r.want("the active pulsar", r.Pulsar().Name(), "J1614-2230")
	dates := r.Result().TOAs.MJD
	r.want("the date picked", dates[r.Selected()[0]], slices.Min(dates))
}

func TestAFigureZoomsAndKeepsItsZoom(t *testing.T) {
	r := newRig(t)
	r.openTool("plk")
	ticks := func() string { return wordsIn(r.toolNodes("data-figure", "0")) }
	whole := ticks()
	corner, box := r.over("", 0, 53675, -20), r.over(protocol.Dragging, 0, 53745, 20)
	box.FromX, box.FromY = corner.X, corner.Y
	r.gesture(box)
	r.want("the boxes drawn", len(r.toolNodes("class", "box")), 1)
	box.Kind = protocol.Released
	r.gesture(box)
	zoomed := ticks()
	if !strings.Contains(zoomed, "53680536905370053710537205373053740") {
		t.Errorf("the zoomed figure reads %s", zoomed)
	}
	r = r.reloaded()
	r.want("the figure after a reload", ticks(), zoomed)
	r.useTool("key 0 -")
	r.want("the figure staying as it was", ticks() == zoomed, false)
	r.typeInFigure("u")
	r.want("the figure after u", ticks(), whole)
}

func TestEveryCellOfTheMatrixIsNamed(t *testing.T) {
	r := newRig(t)
	r.openTool("matrix")
	rows := r.toolReport().Tables[1].Rows
	says := func(row, column int) {
		t.Helper()
		value, names, _ := strings.Cut(strings.TrimPrefix(wordsIn(r.toolNodes("class", "unseen spoken")), "Correlation: "), ", ")
		r.want("the names", names, "Row: "+rows[row][0]+", Column: "+rows[column][0])
		got := fixture.Must(strconv.ParseFloat(strings.Replace(value, "−", "-", 1), 64))(t)
		if want := fixture.Must(strconv.ParseFloat(rows[row][column+1], 64))(t); math.Abs(got-want) > 1e-4 {
			t.Errorf("the cell of %s is %s, and the table has %g", names, value, want)
		}
	}
	for row := range rows {
		for column := range rows {
			r.gesture(r.over(protocol.Hovering, 0, float64(column)+0.4, float64(row)-0.4))
			says(row, column)
		}
	}
	r.typeInFigure("Home", "ArrowRight", "ArrowUp")
	says(len(rows)-2, 1)
}
