package fits

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	maxHeldRow   = 8 << 20 // bytes; a longer row is streamed
	maxHeldCell  = 1 << 20 // bytes; a streamed row holds its cells up to this size
	maxHeldCells = 32 << 20
	seekingShare = 32      // the first two are this much less in a file that can seek, which has no need to hold any
	maxWholeCell = 1 << 24 // numbers or characters that Floats or Text return
	batch        = 1 << 14 // numbers decoded at a time
)

// Table reads the rows of a binary table in order. As with bufio.Scanner, the first error ends the reading and Err
// returns it; until then, what cannot be read is zero.
//
// The cells of a row can be read in any order, with one exception. Where the file cannot seek and the row is over
// 8 MiB, a cell over 1 MiB must be read forwards, and before the cells to its right.
type Table struct {
	Columns []*Column
	Rows    int64 // as the header claims; a file that is cut short has fewer
	RowSize int64 // bytes

	hdu *HDU
	row int64 // from 1
	err error

	streamed bool   // the rows are too long to hold
	held     []byte // the row, or those small cells of a streamed row that have been passed
	heldAt   []int  // where each column's cell is in held, or −1
	passed   int    // columns of a streamed row that have been held or skipped
	scratch  []byte
}

// Table opens the HDU as a binary table.
func (h *HDU) Table() (*Table, error) {
	if h.Header.Bool("ZTABLE") || h.Header.Bool("ZIMAGE") {
		return nil, fmt.Errorf("%v is tile-compressed; unpack the file with funpack", h)
	}
	if !h.IsTable() {
		return nil, fmt.Errorf("%v is not a binary table", h)
	}
	t := &Table{hdu: h}
	if err := t.readLayout(); err != nil {
		return nil, fmt.Errorf("the header of %v is damaged: %w", h, err)
	}
	t.planHolding()
	return t, nil
}

func (t *Table) readLayout() error {
	header := t.hdu.Header
	width, widthErr := header.count("NAXIS1", maxSize)
	rows, rowsErr := header.count("NAXIS2", maxSize)
	fields, fieldsErr := header.count("TFIELDS", maxAxes)
	if err := errors.Join(widthErr, rowsErr, fieldsErr); err != nil {
		return err
	}
	if float64(width)*float64(rows) > float64(t.hdu.size) {
		return errors.New("NAXIS or GCOUNT does not suit a table")
	}
	t.Rows, t.RowSize = rows, width
	var used int64
	for i := range int(fields) {
		column, err := parseColumn(header, i, used)
		if err != nil {
			return err
		}
		t.Columns = append(t.Columns, column)
		used += column.size
		if used > width {
			break
		}
	}
	if used != width {
		return fmt.Errorf("its columns do not add up to the %d bytes of NAXIS1", width)
	}
	return nil
}

func (t *Table) planHolding() {
	share := int64(1)
	if t.hdu.source.seeker != nil {
		share = seekingShare
	}
	t.streamed = t.RowSize > maxHeldRow/share
	var total int64
	for _, c := range t.Columns {
		tooBig := c.size > maxHeldCell/share || total+c.size > maxHeldCells
		if t.streamed && tooBig {
			t.heldAt = append(t.heldAt, -1)
			continue
		}
		t.heldAt = append(t.heldAt, int(total))
		total += c.size
	}
}

// Column returns the column with a name, in any case, or nil.
func (t *Table) Column(name string) *Column {
	for _, c := range t.Columns {
		if strings.EqualFold(c.Name, name) {
			return c
		}
	}
	return nil
}

// Next moves to the next row, and reports whether there is one.
func (t *Table) Next() bool {
	if t.err != nil || t.row == t.Rows || t.RowSize == 0 {
		return false
	}
	t.row++
	t.held, t.passed = t.held[:0], 0
	if t.streamed {
		return t.check(t.hdu.source.reaches(t.rowStart() + t.RowSize))
	}
	return t.hold(0, t.RowSize)
}

// Err returns the error that ended the reading, if one did.
func (t *Table) Err() error { return t.err }

func (t *Table) rowStart() int64 { return t.hdu.start + (t.row-1)*t.RowSize }

// check keeps the first error, and reports whether there has been none.
func (t *Table) check(err error) bool {
	if err != nil && t.err == nil {
		t.err = fmt.Errorf("in row %d of %d of %v: %w", t.row, t.Rows, t.hdu, err)
	}
	return t.err == nil
}

