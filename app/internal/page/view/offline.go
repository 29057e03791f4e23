//go:build js

package view

import (
	"tactus/app/internal/browser"
	"tactus/app/internal/page/dom"
)

// offline stores the site for later visits, once the first plot no longer competes for the network.
func offline(p *page) (render func()) {
	started := false
	return func() {
		if _, _, busy := p.Busy(); started || busy || !p.saver.restored {
			return
		}
		started = true
		// A browser that refuses, as on plain HTTP, still runs the page while it has a network.
		go func() { _ = browser.KeepOffline(func() { dom.ByID("update-banner").Show(true) }) }()
	}
}
