// Package unzip reads zip files for package inbox. It stands apart because a program that imports
// archive/zip links all of its compressors, and only the toolbox has room for those.
package unzip

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strings"
)

// Member is a file in an archive.
type Member = struct {
	Name string
	Size uint64 // as the archive claims
	Open func() (io.ReadCloser, error)
}

// Members lists the files in a zip.
func Members(data []byte) (members []Member, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	for _, file := range archive.File {
		const encrypted = 1
		if file.Flags&encrypted != 0 {
			return nil, errors.New("it needs a password; unzip it first")
		}
		if !file.FileInfo().IsDir() {
			members = append(members, Member{strings.ReplaceAll(file.Name, `\`, "/"), file.UncompressedSize64, file.Open})
		}
	}
	return members, nil
}
