package panels

import (
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/markup"
)

type (
	node  = protocol.Node
	attrs = markup.Attrs
	key   = markup.Key
)

// nothing holds the place of a node that is absent, so that those after it keep theirs.
var nothing node

var when, icon = markup.When, markup.Icon

// el binds every control, since a panel's options can change without the user's typing.
func el(selector string, parts ...any) node {
	e := markup.El(selector, parts...)
	e.Bound = e.Tag == "input" || e.Tag == "select" || e.Tag == "textarea"
	return e
}

// flag returns an attribute that has no value, or none.
func flag(name string, on bool) attrs {
	if on {
		return attrs{name: ""}
	}
	return nil
}

func button(classes, do, value string, parts ...any) node {
	return el("button"+classes, append(parts, attrs{"type": "button", "data-do": do, "data-value": value})...)
}

// scrolling wraps what may be too wide, so that the keyboard can scroll it too.
func scrolling(selector, label string, parts ...any) node {
	return el(selector, append(parts, attrs{"tabindex": "0", "role": "group", "aria-label": label})...)
}
