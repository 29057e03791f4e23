//go:build unix

package main

// page runs the browser's benchmarks, which find or install Chromium.
func (b *benchmark) page() error {
	m, err := goBenchmarks("./app/e2e", "Worker|Refit|Pan|FirstVisit|Slider", "-benchtime", "7x", "-timeout", "30m")
	if err != nil {
		return err
	}
	// measured reports whether a benchmark ran: it skips itself without a browser or its data.
	measured := func(work, metric string) bool {
		if m[metric] == 0 {
			notMeasured(work, "it needs Chromium, and for real pulsars TACTUS_SHARED")
		}
		return m[metric] != 0
	}
	for _, name := range realCases() {
		work := "in the page's worker, " + name
		metric := "Worker/" + name + " ms"
		if measured(work, metric) {
			ratio := b.tempo2[name] * 1e3 / m[metric]
			row(work, "3× native tempo2", ratio >= 3, "%.0f ms: %.1f× tempo2", m[metric], ratio)
		}
	}
	if work := "a refit of ppta-j1909 in the page, after a deletion"; measured(work, "Refit ms/refit") {
		refit := m["Refit ms/refit"]
		row(work, "200 ms to the redrawn plot", refit <= 200, "%.0f ms", refit)
	}
	const oneFrame = 1000.0 / 60 // ms
	for _, density := range []string{"1x", "2x"} {
		work := "panning 50,000 TOAs, " + density + " pixel density"
		if measured(work, "Pan/"+density+" ms/frame") {
			frame := m["Pan/"+density+" ms/frame"]
			longest := m["Pan/"+density+" ms/longest-task"]
			row(work, "16.7 ms a frame; no task over 100 ms", frame <= oneFrame && longest <= 100,
				"%.1f ms a frame; no task over %.0f ms", frame, max(longest, 50))
		}
	}
	if work := "first visit, until the example is plotted"; measured(work, "FirstVisit ms") {
		bytes := m["FirstVisit bytes"]
		time := m["FirstVisit ms"]
		row(work, "3 MB; 1.5 s", bytes <= 3e6 && time <= 1500, "%.2f MB; %.2f s", bytes/1e6, time/1e3)
	}
	if work := "a lesson's slider, to the redrawn plot"; measured(work, "Slider ms") {
		row(work, "two frames", m["Slider ms"] <= 2*oneFrame, "%.0f ms", m["Slider ms"])
	}
	return nil
}
