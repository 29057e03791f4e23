//go:build js

package app

import (
	"tactus/app/internal/browser"
	"tactus/app/internal/page/view"
	"tactus/app/internal/worker"
)

// Run starts the page or its first worker, whichever this is, and does not return.
func Run() {
	if browser.InWorker() {
		worker.Serve()
	}
	view.Start()
	select {}
}
