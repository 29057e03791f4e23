package teaching

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"tactus/app/internal/protocol"
)

// span is a run of a lesson's text: plain, *bold*, a [term], [words|term] or a {quantity}.
type span struct {
	kind      byte
	text, key string
}

const (
	plainSpan    = 0
	boldSpan     = '*'
	termSpan     = '['
	quantitySpan = '{'
)

func parseMarkup(text string) (spans []span, err error) {
	for rest := text; rest != ""; {
		at := strings.IndexAny(rest, "*[{")
		if at < 0 {
			return append(spans, span{text: rest}), nil
		}
		if at > 0 {
			spans = append(spans, span{text: rest[:at]})
		}
		s := span{kind: rest[at]}
		closer := map[byte]string{boldSpan: "*", termSpan: "]", quantitySpan: "}"}[s.kind]
		var closed bool
		s.text, rest, closed = strings.Cut(rest[at+1:], closer)
		if !closed {
			return nil, fmt.Errorf("a %c has no %s after it in %q", s.kind, closer, text)
		}
		if s.kind == termSpan {
			s.text, s.key, _ = strings.Cut(s.text, "|")
			s.key = cmp.Or(s.key, s.text)
		}
		spans = append(spans, s)
	}
	return spans, nil
}

// prose lays out a text, with the engine's numbers in it.
func (v *visit) prose(text string) (nodes []protocol.Node) {
	spans, _ := parseMarkup(text) // which was tried when the lesson was read
	for i := range spans {
		switch s := spans[i]; s.kind {
		case plainSpan:
			nodes = append(nodes, plain(s.text))
		case boldSpan:
			nodes = append(nodes, el("strong", v.prose(s.text)))
		case termSpan:
			term := el("button.term", attrs{"type", "button", "data-term", s.key}, s.text)
			nodes = append(nodes, unbroken(term, spans[i+1:]))
		case quantitySpan:
			nodes = append(nodes, unbroken(el("span.number", v.written(s.text)), spans[i+1:]))
		}
	}
	return nodes
}

// unbroken keeps a term or a number on one line with its unit and punctuation, which it takes from the spans after it.
func unbroken(node protocol.Node, after []span) protocol.Node {
	if len(after) == 0 || after[0].kind != plainSpan {
		return el("span.unbroken", node)
	}
	next := &after[0]
	word, _, _ := strings.Cut(strings.TrimPrefix(next.text, " "), " ")
	var tail string
	switch {
	case !strings.HasPrefix(next.text, " "):
		tail = word
	case slices.Contains([]string{"ms", "µs", "ns", "km"}, strings.TrimRight(word, ".,:;")):
		tail = " " + word
	}
	next.text = strings.TrimPrefix(next.text, tail)
	return el("span.unbroken", node, when(tail != "", plain(tail)))
}

func (v *visit) paragraphs(texts []string) (nodes []protocol.Node) {
	for _, text := range texts {
		if formula, set := strings.CutPrefix(text, "= "); set {
			nodes = append(nodes, el("p.formula", v.prose(formula)))
		} else {
			nodes = append(nodes, el("p", v.prose(text)))
		}
	}
	return nodes
}
