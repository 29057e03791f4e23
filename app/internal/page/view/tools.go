//go:build js

package view

import (
	"strings"
	"time"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/protocol"
	"tactus/internal/figure"
)

// tools covers the workbench with the tool panels. The worker lays them out; see package panels.
type tools struct {
	p            *page
	root, search dom.Element
	parts        map[string][]protocol.Node
	layouts      int
	resizes      int
}

func newTools(p *page) *tools {
	t := &tools{p: p, root: dom.ByID("tools"), search: dom.ByID("tool-search")}
	t.root.OnEach("click", "button", t.press)
	t.root.OnEach("change", "[name]", t.change)
	t.root.On("submit", func(e dom.Event) {
		e.Consume()
		p.UseTool(protocol.ToolRun, nil)
	})
	t.search.On("input", func(dom.Event) { t.filter() })
	t.root.OnResize(t.resize)
	dom.Root().On("keydown", t.key)
	// What these open would be hidden.
	dom.Root().OnEach("click", `[data-command="text"], [data-command="learn"]`, func(dom.Element, dom.Event) {
		p.Tools.Open = false
	})
	return t
}

func (t *tools) commands() []command {
	return []command{
		{
			id:      "tools",
			label:   "Tools and predictors",
			keys:    "t",
			run:     t.toggle,
			pressed: func() bool { return t.p.Tools.Open },
		},
	}
}

func (t *tools) toggle() {
	if t.p.Tools.Open {
		t.p.Tools.Open = false
		dom.Root().Find(`[data-command="tools"]`).Focus()
		t.p.invalidate()
		return
	}
	t.p.OpenTool(t.p.Tools.Name)
	t.root.Show(true)
	t.root.FocusInPlace()
}

// key keeps the workbench's keys from acting on a plot that cannot be seen.
func (t *tools) key(e dom.Event) {
	if !t.p.Tools.Open || dom.Root().Find("dialog[open], :popover-open").Exists() {
		return
	}
	_, _, busy := t.p.Busy()
	switch name := keyName(e); name {
	case "t", "?", "Ctrl+O", "Ctrl+Z", "Ctrl+Y", "Ctrl+Shift+Z":
		return
	case "Escape":
		if busy {
			t.p.Cancel()
		} else if !e.Target().Is(typing) {
			t.toggle()
		}
	case "Enter":
		if first := t.root.Find("#tool-list li:not([hidden]) button"); t.search.Focused() && first.Exists() {
			first.Click()
		}
	}
	e.Confine()
}

func (t *tools) press(button dom.Element, _ dom.Event) {
	switch value := button.Attr("data-value"); button.Attr("data-do") {
	case "choose":
		t.p.OpenTool(value)
		t.root.FocusInPlace()
		dom.Root().ScrollTo(0, 0)
		dom.ByID("tool-page").ScrollTo(0, 0)
	case "set":
		t.p.SetTool(button.Attr("name"), value)
	case "reset":
		t.p.ResetTool()
	case "act":
		t.p.UseTool(value, dom.Save)
	}
}

func (t *tools) change(control dom.Element, _ dom.Event) {
	name, value := control.Attr("name"), control.Value()
	switch control.Attr("type") {
	case "file":
		t.p.readThen(control.Picked(), func(files map[string][]byte) {
			for file, data := range files {
				t.p.PickForTool(name, file, data)
			}
		})
		return
	case "checkbox":
		var ticked []string
		for _, box := range control.Closest(".option").FindAll(":checked") {
			ticked = append(ticked, box.Value())
		}
		value = strings.Join(ticked, ",")
	}
	t.p.SetTool(name, value)
}

func (t *tools) filter() {
	for _, item := range t.root.FindAll("#tool-list li") {
		words, found := item.Attr("data-words"), true
		for word := range strings.FieldsSeq(strings.ToLower(t.search.Value())) {
			found = found && strings.Contains(words, word)
		}
		item.Show(found)
	}
}

// resize has the figures drawn again once the window has come to rest. Until then they are scaled.
func (t *tools) resize() {
	t.resizes++
	latest := t.resizes
	dom.After(200*time.Millisecond, func() {
		if latest == t.resizes && t.p.Tools.Open {
			t.p.invalidate()
		}
	})
}

func (t *tools) render() {
	tools := &t.p.Tools
	t.root.Show(tools.Open)
	if !tools.Open {
		return
	}
	t.root.SetAttr("data-tool", tools.Name)
	t.root.SetState("aria-busy", tools.Running)
	t.root.SetFlag("data-waiting", tools.LaidOut != tools.Name)
	if t.layouts != tools.Layouts {
		for id, nodes := range tools.Parts {
			dom.ByID(id).Update(t.parts[id], nodes)
		}
		t.parts, t.layouts = tools.Parts, tools.Layouts
		t.filter()
	}
	t.p.LayOutTools(int(dom.ByID("tool-report").Box().Width), t.p.theme == figure.Dark)
}
