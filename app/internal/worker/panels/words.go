package panels

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"tactus/engine/tools"
)

// toolList lists the tools by group. Each can be found by any word that describes it.
func toolList(current string) (sections []node) {
	var items []node
	all := tools.All()
	for i, tool := range all {
		words := strings.ToLower(strings.Join([]string{tool.Name, tool.Group, tool.Summary, tool.About}, " "))
		entry := button("", "choose", tool.Name, el("strong", tool.Name), el("span", tool.Summary), attrs{"title": tool.Summary})
		if tool.Name == current {
			entry.Attributes["aria-current"] = "true"
		}
		if items = append(items, el("li", attrs{"data-words": words}, entry)); i+1 == len(all) || all[i+1].Group != tool.Group {
			sections, items = append(sections, el("div", el("h2", tool.Group), el("ul", items))), nil
		}
	}
	return append(sections, el("p.quiet", "No tool matches that."))
}

func (p *panel) heading() []node {
	return []node{
		button(".icon", "choose", "", attrs{"aria-label": "All tools", "title": "All tools"}, icon("previous")),
		el("h2", p.tool.Name), el("p.quiet", p.tool.Summary),
	}
}

// about sets the tool's own account of itself: paragraphs, indented tables, and code between backquotes.
func (p *panel) about() node {
	var blocks []node
	for block := range strings.SplitSeq(strings.TrimSpace(p.tool.About), "\n\n") {
		block = p.inPageTerms(block)
		if table, indented := strings.CutPrefix(block, "    "); indented {
			blocks = append(blocks, scrolling("pre", "Table", strings.ReplaceAll(table, "\n    ", "\n")))
			continue
		}
		var runs []node
		for i, run := range strings.Split(block, "`") {
			if i%2 == 1 {
				runs = append(runs, el("code", run))
			} else {
				runs = append(runs, node{Text: run})
			}
		}
		blocks = append(blocks, el("p", runs))
	}
	return el("section.about", el("h3", "About "+p.tool.Name), blocks)
}

// inPageTerms calls the tool's options by their labels, and gives advice that can be followed here.
func (p *panel) inPageTerms(text string) string {
	text = commandAdvice.Replace(text)
	parts := strings.Split(text, "--")
	for i, part := range parts[1:] {
		name := part[:len(part)-len(strings.TrimLeft(part, "abcdefghijklmnopqrstuvwxyz0123456789-"))]
		parts[i+1] = "--" + part
		if _, known := p.option(name); known {
			parts[i+1] = "“" + label(name) + "”" + part[len(name):]
		}
	}
	return strings.Join(parts, "")
}

var commandAdvice = strings.NewReplacer(
	" (--out FOLDER saves both)", "",
	"save it as a .clk file in a folder that you give to --clock", "open it on the bench",
)

// label returns what the form calls an option.
func label(name string) string {
	spelling := map[string]string{"mjd": "MJD", "dm": "DM", "freq": "frequency", "nofit": "no fit", "prefit": "pre-fit", other: "compare with"}
	words := strings.Split(name, "-")
	for i, word := range words {
		words[i] = cmp.Or(spelling[word], word)
	}
	return capitalised(strings.Join(words, " "))
}

// capitalised starts a text with a capital, unless its first word is a name or a symbol.
func capitalised(text string) string {
	word, _, _ := strings.Cut(text, " ")
	first, size := utf8.DecodeRuneInString(text)
	if first > unicode.MaxASCII || strings.ContainsAny(word, "._/") || word == "tempo1's" || word == "log10" {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
