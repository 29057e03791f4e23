//go:build js

package dom

import (
	"maps"
	"slices"

	"tactus/app/internal/protocol"
)

// Update changes the content of e from one list of nodes to another. It touches only what differs,
// so the focus, the scrolling and whatever the user has unfolded stay as they are.
func (e Element) Update(old, now []protocol.Node) {
	children := e.v.Get("childNodes")
	for range len(old) - len(now) {
		e.v.Get("lastChild").Call("remove")
	}
	for i := range now {
		was, node := &protocol.Node{}, &now[i]
		switch {
		case i >= len(old):
			e.Append(e.newChild(node.Tag))
		case same(old[i], now[i]):
			continue
		case old[i].Tag != node.Tag || old[i].Key != node.Key:
			children.Index(i).Call("replaceWith", e.newChild(node.Tag).v)
		default:
			was = &old[i]
		}
		Element{children.Index(i)}.change(was, node)
	}
}

func same(a, b protocol.Node) bool {
	return !b.Bound && a.Tag == b.Tag && a.Key == b.Key && a.Text == b.Text &&
		maps.Equal(a.Attributes, b.Attributes) && slices.EqualFunc(a.Children, b.Children, same)
}

// newChild returns a node to go within e.
func (e Element) newChild(tag string) Element {
	var namespace any = e.v.Get("namespaceURI")
	switch tag {
	case "":
		return Element{document().Call("createTextNode", "")}
	case "svg":
		namespace = "http://www.w3.org/2000/svg"
	}
	return Element{document().Call("createElementNS", namespace, tag)}
}

func (e Element) change(was, node *protocol.Node) {
	if node.Text != was.Text {
		e.v.Set("textContent", node.Text)
	}
	for name := range was.Attributes {
		if _, kept := node.Attributes[name]; !kept {
			e.v.Call("removeAttribute", name)
		}
	}
	for name, value := range node.Attributes {
		if old, had := was.Attributes[name]; !had || old != value {
			e.SetAttr(name, value)
		}
	}
	if len(was.Children)+len(node.Children) > 0 {
		e.Update(was.Children, node.Children)
	}
	// Once the user has touched a control, its attributes no longer move it.
	if value, has := node.Attributes["value"]; has && node.Bound && !e.Focused() {
		_, checked := node.Attributes["checked"]
		e.SetValue(value)
		e.SetChecked(checked)
	}
}
