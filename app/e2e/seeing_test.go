//go:build !js

package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"tactus/internal/dev/fixture"
	"tactus/internal/figure"
)

// visitClockwork opens TOAs that are alternately early and late: by 4 µs from backend C, and by 1 µs from the others.
func visitClockwork(t *testing.T, moreOfModel string) *tab {
	toas := fixture.Clockwork(func(observation, channel int, _ float64) float64 {
		return []float64{1, 1, 4, 1}[channel] * float64(2*(observation%2)-1)
	})
	tb, dir := visit(t), t.TempDir()
	tb.drop(write(t, dir, "a.par", []byte(fixture.ClockworkPar+moreOfModel)), write(t, dir, "a.tim", []byte(toas)))
	return tb
}

// pixelsOf counts those of a series' colour, in the light theme, between two fractions of the way down the plot.
func (tb *tab) pixelsOf(series uint8, top, bottom float64) int {
	r, g, b := figure.Light.Colour(series).RGB()
	return eval[int](tb, `(() => {
		const canvas = document.getElementById("canvas"), { width, height } = canvas;
		const copy = new OffscreenCanvas(width, height).getContext("2d");
		copy.drawImage(canvas, 0, 0);
		const pixels = new Uint32Array(copy.getImageData(0, height * %g, width, height * %g).data.buffer);
		return pixels.filter((p) => p === %d).length;
	})()`, top, bottom-top, 0xff<<24|uint32(b)<<16|uint32(g)<<8|uint32(r))
}

// onMark returns the place in the first lane of marks that is some way across the plot.
func (tb *tab) onMark(across float64) place { return tb.inPlot(across, 0).plus(0, 17) }

func (tb *tab) fromDisplay(command string) {
	tb.Helper()
	tb.click("#display")
	tb.click(`#display-menu [data-command="` + command + `"]`)
}

func (tb *tab) selectWhere(condition string) {
	tb.Helper()
	tb.press("/")
	tb.retype(condition + kb.Enter)
}

func (tb *tab) value(selector string) string {
	return eval[string](tb, `document.querySelector(%q).value`, selector)
}

func TestKeysWorkAfterAList(t *testing.T) {
	tb := visitClockwork(t, "")
	tb.click("#axis-term")
	tb.press(kb.Tab + kb.ArrowDown)
	tb.scroll(tb.inPlot(0.5, 0.5), -300)
	tb.press("u")
	if axis := tb.value("#axis"); axis != "year" || tb.visible("#unzoom") || tb.value(":focus") != "year" {
		t.Errorf("the axis is %s, and whether it is still zoomed is %v", axis, tb.visible("#unzoom"))
	}

	tb.choose("#axis", "mjd") // with the mouse
	tb.scroll(tb.inPlot(0.5, 0.5), -300)
	tb.press("u")
	if axis := tb.value(":focus"); axis != "mjd" || tb.visible("#unzoom") {
		t.Errorf("the axis is %s, and whether it is still zoomed is %v", axis, tb.visible("#unzoom"))
	}

	tb.command("whitened")
	tb.expect("#plot-notes", "Not whitened")
	tb.command("text")
	tb.press("TNRedAmp -11\nTNRedGam 3\nTNRedC 10\n")
	tb.click("#editor-apply")
	tb.click("#editor-close")
	tb.command("post")
	tb.changesPlot(map[string]string{tb.picture(): "Post-fit"}, "the key W", func() { tb.press("W") })
	if tb.visible("#plot-notes") {
		tb.Errorf("with correlated noise, the plot says %q", tb.text("#plot-notes"))
	}
	tb.press("b")
	tb.expect("#plot-notes", "40 epoch averages of 80 TOAs")
	if heading, _, _ := strings.Cut(string(tb.save("csv")), "\n"); !strings.HasSuffix(heading, ",flag_be,flag_obs") {
		t.Errorf("the columns are %s", heading)
	}
}

