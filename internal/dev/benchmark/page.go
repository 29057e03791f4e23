//go:build unix

package main

// pageMetrics are those of the browser's benchmarks.
type pageMetrics map[string]float64

// page runs the browser's benchmarks, which find or install Chromium. Each repeats itself as often as it needs.
func (b *benchmark) page() error {
	const all = "Worker|Published|Refit|Helpers|Pan|FirstVisit|Slider|Scenes"
	metrics, err := goBenchmarks("./app/e2e", all, "-benchtime", "1x", "-timeout", "30m")
	if err != nil {
		return err
	}
	m := pageMetrics(metrics)
	m.firstFits(b.tempo2)
	m.published(b.publishedCases())
	m.refits()
	m.helpers()
	m.drawing()
	return nil
}

// has reports whether a benchmark ran: it skips itself without a browser or its data.
func (m pageMetrics) has(work, metric string) bool {
	if m[metric] == 0 {
		notMeasured(work, "it needs Chromium, and for real pulsars TACTUS_SHARED")
	}
	return m[metric] != 0
}

func (m pageMetrics) firstFits(tempo2 map[string]float64) {
	for _, name := range realCases() {
		work := "in the page's worker, " + name
		metric := "Worker/" + name + " ms"
		if m.has(work, metric) {
			ratio := tempo2[name] * 1e3 / m[metric]
			row(work, "8× native tempo2", ratio >= 8, "%.0f ms: %.1f× tempo2", m[metric], ratio)
		}
	}
}

func (m pageMetrics) published(names []string) {
	if len(names) == 0 {
		notMeasured("in the page's worker, each published data set", noReference)
	}
	for _, name := range names {
		work := "in the page's worker, " + name
		metric := "Published/" + name + " ms"
		if m.has(work, metric) {
			row(work, "4 s", m[metric] <= 4000, "%.2f s", m[metric]/1e3)
		}
	}
}

func (m pageMetrics) refits() {
	const target = "100 ms to the redrawn plot"
	for _, name := range []string{"ppta-j1909", "b1855-9yr-gls"} {
		work := "a refit of " + name + " in the page, as soon as a deletion is drawn"
		metric := "Refit/" + name + " ms/refit"
		if m.has(work, metric) {
			deletion, later := m["Refit/"+name+" ms/delete"], m["Refit/"+name+" ms/later-refit"]
			row(work, target, m[metric] <= 100, "%.0f ms, after the deletion's %.0f ms", m[metric], deletion)
			row("the same, 0.25 s after the deletion is drawn", target, later <= 100, "%.0f ms", later)
		}
	}
}

func (m pageMetrics) helpers() {
	const work = "512 bootstrap refits of B1855+09 in the page"
	if m.has(work, "Helpers ms/helped") {
		alone, helped := m["Helpers ms/alone"]/1e3, m["Helpers ms/helped"]/1e3
		row(work, "faster with helpers", helped < alone, "%.1f s alone; %.1f s with helpers, on %.0f cores: %.2f×",
			alone, helped, m["Helpers cores"], alone/helped)
	}
}

func (m pageMetrics) drawing() {
	const oneFrame = 1000.0 / 60 // ms
	for _, density := range []string{"1x", "2x"} {
		work, pan := "panning 50,000 TOAs, "+density+" pixel density", "Pan/"+density
		if m.has(work, pan+" ms/frame") {
			slow, longest := m[pan+" ms/slowest-tenth"], m[pan+" ms/longest-task"]
			row(work, "16.7 ms a frame; no task over 100 ms", slow <= oneFrame && longest <= 100,
				"%.1f ms a frame, and nine in ten within %.1f; no task over %.0f ms",
				m[pan+" ms/frame"], slow, max(longest, 50))
		}
	}
	if work := "first visit, until the example is plotted"; m.has(work, "FirstVisit ms") {
		bytes := m["FirstVisit bytes"]
		time := m["FirstVisit ms"]
		row(work, "3 MB; 1.5 s", bytes <= 3e6 && time <= 1500, "%.2f MB; %.2f s", bytes/1e6, time/1e3)
	}
	if work := "the slowest of the lessons' scenes, on a phone's screen"; m.has(work, "Scenes ms/slowest") {
		rate := m["Scenes frames/s"]
		row(work, "60 frames a second", rate > 59, "%.0f frames a second, of %.1f ms; the median scene's, %.1f ms",
			rate, m["Scenes ms/slowest"], m["Scenes ms"])
	}
	if work := "a lesson's slider, to the redrawn plot"; m.has(work, "Slider ms") {
		row(work, "two frames", m["Slider ms"] <= 2*oneFrame, "%.0f ms", m["Slider ms"])
	}
}
