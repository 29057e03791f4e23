package class

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/base/text"
)

// Roster is the students' names, in the teacher's order.
type Roster []string

// Tidy makes the spacing of a name regular.
func Tidy(name string) string { return strings.Join(strings.Fields(name), " ") }

// Roster reads the list of students.
func (c Class) Roster() (Roster, error) {
	var names Roster
	for line := range strings.Lines(c.Students) {
		name := Tidy(line)
		switch {
		case name == "":
			continue
		case utf8.RuneCountInString(name) > link.MaxName:
			return nil, fmt.Errorf("a name may have %d characters at most, and “%.20s…” has more", link.MaxName, name)
		case names.Find(name) != "":
			return nil, fmt.Errorf("“%s” is listed twice, and both would get the same pulsar", name)
		case len(names) == link.MaxRoster:
			return nil, fmt.Errorf("a list may have %d students at most", link.MaxRoster)
		}
		names = append(names, name)
	}
	return names, nil
}

// Find returns the listed name that gives the same pulsar as a name, or "".
func (r Roster) Find(name string) string {
	wanted := link.Folded(name)
	for _, listed := range r {
		if link.Folded(listed) == wanted {
			return listed
		}
	}
	return ""
}

// Likeliest returns the listed name that another was probably meant to be, or "". It allows for accents,
// punctuation, the order of the words, a word more or less, and a slip of the finger.
func (r Roster) Likeliest(name string) string {
	typed := words(name)
	var plain, sharing []string
	for _, listed := range r {
		own := words(listed)
		if within(typed, own) && within(own, typed) {
			return listed
		}
		if within(typed, own) || within(own, typed) {
			sharing = append(sharing, listed)
		}
		plain = append(plain, strings.Join(own, " "))
	}
	if len(sharing) == 1 {
		return sharing[0]
	}
	closest := text.Closest(strings.Join(typed, " "), plain)
	if closest == "" {
		return ""
	}
	return r[slices.Index(plain, closest)]
}

// within reports whether some words are all among others.
func within(some, others []string) bool {
	lacking := func(word string) bool { return !slices.Contains(others, word) }
	return len(some) > 0 && !slices.ContainsFunc(some, lacking)
}

// The accented letters of Latin alphabets, each above the letter that a keyboard without it would give.
const (
	accented = "àáâãäåāăąçćčďđèéêëēėęěğìíîïīıłľñńňòóôõöøōőřśşšșťţțùúûüūůűýÿźżž"
	bare     = "aaaaaaaaacccddeeeeeeeegiiiiiillnnnoooooooorsssstttuuuuuuuyyzzz"
)

// words returns those of a name, in small letters and without accents or punctuation.
func words(name string) []string {
	simple := func(r rune) rune {
		switch i := strings.IndexRune(accented, r); {
		case i >= 0:
			return rune(bare[utf8.RuneCountInString(accented[:i])])
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return r
		case unicode.IsSpace(r) || r == '-' || r == ',':
			return ' '
		}
		return -1
	}
	return strings.Fields(strings.Map(simple, strings.ToLower(name)))
}
