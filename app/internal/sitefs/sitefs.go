// Package sitefs shows the site's data and example files as a file system. Each
// is fetched on first need, and kept in a hackpadfs file system for next time.
package sitefs

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"

	"github.com/hack-pad/hackpadfs"

	"tactus/app/internal/lazyfs"
	"tactus/internal/listing"
)

// Source is where the files come from.
type Source struct {
	Listing listing.Listing
	Fetch   func(url string) ([]byte, error)
	// OpenCache may be nil, or return nil. The cache is only ever a shortcut, so its failures are not errors.
	OpenCache func() hackpadfs.FS
	// FirstVisit means that the cache is empty, and so not worth waiting for.
	FirstVisit bool
	// Later runs the work on the cache that nothing needs to wait for, in order.
	Later func(func())
}

// cache is the files that have been kept. They go by the last part of their URLs.
type cache struct {
	hackpadfs.FS                 // nil until it is open, or if it cannot be
	has          map[string]bool // asking IndexedDB for each file would take as long as fetching it
}

// FS returns the files, and clears the cache of those of other versions of the site.
func (s Source) FS() fs.FS {
	sizes := map[string]int{}
	for name, entry := range s.Listing {
		sizes[name] = entry.Size
	}
	if s.OpenCache == nil {
		return lazyfs.FS{Sizes: sizes, Load: func(name string) ([]byte, error) { return s.download(s.Listing[name]) }}
	}
	c := &cache{has: map[string]bool{}}
	if s.FirstVisit {
		s.Later(func() { c.open(s.OpenCache()) })
	} else {
		c.open(s.OpenCache())
	}
	s.Later(func() { c.prune(s.Listing) })
	return lazyfs.FS{Sizes: sizes, Load: func(name string) ([]byte, error) { return s.load(s.Listing[name], c) }}
}

func (c *cache) open(kept hackpadfs.FS) {
	if kept == nil {
		return
	}
	files, _ := hackpadfs.ReadDir(kept, ".")
	c.FS = kept
	for _, file := range files {
		c.has[file.Name()] = true
	}
}

func (s Source) load(entry listing.Entry, c *cache) ([]byte, error) {
	key := path.Base(entry.URL)
	if c.has[key] {
		if data, err := hackpadfs.ReadFile(c.FS, key); err == nil && entry.Matches(data) {
			return data, nil
		}
		delete(c.has, key)
	}
	data, err := s.download(entry)
	if err == nil {
		s.Later(func() { c.keep(key, data) })
	}
	return data, err
}

func (c *cache) keep(key string, data []byte) {
	if c.FS != nil && !c.has[key] {
		// In one call: IndexedDB stores the whole file again at each write.
		c.has[key] = hackpadfs.WriteFullFile(c.FS, key, data, 0o644) == nil
	}
}

func (s Source) download(entry listing.Entry) ([]byte, error) {
	data, err := s.Fetch(entry.URL)
	if err != nil {
		return nil, fmt.Errorf("it could not be downloaded (%w); check the connection, or reload the page", err)
	}
	if entry.Matches(data) { // the host labelled it as gzipped, and the browser has unpacked it
		return data, nil
	}
	data, err = inflate(data, entry.Size)
	if err != nil || !entry.Matches(data) {
		return nil, errors.New("it arrived damaged; reload the page")
	}
	return data, nil
}

func inflate(packed []byte, size int) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	data := make([]byte, size)
	_, err = io.ReadFull(r, data)
	return data, err
}

func (c *cache) prune(files listing.Listing) {
	current := map[string]bool{}
	for _, entry := range files {
		current[path.Base(entry.URL)] = true
	}
	for _, key := range slices.Collect(maps.Keys(c.has)) {
		if !current[key] {
			_ = hackpadfs.Remove(c.FS, key)
		}
	}
}