func (t *Table) hold(offset, size int64) bool {
	var err error
	t.held, err = t.hdu.source.appendAt(t.held, t.rowStart()+offset, size)
	return t.check(err)
}

// reach makes ready to read a part of a cell, and reports whether it can be read.
func (t *Table) reach(c *Column, first, size int64) bool {
	switch {
	case t.err != nil:
		return false
	case t.row == 0:
		return t.check(errors.New("a cell was read before the first row"))
	case first < 0 || first+size > c.size:
		return t.check(fmt.Errorf("column %s has only %d elements", c.Name, c.Repeat))
	}
	for ; t.streamed && t.passed <= c.index; t.passed++ {
		next := t.Columns[t.passed]
		if t.heldAt[t.passed] >= 0 && !t.hold(next.offset, next.size) {
			return false
		}
	}
	return true
}

// stored returns bytes of a cell, which are good until the next call, or nil after an error.
func (t *Table) stored(c *Column, first, size int64) []byte {
	if !t.reach(c, first, size) {
		return nil
	}
	if at := t.heldAt[c.index]; at >= 0 {
		return t.held[at:][first : first+size]
	}
	var err error
	t.scratch, err = t.hdu.source.appendAt(t.scratch[:0], t.rowStart()+c.offset+first, size)
	if !t.check(err) {
		return nil
	}
	return t.scratch
}

// BytesAt fills dst with a cell's bytes as they are stored, from byte first on.
func (t *Table) BytesAt(c *Column, first int, dst []byte) {
	if t.heldAt[c.index] >= 0 {
		copy(dst, t.stored(c, int64(first), int64(len(dst))))
	} else if t.reach(c, int64(first), int64(len(dst))) {
		t.check(t.hdu.source.readAt(dst, t.rowStart()+c.offset+int64(first)))
	}
	if t.err != nil {
		clear(dst)
	}
}

// FloatsAt fills dst with a cell's values from element first on. They are scaled, and a null value is NaN.
func (t *Table) FloatsAt(c *Column, first int, dst []float64) {
	if !c.IsNumeric() {
		t.check(fmt.Errorf("column %s is of type %c, where numbers were expected", c.Name, c.Type))
	}
	_, bits := c.numbers()
	for len(dst) > 0 {
		n := min(len(dst), batch)
		from, to := int64(first)*bits, int64(first+n)*bits
		stored := t.stored(c, from/8, (to+7)/8-from/8)
		if t.err != nil {
			clear(dst)
			return
		}
		c.decode(dst[:n], stored, int(from%8))
		dst, first = dst[n:], first+n
	}
}

// Floats appends all the values of a cell to dst.
func (t *Table) Floats(c *Column, dst []float64) []float64 {
	count, _ := c.numbers()
	t.checkWhole(c, count)
	for first := 0; first < count && t.err == nil; first += batch {
		held, more := len(dst), min(count-first, batch)
		dst = slices.Grow(dst, more)[:held+more]
		t.FloatsAt(c, first, dst[held:])
	}
	return dst
}

func (t *Table) checkWhole(c *Column, count int) {
	if count > maxWholeCell {
		t.check(fmt.Errorf("column %s claims %d elements, which is too many", c.Name, count))
	}
}

// Float returns the first value of a cell.
func (t *Table) Float(c *Column) float64 {
	var value [1]float64
	t.FloatsAt(c, 0, value[:])
	return value[0]
}

// Int returns the first value of a cell, which must be a whole number.
func (t *Table) Int(c *Column) int64 {
	if c.Type == 'K' && c.Scale == 1 && c.Zero == 0 { // it may have more digits than a float64
		if stored := t.stored(c, 0, 8); stored != nil {
			return c.integer(stored, 0)
		}
	}
	value := t.Float(c)
	if value != math.Trunc(value) || math.Abs(value) >= 1<<63 {
		t.check(fmt.Errorf("column %s holds %v, where a whole number was expected", c.Name, value))
		return 0
	}
	return int64(value)
}

// Text returns a cell of characters, without the blanks at its end.
func (t *Table) Text(c *Column) string {
	if c.Type != 'A' {
		t.check(fmt.Errorf("column %s is of type %c, where text was expected", c.Name, c.Type))
	}
	t.checkWhole(c, c.Repeat)
	text, _, _ := bytes.Cut(t.stored(c, 0, c.size), []byte{0})
	return strings.TrimRight(string(text), " ")
}
