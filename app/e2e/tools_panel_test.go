//go:build !js

package e2e

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp/kb"
)

// highestInFigure finds the topmost dot of the first figure, from the paths that draw it.
func (tb *tab) highestInFigure() place {
	tb.Helper()
	tb.centre("[data-figure]")
	return eval[place](tb, `(() => {
		const svg = document.querySelector("[data-figure]");
		const dots = [...svg.querySelectorAll('[stroke-linecap="round"]')]
			.map((path) => [...path.getAttribute("d").matchAll(/M([\d.]+) ([\d.]+)/g)]).filter((all) => all.length > 1).flat();
		const top = dots.reduce((a, b) => (+b[2] < +a[2] ? b : a));
		const at = new DOMPoint(+top[1], +top[2]).matrixTransform(svg.getScreenCTM());
		return { X: at.x, Y: at.y };
	})()`)
}

func (tb *tab) figureText() string {
	return eval[string](tb, `document.querySelector("[data-figure]").textContent`)
}

func TestAToolsFigureBesideThePlot(t *testing.T) {
	tb := visit(t)
	tb.openExample("NGC6440E", false)
	tb.openTool("plk")
	const apart = `(() => {
		const plot = document.getElementById("canvas").getBoundingClientRect();
		return plot.width > 600 && plot.height > 350 && plot.right <= 1 + document.getElementById("tools").offsetLeft;
	})()`
	if !eval[bool](tb, apart) || !tb.visible("#fit") {
		t.Fatal("the plot and the Fit button are not beside the tool")
	}

	top := tb.highestInFigure()
	tb.hover(top)
	tb.expect("figure .spoken", "Residual (µs): ")
	tb.clickAt(top, "left")
	tb.settle()
	tb.expect("#selection-count", "1 TOA")
	tb.snapshot("desktop-light-tool-picked")
	tb.hover(tb.highestPoint()) // the bench's highest is the one that is selected, so Shift-clicking it selects none
	for _, kind := range []input.DispatchMouseEventType{"mousePressed", "mouseReleased"} {
		at, shift := tb.highestPoint(), int64(8)
		call(tb, input.DispatchMouseEvent, input.DispatchMouseEventParams{
			Type: kind, X: at.X, Y: at.Y, Button: "left", ClickCount: 1, Modifiers: shift,
		})
	}
	tb.settle()
	if tb.visible("#selection") || tb.visible("figure .selected") {
		t.Errorf("the figure picked another TOA than the bench's highest: %s", tb.text("#selection-count"))
	}
	tb.clickAt(top, "left")
	tb.settle()
	tb.press("d")
	tb.expect("#toas", "61")
	tb.click("#tool-report .status button")

	whole := tb.figureText()
	tb.drag(tb.inFigure(0.35, 0.2), tb.inFigure(0.5, 0.7))
	zoomed := tb.figureText()
	tb.reload()
	if got := tb.figureText(); got != zoomed || zoomed == whole {
		t.Errorf("the figure read %q, then %q in a box, and %q after a reload", whole, zoomed, got)
	}
	tb.click(`figure [aria-label="Show all"]`)
	at, ctrl := tb.inFigure(0.4, 0.5), int64(2)
	call(tb, input.DispatchMouseEvent, input.DispatchMouseEventParams{
		Type: "mouseWheel", X: at.X, Y: at.Y, DeltaX: 1, DeltaY: -400, Modifiers: ctrl,
	})
	tb.poll("the wheel's zoom", func() bool { return tb.figureText() != whole })
	tb.clickAt(at, "left")
	tb.press("u")
	if got := tb.figureText(); got != whole {
		t.Errorf("after u the figure reads %q", got)
	}
}

