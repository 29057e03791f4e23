//go:build !js

package e2e

import (
	"bytes"
	"image/png"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"tactus/engine/predict"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// toolSetups gives the tools what they cannot run without. Any other must show a result as it opens, or when it is run if it is slow.
var toolSetups = map[string]func(*tab){
	"compareres": func(tb *tab) {
		tb.expect("#tool-report .status", "Choose a tim file")
		tb.openTool("fake")
		tb.click(tb.reach("same-dates"))
		tb.openTool("compareres")
		tb.choose("#option-Other", "fake/J1614-2230-fake.tim")
		tb.expect(".findings", "275 pairs of TOAs")
	},
	"bootstrap": func(tb *tab) { tb.setOption("resamples", "32") },
	"sample": func(tb *tab) {
		tb.setOption("estimate", "EFAC:Rcvr1_2_GUPPI,EFAC:Rcvr_800_GUPPI")
		tb.setOption("ess", "100")
	},
	"m2sini":    func(tb *tab) { tb.setOption("steps", "5") },
	"transform": func(tb *tab) { tb.choose(tb.reach("units"), "tcb") },
	"gorilla": func(tb *tab) {
		tb.openExample("NGC6440E", false)
		tb.setOption("f0", "61.485476,61.485477")
		tb.setOption("f1", "-2e-14,0")
	},
	"toas": func(tb *tab) {
		name := filepath.Join(tb.TempDir(), "short.fits")
		longArchive(tb, name, 40<<10)
		tb.give("archives", name)
	},
	"photons":  givePhotons,
	"fitorbit": func(tb *tab) { tb.give("periods", fixture.Path("testdata", "periods.csv")) },
	"polytest": func(tb *tab) { tb.choose("#option-predictor", "predict/polyco.dat") },
	"clock":    func(tb *tab) { tb.choose(tb.reach("site"), "gbt") },
}

// Each tool is run once, with no network. It is worked on a phone, where that is harder, and looked at on both devices.
func TestEveryTool(t *testing.T) {
	const tooWide = `[document.documentElement, document.getElementById("tool-page")]
		.some((e) => e.scrollWidth > Math.min(e.clientWidth, screen.width < 500 ? screen.width : 1e9))`
	tb := newTab(t)
	tb.before(axeCore(t))
	tb.load()
	tb.storedOffline()
	tb.host.stop()
	tb.reload()
	tb.openExample("J1614-2230", false)
	look := func(view string) {
		for _, d := range devices {
			d.become(tb)
			tb.inspect(d.name, d.scheme, "tool-"+view, tb.wholeSnapshot)
			if eval[bool](tb, tooWide) {
				t.Errorf("%s: the panel is too wide on the %s", view, d.name)
			}
		}
	}
	tb.command("tools")
	look("all")
	tb.inspected = "#tools" // the rest of the page is the same for every tool
	for _, tool := range tools.All() {
		tb.openTool(tool.Name)
		if setUp := toolSetups[tool.Name]; setUp != nil {
			setUp(tb)
		}
		if tool.Slow {
			tb.expect("#tool-report .status", "waits for you")
			tb.runTool()
		}
		tb.hasResult()
		tb.expect(".command", "tactus "+tool.Name)
		look(tool.Name)
	}
}

// wholeSnapshot takes in the whole of a page that scrolls.
func (tb *tab) wholeSnapshot(name string) {
	eval[bool](tb, `(scrollTo(0, 0), true)`)
	write(tb, *screenshots, name+".png", run(tb, chromedp.FullScreenshot(100)))
	const scroll = `(document.getElementById("tool-page").scrollTop = %d, document.getElementById("tool-page").scrollTop > 0)`
	if eval[bool](tb, scroll, 760) {
		tb.snapshot(name + "-below")
		eval[bool](tb, scroll, 0)
	}
}

// The line that a panel shows, on the files that the page saves, gives what the panel does.
func TestToolsAgreeWithTheCommand(t *testing.T) {
	tb, term := visit(t), newTerminal(t)
	tb.openExample("NGC6440E", false)
	tb.clickAt(tb.highestPoint(), "left")
	tb.press("d")
	tb.click("#tab-corrections")
	tb.click(`.corrections [data-name="shapiro_sun"]`)
	write(t, term.dir, "1748-2021E.par", tb.save("par"))
	write(t, term.dir, "1748-2021E.tim", tb.save("tim"))

	for name, columns := range map[string]string{"list": "sat post", "spectral": "period", "stridefit": "mjd"} {
		tb.openTool(name)
		tb.expect(".command", "--without shapiro_sun")
		_, page := tb.fetch("table 0 csv")
		printed := term.run(tb.text(".command") + " --format csv")
		for column := range strings.FieldsSeq(columns) {
			got, want := csvColumn(t, page, column), csvColumn(t, printed, column)
			if len(got) != len(want) || len(got) == 0 || name == "list" && len(got) != 61 {
				t.Fatalf("%s has %d rows, and the command %d", name, len(got), len(want))
			}
			for i := range want {
				if !(math.Abs(got[i]-want[i]) < 1.5e-4) { // the last digit of a residual in µs
					t.Errorf("%s: row %d of %s is %v, want %v", name, i, column, got[i], want[i])
				}
			}
		}
	}

	tb.openTool("plk")
	if name, drawn := tb.fetch("figure 0 png"); !strings.HasPrefix(name, "1748-2021E-plk") || must(png.Decode(bytes.NewReader(drawn)))(t).Bounds().Dx() != 1400 {
		t.Errorf("the figure was saved as %s, or at the wrong size", name)
	}
	if _, drawn := tb.fetch("figure 0 svg"); !bytes.Contains(drawn, []byte("Residual (µs)")) {
		t.Errorf("the SVG has no label: %.200s", drawn)
	}
}

func TestPredictorPanel(t *testing.T) {
	tb, term := visit(t), newTerminal(t)
	par := must(os.ReadFile(filepath.Join(checkout, "testdata", "predictors", "binary.par")))(t)
	tb.drop(write(t, term.dir, "J1906+0746.par", par))
	tb.openTool("predict")
	tb.expect("#tool-form", "with no TOAs")
	tb.choose("#option-site", "hart")
	tb.clickAt(tb.leftEnd("#option-date"), "left")
	tb.press("07192007" + kb.Tab)
	tb.setOption("band", "600,700")
	tb.setOption("elevation", "10")
	tb.hasResult()
	// By spherical trigonometry: latitude −25.890°, declination 7.785°, and transit at 21:27.
	tb.expect(".findings", "above 10° from 2007-07-19 16:2")
	tb.expect("#tool-report table", "56.3")
	tb.expect("#tool-report details", "2007-07-19 21:27")
	if label := eval[string](tb, `document.querySelector("#tool-report figure > svg").ariaLabel`); !strings.Contains(label, "Elevation (deg) from") || !strings.Contains(label, "Period − 144.") {
		t.Errorf("the figure is described as %q", label)
	}

	term.run(tb.text(".command") + " --out .")
	for _, action := range []string{"file 0", "file 1"} {
		name, saved := tb.fetch(action)
		page := must(predict.Read(name, saved))(t)
		native := must(predict.Read(name, must(os.ReadFile(filepath.Join(term.dir, name)))(t)))(t)
		if len(page.Ranges()) != len(native.Ranges()) || len(page.Ranges()) < 5 {
			t.Fatalf("%s has %d segments, and the command's %d", name, len(page.Ranges()), len(native.Ranges()))
		}
		worst := 0.0
		for _, r := range native.Ranges() {
			for _, share := range []float64{0.01, 0.3, 0.5, 0.99} {
				at := r.Start.AddSeconds(share * r.End.Since(r.Start).Float64())
				for _, freq := range []float64{600, 650, 700} {
					turns := must(page.Phase(at, freq))(t).Sub(must(native.Phase(at, freq))(t))
					worst = max(worst, math.Abs(turns.Float64())*0.144)
				}
			}
		}
		if t.Logf("%s differs by %.3f ps", name, worst*1e12); !(worst < 1e-11) {
			t.Errorf("%s is up to %g s from the command's", name, worst)
		}
	}

	tb.openTool("polytest")
	tb.give("predictor", filepath.Join(term.dir, "t2pred.dat"))
	if _, table := tb.fetch("table 0 csv"); !(csvColumn(t, table, "rms")[0] < 1) {
		t.Errorf("the command's predictor misses the page's model:\n%s", table)
	}
	tb.openTool("stats")
	tb.expect("#tool-report .status", "needs TOAs")
}

func TestToolPanelInUse(t *testing.T) {
	const name = `<img/src=x/onerror=alert(1)>`
	par, toas := example(t, "NGC6440E")
	tb, dir := visit(t), t.TempDir()
	tb.drop(write(t, dir, "a.par", bytes.Replace(par, []byte("1748-2021E"), []byte(name), 1)), write(t, dir, "a.tim", toas))

	// By the keyboard alone.
	tb.press("t")
	tb.press(kb.Tab + kb.Tab + kb.Tab + "gaussian white test")
	if found := tb.text("#tool-list strong"); found != "errors" {
		t.Fatalf("the search found %q", found)
	}
	tb.press(kb.Enter)
	tb.hasResult()
	tb.expect(".findings h3", name)
	tb.press(kb.Escape)
	if tb.visible("#tools") {
		t.Error("Escape left the panel open")
	}
	tb.press("xt")
	tb.expect("#fit-status", "parameters fitted")
	tb.click("#tool-heading button")
	tb.click("#tool-search")
	tb.retype(kb.Backspace)
	tb.openTool("errors")

	tb.setOption("bins", "many")
	tb.expect(`.option:has(#option-bins[aria-invalid]) strong`, `"many" is not a number`)
	tb.expect("#tool-report .status", "earlier run")
	tb.click(`[data-do="reset"]`)
	tb.hasResult()
	if got := tb.text("#option-bins"); got != "" {
		t.Errorf("after a reset the box holds %q", got)
	}
	tb.command("undo")
	tb.expect("#tool-report .status", "The bench has changed")
	tb.click("#tool-report .status button")
	tb.hasResult()

	tb.openTool("splk")
	tb.expect("#tool-report figure", name)
	if eval[bool](tb, `document.querySelector("#tools img") !== null`) {
		t.Error("the pulsar's name became an element")
	}

	tb.openTool("list")
	tb.click(`#tool-report [aria-label="Last rows"]`)
	tb.expect("#tool-report .pager", "61–62")

	tb.openTool("bootstrap")
	tb.setOption("resamples", "16")
	tb.runTool()
	earlier := tb.text("#tool-report table")
	tb.click("#option-resamples")
	tb.retype("100000") // the click on Run is what ends the typing
	tb.launch()
	tb.until(`document.querySelector("#tool-progress progress").value > 0`)
	tb.mouse("mouseMoved", tb.highestPoint(), "none") // the bench's worker is free to describe it
	tb.until(`document.querySelector("#card .delays").innerText !== ""`)
	tb.snapshot("desktop-light-tool-running")
	tb.stopTool()
	tb.expect("#tool-report .status", "The options have changed")
	tb.snapshot("desktop-light-tool-stale")
	tb.setOption("resamples", "16")
	tb.hasResult()
	tb.expect("#tool-report table", earlier)

	tb.openTool("fake")
	tb.setOption("count", "40")
	tb.click(`#tool-report [data-value="open"]`)
	tb.expect("#toas", "40")
	tb.press("x")
	tb.expectRMS(0.6e-6, 1.4e-6)
}

func TestToolsThatCannotBeFetched(t *testing.T) {
	tb := newTab(t)
	tb.host.with(func() {
		tb.host.filter = func(r *http.Request) bool { return !strings.Contains(r.URL.Path, "toolbox") }
	})
	tb.load()
	tb.command("tools")
	tb.expect("#notice", "could not be loaded")
	tb.press("x")
	tb.expect("#fit-status", "parameters fitted")
	tb.host.with(func() { tb.host.filter = nil })
	tb.openTool("stats")
	tb.hasResult()
}

// BenchmarkTools opens the tools with the most to show on 9,644 TOAs, and reports the longest that the page was frozen.
func BenchmarkTools(b *testing.B) {
	dir := realData(b, "real/ppta-j1909")
	for b.Loop() {
		tb := newTab(b)
		tb.before(stopwatch)
		tb.load()
		tb.storedOffline()
		tb.drop(dir)
		for _, name := range []string{"plk", "delays", "list", "matrix", "general2"} {
			eval[int](tb, "longest = 0")
			start := time.Now()
			tb.openTool(name)
			tb.hasResult()
			b.ReportMetric(time.Since(start).Seconds(), name+"-s")
			b.ReportMetric(eval[float64](tb, "longest"), name+"-frozen-ms")
			tb.snapshot("desktop-light-tool-large-" + name)
		}
	}
	b.ReportMetric(0, "ns/op")
}
