//go:build !js

package e2e

import (
	"archive/zip"
	"bytes"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"
)

func TestFromARoughModelToItsNoiseByButtons(t *testing.T) {
	par, toas := example(t, "NGC6440E")
	tb, dir := visit(t), t.TempDir()
	if offered := tb.text(".suggestions button"); offered != "" {
		t.Errorf("the first screen offers %q", offered)
	}
	// 3 µHz off, which is a turn in four days.
	rough := regexp.MustCompile(`(?m)^F0 .*$`).ReplaceAll(par, []byte("F0 61.4854796 1 1e-5"))
	tb.drop(write(t, dir, "a.par", rough), write(t, dir, "a.tim", toas))
	tb.press("x")
	tb.expectRMS(2e-3, 8e-3)
	tb.command("connect")
	tb.hasResult()
	tb.snapshot("desktop-light-tool-connected")
	tb.click(`[data-value="step 0"]`)
	tb.expect("#tool-report .status", "Done: apply solution 1")
	tb.press("x")
	tb.expectRMS(15e-6, 35e-6) // the example has 21 µs weighted, and 32 µs unweighted

	before := tb.text("#chi2")
	tb.command("noise")
	tb.hasResult()
	tb.click(`[data-value="step 0"]`)
	tb.snapshot("desktop-light-tool-noise-applied")
	if tb.text("#chi2") == before {
		t.Errorf("with the noise model, the reduced χ² is still %s", before)
	}
	tb.command("undo")
	tb.expect("#notice", "apply the noise model")
	tb.expect("#chi2", before)
	tb.hasResult()
}

var archiveMB = flag.Int("archive-mb", 33, "the size of the archive in TestALargeArchiveIsReadInSlices")

// longArchive writes one of the example's archives with its sub-integrations repeated, and returns how many it has.
func longArchive(t testing.TB, name string, size int) (rows int) {
	const block = 2880
	example := must(zip.OpenReader(filepath.Join(checkout, "assets", "examples", "J1520+2115.zip")))(t)
	defer example.Close()
	short := must(fs.ReadFile(example, "J1520+2115_57008.fits"))(t)
	start := bytes.LastIndex(short[:bytes.Index(short, []byte("EXTNAME = 'SUBINT"))], []byte("XTENSION"))
	valueOf := func(key string) []byte { return short[start+bytes.Index(short[start:], []byte(key))+10:][:20] }
	number := func(key string) int { return must(strconv.Atoi(string(bytes.TrimSpace(valueOf(key)))))(t) }
	end := start + bytes.Index(short[start:], []byte("END"+strings.Repeat(" ", 77)))
	header := (end/block + 1) * block
	data := short[header:][:number("NAXIS1")*number("NAXIS2")]
	repeats := size / len(data)
	rows = repeats * number("NAXIS2")
	copy(valueOf("NAXIS2"), fmt.Sprintf("%20d", rows))

	file := must(os.Create(name))(t)
	must(file.Write(short[:header]))(t)
	for range repeats {
		must(file.Write(data))(t)
	}
	must(file.Write(make([]byte, (block-repeats*len(data)%block)%block)))(t)
	check(t, file.Close())
	return rows
}

// renderers returns the IDs of those processes of the browser.
func renderers(t testing.TB) (ids []int) {
	all := must(chromedp.CallBrowser(needChrome(t), systeminfo.GetProcessInfo, cdp.Empty{}))(t)
	for _, process := range all.ProcessInfo {
		if process.Type == "renderer" {
			ids = append(ids, int(process.ID))
		}
	}
	return ids
}

// peakMemory returns the most that any renderer but some has held, in MB, or 0 where the system does not say.
func (tb *tab) peakMemory(others []int) (most int) {
	for _, id := range renderers(tb) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", id))
		peak := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
		if peak != nil && !slices.Contains(others, id) {
			most = max(most, must(strconv.Atoi(string(peak[1])))(tb)>>10)
		}
	}
	return most
}

func TestALargeArchiveIsReadInSlices(t *testing.T) {
	name := filepath.Join(t.TempDir(), "long.fits")
	rows := longArchive(t, name, *archiveMB<<20)
	others := renderers(t)
	tb := newColdTab(t)
	tb.host.holdServiceWorker()
	tb.before(`for (const read of ["arrayBuffer", "bytes", "stream"]) {
		const original = Blob.prototype[read];
		Blob.prototype[read] = function () { window.longestRead = Math.max(window.longestRead ?? 0, this.size); return original.call(this); };
	}`)
	tb.load()
	tb.openTool("toas")
	tb.give("archives", name)
	tb.setOption("subints", "2")
	before := tb.peakMemory(others)
	tb.launch()
	deadline := time.Now().Add(time.Duration(*archiveMB) * time.Second) // a large one outlasts the patience of settle
	for tb.visible("#tool-progress") && time.Now().Before(deadline) {
		time.Sleep(200 * time.Millisecond)
	}
	tb.settle()
	tb.hasResult()
	tb.expect(".findings", "2 TOAs")
	t.Logf("%d MB in %d rows took the renderer's peak from %d to %d MB", *archiveMB, rows, before, tb.peakMemory(others))
	if read := eval[int](tb, `window.longestRead ?? 0`); read > 1<<20 {
		t.Errorf("the page read %d bytes at once", read)
	}
	if grown := tb.peakMemory(others) - before; grown > 200 {
		t.Errorf("the run took %d MB", grown)
	}

	tb.reload()
	tb.expect(".findings", "2 TOAs")
	tb.setOption("subints", "3")
	tb.runTool()
	tb.expect("#tool-report .status", "choose it again")
}
