package update

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/internal/base/text"
)

func TestABundleWithAnOversizedMemberIsRefusedUnread(t *testing.T) {
	var stored bytes.Buffer
	archive := zip.NewWriter(&stored)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "clock/index", Method: zip.Deflate, UncompressedSize64: 1 << 31})
	if err = errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	_, err = Open(bytes.NewReader(stored.Bytes()), int64(stored.Len()))
	if err == nil || !strings.Contains(err.Error(), "clock/index in it is over the limit of 64 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestAnOversizedTableIsNotCutShort(t *testing.T) {
	packed := bytes.Repeat(pack(make([]byte, 1<<20)), 65) // gzip's members join up
	_, err := readClock(fstest.MapFS{clockPath("a.clk"): {Data: packed}}, "a.clk")
	if !errors.Is(err, text.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
