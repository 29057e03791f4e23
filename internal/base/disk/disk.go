// Package disk reads the user's files by their paths.
package disk

import (
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// FS opens files by any path that the system accepts, so that messages name them as the user did.
// One that is named *.gz is unpacked as it is read.
type FS struct{}

// Open takes absolute paths and "..", unlike the file systems of package os.
func (FS) Open(name string) (fs.File, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	if !strings.HasSuffix(name, ".gz") {
		return file, nil
	}
	unpacked, err := gzip.NewReader(file)
	if err != nil { // it is gzipped in name only
		file.Close()
		return os.Open(name)
	}
	return gzipped{file, unpacked}, nil
}

type gzipped struct {
	fs.File
	unpacked io.Reader
}

func (g gzipped) Read(buffer []byte) (int, error) {
	n, err := g.unpacked.Read(buffer)
	if err != nil && err != io.EOF {
		err = fmt.Errorf("the gzipped file is damaged or cut short (%w)", err)
	}
	return n, err
}
