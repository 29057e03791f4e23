package timing

import (
	"errors"
	"io/fs"
	"slices"
)

// Where a table comes from, in order of priority.
const (
	sourceExtra   = "extra"   // DataOptions.Clocks and Ephemerides
	sourceRuntime = "runtime" // DataOptions.Runtime
	sourceAdded   = "added"
	sourceUpdated = "updated"
	sourceBuiltIn = "built-in"
)

// layer is a folder of one kind of data.
type layer struct {
	fs.FS
	source string
}

// ReadDir and ReadFile keep the folder's own ways of doing these.
func (l layer) ReadDir(name string) ([]fs.DirEntry, error) { return fs.ReadDir(l.FS, name) }
func (l layer) ReadFile(name string) ([]byte, error)       { return fs.ReadFile(l.FS, name) }

func subfolder(root fs.FS, name, source string) layer {
	folder, _ := fs.Sub(root, name) // fails only for a malformed name
	return layer{folder, source}
}

// replaced reports whether the runtime folder has this subfolder.
func (d *Data) replaced(name string) bool {
	if d.options.Runtime == nil || name == "time" {
		return false
	}
	info, err := fs.Stat(d.options.Runtime, name)
	return err == nil && info.IsDir()
}

// folder returns the lowest layer of one kind of data.
func (d *Data) folder(name string) layer {
	if d.replaced(name) {
		return subfolder(d.options.Runtime, name, sourceRuntime)
	}
	return subfolder(d.builtin, name, sourceBuiltIn)
}

// userFolder returns a subfolder of the added or the updated data, if it is in force. One that
// cannot be listed counts as in force, so that its reader reports the cause.
func (d *Data) userFolder(root fs.FS, name, source string) (layer, bool) {
	if root == nil || d.replaced(name) {
		return layer{}, false
	}
	entries, err := fs.ReadDir(root, name)
	visible := slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name()[0] != '.' })
	unlistable := err != nil && !errors.Is(err, fs.ErrNotExist)
	return subfolder(root, name, source), visible || unlistable
}

// layers lists the folders of one kind of data, in order of priority.
func (d *Data) layers(name string, extra []fs.FS) (layers []layer) {
	for _, folder := range extra {
		layers = append(layers, layer{folder, sourceExtra})
	}
	if added, ok := d.userFolder(d.options.Added, name, sourceAdded); ok {
		layers = append(layers, added)
	}
	if updated, ok := d.userFolder(d.options.Updated, name, sourceUpdated); ok {
		layers = append(layers, updated)
	}
	return append(layers, d.folder(name))
}

func (d *Data) clockLayers() []layer     { return d.layers("clock", d.options.Clocks) }
func (d *Data) ephemerisLayers() []layer { return d.layers("ephemeris", d.options.Ephemerides) }
