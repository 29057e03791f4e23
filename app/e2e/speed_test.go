//go:build !js

package e2e

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"tactus/internal/base/format"
)

// These benchmarks report medians of runs of their own, and are meant for -benchtime 1x.

// stopwatch notes, by the page's own clock, when a key goes down and when the page is next drawn and idle.
const stopwatch = `
	addEventListener("keydown", () => { window.began = performance.now(); }, true);
	new MutationObserver(() => {
		if (document.documentElement.dataset.state === "idle") window.ended = performance.now();
	}).observe(document, { attributeFilter: ["data-state"], subtree: true });
	window.longest = 0;
	new PerformanceObserver((tasks) => {
		for (const task of tasks.getEntries()) window.longest = Math.max(window.longest, task.duration);
	}).observe({ type: "longtask" });`

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// newQuietTab returns a tab that runs a script first, and does not go on to store the site while it is timed.
func newQuietTab(b *testing.B, script string) *tab {
	tb := newTab(b)
	tb.before(script)
	tb.host.filter = beforeOffline
	return tb
}

func BenchmarkFirstVisit(b *testing.B) {
	var times []float64
	var sent int
	for range 5 * b.N {
		tb := newQuietTab(b, stopwatch)
		time.Sleep(time.Second) // for the browser to finish making its window
		tb.do(chromedp.Navigate(tb.host.page()))
		// Polling from here would take a share of the cores.
		times = append(times, eval[float64](tb, `new Promise(function wait(done) { window.ended ? done(ended) : setTimeout(wait, 100, done); })`))
		tb.highestPoint()
		tb.host.with(func() { sent = tb.host.sent })
		check(b, chromedp.Cancel(tb.ctx))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(times), "ms")
	b.ReportMetric(float64(sent), "bytes")
}

// workerClock adds up the time from each call on the worker to its answer.
const workerClock = `
	window.worked = 0;
	const post = Worker.prototype.postMessage;
	Worker.prototype.postMessage = function (message, ...rest) {
		const start = performance.now(), listening = new AbortController();
		this.addEventListener("message", ({ data }) => {
			if (data.kind === "progress") return;
			worked += performance.now() - start;
			listening.abort();
		}, { signal: listening.signal });
		post.call(this, message, ...rest);
	};`

// BenchmarkWorker times the first fit of each of the benchmark's pulsars.
func BenchmarkWorker(b *testing.B) {
	for _, name := range []string{"ngc6440e-princeton", "b1855-9yr", "b1855-9yr-gls", "j0023-ell1-fb", "ppta-j1909"} {
		b.Run(name, func(b *testing.B) {
			dir := realData(b, "real/"+name)
			const glance = time.Second // at the example, which is less than anyone takes to find their files
			benchmarkFirstFit(b, 3*b.N, glance, filepath.Join(dir, "model.par"), filepath.Join(dir, "toas.tim"))
		})
	}
}

// BenchmarkPublished times the first fit of each published data set.
func BenchmarkPublished(b *testing.B) {
	for _, model := range must(filepath.Glob(filepath.Join(realData(b, "published"), "*", "model.par")))(b) {
		dir := filepath.Dir(model)
		b.Run(filepath.Base(dir), func(b *testing.B) { benchmarkFirstFit(b, b.N, 0, dir) })
	}
}

// benchmarkFirstFit times all that the worker does from a pulsar's text to its fit, with the downloads of the tables
// that it needs. The page is new, and has shown only the example.
func benchmarkFirstFit(b *testing.B, runs int, pause time.Duration, paths ...string) {
	var times []float64
	for range runs {
		tb := newQuietTab(b, workerClock)
		tb.load()
		time.Sleep(pause)
		eval[int](tb, "worked = 0")
		tb.drop(paths...)
		tb.press("x")
		tb.expect("#fit-status", "fitted · the rms was")
		times = append(times, eval[float64](tb, "worked"))
		check(b, chromedp.Cancel(tb.ctx))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(times), "ms")
}

// BenchmarkRefit times the key x, after a TOA has been deleted, to the redrawn plot. The worker begins that fit
// unasked, so the time depends on how soon the key follows.
func BenchmarkRefit(b *testing.B) {
	for _, name := range []string{"ppta-j1909", "b1855-9yr-gls"} {
		b.Run(name, func(b *testing.B) { benchmarkRefit(b, realData(b, "real/"+name)) })
	}
}

// deleteAndRefit presses d, and then x some milliseconds after the plot has been redrawn. It gives the time of each.
const deleteAndRefit = `(async (pause) => {
	const timed = (key) => new Promise((done) => {
		const observer = new MutationObserver(() => {
			if (document.documentElement.dataset.state !== "idle") return;
			observer.disconnect();
			done(performance.now() - began);
		});
		observer.observe(document.documentElement, { attributeFilter: ["data-state"] });
		document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
	});
	const deletion = await timed("d");
	await new Promise((done) => setTimeout(done, pause));
	return [deletion, await timed("x")];
})(%d)`