func TestAToolsColoursAndAveragesAreTheBenchs(t *testing.T) {
	tb := visitClockwork(t, "")
	tb.openTool("plk")
	for _, by := range []struct{ bench, tool string }{{"freq", "band"}, {"-be", "flag:be"}} {
		tb.choose("#colour", by.bench)
		tb.setOption("by", by.tool)
		tb.expectSameColours()
	}

	tb.setOption("by", "none")
	tb.setOption("average", "0.5")
	tb.clickAt(tb.highestInFigure(), "left")
	tb.settle()
	tb.expect("figure .spoken", "Mean of 4 TOAs")
	tb.expect("#selection-count", "4 TOAs")

	tb.choose("#colour", "freq")
	tb.openTool("fake")
	tb.click(tb.reach("same-dates"))
	tb.expectSameColours()
}

// expectSameColours compares the first figure's legend with the bench's.
func (tb *tab) expectSameColours() {
	tb.Helper()
	labels := strings.Split(tb.text("#legend button"), "\n")
	for _, label := range labels {
		colours := eval[[2]string](tb, `((label) => {
			const entry = document.querySelector('#legend [data-label="' + label + '"]');
			const text = [...document.querySelectorAll("[data-figure] text")].find((e) => e.textContent === label);
			const { x, top, bottom } = text.getBoundingClientRect();
			const isBeside = (r) => r.x > x - 30 && r.right < x && r.top > top - 3 && r.bottom < bottom + 3;
			const paths = [...document.querySelectorAll("[data-figure] path")];
			const mark = getComputedStyle(paths.findLast((path) => isBeside(path.getBoundingClientRect())));
			const swatch = getComputedStyle(entry.querySelector("i")).backgroundColor;
			return [swatch, mark.stroke === "none" ? mark.fill : mark.stroke];
		})(%q)`, label)
		if colours[0] != colours[1] || len(labels) < 2 {
			tb.Errorf("%s is %s on the bench, and %s in %s", label, colours[0], colours[1], tb.text("#tool-heading h2"))
		}
	}
}

func TestAFigureByTouch(t *testing.T) {
	tb := newTab(t)
	tb.becomePhone()
	tb.load()
	tb.openTool("plk")
	tb.touch([]place{tb.highestInFigure()})
	tb.expect("figure .spoken", "TOA ")
	tb.expect("#selection-count", "1 TOA")
	tb.snapshot("phone-light-tool-picked")
	whole := tb.figureText()
	tb.touch([]place{tb.inFigure(0.3, 0.5)}, []place{tb.inFigure(0.45, 0.5)}, []place{tb.inFigure(0.6, 0.5)})
	if tb.figureText() == whole {
		tb.Error("a finger drawn across the figure did not zoom it")
	}
}

func TestTheCellsOfALargeMatrix(t *testing.T) {
	tb := visitB1855(t)
	tb.openTool("matrix")
	tb.click(`#tool-report details:has([data-value="table 1 csv"]) summary`)
	_, table := tb.fetch("table 1 csv")
	var rows [][]string
	for line := range strings.Lines(string(table)) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), ","))
	}
	rows = rows[1:]
	says := func(row, column int) {
		t.Helper()
		value, names, _ := strings.Cut(strings.TrimPrefix(tb.text("figure .spoken"), "Correlation: "), ", ")
		got, _ := strconv.ParseFloat(strings.Replace(value, "−", "-", 1), 64)
		want := must(strconv.ParseFloat(rows[row][column+1], 64))(t)
		if names != "Row: "+rows[row][0]+", Column: "+rows[column][0] || math.Abs(got-want) > 1e-3 {
			t.Errorf("cell %d, %d of %d is said to be %s, %s; it is %g", row, column, len(rows), value, names, want)
		}
	}
	tb.clickAt(tb.inFigure(0.5, 0.3), "left")
	tb.press(kb.End + kb.ArrowLeft)
	said := tb.text("figure .spoken")
	row := slices.IndexFunc(rows, func(cells []string) bool { return strings.Contains(said, "Row: "+cells[0]+",") })
	says(row, len(rows)-2)
	tb.snapshot("desktop-light-tool-cell")
	tb.press(kb.Home + kb.ArrowRight + kb.ArrowDown)
	says(row+1, 1)
}