func TestAxesRangesAndTheSecondPanel(t *testing.T) {
	tb := visitClockwork(t, "")
	tb.fromDisplay("axes")
	tb.click("#y-range .low")
	tb.press("2" + kb.Tab + "1" + kb.Enter)
	tb.expect("#range-error", "must be below")
	tb.retype("8" + kb.Enter)
	tb.command("log-y")
	tb.press(kb.Escape + "T")
	tb.expect(".tallies tbody tr", "80") // a new scale shows everything
	tb.press("Y2" + kb.Tab + "8" + kb.Enter)
	tb.expect(".tallies tbody tr", "20\t0.00\t4.00")
	if all, middle := tb.pixelsOf(0, 0, 1), tb.pixelsOf(0, 0.46, 0.5); all == 0 || middle != all {
		t.Errorf("%d of %d pixels of 4 µs lie half way from 2 to 8", middle, all)
	}

	tb.choose("#y-quantity", "freq")
	tb.choose("#lower-quantity", "epoch_dm")
	tb.press(kb.Escape)
	if tb.pixelsOf(1, 0, 0.5) > 0 || tb.pixelsOf(1, 0.5, 0.65) == 0 {
		t.Error("400 MHz is not at the foot of the upper panel")
	}
	tb.drag(tb.inPlot(0.3, 0.65), tb.inPlot(0.065, 0.99))
	tb.expect("#selection-count", "20 TOAs")
	tb.reload()
	tb.press("X")
	if y, lower := tb.value("#y-quantity"), tb.value("#lower-quantity"); y != "freq" || lower != "epoch_dm" {
		t.Errorf("after a reload the panels show %q and %q", y, lower)
	}
}

func TestDMXAndNoiseInTheSecondPanel(t *testing.T) {
	tb := visitClockwork(t, "DM 0\nDMX_0001 1e-5\nDMXR1_0001 55009\nDMXR2_0001 55031\nTNRedAmp -11\nTNRedGam 3\nTNRedC 10\n")
	seen := map[string]string{tb.picture(): "one panel"}
	for _, quantity := range []string{"red_noise", "dmx"} {
		tb.fromDisplay("axes")
		tb.changesPlot(seen, quantity, func() { tb.choose("#lower-quantity", quantity) })
		tb.press(kb.Escape)
	}
	tb.drag(tb.inPlot(0.5, 0.68), tb.inPlot(0.065, 0.99))
	tb.expect("#selection-count", "12 TOAs") // the range's three observations
	tb.changesPlot(seen, "a logarithmic x axis", func() { tb.press("[") })
}

func TestStatisticsSelectionHistogramAndRuler(t *testing.T) {
	tb := visitClockwork(t, "")
	tb.expect("#legend", "400–420 MHz\n1400–1600 MHz")
	tb.choose("#colour", "-obs")
	for series := range uint8(20) {
		if tb.pixelsOf(series, 0, 1) == 0 {
			t.Errorf("no point has colour %d", series)
		}
	}
	tb.choose("#colour", "-be")
	tb.hover(tb.centre(`#legend [data-label="C"]`))
	if tb.pixelsOf(2, 0, 1) == 0 || tb.pixelsOf(3, 0, 1) > 0 {
		t.Error("pointing at the legend does not light its group")
	}
	tb.fromDisplay("statistics")
	tb.expect(`[data-stands="true"]`, "C\n\t20\t0.00\t4.00\t320\t16.0")
	tb.click(`[data-stands="true"] button`)
	tb.expect("#selection-count", "20 TOAs")
	tb.selectWhere("-be X")
	tb.expect("#condition-answer", "A, B, C and D")
	tb.retype("-be C and mjd 55000..55100" + kb.Enter)
	tb.expect(`[aria-label="Selected"] tbody`, "10\t0.00\t4.00")
	tb.press("d")
	tb.expect("#toas", "70")

	tb.hover(tb.inPlot(0.5, 0.5))
	tb.press("|")
	from := tb.highestPoint()
	tb.clickAt(from, "left")
	tb.clickAt(from.plus(0, 2*(tb.inPlot(0, 0.5).Y-18-from.Y)).plus(-48, 0), "left")
	tb.settle()
	tb.expect("#ruler", "Δx = −10.000 days · Δy = −8.000")
	tb.press(kb.Escape)

	const margin = `(() => {
		const canvas = document.getElementById("canvas"), copy = new OffscreenCanvas(40, canvas.height).getContext("2d");
		copy.drawImage(canvas, 100 - canvas.width, 0);
		return copy.getImageData(0, 0, 40, canvas.height).data.filter((v, i) => i %% 4 === 0 && v < 60).length;
	})()`
	before := eval[int](tb, margin)
	tb.press("B")
	if after := eval[int](tb, margin); after < before+500 {
		t.Errorf("the margin has %d dark pixels with the histogram, and %d without", after, before)
	}
}

