//go:build !js

package e2e

import (
	"slices"
	"strings"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Each action here waits for the page to settle.

type place struct{ X, Y float64 }

func (p place) plus(dx, dy float64) place { return place{p.X + dx, p.Y + dy} }

// centre scrolls to an element, and returns its middle. It waits until nothing covers that.
func (tb *tab) centre(selector string) (at place) {
	tb.Helper()
	tb.poll(selector, func() bool {
		at = eval[place](tb, `(() => {
			const e = [...document.querySelectorAll(%q)].find((e) => e.checkVisibility() && !e.disabled);
			for (const block of e ? ["nearest", "center"] : []) {
				e.scrollIntoView({ block });
				const r = e.getBoundingClientRect(), X = r.x + r.width / 2, Y = r.y + r.height / 2;
				if (e.contains(document.elementFromPoint(X, Y))) return { X, Y };
			}
			return {};
		})()`, selector)
		return at != place{}
	})
	return at
}

// leftEnd returns a place just inside an element, such as on the first field of a date.
func (tb *tab) leftEnd(selector string) place {
	tb.Helper()
	at := tb.centre(selector)
	at.X = eval[float64](tb, `document.querySelector(%q).getBoundingClientRect().x + 14`, selector)
	return at
}

// inPlot returns the place that is some fractions of the way across and down the plot.
func (tb *tab) inPlot(across, down float64) place {
	return eval[place](tb, `(() => {
		const r = document.getElementById("canvas").getBoundingClientRect();
		return { X: r.x + r.width * %g, Y: r.y + r.height * %g };
	})()`, across, down)
}

// highestPoint finds the topmost marker as a user would, by its colour, which is one of the light palette's.
func (tb *tab) highestPoint() place {
	tb.Helper()
	at := eval[place](tb, `(() => {
		const canvas = document.getElementById("canvas"), r = canvas.getBoundingClientRect();
		const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
		copy.drawImage(canvas, 0, 0);
		const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
		const i = pixels.findIndex((p) => [0xffb27200, 0xff005ed5, 0xff739e00, 0xffa779cc, 0xff009fe6, 0xffe9b456].includes(p));
		const scale = r.width / canvas.width;
		return i < 0 ? {} : { X: r.x + (i %% canvas.width) * scale, Y: r.y + (i / canvas.width) * scale + 1 };
	})()`)
	if at == (place{}) {
		tb.Fatal("the plot has no points")
	}
	return at
}

// picture returns a digest of what the plot shows.
func (tb *tab) picture() string {
	return eval[string](tb, `crypto.subtle.digest("SHA-1", new TextEncoder().encode(document.getElementById("canvas").toDataURL()))
		.then((sum) => new Uint8Array(sum).join())`)
}

func (tb *tab) mouse(kind input.DispatchMouseEventType, at place, button input.MouseButton) {
	tb.Helper()
	if tb.driver != nil {
		tb.driver.mouse(kind, at, button)
		return
	}
	event := input.DispatchMouseEventParams{Type: kind, X: at.X, Y: at.Y, Button: button, ClickCount: 1}
	if button == "left" && kind != "mouseReleased" {
		event.Buttons = 1
	}
	call(tb, input.DispatchMouseEvent, event)
}

func (tb *tab) hover(at place) {
	tb.Helper()
	tb.mouse("mouseMoved", at, "none")
	tb.settle()
}

func (tb *tab) clickAt(at place, button input.MouseButton) {
	tb.Helper()
	tb.mouse("mouseMoved", at, "none")
	tb.mouse("mousePressed", at, button)
	tb.mouse("mouseReleased", at, button)
}

func (tb *tab) click(selector string) {
	tb.Helper()
	tb.clickAt(tb.centre(selector), "left")
	tb.settle()
}

func (tb *tab) command(id string) {
	tb.Helper()
	tb.click(`[data-command="` + id + `"]`)
}

func (tb *tab) drag(from, to place) {
	tb.Helper()
	tb.mouse("mouseMoved", from, "none")
	tb.mouse("mousePressed", from, "left")
	tb.mouse("mouseMoved", place{(from.X + to.X) / 2, (from.Y + to.Y) / 2}, "left")
	tb.mouse("mouseMoved", to, "left")
	tb.mouse("mouseReleased", to, "left")
	tb.settle()
}

func (tb *tab) scroll(at place, dy float64) {
	tb.Helper()
	const dx = 1 // the protocol insists on one, and a zero would be left out
	if tb.driver != nil {
		tb.driver.wheel(at, dy)
	} else {
		event := input.DispatchMouseEventParams{Type: "mouseWheel", X: at.X, Y: at.Y, DeltaX: dx, DeltaY: dy}
		call(tb, input.DispatchMouseEvent, event)
	}
	tb.until(`!document.getElementById("unzoom").hidden`)
	tb.settle()
}

// touch puts fingers down, moves them through each later set of places, and lifts them.
func (tb *tab) touch(steps ...[]place) {
	tb.Helper()
	kind := input.DispatchTouchEventType("touchStart")
	for _, fingers := range steps {
		var points []*input.TouchPoint
		for id, at := range fingers {
			points = append(points, &input.TouchPoint{X: at.X, Y: at.Y, ID: new(float64(id))})
		}
		call(tb, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points})
		kind = "touchMove"
	}
	call(tb, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchEnd", TouchPoints: []*input.TouchPoint{}})
	tb.settle()
}

func (tb *tab) press(keys string, modifiers ...chromedp.Modifier) {
	tb.Helper()
	for _, key := range keys {
		tb.strike(key, modifiers...)
	}
	tb.settle()
}

// strike sends a key's text with its going down, as a keyboard does, so that the page can consume it.
func (tb *tab) strike(key rune, modifiers ...chromedp.Modifier) {
	tb.Helper()
	if tb.driver != nil {
		tb.driver.strike(key, modifiers...)
		return
	}
	events := kb.Encode(key)
	down, up := events[0], events[len(events)-1]
	if len(events) > 2 && !slices.Contains(modifiers, chromedp.ModifierCtrl) {
		down.Text = events[1].Text
	}
	for _, event := range []*input.DispatchKeyEventParams{down, up} {
		chromedp.KeyModifiers(modifiers...)(event)
		call(tb, input.DispatchKeyEvent, *event)
	}
}

// editing presses Ctrl with a key that the browser itself acts on, by naming its command.
func (tb *tab) editing(command string) {
	tb.Helper()
	call(tb, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "rawKeyDown", Commands: []string{command}})
	tb.settle()
}

