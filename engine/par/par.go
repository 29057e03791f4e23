// Package par reads and writes the lines of a par file without loss: comments,
// digits and unknown keys all survive. What the keys mean is package engine's business.
package par

import (
	"bytes"
	"strings"

	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// Limits on a par file, far above real use.
const (
	MaxBytes = 16 << 20
	MaxLines = 100_000
)

// File is a par file.
type File struct {
	Name  string
	Lines []Line
}

// Line is one line of a par file.
type Line struct {
	Number  int      // its line in the file that was read; 0 if it was added since
	Text    string   // as written
	Key     string   // the first word in upper case; "" on a blank line or a comment
	Fields  []string // the words after the key
	Comment string   // a trailing comment, from its "#"
}

// Parse splits a par file into lines. It accepts any common encoding and line end.
func Parse(name string, data []byte) (*File, error) {
	whole := diag.Pos{File: name}
	if bytes.HasPrefix(data, []byte("SIMPLE  =")) {
		return nil, whole.Errorf("this is a FITS file, not a par file; give the par file first")
	}
	if len(data) > MaxBytes {
		return nil, whole.Errorf("a par file may hold %d MiB at most", MaxBytes>>20)
	}
	content := text.Decode(data)
	if strings.Contains(content, "\x00") {
		return nil, whole.Errorf("this is a binary file, not a par file")
	}
	file := &File{Name: name}
	for written := range strings.Lines(content) {
		if len(file.Lines) == MaxLines {
			return nil, whole.Errorf("a par file may hold %d lines at most", MaxLines)
		}
		line := ParseLine(strings.TrimSuffix(written, "\n"))
		line.Number = len(file.Lines) + 1
		file.Lines = append(file.Lines, line)
	}
	return file, nil
}

// ParseLine splits one line. A comment starts with "#", or with a lone "C" as the first word.
func ParseLine(written string) Line {
	line := Line{Text: written}
	key, rest := text.Field(written)
	if key == "" || key[0] == '#' || key == "C" || key == "c" {
		return line
	}
	line.Key = strings.ToUpper(key)
	for {
		word, after := text.Field(rest)
		if word == "" || word[0] == '#' {
			line.Comment = strings.TrimSpace(rest)
			return line
		}
		line.Fields = append(line.Fields, word)
		rest = after
	}
}

// Bytes returns the file as UTF-8 text.
func (f *File) Bytes() []byte {
	var out []byte
	for _, line := range f.Lines {
		out = append(append(out, line.Text...), '\n')
	}
	return out
}
