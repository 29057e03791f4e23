//go:build js

package view

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"tactus/app/internal/document"
	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
	"tactus/app/internal/protocol"
)

// parameterTable is the panel of parameters, in groups that fold.
type parameterTable struct {
	p      *page
	root   dom.Element
	search dom.Element
	pulsar memo[string]
	listed memo[listing]
	groups []state.Group
	open   map[string]bool // groups that the user has folded or unfolded
	rows   map[rowPlace]state.Row
}

// listing is all that the groups are made from.
type listing struct {
	pulsar *document.Pulsar
	result *protocol.Result
	search string
}

type rowPlace struct{ group, row int }

func parameterPanel(p *page, root dom.Element) (render func()) {
	t := &parameterTable{p: p, root: root, search: root.Find(".search"), open: map[string]bool{}}
	root.OnEach("click", ".fold", func(button dom.Element, _ dom.Event) {
		t.open[button.Closest(".group").Attr("data-title")] = button.Attr("aria-expanded") != "true"
		t.render()
	})
	root.OnEach("change", ".all", func(box dom.Element, _ dom.Event) {
		for _, group := range t.groups {
			if group.Title == box.Closest(".group").Attr("data-title") {
				p.SetFree(box.Checked(), group.Fittable...)
			}
		}
	})
	root.OnEach("change", ".free", func(box dom.Element, _ dom.Event) {
		t.rows = nil
		p.SetFree(box.Checked(), nameOf(box))
	})
	root.OnEach("click", ".remove", func(button dom.Element, _ dom.Event) { p.RemoveParameter(nameOf(button)) })
	// Safari gives a button no focus, so the value would lose it and hide this button before the click.
	root.OnEach("mousedown", ".remove", func(_ dom.Element, e dom.Event) { e.Consume() })
	t.search.On("input", func(dom.Event) {
		t.root.Find(".groups").ScrollTo(0, 0)
		t.render()
	})
	leaveOnEscape(t.search)
	lightWhilePointedAt(root, ".parameter", "data-name", p.LightParameter)
	t.editValues()
	return t.render
}

func nameOf(control dom.Element) string { return control.Closest(".parameter").Attr("data-name") }

// editValues shows every digit of a value while it is being edited.
func (t *parameterTable) editValues() {
	t.root.OnEach("focus", ".value", func(field dom.Element, _ dom.Event) { field.SetValue(field.Attr("data-full")) })
	t.root.OnEach("blur", ".value", func(field dom.Element, _ dom.Event) {
		typed := field.Value()
		field.SetValue(field.Attr("data-short"))
		if typed != field.Attr("data-full") && typed != field.Attr("data-short") {
			t.p.SetValue(nameOf(field), typed)
		}
	})
	t.root.OnEach("keydown", ".value", func(field dom.Element, e dom.Event) {
		if e.Key() == "Escape" {
			field.SetValue(field.Attr("data-full"))
		}
		if e.Key() != "Escape" && e.Key() != "Enter" {
			return
		}
		e.Consume()
		if box := field.Closest(".parameter").Find(".free:enabled"); box.Exists() {
			box.FocusInPlace()
		}
		field.Blur()
	})
}

func (t *parameterTable) render() {
	// While an edit is on its way to the worker, the result would put its control back as it was.
	if !t.p.UpToDate() && !t.p.Arriving() {
		return
	}
	if pulsar := t.p.Pulsar(); pulsar != nil && t.pulsar.changed(pulsar.ID) {
		t.root.Find(".groups").ScrollTo(0, 0)
		t.search.SetValue("")
	}
	search := strings.TrimSpace(t.search.Value())
	if t.listed.changed(listing{t.p.Pulsar(), t.p.Result(), search}) {
		t.groups = t.p.Groups(search)
	}
	t.root.Find(".groups").SetFlag("data-searched", search != "")
	old, index := t.rows, 0
	t.rows = map[rowPlace]state.Row{}
	dom.List(t.root.Find(".groups"), "t-group", t.groups, func(section dom.Element, group state.Group) {
		open, chosen := t.open[group.Title]
		if !chosen {
			open = !group.Folded
		}
		open = open || search != ""
		showHeading(section, group, open)
		if !open {
			group.Rows = nil
		}
		place := rowPlace{group: index}
		dom.List(section.Find("ul"), "t-parameter", group.Rows, func(item dom.Element, row state.Row) {
			t.rows[place] = row
			if was, shown := old[place]; !shown || withoutValue(was) != withoutValue(row) {
				showRow(item, row)
			} else if was != row {
				showValue(item, row)
			}
			place.row++
		})
		index++
	})
}

func showHeading(section dom.Element, group state.Group, open bool) {
	section.SetAttr("data-title", group.Title)
	section.Find(".title").SetText(group.Title)
	section.Find(".fold").SetState("aria-expanded", open)
	count := ""
	if !open {
		count = group.Count
	}
	section.Find(".count").SetText(count)
	all := section.Find(".all")
	all.Show(group.Folded && len(group.Fittable) > 1)
	all.SetChecked(group.Free == len(group.Fittable))
	all.SetMixed(group.Free > 0 && group.Free < len(group.Fittable))
	all.SetAttr("aria-label", "Fit all of "+group.Title)
	all.SetAttr("title", "Fit all of these, or none")
}

// longName is the length beyond which a name may take several lines.
const longName = 10

func showRow(item dom.Element, row state.Row) {
	item.SetAttr("data-name", row.Name)
	item.SetFlag("data-free", row.Free)
	for _, term := range item.FindAll("label, .term") {
		term.SetAttr("data-term", row.Label)
		term.SetAttr("data-about", row.Description)
	}
	item.Find(".term").SetAttr("aria-label", "What is "+row.Label+"?")
	item.Find(".name").SetText(row.Heading)
	item.SetFlag("data-long", len(row.Heading) > longName)
	item.Find(".dates").SetText(row.Range)
	item.SetFlag("data-dated", row.Range != "")
	box := item.Find(".free")
	box.SetChecked(row.Free)
	box.SetFlag("disabled", !row.Fittable)
	box.SetAttr("aria-label", "Fit "+row.Label)
	item.Find(".value").SetAttr("aria-label", "Value of "+row.Label)
	item.Find(".unit").SetText(row.Unit)
	item.Find(".unit").SetAttr("title", row.Unit)
	item.Find(".remove").SetAttr("aria-label", "Remove "+row.Label)
	item.Find(".remove").SetAttr("title", "Remove "+row.Label)
	showValue(item, row)
}

// withoutValue returns a row less all that a fit changes.
func withoutValue(row state.Row) state.Row {
	row.Value, row.Sigma, row.TOAs = "", 0, protocol.List{}
	return state.Row{Parameter: row.Parameter, Heading: row.Heading, Range: row.Range}
}

func showValue(item dom.Element, row state.Row) {
	field := item.Find(".value")
	if untouched := field.Value() == field.Attr("data-full"); !field.Focused() {
		field.SetValue(row.Short)
	} else if untouched {
		field.SetValue(row.Value)
	}
	field.SetAttr("data-full", row.Value)
	field.SetAttr("data-short", row.Short)
	field.SetAttr("title", row.Precise)
	field.SetStyle("--length", strconv.Itoa(utf8.RuneCountInString(row.Short)))

	shift := item.Find(".shift")
	shift.SetText(row.Shift)
	shift.SetAttr("title", row.Before)
	shift.SetFlag("data-large", row.Large)
}