// retype replaces the text of the control that has the keyboard.
func (tb *tab) retype(text string) {
	tb.Helper()
	tb.editing("selectAll")
	tb.press(text)
}

// choose opens a list with the mouse, and picks from it with the keys. WebDriver's keys do not reach an open
// list, so in other browsers it stays closed.
func (tb *tab) choose(selector, value string) {
	tb.Helper()
	at := tb.centre(selector)
	rows := eval[struct{ Now, Wanted int }](tb, `((list) => {
		const values = [...list.options].filter((o) => !o.disabled && !o.hidden).map((o) => o.value);
		return { Now: values.indexOf(list.value), Wanted: values.indexOf(%q) };
	})(document.querySelector(%q))`, value, selector)
	if rows.Wanted < 0 {
		tb.Fatalf("%s does not offer %q", selector, value)
	}
	keys := strings.Repeat(kb.ArrowDown, max(rows.Wanted-rows.Now, 0))
	keys += strings.Repeat(kb.ArrowUp, max(rows.Now-rows.Wanted, 0))
	if tb.driver != nil {
		eval[bool](tb, `(document.querySelector(%q).focus(), true)`, selector)
		tb.press(keys)
	} else {
		tb.clickAt(at, "left")
		tb.until(`document.querySelector(%q).matches(":open")`, selector)
		tb.press(keys + kb.Enter)
	}
	if chosen := tb.value(selector); chosen != value {
		tb.Fatalf("the keys chose %q from %s, and not %q", chosen, selector, value)
	}
}

// pick chooses files in the file picker.
func (tb *tab) pick(paths ...string) {
	tb.Helper()
	if tb.driver != nil {
		tb.driver.upload("#file-input", paths)
	} else {
		tb.do(chromedp.SetUploadFiles(chromedp.CSS("#file-input"), paths))
	}
	tb.until(`document.getElementById("file-input").value === ""`)
	tb.settle()
}

// drop drags files or folders onto the page.
func (tb *tab) drop(paths ...string) {
	tb.Helper()
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1}
	send := func(kind input.DispatchDragEventType) {
		call(tb, input.DispatchDragEvent, input.DispatchDragEventParams{Type: kind, X: 300, Y: 300, Data: data})
	}
	send("dragEnter")
	send("dragOver")
	tb.until(`!document.getElementById("drop-veil").hidden`)
	send("drop")
	tb.until(`document.getElementById("drop-veil").hidden`)
	tb.settle()
}

func (tb *tab) openExample(name string, stack bool) {
	tb.Helper()
	tb.command("open")
	if stack {
		tb.click("#stack")
	}
	tb.click(`#examples [data-id="` + name + `"] button`)
}
