//go:build js

package view

import (
	"tactus/app/internal/document"
	"tactus/app/internal/page/dom"
)

// header names the open pulsars.
func header(p *page) (render func()) {
	list := dom.ByID("pulsars")
	list.OnEach("click", ".name", func(name dom.Element, _ dom.Event) { p.Activate(name.Closest("li").Attr("data-id")) })
	list.OnEach("click", ".close", func(x dom.Element, _ dom.Event) { p.Close(x.Closest("li").Attr("data-id")) })
	type key struct {
		pulsars int
		active  *document.Pulsar
		step    string
	}
	var shown memo[key]
	var inView memo[string]
	return func() {
		active, pulsars := p.Pulsar(), p.Work().Pulsars
		if !shown.changed(key{len(pulsars), active, p.History().Now().ID}) {
			return
		}
		dom.List(list, "t-pulsar", pulsars, func(item dom.Element, pulsar *document.Pulsar) {
			item.SetAttr("data-id", pulsar.ID)
			item.Find(".name").SetText(pulsar.Name())
			item.Find(".name").SetState("aria-current", pulsar == active)
			item.Find(".close").SetAttr("aria-label", "Close "+pulsar.Name())
		})
		if current := list.Find(`li:has([aria-current="true"])`); current.Exists() && len(pulsars) > 1 {
			current.Reveal()
		}
		if active != nil && inView.changed(active.ID) {
			dom.Root().ScrollTo(0, 0) // on a phone, back to the plot
		}
		dom.ByID("save").SetFlag("disabled", active == nil)
		title := "Tactus"
		if active != nil {
			title = active.Name() + " · Tactus"
		}
		dom.SetTitle(title)
	}
}
