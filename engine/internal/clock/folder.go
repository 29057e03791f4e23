package clock

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
)

const (
	indexName = "index.txt"
	gpsName   = "gps-time.txt" // lists the clocks that keep GPS time
	indexKind = "# tactus clock index "

	textEnding   = ".clk.gz"
	packedEnding = ".rows.gz"
)

// Header is what is known of a table before its rows are read.
type Header struct {
	Name       string // as tempo2 knows it, such as "pks2gps.clk"
	File       string // in which it is stored
	From, To   string
	Badness    float64
	Start, End float64 // the MJDs between which it serves, sentinel rows included
	Caveat     string  // from the index: a predicate, such as "is a stand-in", for a warning at each use
}

// daysOutside is how far mjd lies from the dates for which the table serves.
func (h Header) daysOutside(mjd float64) float64 { return max(h.Start-mjd, mjd-h.End, 0) }

// listFolder returns the header of each table.
func listFolder(folder fs.FS) (headers []Header, err error) {
	index, err := fs.ReadFile(folder, indexName)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if bytes.HasPrefix(index, []byte(indexKind)) {
		return parseIndex(string(index))
	}
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, fmt.Errorf("listing the clock tables: %w", err)
	}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || !strings.HasSuffix(name, ".clk") || strings.HasPrefix(name, ".") {
			continue
		}
		header, err := peek(folder, name)
		if err != nil {
			return nil, err
		}
		headers = append(headers, header)
	}
	if len(headers) == 0 {
		return nil, errors.New("a folder of clock tables has no *.clk file")
	}
	return headers, nil
}

// ownClockOrGPS returns GPS for a clock that keeps its time, unless a table has readings for it.
func (g *Graph) ownClockOrGPS(name string) (string, error) {
	if g.id(name) != unknown {
		return name, nil
	}
	list, err := fs.ReadFile(g.lowest, gpsName)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	for clock := range strings.FieldsSeq(string(list)) {
		if strings.EqualFold(clock, name) {
			return gps, nil
		}
	}
	return name, nil
}

// parseIndex reads lines of "file FROM TO badness start end [caveat]". Version 1 leaves ".gz" off each file.
func parseIndex(text string) ([]Header, error) {
	lines := strings.Split(text, "\n")
	version := strings.TrimSpace(strings.TrimPrefix(lines[0], indexKind))
	if version != "1" && version != "2" {
		return nil, diag.Pos{File: indexName, Line: 1}.Errorf(
			"the clock index has version %s, and this program reads versions 1 and 2", version)
	}
	var headers []Header
	for i, line := range lines {
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		pos := diag.Pos{File: indexName, Line: i + 1}
		span, ok := series.ParseRow([]byte(strings.Join(words[min(4, len(words)):], " ")))
		if !ok {
			return nil, pos.Errorf("expected a file name, two clocks, a badness and two MJDs")
		}
		header, err := parseHeader(pos, words[1:4])
		if err != nil {
			return nil, err
		}
		header.Name, header.File = words[0], words[0]+".gz"
		if version == "2" {
			stem := strings.TrimSuffix(strings.TrimSuffix(words[0], textEnding), packedEnding)
			header.Name, header.File = stem+".clk", words[0]
		}
		header.Start, header.End = span.MJD, span.Value
		header.Caveat = strings.Join(words[min(6, len(words)):], " ")
		headers = append(headers, header)
	}
	return headers, nil
}

func parseHeader(pos diag.Pos, words []string) (Header, error) {
	if len(words) < 2 {
		return Header{}, pos.Errorf(`a clock table must start with "# FROM TO", such as "# UTC(PKS) UTC(GPS)"`)
	}
	header := Header{Name: pos.File, File: pos.File, From: words[0], To: words[1], Badness: 1}
	if len(words) > 2 {
		if badness, _, ok := series.Number([]byte(words[2])); ok {
			header.Badness = badness
		}
	}
	if header.Badness < 0 {
		return Header{}, pos.Errorf("the badness, %g, must not be negative", header.Badness)
	}
	return header, nil
}

// peek reads a table's header and span from as little of its two ends as will do.
func peek(folder fs.FS, name string) (Header, error) {
	file, err := folder.Open(name)
	if err != nil {
		return Header{}, err
	}
	defer file.Close()
	for window := int64(1024); ; window *= 4 {
		head, tail, whole, err := readEnds(file, window)
		if err != nil {
			return Header{}, fmt.Errorf("reading %s: %w", name, err)
		}
		start, end := dateRange(head)
		if math.IsInf(start, 0) && !whole { // a long header
			continue
		}
		if !whole {
			_, end = dateRange(tail)
		}
		hasRows := !math.IsInf(start, 0) && !math.IsInf(end, 0)
		if !hasRows && !whole {
			continue
		}
		header, err := parseHeader(diag.Pos{File: name, Line: 1}, series.Header(head))
		if err == nil && !hasRows {
			_, _, err = series.Parse(name, head)
		}
		header.Start, header.End = start, end
		return header, err
	}
}

// readEnds returns the complete lines within window bytes of each end of a
// file. If the file is short or cannot seek, both are the whole of it.
func readEnds(file fs.File, window int64) (head, tail []byte, whole bool, err error) {
	info, err := file.Stat()
	if err != nil {
		return nil, nil, false, err
	}
	seeker, canSeek := file.(io.ReaderAt)
	if !canSeek || info.Size() <= 2*window {
		text, err := io.ReadAll(file)
		return text, text, true, err
	}
	head, tail = make([]byte, window), make([]byte, window)
	if _, err := seeker.ReadAt(head, 0); err != nil {
		return nil, nil, false, err
	}
	if n, err := seeker.ReadAt(tail, info.Size()-window); n < len(tail) {
		return nil, nil, false, err
	}
	_, tail, _ = bytes.Cut(tail, []byte{'\n'})
	return head[:bytes.LastIndexByte(head, '\n')+1], tail, false, nil
}

// dateRange returns the extreme dates of the rows in text: infinite if it has none.
func dateRange(text []byte) (earliest, latest float64) {
	earliest, latest = math.Inf(1), math.Inf(-1)
	for line := range bytes.Lines(series.Normalize(text)) {
		if row, ok := series.ParseRow(line); ok {
			earliest, latest = min(earliest, row.MJD), max(latest, row.MJD)
		}
	}
	return earliest, latest
}
