//go:build !js

package e2e

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// fourCores has a worker tell the page of each batch of jobs that it hands out. It ends its first helper at
// that one's second batch, with no warning, as a browser may. It gives the memory too, which only Chromium tells:
// in the 4 GB that the page would assume, a million resamples may leave no room for a third helper.
const fourCores = `if (!globalThis.document) {
	Object.defineProperty(navigator, "hardwareConcurrency", { value: 4 });
	Object.defineProperty(navigator, "deviceMemory", { value: 16 });
	const page = new BroadcastChannel("batches");
	let hired = 0;
	globalThis.Worker = class extends Worker {
		number = hired++;
		batches = 0;
		postMessage(message, buffers) {
			const isBatch = message.kind === "jobs";
			if (isBatch) page.postMessage(this.number);
			if (isBatch && this.number === 0 && ++this.batches === 2) this.terminate();
			else super.postMessage(message, buffers);
		}
	};
}
`

// TestHelpersShareARun is short enough to run in every browser.
func TestHelpersShareARun(t *testing.T) {
	const workers = `(await navigator.locks.query()).held.filter((lock) => lock.name.includes("worker")).length`
	tb, term := newTab(t), newTerminal(t)
	tb.host.prelude = fourCores
	tb.load()
	eval[bool](tb, `Boolean((window.channel = new BroadcastChannel("batches")).onmessage = (e) => batches[e.data]++)`)
	tb.openExample("NGC6440E", false)
	write(t, term.dir, "1748-2021E.par", tb.save("par"))
	write(t, term.dir, "1748-2021E.tim", tb.save("tim"))
	tb.openTool("bootstrap")
	ask := func(resamples int) {
		eval[bool](tb, `Boolean(window.batches = [0, 0, 0])`)
		tb.click(tb.reach("resamples"))
		tb.press(strings.Repeat(kb.Backspace, len(tb.value("#option-resamples"))) + strconv.Itoa(resamples) + kb.Tab)
	}
	const allHelped = `batches[0] === 2 && batches[1] > 2 && batches[2] > 2`

	// A fast machine may finish before the helpers have started.
	for resamples, helped := 4000, false; !helped; resamples *= 2 {
		ask(resamples)
		tb.runTool()
		tb.hasResult()
		helped = eval[bool](tb, allHelped)
		t.Logf("of %d resamples, the helpers had %v batches", resamples, eval[[]int](tb, "batches"))
	}
	_, table := tb.fetch("table 0 csv")
	got := csvColumn(t, table, "bootstrap_sigma")
	for i, want := range csvColumn(t, term.run(tb.text(".command")+" --format csv"), "bootstrap_sigma") {
		if !(math.Abs(got[i]/want-1) < 1e-4) {
			t.Errorf("the scatter of parameter %d is %g, and in the command %g", i, got[i], want)
		}
	}
	tb.until(workers + " === 1")

	ask(1_000_000)
	tb.launch()
	tb.until(allHelped+` && %s === 4 && document.querySelector("#tool-progress progress").value > 0`, workers)
	tb.stopTool()
	tb.until(workers + " === 1")
}
