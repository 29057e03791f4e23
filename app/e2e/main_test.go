//go:build !js

package e2e

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"tactus/internal/site"
)

const checkout = "../.."

// patience bounds each wait. It is never used up by a test that passes.
const patience = 90 * time.Second

var closeBrowser = func() {}

// scratch is a folder for what the tests share.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "tactus-e2e"); err != nil {
		log.Fatal(err)
	}
	code := m.Run()
	closeBrowser()
	os.RemoveAll(scratch)
	os.Exit(code)
}

var compiled = sync.OnceValues(func() (site.Program, error) { return site.Compile(checkout) })

var builtSite = sync.OnceValues(func() (site.Site, error) {
	program, err := compiled()
	if err != nil {
		return nil, err
	}
	return site.Assemble(os.DirFS(filepath.Join(checkout, "assets")), program)
})

// builtCommand returns the path of the command, built from the checkout.
var builtCommand = sync.OnceValues(func() (string, error) {
	program := filepath.Join(scratch, "tactus.exe")
	if output, err := exec.Command("go", "build", "-o", program, checkout+"/cmd/tactus").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return program, nil
})

var errNoChrome = errors.New("found no Chrome or Chromium; install one, or name it in $CHROME")

// unusedFeatures are chromedp's choice, and the parts of a window that are web pages themselves. Nobody sees
// those, and they take two CPU-seconds for each window.
const unusedFeatures = "Translate,BlinkGenPropertyTrees,SpareRendererForSitePerProcess,PreloadTopChromeWebUI," +
	"InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup"

// sharedBrowser starts the one browser.
var sharedBrowser = sync.OnceValues(func() (context.Context, error) {
	path := findChrome()
	if path == "" && installChromium() {
		path = findChrome()
	}
	if path == "" {
		shout("THE BROWSER TESTS WERE SKIPPED: " + errNoChrome.Error())
		return nil, errNoChrome
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("lang", "en-US"), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-features", unusedFeatures), chromedp.Flag("process-per-site", true),
		chromedp.Flag("blink-settings", "primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4"), // a mouse
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // it will not start as root otherwise
	)
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	browser, stop := chromedp.NewContext(allocator)
	closeBrowser = func() {
		stop()
		stopAllocator()
	}
	return browser, chromedp.Do(browser)
})

func findChrome() string {
	if path := os.Getenv("CHROME"); path != "" {
		return path
	}
	for _, name := range []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
		"/Applications/Chromium.app/Contents/MacOS/Chromium",
		filepath.Join(os.Getenv("ProgramFiles"), `Google\Chrome\Application\chrome.exe`),
		filepath.Join(os.Getenv("LocalAppData"), `Google\Chrome\Application\chrome.exe`),
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

func installChromium() bool {
	if _, err := exec.LookPath("apt-get"); err != nil || os.Geteuid() != 0 {
		return false
	}
	for _, args := range [][]string{{"update", "-q"}, {"install", "-qy", "--no-install-recommends", "chromium"}} {
		apt := exec.Command("apt-get", args...)
		apt.Env = append(os.Environ(), "DEBIAN_FRONTEND=noninteractive")
		if output, err := apt.CombinedOutput(); err != nil {
			fmt.Fprintf(os.Stderr, "apt-get %s: %v\n%s", args[0], err, output)
			return false
		}
	}
	return true
}

// shout writes to the terminal as well, because go test hides what a passing package prints.
func shout(message string) {
	message = "\n*** " + message + " ***\n\n"
	fmt.Fprint(os.Stderr, message)
	if terminal, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
		defer terminal.Close()
		fmt.Fprint(terminal, message)
	}
}

// skipOutsideCI gives up on a test for want of a tool, which in CI is a failure.
func skipOutsideCI(t testing.TB, reason error) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		check(t, err)
		return value
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// realData returns a folder of the large reference data, or skips the test.
func realData(t testing.TB, name string) string {
	shared := os.Getenv("TACTUS_SHARED")
	if shared == "" {
		shared = filepath.Join(checkout, "..", "shared")
	}
	dir := must(filepath.Abs(filepath.Join(shared, "reference", name)))(t)
	if _, err := os.Stat(dir); err != nil {
		t.Skipf("%s is not at hand", name)
	}
	return dir
}
