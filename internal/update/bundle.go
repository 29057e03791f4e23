package update

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// Version is that of the bundle's format.
const Version = 1

const (
	manifestFile = "manifest.json"
	eopName      = "EOP" // the engine's name for the table of Earth orientation
)

// Bundle is the result of all updates so far. It is stored as one zip file, so that whatever
// can replace a file or a value whole can swap it in whole. It is an fs.FS for
// engine.DataOptions.Updated.
type Bundle struct {
	*zip.Reader
	manifest
}

type manifest struct {
	Version int              `json:"version"`
	Tables  map[string]entry `json:"tables"` // by name
}

type entry struct {
	Origin  string    `json:"origin"`
	Fetched time.Time `json:"fetched"`
	Index   string    `json:"index,omitempty"` // a clock table's row in the index, after its name
}

// ErrNewer is Open's error for a bundle that a later release wrote.
var ErrNewer = errors.New("a newer version of Tactus wrote it")

// Open reads a bundle's list of contents. The tables are read from file as they are needed.
func Open(file io.ReaderAt, size int64) (*Bundle, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	for _, member := range archive.File { // the zip reader holds each to the size that it claims
		if member.UncompressedSize64 > MaxFileBytes {
			return nil, fmt.Errorf("%.80s in it is over the limit of %d MiB", member.Name, MaxFileBytes>>20)
		}
	}
	b := &Bundle{Reader: archive}
	content, err := text.ReadFile(archive, manifestFile, 1<<20)
	if err == nil {
		err = json.Unmarshal(content, &b.manifest)
	}
	switch {
	case b.Version > Version:
		return nil, ErrNewer
	case err != nil:
		return nil, fmt.Errorf("it is damaged: %s: %w", manifestFile, err)
	case b.Version != Version:
		return nil, errors.New("it is damaged: it has no version")
	}
	return b, nil
}

// FS returns the bundle as a file system, or nil if there is no bundle.
func (b *Bundle) FS() fs.FS {
	if b == nil {
		return nil
	}
	return b.Reader
}

// storedTable is one table, as it is stored.
type storedTable struct {
	entry
	files map[string][]byte
	clock *clockTable // nil for the Earth's orientation
}

func clockPath(name string) string { return "clock/" + name + ".gz" }

func storedClock(name string, t *clockTable, origin string) storedTable {
	index := fmt.Sprintf("%s %v %v", t.header(), t.rows[0].mjd, t.last().mjd)
	return storedTable{
		entry: entry{Origin: origin, Index: index},
		files: map[string][]byte{clockPath(name): pack(t.bytes())},
		clock: t,
	}
}

// readTable reads one of the bundle's tables back.
func (b *Bundle) readTable(name string) (p storedTable, err error) {
	p = storedTable{entry: b.Tables[name], files: map[string][]byte{}}
	paths := []string{clockPath(name)}
	if name == eopName {
		paths, _ = fs.Glob(b, "earth/*") // the pattern is well formed
	} else {
		p.clock, err = readClock(b, name)
	}
	if err != nil {
		return p, err
	}
	for _, path := range paths {
		if p.files[path], err = text.ReadFile(b, path, MaxFileBytes); err != nil {
			return p, err
		}
	}
	return p, nil
}

// readClock reads a table from a bundle, or from the built-in data.
func readClock(root fs.FS, name string) (*clockTable, error) {
	file, err := root.Open(clockPath(name))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	content, err := text.ReadAll(unpacked, MaxFileBytes)
	if err != nil {
		return nil, err
	}
	return parseClock(diag.Pos{File: name}, string(content))
}

func pack(content []byte) []byte {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write(content) // a buffer takes all
	_ = writer.Close()
	return packed.Bytes()
}

// assemble returns the bundle of some tables, both as it is stored and open.
func assemble(tables map[string]storedTable) ([]byte, *Bundle, error) {
	contents := manifest{Version: Version, Tables: map[string]entry{}}
	files := map[string][]byte{}
	var index strings.Builder
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		p := tables[name]
		contents.Tables[name] = p.entry
		maps.Copy(files, p.files)
		if p.clock != nil {
			index.WriteString(name + " " + p.Index + "\n")
		}
	}
	if index.Len() > 0 {
		files["clock/index.txt"] = []byte("# tactus clock index 1\n" + index.String())
	}
	var err error
	if files[manifestFile], err = json.MarshalIndent(contents, "", " "); err != nil {
		return nil, nil, err
	}
	var stored bytes.Buffer
	archive := zip.NewWriter(&stored)
	for _, path := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: path, Method: zip.Store} // the tables are compressed already
		file, err := archive.CreateHeader(header)
		if err == nil {
			_, err = file.Write(files[path])
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if err := archive.Close(); err != nil {
		return nil, nil, err
	}
	bundle, err := Open(bytes.NewReader(stored.Bytes()), int64(stored.Len()))
	return stored.Bytes(), bundle, err
}
