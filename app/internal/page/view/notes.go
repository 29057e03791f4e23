//go:build js

package view

import (
	"tactus/app/internal/document"
	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
	"tactus/app/internal/protocol"
	"tactus/app/internal/remedy"
)

// notePanel has the lesser warnings, and what the result rests on.
func notePanel(p *page, root dom.Element) (render func()) {
	root.OnEach("click", ".tables button", func(button dom.Element, _ dom.Event) {
		p.RemoveTable(button.Attr("data-name"))
	})
	return func() {
		warnings := p.Problems(state.Cautions | state.Notes)
		root.Find(".warnings").Show(len(warnings) > 0)
		showProblems(p, root.Find(".problems"), warnings)
		root.Find(".setup").Show(len(p.Result().Setup) > 0)
		showFacts(root.Find(".facts"), p.Result().Setup)

		dom.List(root.Find(".tables"), "t-table", p.Work().Tables.All().Paths(), func(item dom.Element, name string) {
			item.Find("span").SetText(name)
			item.Find("button").SetAttr("data-name", name)
			item.Find("button").SetAttr("aria-label", "Stop using "+name)
		})

		credit := ""
		if p.Pulsar() != nil {
			credit = p.Pulsar().Credit
		}
		root.Find(".credit").Show(credit != "")
		root.Find(".credit p").SetText(credit)
	}
}

func warningCount(p *page) int { return len(p.Problems(state.Cautions)) }

// seriousWarnings shows the serious warnings beside the figures that they put in doubt.
func seriousWarnings(p *page) (render func()) {
	box := dom.ByID("doubt")
	box.Find("h2").SetText(remedy.Doubt)
	type key struct {
		pulsar *document.Pulsar
		result *protocol.Result
	}
	var shown memo[key]
	return func() {
		if !shown.changed(key{p.Pulsar(), p.Result()}) {
			return
		}
		serious := p.Problems(state.Serious)
		box.Show(len(serious) > 0)
		showProblems(p, box.Find(".problems"), serious)
	}
}
