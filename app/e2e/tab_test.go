//go:build !js

package e2e

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// tab is a browser tab on the site. Its methods end the test if they fail.
type tab struct {
	testing.TB
	ctx       context.Context // of Chromium's tab
	driver    *webDriver      // in its place, with -browser
	host      *host
	downloads string
	inspected string // the part of the page that axe-core looks at, if not all
}

// newTab returns a blank tab on a desktop's screen, with a host that the browser has never visited.
func newTab(t testing.TB) *tab {
	if *otherBrowser != "" {
		downloads := t.TempDir()
		tb := &tab{TB: t, host: newHost(t), downloads: downloads, driver: startWebDriver(t, downloads)}
		tb.host.holdServiceWorker()
		return tb
	}
	if _, timed := t.(*testing.B); timed {
		return newColdTab(t)
	}
	needChrome(t)
	shared := must(sharedProfile())(t)
	t.Cleanup(func() { emptyFolder(t, shared.downloads) })
	tb := &tab{TB: t, host: newHost(t), downloads: shared.downloads}
	tb.host.holdServiceWorker()
	tb.attach(shared.ctx)
	return tb
}

// newColdTab is newTab in a profile and a renderer of its own, in which nothing has been compiled.
func newColdTab(t testing.TB) *tab {
	tb := &tab{TB: t, host: newHost(t), downloads: t.TempDir()}
	tb.attach(needChrome(t), chromedp.WithNewBrowserContext())
	check(t, saveDownloads(tb.ctx, tb.downloads))
	return tb
}

func needChrome(t testing.TB) context.Context {
	shared, err := sharedBrowser()
	if errors.Is(err, errNoChrome) {
		skipOutsideCI(t, err)
	}
	check(t, err)
	return shared
}

// visit returns a tab in which the page has loaded, with its example.
func visit(t testing.TB) *tab {
	tb := newTab(t)
	tb.load()
	return tb
}

// visitB1855 returns a tab that has the largest example open.
func visitB1855(t testing.TB) *tab {
	tb := visit(t)
	tb.openExample("B1855+09", false)
	return tb
}

// sibling returns another blank tab of the same profile.
func (tb *tab) sibling() *tab {
	other := *tb
	other.attach(tb.ctx)
	return &other
}

// attach opens the tab. An uncaught exception, or a breach of the security policy, fails the test.
func (tb *tab) attach(parent context.Context, options ...chromedp.ContextOption) {
	ctx, closeTab := chromedp.NewContext(parent, append(options, chromedp.WithNewWindow(true))...)
	tb.ctx = ctx
	check(tb, chromedp.Do(ctx))
	var watcher sync.WaitGroup
	messages := chromedp.Console(ctx)
	watcher.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.IsException() || message.Source == "security" || strings.HasPrefix(message.Text, "panic") {
				tb.Errorf("the page reported: %v", message)
			}
		}
	})
	tb.Cleanup(func() {
		closeTab()
		watcher.Wait()
	})
	call(tb, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	tb.becomeDesktop()
}

func run[T any](tb *tab, action chromedp.Action[T]) T {
	tb.Helper()
	if tb.driver != nil {
		tb.Fatal("this test needs Chromium")
	}
	ctx, cancel := context.WithTimeout(tb.ctx, patience)
	defer cancel()
	return must(chromedp.Run(ctx, action))(tb)
}

func (tb *tab) do(action chromedp.Action[chromedp.Void]) {
	tb.Helper()
	run(tb, action)
}

func call[P, R any](tb *tab, command cdp.Command[P, R], params P) R {
	tb.Helper()
	return run(tb, func(ctx context.Context, target *chromedp.Target) (R, error) {
		return cdp.Call(ctx, target, command, params)
	})
}

func eval[T any](tb *tab, format string, args ...any) (value T) {
	tb.Helper()
	if tb.driver != nil {
		tb.driver.evaluate(fmt.Sprintf(format, args...), &value)
		return value
	}
	return run(tb, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
}

// before runs a script ahead of the page's own, at every load.
func (tb *tab) before(script string) {
	call(tb, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
}

// poll waits until done reports true.
func (tb *tab) poll(what string, done func() bool) {
	tb.Helper()
	start := time.Now()
	for !done() {
		if tb.driver != nil {
			tb.driver.collectDownloads(tb.downloads)
		}
		if time.Since(start) > patience {
			tb.Fatalf("gave up waiting for %s; the page says:\n%s", what, tb.text("#notice, #state, #busy, #fatal"))
		}
		time.Sleep(10*time.Millisecond + time.Since(start)/20) // asking often would slow a long run
	}
}

// until waits for a JavaScript condition.
func (tb *tab) until(format string, args ...any) {
	tb.Helper()
	condition := fmt.Sprintf(format, args...)
	tb.poll(condition, func() bool { return eval[bool](tb, "(async () => Boolean(%s))()", condition) })
}

// settle waits until the page has done and drawn all that it was asked to.
func (tb *tab) settle() {
	tb.Helper()
	tb.until(`document.documentElement.dataset.state === "idle"`)
}

// saved waits until the work is in storage.
func (tb *tab) saved() {
	tb.Helper()
	tb.settle()
	tb.until(`!("saving" in document.documentElement.dataset)`)
}

func (tb *tab) load() {
	tb.Helper()
	if tb.driver != nil {
		tb.driver.open(tb.host.page())
	} else {
		tb.do(chromedp.Navigate(tb.host.page()))
	}
	tb.settle()
}

func (tb *tab) reload() {
	tb.Helper()
	tb.saved()
	if tb.driver != nil {
		tb.driver.open("")
	} else {
		tb.do(chromedp.Reload())
	}
	tb.settle()
}

// storedOffline lets the service worker come, and waits until it has the whole site.
func (tb *tab) storedOffline() {
	tb.Helper()
	tb.host.releaseServiceWorker()
	tb.until(`navigator.serviceWorker.controller?.state === "activated"`)
}

func (tb *tab) visible(selector string) bool {
	tb.Helper()
	return eval[bool](tb, `[...document.querySelectorAll(%q)].some((e) => e.checkVisibility())`, selector)
}

func (tb *tab) text(selector string) string {
	tb.Helper()
	return eval[string](tb, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility())
		.map((e) => e.matches("input, textarea") ? e.value : e.innerText).join("\n")`, selector)
}

// expect checks that what is shown of some elements holds a text.
func (tb *tab) expect(selector, want string) {
	tb.Helper()
	if got := tb.text(selector); !strings.Contains(got, want) {
		tb.Fatalf("%s shows %q, want %q; the notice is %q", selector, got, want, tb.text("#notice, #state"))
	}
}

// save downloads a file through the Save menu.
func (tb *tab) save(format string) []byte {
	tb.Helper()
	tb.click("#save")
	tb.click(`[data-command="save-` + format + `"]`)
	var names []string
	tb.poll("the download", func() bool {
		names = must(filepath.Glob(filepath.Join(tb.downloads, "*."+format)))(tb)
		unfinished := must(filepath.Glob(filepath.Join(tb.downloads, "*.crdownload")))(tb)
		return len(names) == 1 && len(unfinished) == 0 && must(os.Stat(names[0]))(tb).Size() > 0
	})
	data := must(os.ReadFile(names[0]))(tb)
	check(tb, os.Remove(names[0]))
	return data
}
