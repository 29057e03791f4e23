package text

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
)

// ErrTooLarge is the error for a file or a stream that is past its limit.
var ErrTooLarge = errors.New("the file is too large")

// ReadFile reads a file of at most limit bytes. Its errors give the cause alone,
// for the caller to put after the file's name.
func ReadFile(fsys fs.FS, name string, limit int64) ([]byte, error) {
	file, err := fsys.Open(name)
	if err != nil {
		return nil, cause(err)
	}
	defer file.Close()
	var size int64 // only a guess: a pipe has none, and a packed file gives its packed size
	info, err := file.Stat()
	if err == nil {
		size = info.Size()
	}
	if size > limit {
		return nil, ErrTooLarge
	}
	content, err := readPieces(file, max(size, 0), limit)
	return content, cause(err)
}

// ReadAll reads a stream of at most limit bytes. To refuse a longer one takes no more memory than the limit.
func ReadAll(r io.Reader, limit int64) ([]byte, error) { return readPieces(r, 0, limit) }

// Gunzip unpacks gzipped data to at most limit bytes, as ReadAll does.
func Gunzip(packed []byte, limit int64) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return readPieces(r, int64(min(len(packed), largestPiece)), limit)
}

// largestPiece bounds the unused end of the last piece.
const largestPiece = 4 << 20

// readPieces joins its pieces only once the stream has ended within the limit.
// One buffer that doubled as it filled would take three times the limit on the way there.
func readPieces(r io.Reader, expected, limit int64) ([]byte, error) {
	var pieces [][]byte
	var total int64
	for size := expected + bytes.MinRead; ; size = min(total, largestPiece) {
		piece, err := fill(r, make([]byte, min(size, limit-total+1)))
		pieces = append(pieces, piece)
		total += int64(len(piece))
		switch {
		case total > limit:
			return nil, ErrTooLarge
		case err == io.EOF && len(pieces) == 1:
			return piece, nil
		case err == io.EOF:
			return bytes.Join(pieces, nil), nil
		case err != nil:
			return nil, err
		}
	}
}

// fill is io.ReadFull, but keeps the end of a stream apart from a stream that is cut short.
func fill(r io.Reader, buffer []byte) ([]byte, error) {
	filled := 0
	for filled < len(buffer) {
		n, err := r.Read(buffer[filled:])
		filled += n
		if err != nil {
			return buffer[:filled], err
		}
	}
	return buffer, nil
}

func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
