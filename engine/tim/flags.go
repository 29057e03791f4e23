package tim

import (
	"iter"
	"strings"

	"tactus/engine/internal/flagscan"
	"tactus/internal/base/text"
)

// Flag is one "-name value" pair. Name has no dash.
type Flag struct{ Name, Value string }

// Flags is a TOA's flags as written, such as "-fe L-wide -be ASP". A flag may
// repeat, and may lack its value.
type Flags string

// All yields each flag's name, without its dash, and its value.
func (f Flags) All() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		word, rest := text.Field(string(f))
		for word != "" {
			name := word
			word, rest = text.Field(rest)
			if !flagscan.IsName(name) {
				continue
			}
			value := ""
			if !flagscan.IsName(word) {
				value = word
				word, rest = text.Field(rest)
			}
			if !yield(name[1:], value) {
				return
			}
		}
	}
}

// Get returns the value of the first flag with the given name.
func (f Flags) Get(name string) (value string, ok bool) {
	for n, v := range f.All() {
		if n == name {
			return v, true
		}
	}
	return "", false
}

// With returns f with one more flag. Blanks within the flag become underscores.
func (f Flags) With(flag Flag) Flags {
	oneWord := func(s string) string { return strings.Join(strings.Fields(s), "_") }
	return Flags(strings.TrimSpace(string(f) + " -" + oneWord(flag.Name) + " " + oneWord(flag.Value)))
}

// mayHaveFlag is a quick test of some text, which never misses a flag. The flag is given with its dash.
func mayHaveFlag(content, flag string) bool {
	for {
		_, after, found := strings.Cut(content, flag)
		if !found || after == "" || after[0] <= ' ' {
			return found
		}
		content = after
	}
}
