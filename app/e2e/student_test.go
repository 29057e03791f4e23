//go:build !js

package e2e

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// What a student does in a lesson, with the mouse and the keys.

// follow loads the page at a fragment, or goes there if the page is open.
func (tb *tab) follow(fragment string) {
	tb.Helper()
	if eval[bool](tb, `"tactus" in window`) {
		eval[bool](tb, `new Promise((done) => { addEventListener("hashchange", () => done(true)); location.hash = %q; })`, fragment)
	} else {
		tb.do(chromedp.Navigate(tb.host.page() + "#" + fragment))
	}
	tb.settle()
}

// clickText clicks the first of some elements that shows a text.
func (tb *tab) clickText(selector, text string) {
	tb.Helper()
	tb.until(`(() => {
		document.querySelector("[data-found]")?.removeAttribute("data-found");
		return [...document.querySelectorAll(%q)].find((e) => e.checkVisibility() && e.innerText.includes(%q))?.toggleAttribute("data-found") ?? false;
	})()`, selector, text)
	tb.click("[data-found]")
}

func sliderOf(name string) string { return `:is(#lesson, #scene) input[name="` + name + `"]` }

// onSlider returns where a slider's thumb is at a value.
func (tb *tab) onSlider(name, value string) place {
	return eval[place](tb, `(() => {
		const e = document.querySelector(%q), r = e.getBoundingClientRect(), thumb = 16;
		return { X: r.x + thumb / 2 + (r.width - thumb) * (%s - e.min) / (e.max - e.min), Y: r.y + r.height / 2 };
	})()`, sliderOf(name), value)
}

// slide drags a slider to a value, and makes up the last step or two with the arrow keys.
func (tb *tab) slide(name string, to float64) {
	tb.Helper()
	tb.centre(sliderOf(name))
	tb.drag(tb.onSlider(name, "e.value"), tb.onSlider(name, strconv.FormatFloat(to, 'f', -1, 64)))
	for range 8 {
		switch at := eval[float64](tb, `document.querySelector(%q).valueAsNumber`, sliderOf(name)); {
		case at < to:
			tb.press(kb.ArrowRight)
		case at > to:
			tb.press(kb.ArrowLeft)
		default:
			return
		}
	}
	tb.Fatalf("the slider of %s will not stay at %v", name, to)
}

func (tb *tab) pickOption(text string) {
	tb.Helper()
	tb.clickText("#lesson .option", text)
}

func (tb *tab) typeIn(name, text string) {
	tb.Helper()
	tb.click(`[name="` + name + `"]`)
	tb.retype(text)
}

// enter types in a field of the lesson, and presses Enter.
func (tb *tab) enter(name string, value float64) {
	tb.Helper()
	tb.typeIn(name, strconv.FormatFloat(value, 'f', 3, 64)+kb.Enter)
}

func (tb *tab) switchOn(corrections ...string) {
	tb.Helper()
	for _, name := range corrections {
		tb.click(`#lesson [name="` + name + `"]`)
	}
}

func (tb *tab) tickAndFit(names ...string) {
	tb.Helper()
	for _, name := range names {
		tb.click(`[data-name="` + name + `"] .free`)
	}
	tb.click("#fit")
}

// read finds a number in what some elements show. The pattern has a # in its place.
func (tb *tab) read(selector, pattern string) float64 {
	tb.Helper()
	text := strings.ReplaceAll(tb.text(selector), "−", "-")
	found := regexp.MustCompile(strings.Replace(pattern, "#", `(-?[0-9]+\.?[0-9]*)`, 1)).FindStringSubmatch(text)
	if found == nil {
		tb.Fatalf("%s shows %q, which has no %q", selector, text, pattern)
	}
	return must(strconv.ParseFloat(found[1], 64))(tb)
}

// refused asks for a check, and expects to be told why the step is not done.
func (tb *tab) refused(why string) {
	tb.Helper()
	if tb.visible("#lesson .check") {
		tb.click("#lesson .check")
	}
	if tb.visible("#lesson .result, #lesson .next") {
		tb.Fatalf("a wrong answer was accepted in %q", tb.text("#lesson h2"))
	}
	tb.expect("#lesson .feedback", why)
}

func (tb *tab) passed() {
	tb.Helper()
	if !tb.visible("#lesson .result") {
		tb.Fatalf("the step is not done:\n%s\n%s", tb.text("#lesson"), tb.text("#notice"))
	}
}

// next goes on from a step that must be done.
func (tb *tab) next() {
	tb.Helper()
	tb.passed()
	tb.click("#lesson .next")
}
