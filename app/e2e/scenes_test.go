//go:build !js

package e2e

import (
	"math"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// ear notes the rate of each sound, and when it is to start.
const ear = `
	window.sounds = [];
	const start = OscillatorNode.prototype.start;
	OscillatorNode.prototype.start = function (at) { sounds.push({ Rate: this.frequency.value, At: at }); start.call(this, at); };`

type heard struct{ Rate, At float64 }

// sceneMoves reports whether the scene's picture changes within a few frames.
func (tb *tab) sceneMoves() bool {
	tb.playing()
	return eval[bool](tb, `(async () => {
		const picture = () => scene.querySelector("canvas").toDataURL(), first = picture();
		for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
		return picture() !== first;
	})()`)
}

func TestASceneMovesAndSoundsAsItIsAskedTo(t *testing.T) {
	tb := newTab(t)
	tb.before(ear)
	tb.follow("v1/lesson/residuals/clock")
	tb.pickOption("more and more")
	if !tb.sceneMoves() {
		t.Error("the star does not spin")
	}
	tb.expect("#scene .exaggeration", "Slowed 200 times")

	tb.click("#scene .listen")
	tb.until(`sounds.length > 0`)
	tb.click("#scene .pause")
	if tb.sceneMoves() {
		t.Error("Pause does not stop it")
	}
	tb.click("#lesson .sound")
	if all := eval[[]heard](tb, "sounds"); all[0].At <= 0 || math.Abs(all[len(all)-1].Rate-186.494) > 0.001 {
		t.Errorf("want a click that is booked for a turn, and then the true rate: %v", all)
	}

	tb.reduceMotion(true)
	tb.reload()
	if tb.sceneMoves() {
		t.Error("it spins for someone who has asked for reduced motion")
	}
	if tb.click("#scene .pause"); !tb.sceneMoves() {
		t.Error("they cannot set it going")
	}
}

func TestASceneWorksFromTheKeyboardAndInWords(t *testing.T) {
	tb := newTab(t)
	tb.follow("v1/lesson/residuals/spin")
	tb.press(kb.Tab + kb.Enter) // from the heading to the first prediction
	tb.expect(".predicted", "A level line")
	tb.playing()
	words := func() string { return eval[string](tb, `document.getElementById("scene-words").textContent`) }
	before, plot := words(), tb.picture()
	for range 20 {
		if eval[bool](tb, `document.activeElement.matches("#scene input")`) {
			break
		}
		tb.press(kb.Tab, chromedp.ModifierShift)
	}
	tb.press(kb.PageDown + kb.PageDown + kb.PageDown) // each is a tenth of the range
	tb.passed()
	if !strings.Contains(before, "21 µs early") || strings.Contains(words(), "21 µs") || tb.picture() == plot {
		t.Errorf("the plot has not changed, or the scene said %q and now says %q", before, words())
	}
}

func TestScenesAreFetchedOnlyWithALesson(t *testing.T) {
	tb := newTab(t)
	asked, served := 0, false
	tb.host.filter = func(r *http.Request) (allowed bool) {
		if !strings.Contains(r.URL.Path, "/player.") {
			return beforeOffline(r)
		}
		tb.host.with(func() { asked, allowed = asked+1, served })
		return allowed
	}
	tb.load()
	tb.host.with(func() {
		if asked > 0 {
			t.Error("the first visit fetched the player")
		}
	})
	tb.follow("v1/lesson/residuals/gaps")
	tb.until(`"lost" in scene.dataset`)
	tb.slide("late", 39) // with no picture, its slider is shown
	tb.host.with(func() { served = true })
	tb.next()
	tb.playing()
}

// frameClock adds up the time that the page's programs take in each frame.
const frameClock = `
	window.work = new Map();
	const request = requestAnimationFrame;
	window.requestAnimationFrame = (draw) => request((time) => {
		const start = performance.now();
		draw(time);
		work.set(time, (work.get(time) ?? 0) + performance.now() - start);
	});`

// redrawn plays a scene for half a second. An event of a slider has even a still one drawn again.
const redrawn = `(async () => {
	const input = document.body.appendChild(document.createElement("input"));
	work.clear();
	for (let i = 0; i < 30; i++) {
		input.dispatchEvent(new Event("input"));
		await new Promise(requestAnimationFrame);
	}
	input.remove();
	const starts = [...work.keys()];
	return { Work: [...work.values()], Intervals: starts.slice(1).map((start, i) => start - starts[i]) };
})()`

// BenchmarkScenes plays each step's scene on a phone's screen. It reports the median work for a frame, of the median
// scene and of the slowest, and the lowest rate of frames.
func BenchmarkScenes(b *testing.B) {
	tb := newTab(b)
	tb.before(frameClock)
	tb.becomePhone()
	tb.load()
	tb.storedOffline()
	var work, intervals []float64
	for _, l := range lessonFiles(b) {
		for _, step := range l.Steps {
			began := time.Now()
			tb.follow("v1/lesson/" + l.name + "/" + step.Name)
			opening := time.Since(began).Milliseconds()
			if step.Predict != nil {
				tb.click("#lesson .predict .option")
			}
			tb.playing()
			frames := eval[struct{ Work, Intervals []float64 }](tb, redrawn)
			work, intervals = append(work, median(frames.Work)), append(intervals, median(frames.Intervals))
			b.Logf("%s/%s: opens in %d ms; %.1f ms of work, every %.1f ms",
				l.name, step.Name, opening, median(frames.Work), median(frames.Intervals))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(work), "ms")
	b.ReportMetric(slices.Max(work), "ms/slowest")
	b.ReportMetric(1e3/slices.Max(intervals), "frames/s")
}

// A phone's browser takes part of its screen.
func TestASceneStaysInViewBesideItsTaskOnAShortPhone(t *testing.T) {
	tb := newTab(t)
	tb.do(chromedp.EmulateViewport(390, 664, chromedp.EmulateMobile, chromedp.EmulateTouch))
	tb.reduceMotion(true)
	tb.follow("v1/lesson/residuals/spin")
	tb.pickOption("sloping")
	tb.playing()
	tb.snapshot("short-phone")
	for _, selector := range []string{"#scene canvas", "#canvas", "#lesson .task"} {
		if !eval[bool](tb, `(() => {
			const e = document.querySelector(%q), r = e.getBoundingClientRect();
			return [r.top + 8, r.bottom - 8].every((y) => e.contains(document.elementFromPoint(r.x + r.width / 2, y)));
		})()`, selector) {
			t.Errorf("%s is not all in view", selector)
		}
	}
}
