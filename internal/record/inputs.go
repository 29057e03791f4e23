package record

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"io/fs"
	"path"
	"slices"
	"time"
)

// Input is a file that the job read.
type Input struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
	Text   string `json:"text,omitempty"`
	Base64 []byte `json:"base64,omitempty"` // in place of Text, if the file is not in UTF-8
}

// Content returns the file, byte for byte.
func (in Input) Content() []byte {
	if in.Base64 != nil {
		return in.Base64
	}
	return []byte(in.Text)
}

func checksum(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

// Inputs is the par and tim files, with all that they include. It is an fs.FS whose names are
// those that the job gave, so they may be absolute or start with "..": none is ever a place
// to write to.
type Inputs []Input

func (inputs Inputs) find(name string) (Input, bool) {
	if i := slices.IndexFunc(inputs, func(in Input) bool { return in.Name == name }); i >= 0 {
		return inputs[i], true
	}
	return Input{}, false
}

// Open opens one of the inputs.
func (inputs Inputs) Open(name string) (fs.File, error) {
	in, ok := inputs.find(name)
	if !ok {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return memoryFile{bytes.NewReader(in.Content()), name}, nil
}

// memoryFile is an open Input, and its own fs.FileInfo.
type memoryFile struct {
	*bytes.Reader
	name string
}

func (f memoryFile) Stat() (fs.FileInfo, error) { return f, nil }
func (f memoryFile) Close() error               { return nil }
func (f memoryFile) Name() string               { return path.Base(f.name) }
func (f memoryFile) Mode() fs.FileMode          { return 0o444 }
func (f memoryFile) ModTime() time.Time         { return time.Time{} }
func (f memoryFile) IsDir() bool                { return false }
func (f memoryFile) Sys() any                   { return nil }
