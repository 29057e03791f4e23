//go:build !js

package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// quickSeconds lets a test run the attendant's clock by hand. That is the page's only timer of one second.
const quickSeconds = `{
	const real = setTimeout;
	let waiting = [];
	window.setTimeout = (run, delay) => (delay === 1000 ? -waiting.push(run) : real(run, delay));
	window.pass = (seconds) => {
		while (seconds-- > 0) for (const run of waiting.splice(0)) run();
		return true;
	};
}`

func (tb *tab) tap(selector string) {
	tb.Helper()
	tb.touch([]place{tb.centre(selector)})
}

func (tb *tab) showsStep(title string) {
	tb.Helper()
	tb.until(`document.querySelector("#lesson h2")?.textContent === %q`, title)
	tb.settle()
	tb.playing()
}

// fitsTheScreen checks that nothing needs scrolling, and that all that can be reached is a large button of the exhibit.
func (tb *tab) fitsTheScreen(view string) {
	tb.Helper()
	faults := eval[[]string](tb, `[
		...[...document.querySelectorAll("html, #lesson article, .telling, .doing")]
			.filter((e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1)
			.map((e) => (e.className || e.tagName) + " overflows"),
		...[...document.querySelectorAll("a, button, input:not(.grips *), select, textarea, summary, [tabindex='0']")]
			.filter((e) => e.checkVisibility({ visibilityProperty: true }))
			.filter((e) => !e.closest("#lesson, #scene") || e.offsetWidth < 44 || e.offsetHeight < 44)
			.map((e) => "it has " + e.outerHTML.slice(0, 80)),
	]`)
	for _, fault := range faults {
		tb.Errorf("%s: %s", view, fault)
	}
}

func exhibitSteps(t *testing.T) []lessonStep {
	var file lessonFile
	path := filepath.Join(checkout, "assets", "lessons", "exhibits", "1-planet.json")
	check(t, json.Unmarshal(must(os.ReadFile(path))(t), &file))
	return file.Steps
}

// visitExhibit goes through it with one finger.
func visitExhibit(tb *tab, steps []lessonStep, screen string) {
	for i, step := range steps {
		look := func(stage string) {
			view := fmt.Sprint("exhibit-", screen, "-", i+1, stage)
			tb.playing()
			tb.snapshot(view)
			tb.fitsTheScreen(view)
		}
		tb.showsStep(step.Title)
		look("")
		if i == 0 {
			tb.touch([]place{{60, 60}})
		}
		if step.Predict != nil {
			tb.tap("#lesson .option")
			tb.until(`!document.querySelector("#lesson .predict")`)
		}
		for _, m := range step.Solution {
			tb.move(map[string]float64{step.Sliders[0].Parameter: step.Sliders[0].From})
			if !tb.visible("#lesson .feedback") || tb.visible("#lesson .next:enabled") {
				tb.Errorf("the end of the track is not refused:\n%s", tb.text("#lesson"))
			}
			look("-wrong")
			tb.move(m.Slide)
			tb.passed()
			look("-done")
			tb.tap("#lesson .next")
		}
	}
	tb.tap("#lesson .restart")
	tb.showsStep(steps[0].Title)
}

func TestAnExhibitByTouchAloneAndOffline(t *testing.T) {
	steps, tb := exhibitSteps(t), newTab(t)
	tb.reduceMotion(true) // which spares the processor
	tb.follow("v1/exhibit")
	tb.storedOffline()
	tb.host.stop()
	screens := []struct {
		name          string
		width, height int64
	}{{"wall", 1920, 1080}, {"tablet", 820, 1180}, {"small-tablet", 1024, 768}, {"phone", 390, 750}}
	if *screenshots == "" {
		screens = screens[:2]
	}
	for _, screen := range screens {
		tb.do(chromedp.EmulateViewport(screen.width, screen.height, chromedp.EmulateMobile, chromedp.EmulateTouch))
		tb.reload()
		visitExhibit(tb, steps, screen.name)
	}
}

func TestAnExhibitKeepsVisitorsInAndLeavesNothingBehind(t *testing.T) {
	steps, tb := exhibitSteps(t), newTab(t)
	tb.before(quickSeconds)
	tb.before(axeCore(t))
	tb.do(chromedp.EmulateViewport(1180, 820, chromedp.EmulateMobile, chromedp.EmulateTouch))
	tb.load()
	tb.clickAt(tb.highestPoint(), "right")
	tb.saved()
	work := tb.text(".summary")
	tb.command("learn")
	tb.click("a.exhibit")
	tb.showsStep(steps[0].Title)
	const picture = `scene.querySelector("canvas").toDataURL()`
	eval[bool](tb, `!!(window.first = %s)`, picture)
	tb.until(`%s !== first`, picture)
	tb.tap(".begin")
	tb.showsStep(steps[1].Title)
	tb.until(`document.fullscreenElement`)
	for _, finding := range tb.seriousFindings() {
		tb.Error(finding)
	}

	words := tb.centre("#lesson h2")
	tb.touch([]place{words, words.plus(30, 0)}, []place{words.plus(-60, 0), words.plus(120, 0)},
		[]place{words.plus(-150, 0), words.plus(300, 0)})
	tb.drag(words.plus(-100, 0), words.plus(100, 40))
	tb.press("L?e")
	files := &input.DragData{Items: []*input.DragDataItem{}, DragOperationsMask: 1}
	files.Files = []string{must(filepath.Abs("../internal/worker/teaching/testdata/work-v1.tactus"))(t)}
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		call(tb, input.DispatchDragEvent, input.DispatchDragEventParams{Type: kind, X: 300, Y: 300, Data: files})
	}
	tb.settle()
	tb.expect("#lesson h2", steps[1].Title)
	if !eval[bool](tb, `visualViewport.scale === 1 && !String(getSelection()) && !document.querySelector("dialog[open]")`) {
		t.Error("a visitor has zoomed the page, selected its text or opened a dialog")
	}

	eval[bool](tb, `pass(55)`)
	tb.expect(".drowsy", "Still there?")
	tb.snapshot("exhibit-idle")
	tb.touch([]place{words})
	eval[bool](tb, `pass(45)`)
	tb.settle()
	if tb.visible(".drowsy") || tb.text("#lesson h2") != steps[1].Title {
		t.Error("a touch did not put off the new start")
	}
	eval[bool](tb, `pass(15)`)
	tb.showsStep(steps[0].Title)
	tb.saved()

	eval[bool](tb, `(window.before = true, history.back(), true)`)
	tb.poll("the page to load again", func() bool {
		again, _ := chromedp.Run(tb.ctx, chromedp.Evaluate[bool](`!window.before && "tactus" in window`))
		return again
	})
	tb.settle()
	tb.expect(".summary", work)
	tb.command("open")
	tb.saved()
	if tb.visible("#recent li") || eval[bool](tb, `"tactus-lessons" in localStorage`) {
		t.Errorf("the exhibit has left %q", tb.text("#recent"))
	}
}
