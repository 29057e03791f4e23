//go:build js

package main

import (
	"strconv"
	"time"

	"tactus/app/internal/browser"
	"tactus/app/internal/page/dom"
)

const warning = 10 // s before an idle exhibit starts again

// attendant minds an exhibit: it keeps visitors within it, and makes it ready for the next.
type attendant struct {
	screen   browser.Screen
	quiet    int // seconds since the last touch
	counting bool
}

func exhibiting() bool { return dom.Root().Is("[data-exhibit]") }

// attend does nothing until the page is an exhibit.
func (p *player) attend() {
	a, root := &attendant{}, dom.Root()
	on := func(handle func(dom.Event), kinds ...string) {
		for _, kind := range kinds {
			root.On(kind, func(e dom.Event) {
				if exhibiting() {
					handle(e)
				}
			})
		}
	}
	// The page listens at the window for its own keys and for files, so those stop here.
	on(dom.Event.Confine, "keydown")
	on(func(e dom.Event) {
		e.Consume()
		e.Confine()
	}, "dragenter", "dragover", "drop", "paste", "contextmenu", "gesturestart")
	on(func(dom.Event) { a.rouse() }, "pointerdown", "pointerup", "keydown", "input", "click")
	on(func(e dom.Event) {
		if e.Target().Closest(".restart").Exists() {
			p.listen(false)
			p.pause(reducedMotion.Matches())
			return
		}
		go a.screen.Fill()
		go a.screen.KeepAwake()
	}, "click")
	if exhibiting() {
		go a.screen.KeepAwake()
	}
}

func (a *attendant) rouse() {
	a.quiet = 0
	dom.Root().SetFlag("data-drowsy", false)
	if !a.counting {
		a.counting = true
		dom.After(time.Second, a.count)
	}
}

// count runs each second, for as long as a visitor's step is shown.
func (a *attendant) count() {
	step := dom.Root().Find("#lesson [data-idle]")
	a.counting = step.Exists() || dom.Root().Attr("data-state") == "busy" // one may be on its way
	if !a.counting {
		return
	}
	dom.After(time.Second, a.count)
	if !step.Exists() {
		return
	}
	a.quiet++
	limit, _ := strconv.Atoi(step.Attr("data-idle"))
	dom.Root().SetFlag("data-drowsy", a.quiet >= limit-warning)
	if a.quiet >= limit {
		step.Find(".restart").Click()
	}
}
