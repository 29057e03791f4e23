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
	words := slices.Concat([]string{"tactus", p.Tool}, p.arguments(), p.flags())
	on := p.pulsars()
	var remarks []string
	if len(on) > 0 {
		remarks = append(remarks, "Take its files from the Save menu, which keeps your edits.")
	}
	differs := func(q *document.Pulsar) bool { return !slices.Equal(q.Off, on[0].Off) }
	switch {
	case slices.ContainsFunc(on, differs):
		remarks = append(remarks, "The command cannot switch a correction off for only some of the pulsars.")
	case len(on) > 0 && len(on[0].Off) > 0:
		words = append(words, "--without", strings.Join(on[0].Off, ","))
	}
	if !p.Work.Tables.Equal(document.Tables{}) {
		remarks = append(remarks, "The command needs your own tables too.")
	}
	for i, word := range words {
		words[i] = quoted(word)
	}
	return command{strings.Join(words, " "), strings.Join(remarks, " ")}
}

// arguments lists the par and tim files, by the names that the Save menu gives them.
func (p *panel) arguments() (files []string) {
	var stems []string
	stemOf := func(q *document.Pulsar) string {
		stem := q.FileStem()
		if slices.Contains(stems, stem) {
			stem = fmt.Sprint(stem, "-", len(stems)+1)
		}
		stems = append(stems, stem)
		return stem
	}
	for _, q := range p.pulsars() {
		stem := stemOf(q)
		files = append(files, stem+".par")
		if q.TimName != "" {
			files = append(files, stem+".tim")
		}
	}
	if !p.comparing() {
		return files
	}
	place, ending := 0, ".par"
	if p.tool.Needs == tools.TwoTOASets {
		place, ending = 1, ".tim"
	}
	chosen := p.counterpart()
	name := path.Base(chosen)
	switch stacked := p.Work.Find(chosen); {
	case stacked != nil:
		name = stemOf(stacked) + ending
	case name == beforeFit || name == asOpened || slices.Contains(files, name):
		name = stems[0] + "-" + strings.TrimSuffix(name, ending) + ending
	}
	return slices.Insert(files, place, name)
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