func TestAPanelOutlivesAReloadAndGivesItsCommand(t *testing.T) {
	_, toas := example(t, "NGC6440E")
	lines := bytes.SplitAfter(toas, []byte("\n"))
	tb, term, dir := visit(t), newTerminal(t), t.TempDir()
	tb.openExample("NGC6440E", false)
	tb.openTool("bootstrap")
	tb.setOption("resamples", "16")
	tb.runTool()
	resampled := tb.text("#tool-report table")
	tb.openTool("compareres")
	tb.give("Other",
		write(t, dir, "whole.tim", []byte("INCLUDE parts/early.tim\nINCLUDE late.tim\n")),
		write(t, dir, "early.tim", bytes.Join(lines[:20], nil)), write(t, dir, "late.tim", bytes.Join(lines[20:], nil)))
	tb.expect(".findings", "62 pairs of TOAs")

	tb.reload()
	tb.hasResult()
	tb.expect(".findings", "62 pairs of TOAs")
	_, packed := tb.fetch("inputs")
	check(t, os.CopyFS(term.dir, must(zip.NewReader(bytes.NewReader(packed), int64(len(packed))))(t)))
	_, page := tb.fetch("table 0 csv")
	got, want := csvColumn(t, page, "rms"), csvColumn(t, term.run(tb.text(".command")+" --format csv"), "rms")
	if len(got) != 2 || len(want) != 2 || math.Abs(got[0]-want[0]) > 1.5e-4 || math.Abs(got[1]-want[1]) > 1.5e-4 {
		t.Errorf("the rms is %v, and by %s it is %v", got, tb.text(".command"), want)
	}
	tb.click(`[data-do="copy"]`)
	tb.click("#tool-heading button")
	tb.click("#tool-search")
	tb.editing("paste")
	tb.expect("#tool-search", "tactus compareres 1748-2021E.par whole.tim 1748-2021E.tim")
	tb.retype(kb.Backspace)

	tb.openTool("bootstrap") // which runs only when it is asked
	tb.hasResult()
	tb.expect("#option-resamples", "16")
	tb.expect("#tool-report table", resampled)
}

func TestADroppedRelease(t *testing.T) {
	par, toas := example(t, "NGC6440E")
	lines := bytes.SplitAfter(bytes.TrimSpace(toas), []byte("\n"))
	dir := filepath.Join(t.TempDir(), "dr1")
	for k := range 15 {
		name := fmt.Sprintf("J1748-20%02d", k)
		folder := filepath.Join(dir, name)
		check(t, os.MkdirAll(folder, 0o755))
		model := bytes.Replace(par, []byte("1748-2021E"), []byte(name), 1)
		model = append(model, map[int]string{1: "PX one\n", 2: "WOBBLE 3 1\n"}[k]...)
		write(t, folder, name+".par", model)
		write(t, folder, name+".tim", bytes.Join(lines[:len(lines)-k], nil))
	}
	onEachDevice(t, func(tb *tab, device, scheme string) {
		tb.load()
		tb.prefer(scheme)
		tb.drop(dir)
		tb.expect(".findings", "14 fitted")
		tb.expect(`[data-pulsar="J1748-2001"]`, "PX")
		tb.click(`[data-pulsar="J1748-2002"] summary`)
		tb.expect(`[data-pulsar="J1748-2002"]`, "WOBBLE")
		tb.click(`[data-pulsar="J1748-2005"] .link`)
		tb.expect("#pulsars", "J1748-2005")
		tb.expect(`[data-pulsar="J1748-2005"] [data-number]`, "57\n"+tb.text("#rms")+"\n"+tb.text("#chi2"))
		tb.inspect(device, scheme, "tool-release", tb.wholeSnapshot)
		tb.click(`[data-value="sort -toas"]`)
		tb.click(`[data-value="sort toas"]`)
		tb.reload()
		tb.expect(".release tbody tr:first-child", "J1748-2014")
	})
}
