package series

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"
	"testing/fstest"
)

func TestAPackedTableHasALimit(t *testing.T) {
	var mebibyte bytes.Buffer
	w := gzip.NewWriter(&mebibyte)
	w.Write(make([]byte, 1<<20))
	w.Close()
	folder := fstest.MapFS{"a.clk.gz": {Data: bytes.Repeat(mebibyte.Bytes(), 2000)}} // gzip's members join up
	_, err := ReadFile(folder, "a.clk.gz")
	if err == nil || !strings.Contains(err.Error(), "a.clk.gz: a table may unpack to 64 MiB at most") {
		t.Errorf("got %v", err)
	}
}
