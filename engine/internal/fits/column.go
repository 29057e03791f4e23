package fits

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Column describes one column of a binary table.
type Column struct {
	Name, Unit string
	// Type is the letter of TFORM: L logical, X bit, A character, B, I, J and K integers of 8 to 64 bits, E and D real,
	// C and M complex, P and Q pointers into the heap.
	Type        byte
	Repeat      int     // elements in a cell
	Dim         []int   // TDIM, the fastest axis first; nil if there is none, or it does not fit the cell
	Scale, Zero float64 // a value is Zero + Scale × what is stored

	index        int   // from 0
	offset, size int64 // of the cell in its row, in bytes
	null         int64 // TNULL: the stored integer that means no value
	hasNull      bool
}

// bitsOf returns the size of an element, or 0 for an unknown type.
func bitsOf(kind byte) int64 {
	switch kind {
	case 'X':
		return 1
	case 'L', 'A', 'B':
		return 8
	case 'I':
		return 16
	case 'J', 'E':
		return 32
	case 'K', 'D', 'C', 'P':
		return 64
	case 'M', 'Q':
		return 128
	}
	return 0
}

func parseColumn(h Header, index int, offset int64) (*Column, error) {
	key := func(root string) string { return numbered(root, index+1) }
	c := &Column{Name: h.Text(key("TTYPE")), Unit: h.Text(key("TUNIT")), Scale: 1, index: index, offset: offset}
	if !c.parseForm(strings.ToUpper(h.Text(key("TFORM")))) {
		return nil, fmt.Errorf("%s is %q", key("TFORM"), h.Text(key("TFORM")))
	}
	for _, factor := range []struct {
		key   string
		value *float64
	}{{key("TSCAL"), &c.Scale}, {key("TZERO"), &c.Zero}} {
		if h.Text(factor.key) == "" {
			continue
		}
		value, ok := h.Float(factor.key)
		if !ok {
			return nil, fmt.Errorf("%s is %q", factor.key, h.Text(factor.key))
		}
		*factor.value = value
	}
	if h.Has(key("TNULL")) {
		c.null, c.hasNull = h.Int(key("TNULL"))
	}
	if dim := h.Text(key("TDIM")); dim != "" {
		c.Dim = parseDim(dim, c.Repeat)
	}
	return c, nil
}

// parseForm reads a TFORM such as D, 1024E or 1PJ(40).
func (c *Column) parseForm(form string) bool {
	letters := strings.TrimLeft(form, "0123456789")
	if letters == "" || bitsOf(letters[0]) == 0 {
		return false
	}
	c.Type, c.Repeat = letters[0], 1
	if digits := strings.TrimSuffix(form, letters); digits != "" {
		repeat, err := strconv.Atoi(digits)
		if err != nil || int64(repeat) > maxSize {
			return false
		}
		c.Repeat = repeat
	}
	c.size = (int64(c.Repeat)*bitsOf(c.Type) + 7) / 8
	return true
}

func parseDim(text string, repeat int) (dim []int) {
	elements := 1.0
	for word := range strings.SplitSeq(strings.Trim(text, "()"), ",") {
		length, err := strconv.Atoi(strings.TrimSpace(word))
		if err != nil || length < 0 {
			return nil
		}
		elements *= float64(length)
		dim = append(dim, length)
	}
	if !(elements <= float64(repeat)) {
		return nil
	}
	return dim
}

// IsNumeric reports whether the column's cells can be read as numbers. A logical value or a bit is 0 or 1, and a
// complex element is two numbers.
func (c *Column) IsNumeric() bool { return c.Type != 'A' && c.Type != 'P' && c.Type != 'Q' }

// numbers returns how many numbers a cell holds, and the bits in each.
func (c *Column) numbers() (count int, bits int64) {
	if c.Type == 'C' || c.Type == 'M' {
		return 2 * c.Repeat, bitsOf(c.Type) / 2
	}
	return c.Repeat, bitsOf(c.Type)
}

// decode fills dst from stored bytes. In a column of bits, the first skip of them are passed over.
func (c *Column) decode(dst []float64, stored []byte, skip int) {
	switch c.Type {
	case 'X':
		for i := range dst {
			bit := skip + i
			dst[i] = float64(stored[bit/8] >> (7 - bit%8) & 1)
		}
	case 'L':
		for i := range dst {
			dst[i] = logical(stored[i])
		}
	case 'E', 'C':
		for i := range dst {
			dst[i] = c.scaled(float64(math.Float32frombits(binary.BigEndian.Uint32(stored[4*i:]))))
		}
	case 'D', 'M':
		for i := range dst {
			dst[i] = c.scaled(math.Float64frombits(binary.BigEndian.Uint64(stored[8*i:])))
		}
	default:
		for i := range dst {
			dst[i] = c.scaledInteger(c.integer(stored, i))
		}
	}
}

func logical(stored byte) float64 {
	switch stored {
	case 'T':
		return 1
	case 'F':
		return 0
	}
	return math.NaN()
}

func (c *Column) integer(stored []byte, i int) int64 {
	switch c.Type {
	case 'B':
		return int64(stored[i])
	case 'I':
		return int64(int16(binary.BigEndian.Uint16(stored[2*i:])))
	case 'J':
		return int64(int32(binary.BigEndian.Uint32(stored[4*i:])))
	}
	return int64(binary.BigEndian.Uint64(stored[8*i:]))
}

// scaled rounds the product, so that no processor fuses it with the sum.
func (c *Column) scaled(stored float64) float64 { return c.Zero + float64(c.Scale*stored) }

func (c *Column) scaledInteger(stored int64) float64 {
	if c.hasNull && stored == c.null {
		return math.NaN()
	}
	if c.Zero == 1<<63 && c.Scale == 1 { // an unsigned integer, which a sum of floats would round to 1024
		return float64(uint64(stored) + 1<<63)
	}
	return c.scaled(float64(stored))
}
