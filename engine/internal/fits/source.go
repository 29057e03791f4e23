package fits

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	smallestBuffer, largestBuffer = 8 << 10, 64 << 10

	pieceSize = 1 << 20 // the most memory that is taken before the bytes for it have arrived
)

var errBackwards = errors.New("these data cannot be read in order from a gzipped file or a pipe; unpack the file first")

// source gives the bytes of a file by their offset. It goes back only if the file can seek.
type source struct {
	buffered *bufio.Reader
	position int64

	seeker       io.ReadSeeker // nil for a gzipped file or a pipe
	origin, size int64         // where the file starts in seeker, and its length
}

func newSource(r io.Reader) (*source, error) {
	s := &source{}
	if seeker, ok := r.(io.ReadSeeker); ok {
		if err := s.measure(seeker); err != nil {
			return nil, err
		}
	}
	s.buffered = bufio.NewReaderSize(r, s.bufferSize())
	head, err := s.peek(len(gzipSignature))
	if err != nil || string(head) != gzipSignature {
		return s, err
	}
	unpacked, err := gzip.NewReader(s.buffered)
	if err != nil {
		return nil, explain(err)
	}
	return &source{buffered: bufio.NewReaderSize(unpacked, largestBuffer)}, nil
}

// bufferSize is less for a short file, since fresh memory costs more than a few more reads.
func (s *source) bufferSize() int {
	const reads = 16
	if s.seeker == nil {
		return largestBuffer
	}
	return int(min(max(s.size/reads, smallestBuffer), largestBuffer))
}

// measure finds the file's length. A pipe has a Seek method that fails, and is read as a stream.
func (s *source) measure(seeker io.ReadSeeker) error {
	origin, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, err := seeker.Seek(0, io.SeekEnd)
	if err != nil {
		return nil
	}
	s.seeker, s.origin, s.size = seeker, origin, end-origin
	_, err = seeker.Seek(origin, io.SeekStart)
	return err
}

// peek returns the next n bytes, or as many as there are.
func (s *source) peek(n int) ([]byte, error) {
	head, err := s.buffered.Peek(n)
	if err == io.EOF || err == gzip.ErrHeader { // the latter is padding after a gzip stream
		return head, nil
	}
	return head, explain(err)
}

// reaches returns an error if the file is known to end before an offset.
func (s *source) reaches(offset int64) error {
	if s.seeker != nil && offset > s.size {
		return explain(io.ErrUnexpectedEOF)
	}
	return nil
}

func (s *source) moveTo(offset int64) error {
	if err := s.reaches(offset); err != nil {
		return err
	}
	ahead := offset - s.position
	if s.seeker != nil && (ahead < 0 || ahead > int64(s.buffered.Buffered())) {
		_, err := s.seeker.Seek(s.origin+offset, io.SeekStart)
		s.buffered.Reset(s.seeker)
		s.position = offset
		return err
	}
	if ahead < 0 {
		return errBackwards
	}
	for s.position < offset {
		n, err := s.buffered.Discard(int(min(offset-s.position, pieceSize)))
		s.position += int64(n)
		if err != nil {
			return explain(err)
		}
	}
	return nil
}

func (s *source) readAt(dst []byte, offset int64) error {
	if offset != s.position {
		if err := s.moveTo(offset); err != nil {
			return err
		}
	}
	n, err := io.ReadFull(s.buffered, dst)
	s.position += int64(n)
	return explain(err)
}

// appendAt appends size bytes to dst, which grows only as far as the file bears it out.
func (s *source) appendAt(dst []byte, offset, size int64) ([]byte, error) {
	if err := s.reaches(offset + size); err != nil {
		return dst, err
	}
	if s.seeker != nil {
		dst = slices.Grow(dst, int(size))
	}
	for done := int64(0); done < size; done += pieceSize {
		held, more := len(dst), int(min(size-done, pieceSize))
		dst = slices.Grow(dst, more)[:held+more]
		if err := s.readAt(dst[held:], offset+done); err != nil {
			return dst[:held], err
		}
	}
	return dst, nil
}

// explain rewords an error from reading.
func explain(err error) error {
	if err == nil {
		return nil
	}
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		return fmt.Errorf("%w; copy or download it again", ErrTruncated)
	}
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || err == gzip.ErrChecksum || err == gzip.ErrHeader {
		return fmt.Errorf("the gzipped data are damaged (%w); copy or download the file again", err)
	}
	return err
}
