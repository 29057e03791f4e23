//go:build js

package view

import (
	"tactus/app/internal/browser"
	"tactus/app/internal/page/dom"
)

// welcome offers a newcomer the two ways in, until they have taken one or declined.
func welcome(p *page) (render func()) {
	banner, seen := dom.ByID("welcome"), browser.SiteSetting("welcomed")
	shown := seen.Get() == "" && browser.Fragment() == ""
	banner.Show(shown)
	dismiss := func() {
		shown = false
		banner.Show(false)
		seen.Set("yes")
	}
	banner.Find(".icon").On("click", func(dom.Event) { dismiss() })
	return func() {
		// An edit leaves it, since the plot would move under the pointer.
		history := p.History()
		openedFiles := history.CanUndo() && history.Now().Fresh
		if shown && (p.Tools.Open || p.Lesson() != nil || openedFiles) {
			dismiss()
		}
	}
}
