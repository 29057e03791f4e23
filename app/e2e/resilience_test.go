//go:build !js

package e2e

import (
	"bytes"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/chromedp"

	"tactus/internal/site"
)

func (tb *tab) deleteHighest() {
	tb.Helper()
	tb.clickAt(tb.highestPoint(), "right")
	tb.saved()
}

func TestTabsKeepTheirOwnWork(t *testing.T) {
	first := visit(t)
	first.deleteHighest()

	second := first.sibling()
	second.load()
	second.expect("#toas", "275")
	second.openExample("NGC6440E", false)
	second.deleteHighest()

	first.deleteHighest()
	second.reload()
	second.expect("#toas", "61")
	first.reload()
	first.expect("#toas", "273")

	// A tab that ends with no warning leaves its work to the next that is opened.
	second.saved()
	check(t, chromedp.Cancel(second.ctx))
	first.until(`(await navigator.locks.query()).held.length === 2`) // its session's, and its worker's
	third := first.sibling()
	third.load()
	third.expect("#toas", "61")

	// Work that is replaced can be had back.
	first.openExample("J0209-7427", false)
	first.command("open")
	first.centre("#recent .entry")
	first.click(`#recent li:last-child .entry`)
	first.until(`document.getElementById("toas").innerText !== "85"`)
}

func TestStorageRefused(t *testing.T) {
	tb := newTab(t)
	tb.before(`for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
		Object.defineProperty(window, name, { get() { throw new DOMException("Access is denied", "SecurityError"); } });
	}`)
	tb.load()
	tb.deleteHighest()
	tb.expect("#toas", "274")
	tb.expect("#storage-banner", "Access is denied")
}

// TestPlainHTTP takes away what browsers keep for secure origins.
func TestPlainHTTP(t *testing.T) {
	tb := newTab(t)
	tb.before(`delete Navigator.prototype.locks; delete Navigator.prototype.serviceWorker`)
	tb.load()
	tb.deleteHighest()
	tb.reload()
	tb.expect("#toas", "274")
}

func TestStorageFull(t *testing.T) {
	tb := newTab(t)
	call(tb, storage.OverrideQuotaForOrigin, storage.OverrideQuotaForOriginParams{Origin: tb.host.URL, QuotaSize: new(1000.0)})
	tb.load()
	tb.deleteHighest()
	tb.expect("#storage-banner", "storage is full")
	tb.snapshot("storage-full")
	tb.press("x")
	tb.expect("#fit-status", "parameters fitted")
}

func TestWorkerDies(t *testing.T) {
	tb := newTab(t)
	tb.before(`window.workers = [];
		window.Worker = class extends Worker {
			constructor(url) { super(url); workers.push(this); }
			postMessage(message, buffers) {
				if (message.kind === window.fatal) this.terminate(); else super.postMessage(message, buffers);
				if (message.kind === window.fatal && !window.always) window.fatal = null;
			}
		};
		window.fatal = null`)
	tb.load()
	tb.deleteHighest()
	eval[string](tb, `window.fatal = "fit"`)
	tb.press("x")
	tb.expect("#fit-status", "parameters fitted")
	if count := eval[int](tb, "workers.length"); count != 2 {
		t.Errorf("there have been %d workers, want 2", count)
	}

	eval[string](tb, `window.always = window.fatal = "fit"`)
	tb.press("x")
	tb.expect("#notice", "stopped twice")
	tb.deleteHighest()
	tb.expect("#toas", "273")
}

func TestProgramCannotBeLoaded(t *testing.T) {
	tb := newTab(t)
	fail := make(chan struct{})
	tb.host.filter = func(r *http.Request) bool {
		if !strings.Contains(r.URL.Path, "/tactus.") {
			return true
		}
		select {
		case <-fail:
		case <-r.Context().Done():
		}
		return false
	}
	tb.do(chromedp.Navigate(tb.host.page()))
	tb.expect("#boot", "Loading")
	tb.snapshot("loading")
	close(fail)
	tb.until(`document.getElementById("fatal").open`)
	tb.expect("#fatal", "404")
	tb.snapshot("fatal")
}

