//go:build !js

package e2e

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"tactus/internal/site"
)

const subPath = "/courses/astro 301/tactus"

// host is a static server with the site under a sub-path.
type host struct {
	*httptest.Server
	mutex   sync.Mutex
	site    site.Site
	sent    int                       // bytes
	filter  func(*http.Request) bool  // false answers 404; it may block
	label   func(http.Header, string) // sets headers, given the file's path
	prelude string                    // runs in every worker, ahead of the site's script

	holding              context.Context // sw.js is not served until it is done
	releaseServiceWorker func()
}

func newHost(t testing.TB) *host {
	h := &host{site: must(builtSite())(t), releaseServiceWorker: func() {}}
	h.Server = newOrigin(http.StripPrefix(subPath, h))
	t.Cleanup(h.stop)
	return h
}

// holdServiceWorker keeps its script back, since storing the site takes longer than most tests.
func (h *host) holdServiceWorker() {
	h.holding, h.releaseServiceWorker = context.WithCancel(context.Background())
}

func (h *host) page() string { return h.URL + subPath + "/" }

func (h *host) stop() {
	h.Listener.Close()
	h.CloseClientConnections()
	h.releaseServiceWorker()
	h.Close()
}

// with reads or changes the host between requests.
func (h *host) with(change func()) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	change()
}

func (h *host) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.URL.Path == "/sw.js" && h.holding != nil {
		<-h.holding.Done()
	}
	var served site.Site
	var filter func(*http.Request) bool
	h.with(func() {
		served, filter = h.site, h.filter
		if h.label != nil {
			h.label(w.Header(), r.URL.Path)
		}
	})
	if filter != nil && !filter(r) {
		http.NotFound(w, r)
		return
	}
	if h.prelude != "" && r.Header.Get("Sec-Fetch-Dest") == "worker" {
		script := httptest.NewRecorder()
		served.ServeHTTP(script, r)
		w.Header().Set("Content-Type", "text/javascript")
		io.WriteString(w, h.prelude+script.Body.String())
		return
	}
	served.ServeHTTP(counter{w, h}, r)
}

type counter struct {
	http.ResponseWriter
	host *host
}

func (c counter) Write(data []byte) (int, error) {
	c.host.with(func() { c.host.sent += len(data) })
	return c.ResponseWriter.Write(data)
}
