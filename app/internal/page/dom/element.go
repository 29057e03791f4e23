//go:build js

// Package dom is every call that the page makes on the document. It has no way
// to set HTML, so whatever a user's files say can only ever be text.
package dom

import (
	"sync"
	"syscall/js"
)

var document = sync.OnceValue(func() js.Value { return js.Global().Get("document") })

var knownStrings = map[string]js.Value{}

// known returns a string that is used again and again, such as an attribute's name. Handing the
// browser a new one costs more than most of the calls that it is for.
func known(text string) js.Value {
	const most = 2000 // in case some prove to be made from the user's data
	value, ok := knownStrings[text]
	if !ok {
		if len(knownStrings) == most {
			clear(knownStrings)
		}
		value = js.ValueOf(text)
		knownStrings[text] = value
	}
	return value
}

// Element is a node of the document, or none.
type Element struct{ v js.Value }

// Root returns the html element.
func Root() Element { return Element{document().Get("documentElement")} }

// ByID returns the element with an id.
func ByID(id string) Element { return Element{document().Call("getElementById", known(id))} }

// Clone returns a copy of the element within a template.
func Clone(template string) Element {
	return Element{ByID(template).v.Get("content").Get("firstElementChild").Call("cloneNode", true)}
}

// SetTitle names the browser's tab.
func SetTitle(title string) { document().Set("title", title) }

// Exists reports whether e is an element.
func (e Element) Exists() bool { return e.v.Truthy() }

// Find returns the first descendant that matches a selector.
func (e Element) Find(selector string) Element {
	return Element{e.v.Call("querySelector", known(selector))}
}

// FindAll returns the descendants that match a selector.
func (e Element) FindAll(selector string) []Element {
	nodes := e.v.Call("querySelectorAll", known(selector))
	all := make([]Element, nodes.Length())
	for i := range all {
		all[i] = Element{nodes.Index(i)}
	}
	return all
}

// Closest returns e, or its nearest ancestor, if it matches a selector.
func (e Element) Closest(selector string) Element {
	return Element{e.v.Call("closest", known(selector))}
}

// Is reports whether e matches a selector.
func (e Element) Is(selector string) bool { return e.v.Call("matches", known(selector)).Bool() }

// Append adds a child.
func (e Element) Append(child Element) { e.v.Call("append", child.v) }

// List gives e one child for each item, copied from a template and then filled.
// Children are reused, so the focus and the scroll position stay where they are.
func List[T any](e Element, template string, items []T, fill func(Element, T)) {
	children := e.v.Get("children")
	for children.Length() > len(items) {
		e.v.Get("lastElementChild").Call("remove")
	}
	for i, item := range items {
		if i == children.Length() {
			e.Append(Clone(template))
		}
		fill(Element{children.Index(i)}, item)
	}
}

// SetText replaces the content of e.
func (e Element) SetText(text string) {
	if e.v.Get("textContent").String() != text {
		e.v.Set("textContent", text)
	}
}

// Attr returns an attribute, or "".
func (e Element) Attr(name string) string {
	if value := e.v.Call("getAttribute", known(name)); !value.IsNull() {
		return value.String()
	}
	return ""
}

// SetAttr sets an attribute.
func (e Element) SetAttr(name, value string) { e.v.Call("setAttribute", known(name), value) }

// SetFlag adds or removes an attribute that has no value.
func (e Element) SetFlag(name string, on bool) { e.v.Call("toggleAttribute", known(name), on) }

// SetState sets an attribute, such as aria-pressed, to "true" or "false".
func (e Element) SetState(name string, on bool) { e.v.Call("setAttribute", known(name), on) }

// Show shows or hides e.
func (e Element) Show(shown bool) { e.SetFlag("hidden", !shown) }

// SetStyle sets a CSS property.
func (e Element) SetStyle(property, value string) {
	e.v.Get("style").Call("setProperty", known(property), value)
}

// Value returns what a control holds.
func (e Element) Value() string { return e.v.Get("value").String() }

// SetValue sets what a control holds.
func (e Element) SetValue(value string) { e.v.Set("value", value) }

// Checked reports whether a box is ticked.
func (e Element) Checked() bool { return e.v.Get("checked").Bool() }

// SetChecked ticks or clears a box.
func (e Element) SetChecked(checked bool) { e.v.Set("checked", checked) }

// SetMixed shows that a box stands for others that differ.
func (e Element) SetMixed(mixed bool) { e.v.Set("indeterminate", mixed) }

// Focus gives e the keyboard.
func (e Element) Focus() { e.v.Call("focus") }

// FocusInPlace gives e the keyboard without scrolling to it.
func (e Element) FocusInPlace() { e.v.Call("focus", map[string]any{"preventScroll": true}) }

// Blur takes the keyboard from e.
func (e Element) Blur() { e.v.Call("blur") }

// Focused reports whether e has the keyboard.
func (e Element) Focused() bool { return document().Get("activeElement").Equal(e.v) }

// Click acts as a click on e would.
func (e Element) Click() { e.v.Call("click") }

// Caret returns where typing would go in a control, in UTF-16 units.
func (e Element) Caret() int { return e.v.Get("selectionStart").Int() }

// SetCaret moves that place.
func (e Element) SetCaret(offset int) { e.v.Call("setSelectionRange", offset, offset) }

// ScrollTo scrolls the content of e.
func (e Element) ScrollTo(x, y float64) { e.v.Call("scrollTo", x, y) }

// Reveal scrolls no more than it takes to bring e into view.
func (e Element) Reveal() { e.v.Call("scrollIntoView", map[string]any{"block": "nearest"}) }

// RevealTop scrolls to bring the top of e to the top of the window.
func (e Element) RevealTop() { e.v.Call("scrollIntoView") }

// OpenDialog shows a dialog over the page.
func (e Element) OpenDialog() {
	if !e.v.Get("open").Bool() {
		e.v.Call("showModal")
	}
}

// CloseDialog closes a dialog.
func (e Element) CloseDialog() { e.v.Call("close") }

// ClosePopover closes a menu.
func (e Element) ClosePopover() { e.v.Call("togglePopover", false) }

// Fields returns what the named controls within e hold. A box that is not ticked holds nothing.
func (e Element) Fields() map[string]string {
	fields := map[string]string{}
	for _, control := range e.FindAll(`[name]:not([type="checkbox"]), [name]:checked`) {
		fields[control.Attr("name")] = control.Value()
	}
	return fields
}

// Copy selects the text of a control, and reports whether the browser let it be put on the clipboard.
func (e Element) Copy() bool {
	e.v.Call("select")
	return document().Call("execCommand", "copy").Bool() // the newer way needs HTTPS
}

// ShowPopover shows e above all else, dialogs too, or hides it.
func (e Element) ShowPopover(shown bool) { e.v.Call("togglePopover", shown) }

// Box is where an element is in the window.
type Box struct{ Left, Top, Width, Height float64 }

// Box measures e.
func (e Element) Box() Box {
	r := e.v.Call("getBoundingClientRect")
	return Box{r.Get("left").Float(), r.Get("top").Float(), r.Get("width").Float(), r.Get("height").Float()}
}
