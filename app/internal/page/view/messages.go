//go:build js

package view

import (
	"strconv"
	"time"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
	"tactus/app/internal/protocol"
)

// messages shows progress, and notices. Those that are not errors leave by themselves.
func messages(p *page) (render func()) {
	busyBox, noticeBox := dom.ByID("busy"), dom.ByID("notice")
	type key struct {
		label    string
		progress protocol.ProgressReport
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

func showProgress(box dom.Element, label string, progress protocol.ProgressReport) {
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
