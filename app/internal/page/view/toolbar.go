//go:build js

package view

import (
	"slices"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
	"tactus/internal/figure"
)

// toolbar holds the choices of axis and colour.
func toolbar(p *page) (render func()) {
	axis := chooser(p, "axis", func(s *residualplot.Settings) *string { return &s.Axis })
	colour := chooser(p, "colour", func(s *residualplot.Settings) *string { return &s.Colour })
	dom.ByID("display").SetFlag("disabled", false)
	var explained memo[string]
	return func() {
		if key := p.Settings().Axis; explained.changed(key) {
			dom.ByID("axis-term").SetAttr("data-term", key)
		}
		axis(p.Result().Axes)
		colour(p.Result().Colours)
	}
}

// chooser connects a select element to a setting.
func chooser(p *page, id string, field func(*residualplot.Settings) *string) (render func([]protocol.Choice)) {
	list := dom.ByID(id)
	list.On("change", func(dom.Event) {
		key := list.Value()
		p.Show(func(s *residualplot.Settings) { *field(s) = key })
	})
	var offered []protocol.Choice
	var chosen memo[string]
	return func(choices []protocol.Choice) {
		if !slices.Equal(choices, offered) {
			offered = choices
			chosen.forget()
			list.SetFlag("disabled", len(choices) == 0)
			dom.List(list, "t-option", choices, func(option dom.Element, c protocol.Choice) {
				option.SetValue(c.Key)
				option.SetText(c.Label)
			})
		}
		if s := p.Settings(); chosen.changed(*field(&s)) {
			list.SetValue(*field(&s))
		}
	}
}

// legend lists the colours, as buttons that hide their groups.
func legend(p *page) (render func()) {
	list := dom.ByID("legend")
	list.OnEach("click", "button", func(button dom.Element, e dom.Event) {
		p.ToggleGroup(button.Attr("data-label"), e.Shift())
	})
	type key struct {
		chart *residualplot.Chart
		theme *figure.Theme
	}
	var shown memo[key]
	return func() {
		c := p.Chart()
		if !shown.changed(key{c, p.theme}) {
			return
		}
		if c == nil {
			c = &residualplot.Chart{}
		}
		dom.List(list, "t-legend", c.Legend, func(button dom.Element, entry figure.LegendEntry) {
			button.SetAttr("data-label", entry.Label)
			button.SetState("aria-pressed", !slices.Contains(c.Settings.Hidden, entry.Label))
			button.SetStyle("--series", p.theme.Colour(entry.Series).String())
			button.Find("i").SetAttr("data-shape", p.theme.Shape(entry.Series).String())
			button.Find("span").SetText(entry.Label)
		})
	}
}
