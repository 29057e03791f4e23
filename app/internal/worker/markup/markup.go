// Package markup makes the nodes that the toolbox sends the page to show.
package markup

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"tactus/app/internal/protocol"
)

// Attrs are an element's attributes. User text may be a value, but never a name or an address.
type Attrs = map[string]string

// Pairs is the names and values of attributes in turn. One whose value is empty is left out.
type Pairs []string

// Key has the page make an element anew when it changes. By default it is the element's id.
type Key string

// El makes an element such as "p" or "p.quiet.small" from attributes, a key, texts and nodes.
func El(selector string, parts ...any) protocol.Node {
	tag, classes, _ := strings.Cut(selector, ".")
	e := protocol.Node{Tag: tag, Attributes: Attrs{}}
	if classes != "" {
		e.Attributes["class"] = strings.ReplaceAll(classes, ".", " ")
	}
	for _, part := range parts {
		switch part := part.(type) {
		case Attrs:
			maps.Copy(e.Attributes, part)
		case Pairs:
			for i := 0; i < len(part); i += 2 {
				if part[i+1] != "" {
					e.Attributes[part[i]] = part[i+1]
				}
			}
		case Key:
			e.Key = string(part)
		case string:
			e.Children = append(e.Children, protocol.Node{Text: part})
		case protocol.Node:
			e.Children = append(e.Children, part)
		case []protocol.Node:
			e.Children = append(e.Children, part...)
		default:
			panic(fmt.Sprintf("an element cannot hold a %T", part))
		}
	}
	e.Key = cmp.Or(e.Key, e.Attributes["id"])
	return e
}

// When returns the node if it is wanted, and otherwise a blank that keeps its neighbours in their places.
func When(wanted bool, node protocol.Node) protocol.Node {
	if wanted {
		return node
	}
	return protocol.Node{}
}

// Icon is one of those in assets/parts/icons.html.
func Icon(name string) protocol.Node { return El("svg", El("use", Attrs{"href": "#i-" + name})) }