func benchmarkRefit(b *testing.B, dir string) {
	tb := newQuietTab(b, stopwatch)
	tb.load()
	tb.drop(dir)
	tb.press("x;") // a deleted TOA that was still shown could be pointed at again
	eval[int](tb, "longest = 0")
	var deletes []float64
	refit := func(pause time.Duration) float64 {
		tb.hover(tb.highestPoint())
		tb.saved()
		before := tb.text("#toas")
		times := eval[[]float64](tb, deleteAndRefit, pause.Milliseconds())
		if tb.text("#toas") == before {
			b.Fatal("no TOA was deleted")
		}
		tb.expect("#fit-status", "fitted · the rms was")
		deletes = append(deletes, times[0])
		return times[1]
	}
	const reaction = 250 * time.Millisecond // about the least that anyone takes to act on what they see
	var atOnce, afterReacting []float64
	for range 7 * b.N {
		atOnce = append(atOnce, refit(0))
		afterReacting = append(afterReacting, refit(reaction))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(deletes), "ms/delete")
	b.ReportMetric(median(atOnce), "ms/refit")
	b.ReportMetric(median(afterReacting), "ms/later-refit")
	b.ReportMetric(eval[float64](tb, "longest"), "ms/longest-task")
}

// BenchmarkHelpers times a bootstrap from the click on Run to its report, in a browser that
// claims to have one core, and so starts no helper, and in the browser as it is.
func BenchmarkHelpers(b *testing.B) {
	const oneCore = `Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 });`
	const fromClick = `addEventListener("click", () => { window.began = performance.now(); }, true);`
	var cores float64
	bootstrap := func(prelude string) float64 {
		tb := newQuietTab(b, stopwatch+fromClick)
		tb.host.prelude = prelude
		tb.load()
		tb.openExample("B1855+09", false)
		tb.openTool("bootstrap")
		tb.setOption("resamples", "512")
		tb.runTool()
		took := eval[float64](tb, "ended - began")
		tb.hasResult()
		cores = eval[float64](tb, "navigator.hardwareConcurrency")
		check(b, chromedp.Cancel(tb.ctx))
		return took
	}
	var alone, helped []float64
	for range b.N {
		alone = append(alone, bootstrap(oneCore))
		helped = append(helped, bootstrap(""))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(alone), "ms/alone")
	b.ReportMetric(median(helped), "ms/helped")
	b.ReportMetric(cores, "cores")
}

// openDense opens a pulsar with many TOAs, and presses the mouse in the middle of its plot, ready to pan.
func (tb *tab) openDense(count int) (at place) {
	random := rand.New(rand.NewPCG(1, 2))
	toas := bytes.NewBufferString("FORMAT 1\n")
	for i := range count {
		err := 0.3 + random.ExpFloat64()
		late := 1000 + err*random.NormFloat64() // µs after a whole day, when a pulse is due
		fmt.Fprintf(toas, "t%d %d %d.%018.0f %.2f @\n", i, 400+500*random.IntN(5), 53000+i/10, late/86400*1e12, err)
	}
	dir, par := tb.TempDir(), []byte("PSRJ dense\nF0 100\nPEPOCH 55000\nMODE 1\n")
	tb.pick(write(tb, dir, "a.par", par), write(tb, dir, "a.tim", toas.Bytes()))
	tb.expect("#toas", format.Thousands(count))
	tb.command("tool-pan")
	at = tb.inPlot(0.5, 0.5)
	tb.mouse("mousePressed", at, "left")
	return at
}

// While it is dragged, a plot of many TOAs is made from its own pixels.
func TestAPlotAtRestIsExact(t *testing.T) {
	tb := visit(t)
	at := tb.openDense(6000)
	for range 3 {
		at = at.plus(10.4, 0)
		tb.mouse("mouseMoved", at, "left")
		tb.settle()
	}
	tb.mouse("mouseReleased", at, "left")
	eval[bool](tb, `new Promise((done) => setTimeout(done, 200, true))`) // which fires after the page's own timer
	tb.settle()
	const picture = `document.getElementById("canvas").toDataURL()`
	atRest := eval[string](tb, picture)
	tb.press("E")
	if eval[string](tb, picture) == atRest {
		t.Fatal("the plot is the same without its error bars")
	}
	tb.press("E")
	if eval[string](tb, picture) != atRest {
		t.Error("the plot at rest is not the one that is drawn afresh")
	}
}

// BenchmarkPan drags a plot of 50,000 TOAs to and fro, and times the page's work for each frame.
func BenchmarkPan(b *testing.B) {
	for _, ratio := range []float64{1, 2} {
		b.Run(fmt.Sprintf("%gx", ratio), func(b *testing.B) {
			tb := newQuietTab(b, stopwatch+frameClock)
			tb.do(chromedp.EmulateViewport(1440, 900, chromedp.EmulateScale(ratio)))
			tb.load()
			at := tb.openDense(50_000)
			eval[int](tb, "work.clear(); longest = 0")
			for range 5 * b.N {
				for step := range 20 {
					const pixelsAFrame = 8
					tb.mouse("mouseMoved", at.plus(pixelsAFrame*float64(min(step+1, 19-step)), 0), "left")
				}
			}
			frames := eval[[]float64](tb, "[...work.values()]")
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(frames), "ms/frame")
			b.ReportMetric(frames[len(frames)*9/10], "ms/slowest-tenth")
			b.ReportMetric(eval[float64](tb, "longest"), "ms/longest-task")
		})
	}
}
