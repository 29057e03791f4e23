package teaching

import (
	"fmt"
	"hash/crc32"
	"strconv"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/markup"
)

type attrs = markup.Pairs

var el, when, icon = markup.El, markup.When, markup.Icon

// onIf is the value of an attribute that is either there or not.
func onIf(on bool) string {
	if on {
		return "true"
	}
	return ""
}

func plain(text string) protocol.Node { return protocol.Node{Text: text} }

// does makes a button send an act. submits does the same, and is what Enter presses in its form.
func does(act, value string) attrs {
	return attrs{"type", "button", "data-act", act, "data-value", value}
}

func submits(act, value string) attrs { return attrs{"data-act", act, "data-value", value} }

func runs(command string) attrs { return attrs{"type", "button", "data-command", command} }

func labelled(label string) attrs { return attrs{"aria-label", label, "title", label} }

func decimal(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func field(name string, more ...string) protocol.Node {
	plainInput := attrs{"autocomplete", "off", "spellcheck", "false", "autocapitalize", "off"}
	return el("input.field", attrs{"name", name}, plainInput, attrs(more))
}

// dialog makes the content of the dialog. One with another id takes nothing over from the last.
func dialog(id, title string, body ...any) []protocol.Node {
	return []protocol.Node{
		el("div.dialog-head",
			el("h2", attrs{"id", "learn-title"}, title),
			el("button.icon", attrs{"data-close", "true", "aria-label", "Close"}, icon("close"))),
		el("div.dialog-body", append(body, attrs{"id", id})...),
	}
}

// copyable shows a text with a button that copies it.
func copyable(class, label, text string) protocol.Node {
	id := fmt.Sprintf("%s-%x", class, crc32.ChecksumIEEE([]byte(text))) // so that a new text has not been "Copied"
	return el("div.copy."+class, attrs{"id", id},
		el("label", el("span", label), el("input.field", attrs{"readonly", "true", "value", text})),
		el("button.outlined", attrs{"type", "button", "data-copy", "true"}, el("span", "Copy"), el("span", "Copied")))
}