func TestMarksOfJumpsAndWrapsAndTheHistory(t *testing.T) {
	tb := visitClockwork(t, "")
	tb.hover(tb.inPlot(0.8, 0.2))
	tb.press("+")
	tb.hover(tb.onMark(0.9))
	tb.expect("#card", "+1 turn")
	tb.clickAt(tb.onMark(0.9), "left")
	tb.command("unwrap-selection")
	tb.expect("#rms", "2.179 µs")

	tb.command("add")
	tb.command("jump-each")
	tb.expect("#fit-status", "20 parameters ticked")
	last := tb.onMark(1).plus(-38, 0)
	tb.hover(last)
	tb.expect("#card", "JUMP MJD 55190.499 55190.531")
	tb.clickAt(last, "right")
	tb.settle()
	tb.expect("#fit-status", "19 parameters ticked")
	tb.drag(tb.inPlot(0.5, 0.05), tb.inPlot(0.065, 0.99))
	tb.command("unjump")
	tb.expect("#fit-status", "11 parameters ticked")

	if hint := eval[string](tb, `document.querySelector('[data-command="undo"]').title`); hint != "Undo: remove 8 JUMPs (Ctrl+Z)" {
		t.Errorf("Undo says %q", hint)
	}
	tb.click("#tab-history")
	tb.expect(".steps li:nth-child(4)", "Remove the wraps of 16 TOAs\n2.179 µs")
	tb.click(".steps li:nth-child(5) button")
	tb.expect("#rms", "4.000 ms") // 10 ms on a fifth of the TOAs
	tb.expect(`.steps [aria-current="true"]`, "Add 1 turn to 16 TOAs\n4.000 ms")
}

func TestWideningTheFitRange(t *testing.T) {
	tb := visitClockwork(t, "START 55025 1\nFINISH 55055 1\n")
	tb.command("widen-later")
	tb.command("widen-earlier")
	tb.expect("#toas", "20")
	tb.command("ahead")
	tb.expect("#tool-heading", "ahead")
}

func TestTheParameterTableFindsAndLights(t *testing.T) {
	const long = "JUMP -group a_very_long_name_of_a_receiver_and_its_backend_1"
	tb := visitClockwork(t, long+" 0\nJUMP -be A 0 1\nDM 0\nDMX_0001 0 1\nDMXR1_0001 55009\nDMXR2_0001 55011\n")
	if eval[bool](tb, `[...document.querySelectorAll(".parameter .name")].some((e) => e.scrollWidth > e.clientWidth)`) {
		t.Error("a name is cut")
	}
	tb.expect(".groups", long)
	tb.hover(tb.centre(`[data-name="JUMP#2"] .name`))
	if tb.pixelsOf(1, 0, 1) == 0 || tb.pixelsOf(0, 0, 1) > 0 {
		t.Error("pointing at a JUMP does not light its TOAs alone")
	}
	tb.click(".search")
	all := tb.pixelsOf(0, 0, 1)
	tb.press("dmx")
	if rows := tb.text(".parameter label"); rows != "DMX_0001\nMJD 55009.0–55011.0 · 27 Jun 2009" {
		t.Errorf("the search finds %q", rows)
	}
	tb.hover(tb.centre(`[data-name="DMX_0001"] .name`))
	if lit := tb.pixelsOf(0, 0, 1); lit == 0 || lit > all/10 {
		t.Errorf("one observation of 20 has %d pixels of %d", lit, all)
	}
}

func TestAMissingClockTableIsMendedFromBesideTheResult(t *testing.T) {
	tb := visit(t)
	tb.openLateTOA("NRAO20", 57000)
	tb.expect("#doubt", "may be wrong")
	tb.expect(`#doubt [data-command="pick-files"]`, "Open a clock table")
	tb.pick(write(t, t.TempDir(), "nrao20.clk", []byte("# UTC(gb20) UTC(GPS)\n56999 1e-6\n57003 1e-6\n")))
	if tb.visible(`#doubt [data-command="pick-files"]`) {
		t.Errorf("the table does not mend it: %s", tb.text("#doubt"))
	}
}

func TestALessonsPlotIsNeverLow(t *testing.T) {
	tb := newTab(t)
	tb.follow("v1/lesson/residuals/age")
	for _, size := range [][2]int64{{844, 390}, {667, 375}, {568, 320}, {320, 568}, {390, 844}, {830, 560}, {1280, 480}, {1280, 600}} {
		tb.do(chromedp.EmulateViewport(size[0], size[1], chromedp.EmulateMobile, chromedp.EmulateTouch))
		tb.prefer("light")
		tb.snapshot(fmt.Sprintf("lesson-%dx%d", size[0], size[1]))
		tb.centre(`#lesson [name="fit F1"]`)
		inSight := eval[float64](tb, `(() => {
			const r = document.getElementById("canvas").getBoundingClientRect();
			const top = Math.max(r.top, document.querySelector(".masthead").getBoundingClientRect().bottom);
			return Math.min(r.bottom, innerHeight) - top;
		})()`)
		if inSight < 200 || eval[bool](tb, `document.documentElement.scrollWidth > %d`, size[0]) {
			t.Errorf("at %v, %g px of the plot are in sight, or the page is too wide", size, inSight)
		}
	}
}
