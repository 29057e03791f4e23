//go:build js

package view

import (
	"strconv"
	"strings"
	"unicode/utf16"

	"tactus/app/internal/document"
	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
	"tactus/app/internal/protocol"
	"tactus/internal/base/format"
)

const editorRow = 20 // pixels, as --row in the style sheet

// editor shows an excerpt of one of the pulsar's files. What is typed is applied when the focus leaves it.
type editor struct {
	p          *page
	root, text dom.Element
	open       bool
	file       string
	line       int  // the line asked for, which chooses the excerpt
	highlight  bool // that line is marked
	excerpt    state.Excerpt
	lines      int // in the text area
	shown      memo[editorKey]
}

type editorKey struct {
	pulsar *document.Pulsar
	result *protocol.Result
	file   string
	line   int
}

func newEditor(p *page) *editor {
	e := &editor{p: p, root: dom.ByID("editor"), text: dom.ByID("editor-text")}
	files := dom.ByID("editor-file")
	files.On("change", func(dom.Event) { e.turnTo(files.Value(), 1) })
	dom.ByID("editor-previous").On("click", func(dom.Event) { e.turnTo(e.file, e.excerpt.First-state.ExcerptLines) })
	dom.ByID("editor-next").On("click", func(dom.Event) { e.turnTo(e.file, e.excerpt.First+state.ExcerptLines) })
	dom.ByID("editor-close").On("click", func(dom.Event) { e.toggle() })
	e.text.On("input", func(dom.Event) { e.fit() })
	e.text.On("blur", func(dom.Event) { e.apply() }) // which is how the Apply button works, too
	e.text.On("keydown", func(key dom.Event) {
		if key.Key() == "Enter" && key.Control() {
			e.apply()
		}
		if key.Key() == "Escape" {
			e.toggle()
		}
	})
	return e
}

func (e *editor) isOpen() bool { return e.open }

func (e *editor) toggle() {
	if !e.open {
		e.show(e.file, 0)
		return
	}
	e.open = false
	dom.ByID("canvas").FocusInPlace()
	e.p.invalidate()
}

func (e *editor) showSource() {
	if file, line, ok := e.p.Source(); ok {
		e.show(file, line)
	}
}

// show opens the editor with the caret on a line, or where it was if line is 0.
func (e *editor) show(file string, line int) {
	e.open, e.file, e.highlight = true, file, line > 0
	if line > 0 {
		e.line = line
	}
	e.render()
	e.text.FocusInPlace()
	if row := line - e.excerpt.First; line > 0 && row >= 0 {
		before := strings.SplitAfter(e.excerpt.Text, "\n")
		caret := len(utf16.Encode([]rune(strings.Join(before[:min(row, len(before))], ""))))
		e.text.SetCaret(caret)
		dom.ByID("editor-scroll").ScrollTo(0, float64((row-3)*editorRow))
	}
	e.root.Reveal()
	e.p.invalidate()
}

func (e *editor) turnTo(file string, line int) {
	e.file, e.line, e.highlight = file, line, false
	dom.ByID("editor-scroll").ScrollTo(0, 0)
	e.p.invalidate()
}

func (e *editor) apply() {
	if typed := e.text.Value(); typed != e.excerpt.Text {
		excerpt := e.excerpt
		e.excerpt.Text = typed
		e.p.Rewrite(excerpt, typed)
		e.fit()
	}
}

func (e *editor) render() {
	e.open = e.open && e.p.Pulsar() != nil
	e.root.Show(e.open)
	if !e.open {
		return
	}
	if !e.p.HasFile(e.file) {
		e.file, e.line, e.highlight = e.p.FileNames()[0], 1, false
	}
	typing := e.text.Value() != e.excerpt.Text
	if typing || !e.shown.changed(editorKey{e.p.Pulsar(), e.p.Result(), e.file, e.line}) {
		return
	}
	old, caret := e.excerpt, e.text.Caret()
	e.excerpt = e.p.Excerpt(e.file, e.line)
	if old.Pulsar != e.excerpt.Pulsar || old.File != e.excerpt.File || old.First != e.excerpt.First {
		caret = 0
	}
	if e.text.Value() != e.excerpt.Text {
		e.text.SetValue(e.excerpt.Text)
		e.text.SetCaret(caret)
		e.excerpt.Text = e.text.Value()
	}
	e.lines = 0
	e.fit()
	e.showToolbar()
	e.showProblems()
}

// fit sizes the text area to its text, and numbers the lines.
func (e *editor) fit() {
	const tabWidth = 8
	typed := e.text.Value()
	dom.ByID("editor-apply").SetFlag("disabled", typed == e.excerpt.Text)
	lines, columns := 0, 0
	for line := range strings.SplitSeq(typed, "\n") {
		lines++
		columns = max(columns, len(line)+(tabWidth-1)*strings.Count(line, "\t"))
	}
	e.text.SetStyle("--columns", strconv.Itoa(columns))
	if lines == e.lines {
		return
	}
	e.lines = lines
	numbers := make([]string, lines)
	for i := range numbers {
		numbers[i] = strconv.Itoa(e.excerpt.First + i)
	}
	dom.ByID("editor-numbers").SetText(strings.Join(numbers, "\n"))
	e.text.ScrollTo(0, 0)
}

func (e *editor) showToolbar() {
	files := dom.ByID("editor-file")
	dom.List(files, "t-option", e.p.FileNames(), func(option dom.Element, name string) {
		option.SetValue(name)
		option.SetText(name)
	})
	files.SetValue(e.file)
	first, total := e.excerpt.First, e.excerpt.Total
	last := min(first+state.ExcerptLines-1, total)
	dom.ByID("editor-pager").Show(total > state.ExcerptLines)
	shown := format.Thousands(first) + "–" + format.Thousands(last)
	dom.ByID("editor-lines").SetText(shown + " of " + format.Thousands(total))
	dom.ByID("editor-previous").SetFlag("disabled", first == 1)
	dom.ByID("editor-next").SetFlag("disabled", last == total)
}

func (e *editor) showProblems() {
	type mark struct {
		line int
		kind string
	}
	var marks []mark
	var listed []state.Problem
	add := func(line int, kind string) {
		if line >= e.excerpt.First && line < e.excerpt.First+e.lines {
			marks = append(marks, mark{line, kind})
		}
	}
	if e.highlight {
		add(e.line, "current")
	}
	for _, problem := range e.p.Problems(state.Errors | state.Warnings) {
		here, kind := problem.File == e.file && problem.Line > 0, "warning"
		if problem.Error {
			kind = "error"
		}
		if here {
			add(problem.Line, kind)
		}
		if here || problem.Error {
			listed = append(listed, problem)
		}
	}
	dom.List(dom.ByID("editor-marks"), "t-line-mark", marks, func(row dom.Element, m mark) {
		row.SetStyle("--line-index", strconv.Itoa(m.line-e.excerpt.First))
		row.SetAttr("data-kind", m.kind)
	})
	showProblems(e.p, dom.ByID("editor-problems"), listed)
}
