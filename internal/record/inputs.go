package record

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"io/fs"
	"path"
	"slices"
	"time"
	"unicode/utf8"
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

// RecordingFS is a file system that keeps what is read through it. So a record holds the very bytes
// that were fitted, even if they came from a pipe or the file has changed since.
// It is for one goroutine.
type RecordingFS struct {
	files fs.FS
	names []string
	read  map[string]*bytes.Buffer
}

// NewRecordingFS returns a RecordingFS of files.
func NewRecordingFS(files fs.FS) *RecordingFS {
	return &RecordingFS{files: files, read: map[string]*bytes.Buffer{}}
}

// Open opens a file, or what was kept of it if it has been opened before.
func (t *RecordingFS) Open(name string) (fs.File, error) {
	if kept, ok := t.read[name]; ok {
		return memoryFile{bytes.NewReader(kept.Bytes()), name}, nil
	}
	file, err := t.files.Open(name)
	if err != nil {
		return nil, err
	}
	t.names, t.read[name] = append(t.names, name), new(bytes.Buffer)
	return recordedFile{file, io.TeeReader(file, t.read[name])}, nil
}

type recordedFile struct {
	fs.File
	tee io.Reader
}

func (f recordedFile) Read(buffer []byte) (int, error) { return f.tee.Read(buffer) }

// Inputs returns the files that have been read.
func (t *RecordingFS) Inputs() (inputs Inputs) {
	for _, name := range t.names {
		content := t.read[name].Bytes()
		in := Input{Name: name, SHA256: checksum(content)}
		if utf8.Valid(content) {
			in.Text = string(content)
		} else {
			in.Base64 = content
		}
		inputs = append(inputs, in)
	}
	return inputs
}
