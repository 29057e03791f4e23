package ephem

import (
	"bytes"
	"encoding/binary"
	"io"
	"io/fs"
	"math"
	"slices"
	"sync"

	"tactus/engine/diag"
)

// file is a full ephemeris on disk. It stays open for as long as it is reachable.
type file struct {
	diag.Pos
	reader io.ReaderAt
	size   int64
	order  binary.ByteOrder // set from the header
}

// openFile opens name, and hands it to parse. The file is closed if that fails.
func openFile[T any](folder fs.FS, name string, parse func(*file) (T, error)) (parsed T, err error) {
	handle, err := folder.Open(name)
	if err != nil {
		return parsed, err
	}
	reader, seekable := handle.(io.ReaderAt)
	defer func() {
		if err != nil || !seekable {
			handle.Close()
		}
	}()
	if !seekable {
		data, err := io.ReadAll(handle)
		if err != nil {
			return parsed, err
		}
		return parse(&file{Pos: diag.Pos{File: name}, reader: bytes.NewReader(data), size: int64(len(data))})
	}
	info, err := handle.Stat()
	if err != nil {
		return parsed, err
	}
	return parse(&file{Pos: diag.Pos{File: name}, reader: reader, size: info.Size()})
}

// need returns an error unless the file has at least size bytes.
func (f *file) need(size int64) error {
	if size > f.size {
		return f.Errorf("the file is cut short: it has %d bytes, and needs at least %d", f.size, size)
	}
	return nil
}

func (f *file) bytesAt(offset int64, count int) ([]byte, error) {
	return f.bytesIn(nil, offset, count)
}

// bytesIn is bytesAt, in the memory of data if that has the right length.
func (f *file) bytesIn(data []byte, offset int64, count int) ([]byte, error) {
	if err := f.need(offset + int64(count)); err != nil {
		return nil, err
	}
	if len(data) != count {
		data = make([]byte, count)
	}
	if n, err := f.reader.ReadAt(data, offset); n < count {
		return nil, f.Errorf("cannot read at byte %d: %v", offset, err)
	}
	return data, nil
}

func (f *file) floatsAt(offset int64, count int) ([]float64, error) {
	data, err := f.bytesAt(offset, 8*count)
	return f.appendFloats(nil, data), err
}

func (f *file) appendFloats(values []float64, data []byte) []float64 {
	values = slices.Grow(values, len(data)/8)
	for ; len(data) >= 8; data = data[8:] {
		values = append(values, floatIn(f.order, data))
	}
	return values
}

func floatIn(order binary.ByteOrder, data []byte) float64 {
	return math.Float64frombits(order.Uint64(data))
}

func intIn(order binary.ByteOrder, data []byte) int { return int(int32(order.Uint32(data))) }

// cache keeps numbered values, each loaded on first use. A failure is not kept,
// since the next try may succeed: in the page, a read is a download.
type cache[T any] struct {
	mutex  sync.Mutex
	values map[int]T
}

func (c *cache[T]) get(index int, load func(index int) (T, error)) (T, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if value, ok := c.values[index]; ok {
		return value, nil
	}
	value, err := load(index)
	if err != nil {
		return value, err
	}
	if c.values == nil {
		c.values = map[int]T{}
	}
	c.values[index] = value
	return value, nil
}

// wholeNumber converts a count that was stored or computed as a float64.
func wholeNumber(x float64) (int, bool) {
	if !(0 <= x && x <= math.MaxInt32) || x != math.Trunc(x) {
		return 0, false
	}
	return int(x), true
}
