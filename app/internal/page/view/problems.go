//go:build js

package view

import (
	"strconv"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
)

// showProblems lists problems, each with a link to its line.
func showProblems(p *page, list dom.Element, problems []state.Problem) {
	const most = 50
	dom.List(list, "t-problem", problems[:min(len(problems), most)], func(item dom.Element, problem state.Problem) {
		item.SetFlag("data-error", problem.Error)
		item.SetAttr("data-severity", problem.Severity.String())
		button := item.Find(".remedy")
		button.Show(problem.Remedy.Label != "")
		button.SetText(problem.Remedy.Label)
		button.SetAttr("data-command", problem.Remedy.Command)
		item.Find(".cause").SetText(problem.Text)
		link := item.Find(".place")
		link.Show(problem.File != "")
		link.SetFlag("disabled", !p.HasFile(problem.File))
		link.SetText(problem.Pos.String())
		link.SetAttr("data-file", problem.File)
		link.SetAttr("data-line", strconv.Itoa(problem.Line))
	})
}
