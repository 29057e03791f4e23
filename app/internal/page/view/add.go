//go:build js

package view

import (
	"strconv"
	"strings"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
	"tactus/app/internal/protocol"
)

// addDialog is the dialog that finds a parameter, and adds its par line.
type addDialog struct {
	p                    *page
	dialog, search, line dom.Element
	catalogue, found     []protocol.Declaration
	chosen               int
}

func newAddDialog(p *page) *addDialog {
	a := &addDialog{p: p, dialog: dom.ByID("add-dialog"), search: dom.ByID("add-search"), line: dom.ByID("add-line")}
	a.search.On("input", func(dom.Event) { a.list() })
	a.search.On("keydown", func(e dom.Event) {
		if by := map[string]int{"ArrowUp": -1, "ArrowDown": 1}[e.Key()]; by != 0 {
			e.Consume()
			a.choose(a.chosen + by)
		}
		if e.Key() == "Enter" {
			a.line.Focus()
		}
	})
	dom.ByID("add-list").OnEach("click", "li", func(item dom.Element, _ dom.Event) {
		index, _ := strconv.Atoi(strings.TrimPrefix(item.Attr("id"), "add-"))
		a.choose(index)
		a.line.Focus()
	})
	a.line.On("keydown", func(e dom.Event) {
		if e.Key() == "Enter" {
			e.Consume()
			a.add()
		}
	})
	dom.ByID("add-confirm").On("click", func(dom.Event) { a.add() })
	return a
}

func (a *addDialog) show() {
	a.catalogue = nil
	a.search.SetValue("")
	a.list()
	a.dialog.OpenDialog()
	a.p.Addable(func(catalogue []protocol.Declaration) {
		a.catalogue = catalogue
		a.list()
	})
}

func (a *addDialog) list() {
	a.found = state.Search(a.catalogue, a.search.Value())
	index := 0
	dom.List(dom.ByID("add-list"), "t-declaration", a.found, func(item dom.Element, d protocol.Declaration) {
		item.SetAttr("id", "add-"+strconv.Itoa(index))
		item.SetState("aria-selected", false)
		item.Find("strong").SetText(d.Name)
		item.Find("span").SetText(d.Description)
		item.Find("small").SetText(d.Unit)
		index++
	})
	dom.ByID("add-none").Show(len(a.found) == 0 && a.catalogue != nil)
	a.line.SetValue(a.search.Value())
	a.choose(0)
}

func (a *addDialog) choose(index int) {
	dom.ByID("add-error").SetText("")
	if index < 0 || index >= len(a.found) {
		return
	}
	if old := dom.ByID("add-" + strconv.Itoa(a.chosen)); old.Exists() {
		old.SetState("aria-selected", false)
	}
	a.chosen = index
	item := dom.ByID("add-" + strconv.Itoa(index))
	item.SetState("aria-selected", true)
	item.Reveal()
	a.search.SetAttr("aria-activedescendant", item.Attr("id"))
	a.line.SetValue(a.found[index].Line)
}

func (a *addDialog) add() {
	a.p.AddParameter(a.line.Value(), func(err error) {
		if err != nil {
			dom.ByID("add-error").SetText(state.Sentence(err.Error()))
			return
		}
		a.dialog.CloseDialog()
	})
}
