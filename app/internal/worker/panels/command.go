package panels

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"tactus/app/internal/document"
	"tactus/engine/tools"
)

// command is how to get the same report in a terminal.
type command struct{ Line, Remark string }

func (p *panel) command() command {
	words, remark := []string{"tactus", p.Tool}, ""
	var stems []string
	stemOf := func(q *document.Pulsar) string {
		stem := fileStem(q)
		if slices.Contains(stems, stem) {
			stem = fmt.Sprint(stem, "-", len(stems)+1)
		}
		stems = append(stems, stem)
		return stem
	}
	on := p.pulsars()
	for _, q := range on {
		stem := stemOf(q)
		if words = append(words, stem+".par"); q.TimName != "" {
			words = append(words, stem+".tim")
		}
		remark = "Take its files from the Save menu, which keeps your edits."
	}
	if p.comparing() {
		place, ending := 2, ".par"
		if p.tool.Needs == tools.TwoTOASets {
			place, ending = 3, ".tim"
		}
		name := p.counterpart()
		if stacked := p.Work.Find(name); stacked != nil {
			name = stemOf(stacked) + ending
		} else if name = path.Base(name); name == beforeFit || name == asOpened || slices.Contains(words, name) {
			name = stems[0] + "-" + strings.TrimSuffix(name, ending) + ending
		}
		words = slices.Insert(words, place, name)
	}
	words = append(words, p.flags()...)
	if len(on) > 0 && len(on[0].Off) > 0 && !slices.ContainsFunc(on, func(q *document.Pulsar) bool { return !slices.Equal(q.Off, on[0].Off) }) {
		words = append(words, "--without", strings.Join(on[0].Off, ","))
	} else if slices.ContainsFunc(on, func(q *document.Pulsar) bool { return len(q.Off) > 0 }) {
		remark += " The command cannot switch a correction off for only some of the pulsars."
	}
	if !p.Work.Tables.Equal(document.Tables{}) {
		remark += " The command needs your own tables too."
	}
	for i, word := range words {
		words[i] = quoted(word)
	}
	return command{strings.Join(words, " "), strings.TrimSpace(remark)}
}

func (p *panel) flags() (words []string) {
	options, _ := p.commandOptions()
	for _, o := range p.tool.Options {
		switch value := options[o.Name]; {
		case value == "":
		case o.Kind == tools.Switch:
			words = append(words, "--"+o.Name)
		case strings.HasPrefix(value, "-"):
			words = append(words, "--"+o.Name+"="+value)
		default:
			words = append(words, "--"+o.Name, value)
		}
	}
	return words
}

// quoted keeps a POSIX shell from reading anything into a word.
func quoted(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("+,-./:=@_", r)
	}
	if !strings.ContainsFunc(word, special) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// fileStem is the pulsar's name, as the page's Save has it in the names of files.
func fileStem(p *document.Pulsar) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, p.Name())
}
