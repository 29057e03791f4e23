//go:build js

package view

import (
	"slices"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/protocol"
)

// correctionPanel has a switch for each delay.
func correctionPanel(p *page, root dom.Element) (render func()) {
	root.OnEach("change", "input", func(box dom.Element, _ dom.Event) {
		p.Switch(protocol.Correction{Name: box.Attr("data-name"), Label: box.Attr("data-label")}, box.Checked())
	})
	return func() {
		list := root.Find(".corrections")
		dom.List(list, "t-correction", p.Result().Corrections, func(item dom.Element, c protocol.Correction) {
			item.Find(".name").SetText(c.Label)
			item.Find("small").SetText(c.Description)
			box := item.Find("input")
			box.SetAttr("data-name", c.Name)
			box.SetAttr("data-label", c.Label)
			box.SetChecked(!slices.Contains(p.Pulsar().Off, c.Name))
		})
	}
}

func correctionsOff(p *page) int {
	if p.Pulsar() == nil {
		return 0
	}
	return len(p.Pulsar().Off)
}
