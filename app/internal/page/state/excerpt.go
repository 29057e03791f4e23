package state

import (
	"bytes"
	"slices"

	"tactus/app/internal/document"
)

// ExcerptLines is how many lines the editor shows at once. A browser takes seconds
// to lay out the whole of a large tim file.
const ExcerptLines = 500

// Excerpt is a part of one of a pulsar's files.
type Excerpt struct {
	Pulsar, File string
	First        int // the number of its first line
	Total        int // lines in the file
	Text         string
}

// FileNames lists the files of the active pulsar: the par file, the tim file, and those that it includes.
func (pg *Page) FileNames() (names []string) {
	p := pg.Pulsar()
	if p == nil {
		return nil
	}
	names = append([]string{p.ParName, p.TimName}, p.Files.Without(p.TimName).Paths()...)
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// HasFile reports whether the active pulsar has a file.
func (pg *Page) HasFile(name string) bool { return slices.Contains(pg.FileNames(), name) }

func (pg *Page) text(p *document.Pulsar, file string) []byte {
	if file == p.ParName {
		return []byte(p.Par)
	}
	return pg.contents[p.Files[file]]
}

// Excerpt returns the excerpt of a file of the active pulsar that holds a line.
func (pg *Page) Excerpt(file string, line int) Excerpt {
	p := pg.Pulsar()
	text := pg.text(p, file)
	total := bytes.Count(bytes.TrimSuffix(text, []byte("\n")), []byte("\n")) + 1
	line = max(min(line, total), 1)
	first := (line-1)/ExcerptLines*ExcerptLines + 1
	start, end := excerptBounds(text, first)
	return Excerpt{p.ID, file, first, total, string(text[start:end])}
}

// excerptBounds returns where the excerpt that starts on a line lies, without its last line end.
func excerptBounds(text []byte, first int) (start, end int) {
	number := 0
	for line := range bytes.Lines(text) {
		number++
		if number >= first+ExcerptLines {
			break
		}
		end += len(line)
		if number < first {
			start = end
		}
	}
	if end > start && text[end-1] == '\n' {
		end--
	}
	return start, end
}

// Rewrite replaces the text of an excerpt. The change stands even if it has errors, so that they can be marked.
func (pg *Page) Rewrite(excerpt Excerpt, text string) {
	pg.do("", func() {
		p := pg.Work().Find(excerpt.Pulsar)
		if p == nil || text == excerpt.Text {
			return
		}
		old := pg.text(p, excerpt.File)
		start, end := excerptBounds(old, excerpt.First)
		now := slices.Concat(old[:start], []byte(text), old[end:])
		if excerpt.File == p.ParName {
			pg.commit("edit "+excerpt.File, p.WithPar(string(now)))
			return
		}
		pg.commit("edit "+excerpt.File, p.WithText(excerpt.File, pg.contents.Add(now), pg.contents))
	})
}

// Source returns the file and line of the first selected TOA, or of the one pointed at.
func (pg *Page) Source() (file string, line int, ok bool) {
	toas := pg.targets()
	if len(toas) == 0 {
		return "", 0, false
	}
	r := pg.Result()
	return r.Files[r.TOAs.File[toas[0]]], int(r.TOAs.Line[toas[0]]), true
}
