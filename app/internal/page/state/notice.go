package state

import (
	"errors"
	"unicode"
	"unicode/utf8"

	"tactus/app/internal/page/client"
)

// Notice is something that the user should be told.
type Notice struct {
	Text  string
	Error bool
}

// Notify shows a notice.
func (pg *Page) Notify(text string) {
	pg.Notice = &Notice{Text: text}
	pg.client.Changed()
}

// ShowError shows an error.
func (pg *Page) ShowError(err error) {
	pg.Notice = &Notice{Text: Sentence(err.Error()), Error: !errors.Is(err, client.ErrCancelled)}
	pg.client.Changed()
}

// Dismiss removes the notice.
func (pg *Page) Dismiss() {
	pg.Notice = nil
	pg.client.Changed()
}

// Sentence gives a message a capital letter, unless it starts with the name of a file.
func Sentence(text string) string {
	for _, r := range text {
		if r == ' ' {
			break
		}
		if !unicode.IsLetter(r) {
			return text
		}
	}
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
