package inbox

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/internal/base/text"
)

// Limits on what archives may unpack to, all told.
const (
	maxUnpackedBytes = 512 << 20
	maxUnpackedFiles = 5000
)

// Unpack returns files by name, with archives and gzipped files opened. Without unzip,
// a zip gives protocol.ErrNeedsToolbox.
func Unpack(
	files document.Files, contents document.Contents, unzip func([]byte) ([]Member, error),
) (map[string][]byte, error) {
	u := unpacker{unzip: unzip, files: map[string][]byte{}}
	for _, name := range files.Paths() {
		if err := u.add(name, contents[files[name]], false); err != nil {
			return nil, err
		}
	}
	return u.files, nil
}

type unpacker struct {
	unzip    func([]byte) ([]Member, error)
	files    map[string][]byte
	unpacked int64
}

func (u *unpacker) add(name string, data []byte, inZip bool) (err error) {
	switch {
	case isClutter(name):
	case bytes.HasPrefix(data, []byte("PK\x03\x04")) && !inZip:
		err = u.addZip(name, data)
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		var r io.Reader
		if r, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			u.files[strings.TrimSuffix(name, ".gz")], err = u.read(r)
		}
	default:
		u.files[name] = data
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// isClutter knows the hidden files, and those that macOS adds to a zip.
func isClutter(name string) bool {
	for part := range strings.SplitSeq(name, "/") {
		if part == "__MACOSX" || strings.HasPrefix(part, ".") && part != ".." {
			return true
		}
	}
	return false
}

func (u *unpacker) addZip(name string, data []byte) error {
	if u.unzip == nil {
		return protocol.ErrNeedsToolbox
	}
	members, err := u.unzip(data)
	if err != nil {
		return err
	}
	if len(u.files)+len(members) > maxUnpackedFiles {
		return fmt.Errorf("it holds more than %d files", maxUnpackedFiles)
	}
	for _, member := range members {
		content, err := u.readMember(member)
		if err != nil {
			return fmt.Errorf("%s: %w", member.Name, err)
		}
		if err := u.add(path.Join(path.Dir(name), member.Name), content, true); err != nil {
			return err
		}
	}
	return nil
}

func (u *unpacker) readMember(member Member) ([]byte, error) {
	if member.Size > uint64(maxUnpackedBytes-u.unpacked) {
		return nil, errTooLarge
	}
	r, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return u.read(r)
}

var errTooLarge = fmt.Errorf("the files unpack to more than %d MB", maxUnpackedBytes>>20)

func (u *unpacker) read(r io.Reader) ([]byte, error) {
	data, err := text.ReadAll(r, maxUnpackedBytes-u.unpacked)
	if errors.Is(err, text.ErrTooLarge) {
		return nil, errTooLarge
	}
	u.unpacked += int64(len(data))
	return data, err
}
