//go:build js

// Package toolbox is the page's larger worker. It is a package apart from app so that neither links the other's code.
package toolbox

import (
	"context"
	"io"

	"tactus/app/internal/browser"
	"tactus/app/internal/compute"
	"tactus/app/internal/toolbox"
	"tactus/app/internal/worker"
	"tactus/internal/update"
)

// Run starts the worker, and does not return.
func Run() {
	worker.Serve(toolbox.Extend, func(s *compute.Server) { s.Extras.Download = download })
}

func download(ctx context.Context, address string) (io.ReadCloser, error) {
	return browser.Download(ctx, address, update.Refusal)
}
