//go:build !js

package e2e

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var screenshots = flag.String("screenshots", "", "save a picture of every view in this `folder`")

func (tb *tab) snapshot(name string) {
	switch {
	case *screenshots == "":
	case tb.driver != nil:
		write(tb, *screenshots, name+".png", tb.driver.screenshot())
	default:
		write(tb, *screenshots, name+".png", run(tb, chromedp.CaptureScreenshot()))
	}
}

// tour goes through every view, and calls look at each.
func tour(tb *tab, look func(view string)) {
	look("first")
	tb.openExample("B1855+09", false)
	look("large")
	tb.openExample("J1614-2230", false)
	tb.choose("#axis", "orbital_phase")
	tb.clickAt(tb.highestPoint(), "left")
	tb.settle()
	look("card")
	tb.command("delete")
	tb.choose("#axis", "year")
	tb.press("v")
	tb.drag(tb.inPlot(0.3, 0.1), tb.inPlot(0.8, 0.8))
	look("selection")
	tb.command("fit-selection")
	tb.click("#tab-corrections")
	look("range")
	tb.press("ZX")
	look("axes")
	tb.press(kb.Escape + "T")
	look("statistics")

	tb.openExample("NGC6440E", false)
	tb.click("#display")
	tb.command("components")
	look("components")
	tb.command("spread")
	tb.press(kb.Escape)
	tb.command("post")
	tb.click("#tab-notes")
	look("spread")

	tb.click("#tab-parameters")
	tb.command("add")
	tb.press("glitch")
	look("add")
	tb.press(kb.Escape)
	tb.click(`[data-name="F0"] .value`)
	look("value")
	tb.command("text")
	tb.press("PX 1,5\nPMRAA 2\n")
	tb.click("#editor-apply")
	look("errors")
	tb.command("undo")
	tb.click("#editor-close")

	tb.openExample("J1614-2230", true)
	tb.openExample("B1855+09", true)
	tb.click("#save")
	look("stack")
	tb.press(kb.Escape)
	tb.command("open")
	tb.centre("#recent .entry")
	look("open")
	tb.press(kb.Escape)
	tb.press("?")
	look("keys")
	tb.press(kb.Escape)

	par, _ := example(tb, "NGC6440E")
	tb.drop(write(tb, tb.TempDir(), "new.par", append([]byte("PSRJ J0000+0000\n#"), par...)))
	look("incomplete")
}

func (tb *tab) becomeDesktop() { tb.do(chromedp.EmulateViewport(1440, 900)) }

func (tb *tab) becomePhone() {
	tb.do(chromedp.EmulateViewport(390, 844, chromedp.EmulateScale(2), chromedp.EmulateMobile, chromedp.EmulateTouch))
}

func (tb *tab) prefer(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	call(tb, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features})
	eval[bool](tb, `new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(() => drawn(true))))`)
	tb.settle()
}

var devices = []struct {
	name, scheme string
	become       func(*tab)
}{{"desktop", "light", (*tab).becomeDesktop}, {"phone", "dark", (*tab).becomePhone}}

// onEachDevice runs a test in a tab that has axe-core.
func onEachDevice(t *testing.T, test func(tb *tab, device, scheme string)) {
	for _, d := range devices {
		t.Run(d.name, func(t *testing.T) {
			tb := newTab(t)
			tb.before(axeCore(t))
			d.become(tb)
			test(tb, d.name, d.scheme)
		})
	}
}

func TestEveryView(t *testing.T) {
	onEachDevice(t, func(tb *tab, device, scheme string) {
		tb.load()
		tb.prefer(scheme)
		tour(tb, func(view string) { tb.inspect(device, scheme, view, tb.snapshot) })
	})
}

// inspect checks a view's width and has axe-core look at it, after any pictures are taken.
func (tb *tab) inspect(device, scheme, view string, picture func(name string)) {
	tb.portraits(device, view, picture)
	tb.prefer(scheme)
	if eval[bool](tb, `document.documentElement.scrollWidth > screen.width && screen.width < 500`) {
		tb.Errorf("%s: the page is wider than the screen", view)
	}
	for _, finding := range tb.seriousFindings() {
		tb.Errorf("%s: %s", view, finding)
	}
}

// portraits saves a view in the dark and in the light, if pictures are wanted.
func (tb *tab) portraits(device, view string, picture func(name string)) {
	if *screenshots != "" {
		for _, scheme := range []string{"dark", "light"} {
			tb.prefer(scheme)
			picture(device + "-" + scheme + "-" + view)
		}
	}
}

func (tb *tab) seriousFindings() []string {
	return eval[[]string](tb, `axe.run(%q || document, { resultTypes: ["violations"], preload: false })
		.then((report) => report.violations
		.filter((v) => v.impact === "serious" || v.impact === "critical")
		.map((v) => v.help + ": " + v.nodes.map((n) => n.target).join(", ")))`, tb.inspected)
}

const (
	axeVersion = "4.14.1"
	axeSHA512  = "FHfa+lmNjQZfJz1q8wKqIDwC6DExcHt/pkjNQb09a3NPjCKg2rhu5qb2S4r76ASyFNNtuFooJpZe37OgudVGtQ=="
)

// axeCore returns the script of axe-core, which npm fetches once into the user's cache folder.
func axeCore(t testing.TB) string {
	dir := filepath.Join(must(os.UserCacheDir())(t), "tactus")
	tarball := filepath.Join(dir, "axe-core-"+axeVersion+".tgz")
	if _, err := os.Stat(tarball); err != nil {
		check(t, os.MkdirAll(dir, 0o755))
		npm := exec.CommandContext(t.Context(), "npm", "pack", "--ignore-scripts", "--fetch-retries=0", "axe-core@"+axeVersion)
		npm.Dir = dir
		if output, err := npm.CombinedOutput(); err != nil {
			shout("THE ACCESSIBILITY TEST WAS SKIPPED: npm could not fetch axe-core")
			skipOutsideCI(t, fmt.Errorf("npm could not fetch axe-core: %w\n%s", err, output))
		}
	}
	packed := must(os.ReadFile(tarball))(t)
	if sum := sha512.Sum512(packed); base64.StdEncoding.EncodeToString(sum[:]) != axeSHA512 {
		t.Fatal(errors.Join(fmt.Errorf("%s had the wrong checksum, and is removed", tarball), os.Remove(tarball)))
	}
	archive := tar.NewReader(must(gzip.NewReader(bytes.NewReader(packed)))(t))
	for must(archive.Next())(t).Name != "package/axe.min.js" {
	}
	return string(must(io.ReadAll(archive))(t))
}
