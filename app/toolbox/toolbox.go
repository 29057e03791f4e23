//go:build js

// Package toolbox is the page's larger worker. It is a package apart from app so that neither links the other's code.
package toolbox

import (
	"context"
	"io"

	"tactus/app/internal/browser"
	"tactus/app/internal/worker"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/extensions"
	"tactus/internal/update"
)

// Run starts the worker, and does not return.
func Run() {
	worker.Serve(extensions.Extend, func(s *compute.Server) {
		s.Extras.Download = download
		s.Extras.Hiring = hiring()
	})
}

func download(ctx context.Context, address string) (io.ReadCloser, error) {
	return browser.Download(ctx, address, update.Refusal)
}
