package protocol

// Node is an element or, with no Tag, a text. The toolbox lays out the tools and the lessons, which
// keeps that code out of the first download. What users write only ever becomes a Text, or the
// value of an attribute.
type Node struct {
	Tag        string            `json:"t,omitempty"`
	Key        string            `json:"k,omitempty"` // a node with a new one takes the place of the old
	Text       string            `json:"x,omitempty"`
	Attributes map[string]string `json:"a,omitempty"`
	Children   []Node            `json:"c,omitempty"`
	Bound      bool              `json:"b,omitempty"` // a control that shows its attributes, whatever was typed in it
}
