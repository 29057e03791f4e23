// Package edition shows the built-in data as an earlier release had it.
//
// The folder "earlier" holds a list of each edition's files with their checksums, and those of
// the files that have since changed or gone, named by checksum. The rest are still in their places.
package edition

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
)

// All returns the earlier editions within the built-in data, oldest first.
func All(builtin fs.FS) ([]fs.FS, error) {
	var editions []fs.FS
	for number := 1; ; number++ {
		list, err := fs.ReadFile(builtin, fmt.Sprintf("earlier/edition-%d.txt", number))
		if errors.Is(err, fs.ErrNotExist) {
			return editions, nil
		}
		if err != nil {
			return nil, err
		}
		e := edition{builtin: builtin, checksums: map[string]string{}}
		for line := range strings.Lines(string(list)) {
			name, checksum, _ := strings.Cut(strings.TrimSpace(line), " ")
			e.checksums[name] = checksum
		}
		editions = append(editions, e)
	}
}

// edition is a file system whose folders can be listed, but not opened.
type edition struct {
	builtin   fs.FS
	checksums map[string]string // by path
}

func (e edition) Open(name string) (fs.File, error) {
	checksum, listed := e.checksums[name]
	if !listed {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	file, err := e.builtin.Open("earlier/" + checksum + ".bin")
	if errors.Is(err, fs.ErrNotExist) {
		return e.builtin.Open(name)
	}
	return file, err
}

func (e edition) ReadDir(folder string) ([]fs.DirEntry, error) {
	var entries []fs.DirEntry
	for _, name := range slices.Sorted(maps.Keys(e.checksums)) {
		if path.Dir(name) == folder {
			entries = append(entries, entry{e, name})
		}
	}
	if entries == nil {
		return nil, &fs.PathError{Op: "open", Path: folder, Err: fs.ErrNotExist}
	}
	return entries, nil
}

// entry is a file in a listing, which in the page must not cost a download.
type entry struct {
	edition edition
	path    string
}

func (e entry) Name() string               { return path.Base(e.path) }
func (e entry) IsDir() bool                { return false }
func (e entry) Type() fs.FileMode          { return 0 }
func (e entry) Info() (fs.FileInfo, error) { return fs.Stat(e.edition, e.path) }
