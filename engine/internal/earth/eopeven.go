package earth

import (
	"bytes"
	"io"
	"io/fs"
	"strings"
	"sync"
)

// evenFile is a table whose rows all have one length, as those of the IERS's C04 do. That has 3.7 MB,
// and the rows of some days can be read without the rest. It stays open for as long as it is reachable.
type evenFile struct {
	reader         io.ReaderAt
	first, last    int   // MJD
	start, rowSize int64 // bytes
	whole          func() (eopFile, error)
}

// endSize is enough of a table's start to hold its header and two rows.
const endSize = 8 << 10

// openEven reads o's file in parts, if both its ends show that it is such a table and has no predictions.
func (o *Orientation) openEven(folder fs.FS) (opened bool) {
	if strings.HasSuffix(o.file, ".gz") {
		return false
	}
	file, err := folder.Open(o.file)
	if err != nil {
		return false
	}
	f := &evenFile{whole: sync.OnceValues(func() (eopFile, error) { return readEOPFile(folder, o.file) })}
	f.reader, _ = file.(io.ReaderAt)
	info, err := file.Stat()
	if f.reader == nil || err != nil || info.Size() < 2*endSize || !f.measure(info.Size()) {
		file.Close()
		return false
	}
	o.First, o.LastMeasured, o.Last = f.first, f.last, f.last
	o.divide(f.rows)
	return true
}

// measure finds the layout, and reports whether it accounts for the file's size.
func (f *evenFile) measure(size int64) bool {
	head := eopFile{text: f.read(0, endSize)}
	row, second, _ := head.rowFrom(0)
	_, third, found := head.rowFrom(second)
	f.first, f.rowSize = row.mjd, int64(third-second)
	f.start = int64(second) - f.rowSize

	_, tail, _ := bytes.Cut(f.read(size-endSize, endSize), []byte{'\n'})
	var lastMeasured int
	_, lastMeasured, f.last = eopFile{text: tail}.span()
	allMeasured := f.first < f.last && lastMeasured == f.last
	return found && allMeasured && f.start >= 0 && f.offset(f.last+1) == size
}

func (f *evenFile) offset(day int) int64 { return f.start + int64(day-f.first)*f.rowSize }

// read returns nil if it cannot have all the bytes.
func (f *evenFile) read(offset, size int64) []byte {
	text := make([]byte, size)
	if n, _ := f.reader.ReadAt(text, offset); n < len(text) {
		return nil
	}
	return text
}

// rows is eopFile.rows. If they are not where they should be, the whole file has them or shows the fault.
func (f *evenFile) rows(first, last int) ([]eop, error) {
	part := eopFile{text: f.read(f.offset(first), f.offset(last+1)-f.offset(first))}
	rows, err := part.rowsFrom(0, first, last)
	if err == nil && bytes.HasSuffix(part.text, []byte{'\n'}) {
		return rows, nil
	}
	whole, err := f.whole()
	if err != nil {
		return nil, err
	}
	return whole.rows(first, last)
}
