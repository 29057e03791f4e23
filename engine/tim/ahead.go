package tim

import (
	"context"
	"strings"

	"tactus/engine/internal/parallel"
)

// What a line means depends on the commands before it, so lines are taken in order. But once a file has said
// FORMAT 1 nearly all are TOAs in the free format, and a batch of them can be parsed ahead on every core.

const (
	firstBatch   = 16 // lines, which are enough to meet FORMAT 1
	largestBatch = 1024
	linesPerSpan = 128
)

// scannedLine is a line, and what can be found from it alone.
type scannedLine struct {
	text   string
	parsed bool // it has been read in the free format, as toa, with its shift
	toa    TOA
}

// nextBatch cuts lines from the front of content, and scans them. It reuses the last batch.
func (s *source) nextBatch(batch []scannedLine, content string) (next []scannedLine, rest string) {
	size := min(max(firstBatch, 8*len(batch)), largestBatch)
	if size > cap(batch) {
		batch = make([]scannedLine, size)
	}
	batch = batch[:0]
	for len(batch) < size && content != "" {
		batch = batch[:len(batch)+1]
		batch[len(batch)-1].text, content, _ = strings.Cut(content, "\n")
	}
	spans := parallel.Split(len(batch), linesPerSpan)
	_ = parallel.Each(context.Background(), len(spans), func(span int) error { // which cannot fail
		for i := spans[span].Start; i < spans[span].End; i++ {
			batch[i].scan(s.free)
		}
		return nil
	})
	return batch, content
}

func (l *scannedLine) scan(free bool) {
	l.parsed = false
	isComment := l.text == "" || l.text[0] == '#' || l.text[0] == 'C'
	if !free || isComment || len(l.text) > MaxLineBytes {
		return
	}
	var err error
	l.toa, err = parseFree(l.text)
	l.parsed = err == nil && l.toa.readShift() == nil
}
