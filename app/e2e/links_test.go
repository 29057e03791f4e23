//go:build !js

package e2e

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// offered returns the fragment of the link that the dialog shows.
func (tb *tab) offered() string {
	tb.Helper()
	_, fragment, found := strings.Cut(tb.text(".copy.plain input"), "#")
	if !found {
		tb.Fatalf("no link is offered: %s", tb.text("#learn-dialog, #notice"))
	}
	return fragment
}

func (tb *tab) shareWork() {
	tb.Helper()
	tb.click("#save")
	tb.command("share")
}

func TestLinksAndFilesCarryWork(t *testing.T) {
	sender, reader := visitB1855(t), newTab(t)
	sender.shareWork()
	sender.expect("#learn-title", "Too large for a link")
	sender.click(".save-work")
	file := filepath.Join(sender.downloads, "B1855+09.tactus")
	sender.poll("the download", func() bool { info, err := os.Stat(file); return err == nil && info.Size() > 0 })
	large := sender.text(".summary")
	sender.press(kb.Escape)

	sender.openExample("NGC6440E", false)
	sender.clickAt(sender.highestPoint(), "right")
	sender.choose("#axis", "year")
	sender.shareWork()
	sender.click(".copy.plain button")
	sender.expect(".copy.plain button", "Copied")
	fragment := sender.offered()

	reader.follow(fragment[:len(fragment)-40])
	reader.expect("#link-banner", "cut short")
	reader.expect("#toas", "275")
	reader.follow("v9/lesson/residuals")
	reader.expect("#link-banner", "newer version")
	reader.follow(fragment)
	reader.expect(".summary", sender.text(".summary"))
	if axis := eval[string](reader, `axis.value + location.hash`); axis != "year" || reader.visible("#link-banner") {
		t.Errorf("the axis and the fragment are %q", axis)
	}
	reader.pick(file)
	reader.expect(".summary", large)

	sender.follow("v1/lesson/residuals/7")
	sender.click(`[data-act="link-to-step"]`)
	reader.follow(sender.offered())
	reader.expect("#lesson h2", "Mend a model")
	if got, want := reader.picture(), sender.picture(); got != want {
		t.Error("the link to a step gives another plot")
	}
}

func TestEmbedding(t *testing.T) {
	tb := newTab(t)
	tb.follow("v1/embed/lesson/residuals/3")
	tb.pickOption("sloping")
	if size := eval[float64](tb, `parseFloat(getComputedStyle(lesson).fontSize)`); size < 19 || tb.visible(`#save, [data-command="open"]`) {
		t.Errorf("the type is of %v pixels, or the file controls are shown", size)
	}
	tb.hover(tb.highestPoint()) // the enlarged plot still knows where its points are
	if card := tb.text("#card"); !strings.Contains(card, "µs") || strings.Contains(card, "MJD") {
		t.Errorf("the card should have the residual alone, and has %q", card)
	}
	tb.move(map[string]float64{"F0": -65})
	tb.next()
	tb.click(`[data-act="link-to-step"]`)
	frame := strings.Replace(tb.text(".copy.frame input"), "residuals/slowing", "residuals/mend", 1)
	tb.reload()
	tb.expect("#lesson h2", "A star that slows")

	tb.host.with(func() {
		tb.host.site = maps.Clone(tb.host.site)
		tb.host.site["course.html"] = fmt.Appendf(nil, `<!doctype html><p style="height: 2000px">Course notes</p>%s`, frame)
	})
	tb.do(chromedp.Navigate(tb.host.page() + "course.html"))
	tb.until(`frames[0]?.document.querySelector('[data-state="idle"] #lesson h2')?.textContent === "Mend a model"`)
	if eval[bool](tb, `scrollY > 0 || document.activeElement !== document.body`) {
		t.Error("the frame scrolled its host, or took the keyboard")
	}
}

func TestEveryTeachingView(t *testing.T) {
	onEachDevice(t, func(tb *tab, device, scheme string) {
		look := func(view string) { tb.inspect(device, scheme, view, tb.snapshot) }
		tb.follow("v1/lesson/barycentre/spike")
		tb.click("#scene .pause")
		look("prediction")
		tb.pickOption("Behind")
		tb.click(".ask-hint")
		tb.refused("")
		look("feedback")
		tb.follow("v1/lesson/residuals/age")
		tb.carryOut(lessonStep{Ticks: []struct{ Parameter string }{}}, move{Tick: []string{"F0", "F1"}, Fit: true})
		tb.click(".result .term")
		tb.explains("slow from a very fast spin")
		look("result")
		tb.click(".more")
		look("catalogue")
		tb.follow("v1/embed/lesson/relativity/5")
		look("embedded")
	})
}
