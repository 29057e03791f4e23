//go:build js

package view

import (
	"tactus/app/internal/browser"
	"tactus/app/internal/page/dom"
	"tactus/internal/figure"
)

// watchTheme follows the system's choice of light or dark, unless the user has made their own.
func watchTheme(p *page) {
	const systemDark = dom.Media("(prefers-color-scheme: dark)")
	setting, choice := browser.SiteSetting("theme"), dom.ByID("theme")
	apply := func() {
		dom.Root().SetAttr("data-theme", choice.Value())
		p.theme = figure.Light
		if choice.Value() == "dark" || choice.Value() == "" && systemDark.Matches() {
			p.theme = figure.Dark
		}
		p.invalidate()
	}
	choice.SetValue(setting.Get())
	choice.On("change", func(dom.Event) {
		setting.Set(choice.Value())
		apply()
	})
	systemDark.OnChange(apply)
	apply()
}