func TestCancelAndRetry(t *testing.T) {
	tb := newTab(t)
	release := make(chan struct{})
	defer close(release)
	tb.host.filter = func(r *http.Request) bool {
		if strings.Contains(r.URL.Path, "de421-53296") {
			select {
			case <-release:
			case <-r.Context().Done():
			}
		}
		return r.URL.Path != "/sw.js"
	}
	tb.load()
	par, toas := example(t, "NGC6440E")
	dir := t.TempDir()
	tb.do(chromedp.SetUploadFiles(chromedp.CSS("#file-input"), []string{write(t, dir, "a.par", par), write(t, dir, "a.tim", toas)}))
	tb.until(`document.getElementById("pulsars").innerText.includes("1748") && document.getElementById("busy").checkVisibility({ visibilityProperty: true })`)
	tb.snapshot("busy")
	if tb.visible(".parameter") {
		t.Error("the last pulsar's parameters are shown under the name of the new one")
	}
	tb.command("cancel")
	tb.expect("#state", "Cancelled")

	tb.host.with(func() {
		tb.host.filter = func(r *http.Request) bool { return !strings.Contains(r.URL.Path, "de421-53296") }
	})
	tb.command("retry")
	tb.expect("#state", "could not be downloaded")
	tb.snapshot("failed")
	tb.host.with(func() { tb.host.filter = nil })
	tb.command("retry")
	tb.expect("#toas", "62")
}

// nextVersion returns the site with a different style sheet and page.
func nextVersion(t testing.TB) site.Site {
	assets := fstest.MapFS{}
	dir := os.DirFS(filepath.Join(checkout, "assets"))
	check(t, fs.WalkDir(dir, ".", func(name string, file fs.DirEntry, err error) error {
		if err == nil && !file.IsDir() {
			assets[name] = &fstest.MapFile{Data: must(fs.ReadFile(dir, name))(t)}
		}
		return err
	}))
	assets["style/9-next.css"] = &fstest.MapFile{Data: []byte(":root { --version: next; }")}
	assets["index.html"].Data = bytes.Replace(assets["index.html"].Data, []byte("<body>"), []byte(`<body id="next">`), 1)
	return must(site.Assemble(assets, must(compiled())(t)))(t)
}

func TestUpdateIsWholeOrNotAtAll(t *testing.T) {
	tb := visit(t)
	tb.storedOffline()
	version := func() string {
		return eval[string](tb, `document.body.id + "/" + getComputedStyle(document.body).getPropertyValue("--version")`)
	}
	next := nextVersion(t)
	tb.host.with(func() {
		tb.host.site = next
		tb.host.filter = func(r *http.Request) bool { return !strings.Contains(r.URL.Path, "/loader.") }
	})
	eval[bool](tb, `navigator.serviceWorker.ready.then((r) => r.update()).then(() => true)`)
	tb.until(`!(await navigator.serviceWorker.ready).installing`)
	tb.reload()
	if got := version(); got != "/" || tb.visible("#update-banner") {
		t.Fatalf("with one of the new files missing, the page and its style are %q", got)
	}

	tb.host.with(func() { tb.host.filter = nil })
	tb.poll("the new version", func() bool {
		eval[bool](tb, `navigator.serviceWorker.ready.then((r) => r.update()).then(() => true)`)
		return tb.visible("#update-banner")
	})
	tb.host.stop()
	tb.openExample("NGC6440E", false) // the old version still has all of its files
	tb.reload()
	if got := version(); got != "next/next" {
		t.Fatalf("after the update, the page and its style are %q", got)
	}
	tb.expect("#toas", "62")
	tb.until(`(await caches.keys()).length === 1`)
}

func TestInstallableAndSelfContained(t *testing.T) {
	tb := visit(t)
	tb.storedOffline()
	for _, problem := range call(tb, page.GetInstallabilityErrors, cdp.Empty{}).InstallabilityErrors {
		t.Errorf("the page cannot be installed: %s", problem.ErrorID)
	}
	policy := eval[string](tb, `document.querySelector('[http-equiv="Content-Security-Policy"]').content`)
	for _, folder := range []string{"ipta/pulsar-clock-corrections/", "astropy/astropy-iers-data/"} { // which a data update reads
		policy = strings.Replace(policy, " https://raw.githubusercontent.com/"+folder, "", 1)
	}
	if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "http") || strings.Contains(policy, "*") {
		t.Errorf("the policy lets in other hosts: %s", policy)
	}
}

// beforeOffline refuses the service worker, which fetches the rest of the site once the example is plotted.
func beforeOffline(r *http.Request) bool { return r.URL.Path != "/sw.js" }

func TestFirstVisitIsSmall(t *testing.T) {
	tb, sent := newTab(t), 0
	tb.host.filter = beforeOffline
	tb.load()
	tb.highestPoint()
	tb.host.with(func() { sent = tb.host.sent })
	t.Logf("the first visit takes %d bytes", sent)
	if sent > 3_000_000 {
		t.Errorf("the first visit takes %d bytes, which is over 3 MB", sent)
	}
}
