//go:build js

package view

import (
	"cmp"
	"encoding/json"
	"io/fs"
	"time"

	"tactus/app/internal/browser"
	"tactus/app/internal/page/dom"
	"tactus/app/internal/sitefs"
)

// hoverDelay keeps explanations away from a pointer that is only passing.
const hoverDelay = 450 * time.Millisecond

// tooltip says what the term in an element's data-term means: on hover, on keyboard focus,
// and for a button of the class "term" on a tap. Its data-about serves if the term is not listed.
type tooltip struct {
	tip    dom.Element
	terms  map[string][]string // a title and a text
	wanted int                 // counts the requests, so that a late one is dropped
	target dom.Element
}

func explainTerms() {
	x, root := &tooltip{tip: dom.ByID("tip")}, dom.Root()
	root.OnEach("pointerover", "[data-term]", func(term dom.Element, e dom.Event) {
		if _, touch := e.Pointer(); !touch {
			x.explain(term, hoverDelay)
		}
	})
	root.OnEach("pointerout", "[data-term]", func(_ dom.Element, e dom.Event) {
		if _, touch := e.Pointer(); !touch {
			x.hide()
		}
	})
	root.OnEach("focus", "*", func(control dom.Element, _ dom.Event) {
		if term := control.Closest("[data-term]"); term.Exists() && control.Is(":focus-visible") {
			x.explain(term, hoverDelay)
		}
	})
	for _, kind := range []string{"blur", "pointerdown", "wheel", "change"} {
		root.OnEach(kind, "*", func(dom.Element, dom.Event) { x.hide() })
	}
	root.OnEach("keydown", "*", func(_ dom.Element, e dom.Event) {
		if e.Key() == "Escape" && x.target.Exists() {
			e.Consume()
		}
		x.hide()
	})
	root.OnEach("click", "button.term", func(button dom.Element, _ dom.Event) {
		x.explain(button.Closest("[data-term]"), 0)
	})
}

func (x *tooltip) hide() {
	x.wanted++
	if x.target.Exists() {
		x.target.SetFlag("aria-describedby", false)
		x.target = dom.Element{}
		x.tip.ShowPopover(false)
	}
}

func (x *tooltip) explain(term dom.Element, delay time.Duration) {
	x.hide()
	request := x.wanted
	dom.After(delay, func() {
		if request != x.wanted {
			return
		}
		if x.terms != nil {
			x.show(term)
			return
		}
		go func() {
			terms := fetchTerms()
			dom.After(0, func() {
				x.terms = terms
				if request == x.wanted {
					x.show(term)
				}
			})
		}()
	})
}

// fetchTerms returns nil if it fails, and is then tried again at the next need.
func fetchTerms() (terms map[string][]string) {
	site := sitefs.Source{Fetch: browser.Fetch}
	_ = json.Unmarshal(browser.Listing(), &site.Listing)
	data, _ := fs.ReadFile(site.FS(), "lessons/terms.json")
	_ = json.Unmarshal(data, &terms)
	return terms
}

func (x *tooltip) show(term dom.Element) {
	const gap = 8
	title, text := term.Attr("data-term"), term.Attr("data-about")
	if entry := x.terms[title]; len(entry) == 2 {
		title, text = entry[0], entry[1]
	} else if x.terms == nil {
		text = cmp.Or(text, "The explanations could not be fetched. Check the connection.")
	}
	if text == "" {
		return
	}
	x.tip.Find("strong").SetText(title)
	x.tip.Find("span").SetText(text)
	x.tip.ShowPopover(true)
	x.target = term
	term.SetAttr("aria-describedby", "tip")
	at, size := term.Box(), x.tip.Box()
	top := at.Top - size.Height - gap
	if top < gap {
		top = at.Top + at.Height + gap
	}
	x.tip.SetStyle("left", pixels(max(gap, min(at.Left, dom.Root().Box().Width-size.Width-gap))))
	x.tip.SetStyle("top", pixels(top))
}
