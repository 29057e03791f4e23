package series

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// packedMagic opens a table in the packed format, version 1, which ephem-slim/clock/README.md describes.
const packedMagic = "ROWS\x01"

var errPackedDamaged = errors.New("the packed table is damaged")

// Unpack reads a table in the packed format. Each number is the one that its decimal digits would give.
func Unpack(content []byte) (Series, error) {
	rest, ok := bytes.CutPrefix(content, []byte(packedMagic))
	if !ok {
		return nil, errors.New("this is not a packed table of a version that this program reads")
	}
	r := &varints{rest: rest}
	count := r.next()
	if count < 1 || count > int64(len(rest))/2 {
		return nil, errPackedDamaged
	}
	rows := make(Series, count)
	r.column(rows, func(row *Row, mjd float64) { row.MJD = mjd })
	r.column(rows, func(row *Row, value float64) { row.Value = value })
	if r.damaged || len(r.rest) > 0 {
		return nil, errPackedDamaged
	}
	for i := 1; i < len(rows); i++ {
		if rows[i].MJD < rows[i-1].MJD {
			return nil, errPackedDamaged
		}
	}
	return rows, nil
}

// varints reads one number after another, and remembers whether any was bad.
type varints struct {
	rest    []byte
	damaged bool
}

func (r *varints) next() int64 {
	value, size := binary.Varint(r.rest)
	if size <= 0 {
		r.damaged = true
		return 0
	}
	r.rest = r.rest[size:]
	return value
}

// column reads a number of decimals, and then each row's step from the row before.
func (r *varints) column(rows Series, store func(*Row, float64)) {
	decimals := r.next()
	if decimals < 0 || decimals >= int64(len(powersOfTen)) {
		r.damaged = true
		return
	}
	var sum int64
	for i := range rows {
		sum += r.next()
		store(&rows[i], float64(sum)/powersOfTen[decimals])
	}
}
