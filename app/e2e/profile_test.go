//go:build !js

package e2e

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// The tests share one profile, and so one renderer, in which V8 compiles each program once. With a profile for
// each, compiling took most of their time. They share no storage, since each host has an origin of its own.

// profile is where a tab is opened.
type profile struct {
	ctx       context.Context
	downloads string
}

var sharedProfile = sync.OnceValues(func() (p profile, err error) {
	if p.ctx, err = sharedBrowser(); err != nil {
		return p, err
	}
	if err := keepCompiled(p.ctx); err != nil {
		return p, err
	}
	p.downloads = filepath.Join(scratch, "downloads")
	if err := os.Mkdir(p.downloads, 0o755); err != nil {
		return p, err
	}
	return p, saveDownloads(p.ctx, p.downloads)
})

// keepCompiled has a tab hold both programs. V8 reuses a module's code for as long as anything holds it.
func keepCompiled(tab context.Context) error {
	program, err := compiled()
	if err != nil {
		return err
	}
	routes := http.NewServeMux()
	routes.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, "<!doctype html>") })
	for path, packed := range map[string][]byte{"/page": program.Packed, "/toolbox": program.Toolbox} {
		routes.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "application/wasm")
			w.Header().Set("Content-Encoding", "gzip")
			w.Write(packed)
		})
	}
	server := newOrigin(routes)
	defer server.Close()
	if err := chromedp.Do(tab, chromedp.Navigate(server.URL)); err != nil {
		return err
	}
	const hold = `Promise.all(["page", "toolbox"].map((name) => WebAssembly.compileStreaming(fetch(name))))
		.then((modules) => Boolean(window.held = modules))`
	_, err = chromedp.Run(tab, chromedp.Evaluate[bool](hold, chromedp.EvalAwaitPromise))
	return err
}

// saveDownloads has those of a tab's profile go to a folder.
func saveDownloads(tab context.Context, folder string) error {
	_, err := chromedp.CallBrowser(tab, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: "allow", DownloadPath: folder, BrowserContextID: chromedp.FromContext(tab).BrowserContextID,
	})
	return err
}

func emptyFolder(t testing.TB, folder string) {
	for _, entry := range must(os.ReadDir(folder))(t) {
		check(t, os.RemoveAll(filepath.Join(folder, entry.Name())))
	}
}

var usedOrigins sync.Map

// newOrigin starts a server on a port that no earlier one had, and under which nothing is stored.
func newOrigin(handler http.Handler) *httptest.Server {
	for {
		server := httptest.NewServer(handler)
		if _, used := usedOrigins.LoadOrStore(server.URL, true); !used {
			return server
		}
		server.Close()
	}
}
