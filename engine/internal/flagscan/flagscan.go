// Package flagscan finds a few of a TOA's flags without reading them all. A TOA may have thirty,
// and a model needs two or three.
package flagscan

import (
	"iter"
	"math/bits"

	"tactus/internal/base/text"
)

// IsName tells "-be" from a negative value.
func IsName(word string) bool {
	return len(word) > 1 && word[0] == '-' && word[1] != '.' && (word[1] < '0' || word[1] > '9')
}

// Filter lets some flags through, and a few others that start with the same two characters.
type Filter struct {
	seconds [256]uint64 // by a name's first byte, a bit for its second
}

// For returns the filter for some names, which have no dash.
func For(names ...string) *Filter {
	f := &Filter{}
	for _, name := range names {
		f.Add(name)
	}
	return f
}

// Add lets another name through.
func (f *Filter) Add(name string) { f.seconds[name[0]] |= secondBit(name) }

// secondBit treats the end of the text, and every kind of blank, alike.
func secondBit(name string) uint64 {
	if len(name) < 2 {
		return 1 << ' '
	}
	return 1 << (max(name[1], ' ') % 64)
}

// In yields the name, without its dash, and the value of each flag that passes.
func (f *Filter) In(flags string) iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for rest := f.skip(flags); rest != ""; rest = f.skip(rest) {
			var name string
			name, rest = text.Field(rest)
			value, _ := text.Field(rest)
			if IsName(value) {
				value = ""
			}
			if IsName(name) && !yield(name[1:], value) {
				return
			}
		}
	}
}

// skip returns the text from the first word that passes, or "". It looks for dashes in eight bytes at a time.
func (f *Filter) skip(flags string) string {
	start := 0
	for ; start+8 <= len(flags); start += 8 {
		for marks := dashes(eight(flags[start : start+8])); marks != 0; marks &= marks - 1 {
			if at := start + bits.TrailingZeros64(marks)/8; f.passes(flags, at) {
				return flags[at:]
			}
		}
	}
	for at := start; at < len(flags); at++ {
		if flags[at] == '-' && f.passes(flags, at) {
			return flags[at:]
		}
	}
	return ""
}

// passes reports whether the dash at some place starts a word that the filter lets through.
func (f *Filter) passes(flags string, at int) bool {
	name := flags[at+1:]
	return name != "" && f.seconds[name[0]]&secondBit(name) != 0 && (at == 0 || flags[at-1] <= ' ')
}

// eight returns eight bytes as one number, with the first lowest.
func eight(s string) uint64 {
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// dashes returns the high bit of each byte that is a dash.
func dashes(word uint64) uint64 {
	const ones, lowBits = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	other := word ^ '-'*ones
	return ^((other&lowBits + lowBits) | other | lowBits)
}
