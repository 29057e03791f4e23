package text

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"runtime"
	"testing"
	"testing/iotest"
)

func gzipped(content []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	w.Write(content)
	w.Close()
	return packed.Bytes()
}

func TestLimitIsExact(t *testing.T) {
	for _, size := range []int{0, 1, 511, 512, 513, 1024, 70_001} {
		content := bytes.Repeat([]byte("0123456"), size/7+1)[:size]
		got, err := ReadAll(iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(content))), int64(size))
		if err != nil || !bytes.Equal(got, content) {
			t.Errorf("%d bytes at the limit: got %d, %v", size, len(got), err)
		}
		_, err = Gunzip(gzipped(append(content, '!')), int64(size))
		if !errors.Is(err, ErrTooLarge) {
			t.Errorf("one byte past a limit of %d: %v", size, err)
		}
	}
}

func TestCutShortIsAnError(t *testing.T) {
	packed := gzipped(bytes.Repeat([]byte("a line\n"), 1000))
	_, err := Gunzip(packed[:len(packed)-12], 1<<20)
	if !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

func TestRefusalTakesOnlyTheLimit(t *testing.T) {
	const limit = 20 << 20
	packed := bytes.Repeat(gzipped(make([]byte, 1<<20)), 100) // gzip's members join up
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Gunzip(packed, limit)
	runtime.ReadMemStats(&after)
	allocated := after.TotalAlloc - before.TotalAlloc
	if !errors.Is(err, ErrTooLarge) || allocated > limit*21/20 {
		t.Errorf("allocated %d bytes for a limit of %d; error %v", allocated, limit, err)
	}
}
