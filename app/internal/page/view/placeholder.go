//go:build js

package view

import (
	"strconv"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
	"tactus/app/internal/protocol"
)

// plotPlaceholder covers the plot when there is nothing to draw, and says why.
func plotPlaceholder(p *page) (render func()) {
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
		booted = booted || (p.saver.restored && !busy)
		if !booted {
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
		cover.Find(`[data-command="retry"]`).Show(placeholder.CanRetry)
		showProblems(p, cover.Find(".problems"), p.Problems(state.Errors))
	}
}
