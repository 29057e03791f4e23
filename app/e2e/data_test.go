//go:build !js

package e2e

import (
	"bytes"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/chromedp/chromedp/kb"

	"tactus/internal/dev/updatetest"
	"tactus/internal/update"
)

// upstream is another host, laid out as the IPTA's repository and the IERS's folder.
type upstream struct {
	*httptest.Server
	files  fstest.MapFS
	last   int
	faults sync.Map // by the name of a file, a fault
}

type fault func(w http.ResponseWriter, r *http.Request, content []byte)

func newUpstream(t testing.TB) *upstream {
	u := &upstream{last: updatetest.BuiltInLast(t) + 100}
	u.files = updatetest.Upstream{Last: u.last}.Files(t)
	u.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Access-Control-Allow-Origin", "*")
		if spoil, ok := u.faults.Load(path.Base(r.URL.Path)); ok {
			spoil.(fault)(w, r, u.files[r.URL.Path[1:]].Data)
			return
		}
		http.FileServerFS(u.files).ServeHTTP(w, r)
	}))
	t.Cleanup(u.Close)
	return u
}

func (tb *tab) showTables() {
	tb.Helper()
	tb.click("#tab-notes")
	tb.command("data")
}

func (tb *tab) fill(selector, text string) {
	tb.Helper()
	tb.click(selector)
	tb.retype(text)
}

// openLateTOA opens a TOA from after the built-in clock tables end.
func (tb *tab) openLateTOA(site string, mjd int) {
	par, _ := example(tb, "NGC6440E")
	dir, toas := tb.TempDir(), fmt.Sprintf("FORMAT 1\na 1400 %d 1 %s\nb 1400 %d 1 %[2]s\n", mjd, site, mjd+2)
	tb.drop(write(tb, dir, "late.par", bytes.Replace(par, []byte("TT(BIPM2019)"), []byte("TT(TAI)"), 1)), write(tb, dir, "late.tim", []byte(toas)))
}

// expectClock checks the correction of the first TOA, beyond that from UTC to TT.
func (tb *tab) expectClock(want float64) {
	tb.Helper()
	const ttMinusUTC = 32.184 + 37
	if got := csvColumn(tb, tb.save("csv"), "clock")[0] - ttMinusUTC; math.Abs(got-want) > 1e-11 {
		tb.Fatalf("the site's clock is corrected by %g s, want %g", got, want)
	}
}

func TestDataUpdate(t *testing.T) {
	source, tb := newUpstream(t), newTab(t)
	tb.before(axeCore(t))
	tb.load()
	tb.openLateTOA("gbt", source.last-30)
	tb.click("#tab-notes")
	tb.expect(".problems", "gbt2gps.clk ends at")
	tb.expectClock(0)

	tb.showTables()
	tb.expect("#data-rows", "2022-02-28")
	tb.click("#data-sources summary")
	tb.fill("#data-clock-url", source.URL+"/ipta")
	tb.fill("#data-iers-url", source.URL+"/iers")
	tb.snapshot("data-sources")
	for _, finding := range tb.seriousFindings() {
		t.Error(finding)
	}
	tb.press(kb.Escape)

	for want, spoil := range map[string]fault{
		"status 500": func(w http.ResponseWriter, _ *http.Request, _ []byte) { w.WriteHeader(500) },
		"cut off": func(w http.ResponseWriter, _ *http.Request, content []byte) {
			w.Header().Set("Content-Length", strconv.Itoa(len(content)))
			w.Write(content[:bytes.LastIndexByte(content[:len(content)/2], '\n')+1]) // whole lines, which would parse
		},
		"pks2gps.clk:1": func(w http.ResponseWriter, _ *http.Request, _ []byte) { fmt.Fprintln(w, "<html>Please sign in</html>") },
	} {
		source.faults.Store("pks2gps.clk", spoil)
		tb.showTables()
		tb.command("update-data")
		tb.expect("#notice", want)
		tb.expect("#notice", "No table was changed")
	}
	tb.snapshot("data-failed")
	tb.expectClock(0)

	stalled := make(chan struct{})
	source.faults.Store("pks2gps.clk", fault(func(_ http.ResponseWriter, r *http.Request, _ []byte) {
		close(stalled)
		<-r.Context().Done()
	}))
	tb.showTables()
	tb.clickAt(tb.centre(`[data-command="update-data"]`), "left")
	<-stalled
	tb.command("cancel")
	tb.expectClock(0)

	source.faults.Store("pks2gps.clk", fault(func(w http.ResponseWriter, _ *http.Request, _ []byte) {
		source.faults.Clear()
		w.Header().Set("Access-Control-Expose-Headers", "Retry-After")
		w.Header().Set("Retry-After", "3")
		w.WriteHeader(http.StatusTooManyRequests)
	}))
	tb.showTables()
	tb.clickAt(tb.centre(`[data-command="update-data"]`), "left")
	tb.until(`document.body.innerText.includes(%q)`, update.WaitingStage)
	tb.settle()
	tb.expect("#notice", "new or updated")
	tb.expectClock(updatetest.GBT + updatetest.GPS)
	tb.command("undo")
	tb.expectClock(0)
	tb.command("redo")

	tb.storedOffline()
	tb.host.stop()
	tb.reload()
	tb.expectClock(updatetest.GBT + updatetest.GPS)
	tb.becomePhone()
	tb.showTables()
	tb.expect("#data-rows", update.Date(float64(source.last)))
	tb.snapshot("data-phone")

	tb.command("save-update")
	saved := filepath.Join(tb.downloads, "update.zip")
	tb.poll("the download", func() bool { _, err := os.Stat(saved); return err == nil })
	elsewhere := visit(t)
	elsewhere.drop(saved)
	elsewhere.openLateTOA("gbt", source.last-30)
	elsewhere.expectClock(updatetest.GBT + updatetest.GPS)
}

func TestTablesFromFiles(t *testing.T) {
	source, tb := newUpstream(t), visit(t)
	dir := t.TempDir()
	check(t, os.CopyFS(dir, source.files))
	tb.openLateTOA("gbt", source.last-30)
	tb.drop(dir)
	tb.expectClock(updatetest.GBT + updatetest.GPS)

	tb.openLateTOA("mydish", source.last-30)
	tb.expect("#state", "mydish")
	tb.showTables()
	tb.click("#data-site summary")
	tb.fill("#site-name", "mydish")
	tb.fill("#site-position", "3822.8 -153.8 5086.3")
	tb.command("add-site")
	tb.expect("#data-message", "in metres")
	tb.fill("#site-position", "3822846.76, -153802.28, 5086285.90")
	tb.fill("#site-clock", "UTC(MYDISH)")
	tb.command("add-site")
	tb.expect("#toas", "2")

	tb.drop(write(t, dir, "time_mydish.dat", source.files["ipta/tempo/clock/time_gbt.dat"].Data))
	tb.expect("#notice", "from UTC(MYDISH) to UTC(GPS)")
	tb.expectClock(updatetest.GBT + updatetest.GPS)

	tb.drop(filepath.Join(must(filepath.Abs(checkout))(t), "testdata", "formats", "data-folder-v1", "update.zip"))
	tb.expect("#notice", "of that update")
}
