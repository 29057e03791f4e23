//go:build !js

package e2e

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// reloadInALesson expects a reload to keep the prediction, the hint, and what was dragged.
func reloadInALesson(tb *tab) {
	tb.follow("v1/lesson/residuals/slowing")
	tb.pickOption("A bowl")
	start := tb.text("#lesson dd")
	tb.move(map[string]float64{"F1": -150})
	tb.click(".ask-hint")
	before := tb.text("#lesson, #scene")
	tb.reload()
	tb.playing()
	if after := tb.text("#lesson, #scene"); after != before || tb.text("#lesson dd") == start {
		tb.Errorf("the lesson was\n%s\nand after a reload is\n%s", before, after)
	}
}

func TestALessonKeepsItsPlaceAndTheUsersWork(t *testing.T) {
	tb := visit(t)
	tb.openExample("NGC6440E", false)
	tb.clickAt(tb.highestPoint(), "right")
	tb.settle()
	tb.expect("#toas", "61")

	tb.press("L")
	tb.press(kb.Enter)
	tb.expect("#lesson h2", "A lighthouse in space")
	tb.command("leave-lesson")
	tb.expect("#toas", "61")

	reloadInALesson(tb)
	moved := tb.text("#lesson dd")
	if tb.command("undo"); tb.text("#lesson dd") == moved {
		t.Errorf("after undo, the scatter is still %s", moved)
	}
	tb.command("leave-lesson")
	tb.expect("#toas", "61")
	tb.command("undo")
	tb.expect("#toas", "62")
	if tb.visible("#welcome") {
		t.Error("the welcome is shown to someone who has opened a pulsar")
	}

	tb.command("open")
	tb.clickText("#recent .entry", "Lesson 1")
	tb.until(`document.querySelector("#lesson h2")?.textContent === "A star that slows"`)
}

func (tb *tab) explains(text string) {
	tb.Helper()
	tb.until(`document.querySelector("#tip:popover-open")?.innerText.includes(%q)`, text)
}

func TestTermsAreExplainedInTheWorkbench(t *testing.T) {
	tb := visitB1855(t)
	tb.hover(tb.centre(`[data-term="reduced χ²"]`))
	tb.explains("Near 1, only noise is left")
	tb.press(kb.Escape)
	if tb.visible("#tip") {
		t.Error("Escape left the explanation open")
	}
	tb.press("p")
	tb.explains("F0: spin frequency")
	tb.hover(tb.centre(`[data-name="FD1"] label`))
	tb.explains("Delay in powers of")

	tb.becomePhone()
	tb.touch([]place{tb.centre(`[data-name="DM"] .term`)})
	tb.explains("free electrons")
}

// BenchmarkSlider times each move of a grip in lesson 1, from its event to the plot drawn from the engine's answer.
func BenchmarkSlider(b *testing.B) {
	tb := newTab(b)
	tb.before(stopwatch + `addEventListener("input", () => { window.began = performance.now(); }, true);`)
	tb.follow("v1/lesson/residuals/spin")
	tb.storedOffline()
	tb.pickOption("sloping")
	way := tb.track("F0", map[string]float64{"F0": 90})
	middle, end := way[0], way[len(way)-1]
	tb.mouse("mousePressed", middle, "left")
	var times []float64
	for b.Loop() {
		for along := -1.0; along < 1; along += 0.05 {
			tb.mouse("mouseMoved", middle.plus(along*(end.X-middle.X), 0), "left")
			times = append(times, eval[float64](tb, `new Promise(function wait(done) { ended > began ? done(ended - began) : setTimeout(wait, 20, done); })`))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(times), "ms")
	b.ReportMetric(times[len(times)*9/10], "ms/slowest-tenth")
}
