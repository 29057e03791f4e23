// Package text turns files as people save them into plain lines and fields.
package text

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/unicode"
)

// Decode returns a file's text as UTF-8 with "\n" line ends, keeping its line numbers.
// It reads UTF-8, UTF-16 and Windows-1252, with or without a byte-order mark, and
// replaces the minus signs and spaces that come with a paste from a typeset page.
func Decode(data []byte) string {
	if isPlain(data) {
		return string(data)
	}
	return convert(data)
}

// DecodeInPlace is Decode for a large file. The text may share the memory of data, which must never change again.
func DecodeInPlace(data []byte) string {
	if isPlain(data) {
		return unsafe.String(&data[0], len(data))
	}
	return convert(data)
}

func convert(data []byte) string {
	s := toUTF8(data)
	if strings.Contains(s, "\r") {
		s = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(s)
	}
	if utf8.RuneCountInString(s) != len(s) {
		s = strings.Map(plain, s)
	}
	return strings.TrimRight(s, "\x1a") // DOS's end-of-file mark
}

// isPlain reports whether Decode would change nothing, as for most files. It looks at eight bytes at a time.
func isPlain(data []byte) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	if len(data) < 8 || bytes.IndexByte(data[:8], 0) >= 0 || data[len(data)-1] == 0x1a {
		return false
	}
	var odd uint64
	for i := 0; i < len(data); i += 8 {
		word := binary.LittleEndian.Uint64(data[min(i, len(data)-8):])
		odd |= word | ((word ^ '\r'*ones) - ones) // a high bit, or a byte that the xor has made zero
	}
	return odd&highBits == 0
}

func toUTF8(data []byte) string {
	order := unicode.LittleEndian
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 3 && data[0] != 0 && data[1] == 0 && data[3] == 0:
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 3 && data[0] == 0 && data[1] != 0 && data[2] == 0:
		order = unicode.BigEndian
	case utf8.Valid(data):
		return string(data)
	default:
		return fromWindows1252(data)
	}
	decoded, _ := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data) // it marks what it cannot decode
	return string(decoded)
}

// fromWindows1252 stands in for x/text's charmap, which would put every code page into the
// page's download. The encoding is Latin-1 but for the bytes 0x80 to 0x9f.
func fromWindows1252(data []byte) string {
	high := []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ")
	var out strings.Builder
	for _, b := range data {
		if b >= 0x80 && b <= 0x9f {
			out.WriteRune(high[b-0x80])
		} else {
			out.WriteRune(rune(b))
		}
	}
	return out.String()
}

func plain(r rune) rune {
	switch r {
	case '\u2212', '\u2010', '\u2011', '\u2012', '\u2013':
		return '-'
	case '\u00a0', '\u2002', '\u2003', '\u2007', '\u2009', '\u202f', '\u3000':
		return ' '
	case '\ufeff', '\u200b':
		return -1
	}
	return r
}
