//go:build js

package view

import (
	"strconv"
	"time"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
	"tactus/app/internal/protocol"
)

// plotState covers the plot when there is nothing to draw, and says why.
func plotState(p *page) (render func()) {
	boot, cover := dom.ByID("boot"), dom.ByID("state")
	dom.Root().OnEach("click", ".problems .place", func(link dom.Element, _ dom.Event) {
		line, _ := strconv.Atoi(link.Attr("data-line"))
		p.editor.show(link.Attr("data-file"), line)
	})
	type key struct {
		placeholder state.Placeholder
		result      *protocol.Result
	}
	var shown memo[key]
	var booting memo[string]
	booted := false
	return func() {
		label, _, busy := p.Busy()
		if booted = booted || p.saver.restored && !busy; !booted {
			if booting.changed(label) && label != "" {
				dom.ByID("boot-text").SetText(label)
			}
			return
		}
		placeholder := p.Placeholder()
		if !shown.changed(key{placeholder, p.Result()}) {
			return
		}
		boot.Show(false)
		cover.Show(placeholder.Title != "")
		cover.Find("h2").SetText(placeholder.Title)
		cover.Find("p").SetText(placeholder.Text)
		cover.Find(`[data-command="pick-files"]`).Show(placeholder.NeedsFiles)
		cover.Find(`[data-command="open"]`).Show(p.Pulsar() == nil)
		cover.Find(`[data-command="retry"]`).Show(placeholder.MayPass)
		showProblems(p, cover.Find(".problems"), p.Problems(state.Errors))
	}
}

// showProblems lists problems, each with a link to its line.
func showProblems(p *page, list dom.Element, problems []state.Problem) {
	const most = 50
	dom.List(list, "t-problem", problems[:min(len(problems), most)], func(item dom.Element, problem state.Problem) {
		item.SetFlag("data-error", problem.Error)
		item.SetAttr("data-severity", problem.Severity.String())
		button := item.Find(".remedy")
		button.Show(problem.Remedy.Label != "")
		button.SetText(problem.Remedy.Label)
		button.SetAttr("data-command", problem.Remedy.Command)
		item.Find(".cause").SetText(problem.Text)
		link := item.Find(".place")
		link.Show(problem.File != "")
		link.SetFlag("disabled", !p.HasFile(problem.File))
		link.SetText(problem.Pos.String())
		link.SetAttr("data-file", problem.File)
		link.SetAttr("data-line", strconv.Itoa(problem.Line))
	})
}

// messages shows progress, and notices. Those that are not errors leave by themselves.
func messages(p *page) (render func()) {
	busyBox, noticeBox := dom.ByID("busy"), dom.ByID("notice")
	type key struct {
		label    string
		progress protocol.Report
	}
	var working memo[key]
	var told memo[*state.Notice]
	return func() {
		if label, progress, _ := p.Busy(); working.changed(key{label, progress}) {
			showProgress(busyBox, label, progress)
		}
		notice := p.Notice
		if !told.changed(notice) {
			return
		}
		noticeBox.Show(notice != nil)
		if notice == nil {
			return
		}
		noticeBox.SetFlag("data-error", notice.Error)
		noticeBox.Find("span").SetText(notice.Text)
		reading := 2*time.Second + time.Duration(len(notice.Text))*60*time.Millisecond
		dom.After(reading, func() {
			if p.Notice == notice && !notice.Error {
				p.Dismiss()
			}
		})
	}
}

func showProgress(box dom.Element, label string, progress protocol.Report) {
	box.Show(label != "")
	if progress.Stage != "" {
		label = progress.Stage
	}
	box.Find("span").SetText(label)
	bar := box.Find("progress")
	bar.SetFlag("value", false)
	if progress.Fraction > 0 {
		bar.SetAttr("value", strconv.FormatFloat(progress.Fraction, 'f', 2, 64))
	}
}
