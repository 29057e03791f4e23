// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces a file's content through a temporary file beside it. It keeps the file's
// permissions, follows a symbolic link, and writes straight to a device or a pipe.
func Write(name string, content []byte) error {
	if err := replace(name, content); err != nil {
		for errors.Unwrap(err) != nil { // the inner errors name the temporary file
			err = errors.Unwrap(err)
		}
		return fmt.Errorf("cannot write %s: %w", name, err)
	}
	return nil
}

func replace(name string, content []byte) error {
	old, err := os.Stat(name)
	if err == nil && !old.Mode().IsRegular() {
		return os.WriteFile(name, content, 0)
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	temporary := filepath.Join(filepath.Dir(name), ".tactus-"+rand.Text())
	defer os.Remove(temporary)
	if err := create(temporary, content, old); err != nil {
		return err
	}
	return os.Rename(temporary, name)
}

// create writes a new file, with the permissions of old if that is not nil.
func create(name string, content []byte, old fs.FileInfo) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if _, err = file.Write(content); err == nil && old != nil {
		err = file.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = file.Sync()
	}
	return cmp.Or(err, file.Close())
}
