package fits

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/internal/base/numeric"
)

// Header is the cards of an HDU, in order. Where a keyword is repeated, the first counts.
type Header []Card

func (h Header) index(key string) int {
	last := len(key) - 1
	for i := range h { // by index, since copying each card would take most of the time
		// Most keywords of one length are those of columns, which differ in their last digit.
		other := h[i].Key
		if len(other) == len(key) && (key == "" || other[last] == key[last]) && other == key {
			return i
		}
	}
	return -1
}

// Has reports whether the header has a keyword. Keywords are in upper case, and without the word HIERARCH.
func (h Header) Has(key string) bool { return h.index(key) >= 0 }

// Text returns a keyword's value without quotes and blanks around it, or "" if it has none.
func (h Header) Text(key string) string {
	i := h.index(key)
	if i < 0 {
		return ""
	}
	return strings.TrimSpace(h[i].Value)
}

// Exact returns a number with all its digits, and whether there is one. A number in quotes counts.
func (h Header) Exact(key string) (dd.Float, bool) {
	x, err := dd.Parse(h.Text(key))
	return x, err == nil
}

// Float is Exact, rounded.
func (h Header) Float(key string) (float64, bool) {
	x, ok := h.Exact(key)
	return x.Float64(), ok
}

// Int returns a whole number, which may be written as a real one, and whether there is one.
func (h Header) Int(key string) (int64, bool) {
	if n, err := strconv.ParseInt(h.Text(key), 10, 64); err == nil {
		return n, true
	}
	x, ok := h.Float(key)
	if !ok || x != math.Trunc(x) || math.Abs(x) > 1<<53 {
		return 0, false
	}
	return int64(x), true
}

// Bool reports whether a keyword's value is T.
func (h Header) Bool(key string) bool { return h.Text(key) == "T" }

// count returns a size that the header must state.
func (h Header) count(key string, limit int64) (int64, error) {
	if !h.Has(key) {
		return 0, fmt.Errorf("%s is missing", key)
	}
	n, ok := h.Int(key)
	if !ok || n < 0 || n > limit {
		return 0, fmt.Errorf("%s is %q", key, h.Text(key))
	}
	return n, nil
}

// countOr returns a size that the header may leave out.
func (h Header) countOr(key string, usual int64) (int64, error) {
	if !h.Has(key) {
		return usual, nil
	}
	return h.count(key, maxSize)
}

// Set gives a keyword a value, in its place or else at the end. The value is a string, a bool, an integer, a float64
// or a dd.Float. An empty comment keeps the one that is there.
func (h *Header) Set(key string, value any, comment string) {
	card := Card{Key: key, Comment: comment}
	card.Value, card.Quoted = formatValue(value)
	i := h.index(key)
	if i < 0 {
		*h = append(*h, card)
		return
	}
	if comment == "" {
		card.Comment = (*h)[i].Comment
	}
	(*h)[i] = card
}

// Delete removes a keyword.
func (h *Header) Delete(key string) {
	*h = slices.DeleteFunc(*h, func(c Card) bool { return c.Key == key })
}

// AddHistory adds text as HISTORY cards.
func (h *Header) AddHistory(text string) { *h = append(*h, Card{Key: "HISTORY", Comment: text}) }

func formatValue(value any) (text string, quoted bool) {
	switch v := value.(type) {
	case string:
		return v, true
	case bool:
		if v {
			return "T", false
		}
		return "F", false
	case float64:
		if !numeric.Finite(v) {
			return "", false // FITS has only the undefined value for these
		}
		return asReal(strconv.FormatFloat(v, 'G', -1, 64)), false
	case dd.Float:
		return asReal(strings.ToUpper(v.String())), false
	}
	return fmt.Sprint(value), false
}

// asReal gives a number the point that tells it from an integer.
func asReal(number string) string {
	if strings.Contains(number, ".") {
		return number
	}
	mantissa, exponent, found := strings.Cut(number, "E")
	if found {
		return mantissa + ".0E" + exponent
	}
	return number + ".0"
}

// numbered returns a keyword such as TFORM3.
func numbered(root string, n int) string { return root + strconv.Itoa(n) }
