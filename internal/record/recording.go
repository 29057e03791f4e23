package record

import (
	"bytes"
	"io"
	"io/fs"
	"unicode/utf8"
)

// RecordingFS is a file system that keeps what is read through it. So a record holds exactly the
// bytes that were fitted, even if they came from a pipe or the file has changed since.
// It is for one goroutine.
type RecordingFS struct {
	files fs.FS
	names []string
	read  map[string]*bytes.Buffer
}

// NewRecordingFS returns a RecordingFS that reads from files.
func NewRecordingFS(files fs.FS) *RecordingFS {
	return &RecordingFS{files: files, read: map[string]*bytes.Buffer{}}
}

// Open opens a file, or what was kept of it if it has been opened before.
func (r *RecordingFS) Open(name string) (fs.File, error) {
	if kept, ok := r.read[name]; ok {
		return memoryFile{bytes.NewReader(kept.Bytes()), name}, nil
	}
	file, err := r.files.Open(name)
	if err != nil {
		return nil, err
	}
	r.names = append(r.names, name)
	r.read[name] = new(bytes.Buffer)
	return recordedFile{file, io.TeeReader(file, r.read[name])}, nil
}

type recordedFile struct {
	fs.File
	tee io.Reader
}

func (f recordedFile) Read(buffer []byte) (int, error) { return f.tee.Read(buffer) }

// Inputs returns the files that have been read.
func (r *RecordingFS) Inputs() (inputs Inputs) {
	for _, name := range r.names {
		content := r.read[name].Bytes()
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
