package ephem

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/vec"
)

// The slim format is described in ephem-slim/README.md.
const (
	slimMagic        = "SLIM"
	slimVersion      = 1
	slimHeaderSize   = 28
	slimShapeSize    = 20
	slimChecksumSize = 4
)

// chunkName is what the name of a slim file says: DE405-36912-41008.slim.
type chunkName struct {
	file      string
	ephemeris string
	span      span
}

func parseChunkName(file string) (chunkName, bool) {
	stem, ok := strings.CutSuffix(file, ".slim")
	fields := strings.Split(stem, "-")
	if !ok || len(fields) != 3 {
		return chunkName{}, false
	}
	first, firstErr := strconv.Atoi(fields[1])
	last, lastErr := strconv.Atoi(fields[2])
	name := chunkName{file, fields[0], span{float64(first), float64(last)}}
	return name, firstErr == nil && lastErr == nil && name.span.plausible()
}

// slimSet is the chunks of one slim ephemeris. Each is read when first needed.
type slimSet struct {
	folder     fs.FS
	names      []chunkName // in order of time
	series     int         // how many each chunk must have
	components int         // and how many each of those
	chunks     cache[[]slimSeries]
}

// slimSeries is records that share a chunk's span equally. A scalar is held in X.
type slimSeries struct {
	records, terms int
	coefficients   []vec.Vec
}

func newSlimSet(folder fs.FS, files []string, series, components int) (*slimSet, error) {
	s := &slimSet{folder: folder, series: series, components: components}
	for _, file := range files {
		name, _ := parseChunkName(file)
		s.names = append(s.names, name)
	}
	slices.SortFunc(s.names, func(a, b chunkName) int { return cmp.Compare(a.span.first, b.span.first) })
	for i, name := range s.names[1:] {
		if before := s.names[i]; name.span.first != before.span.last {
			return nil, diag.Pos{File: name.file}.Errorf(
				"it does not start where %s ends: a file is missing or stale", before.file)
		}
	}
	return s, nil
}

func openSlim(folder fs.FS, files []string) (*Ephemeris, error) {
	s, err := newSlimSet(folder, files, bodyCount, 3)
	if err != nil {
		return nil, err
	}
	e := &Ephemeris{span: s.span()}
	for body := range e.bodies {
		e.bodies[body] = []term{s.term(body)}
	}
	return e, nil
}

func (s *slimSet) span() span { return span{s.names[0].span.first, s.names[len(s.names)-1].span.last} }

func (s *slimSet) term(which int) term {
	return term{1, func(mjd float64) (piece, error) {
		index := 0
		for index < len(s.names)-1 && mjd >= s.names[index].span.last {
			index++
		}
		chunk, err := s.chunks.get(index, s.readChunk)
		if err != nil {
			return piece{}, err
		}
		series := chunk[which]
		i, part := s.names[index].span.divide(series.records, mjd)
		return pieceOver(part, series.coefficients[i*series.terms:][:series.terms]), nil
	}}
}

func (s *slimSet) readChunk(index int) ([]slimSeries, error) {
	name := s.names[index]
	data, err := fs.ReadFile(s.folder, name.file)
	if err != nil {
		return nil, err
	}
	chunk, err := s.decode(name, data)
	if err != nil {
		return nil, diag.Pos{File: name.file}.Errorf("%v", err)
	}
	return chunk, nil
}

func (s *slimSet) decode(name chunkName, data []byte) ([]slimSeries, error) {
	order := binary.LittleEndian
	if len(data) < slimHeaderSize+slimChecksumSize || string(data[:4]) != slimMagic {
		return nil, errors.New("this is not a slim ephemeris")
	}
	if version := intIn(order, data[4:]); version != slimVersion {
		return nil, fmt.Errorf(
			"it is in version %d of the slim format, and this program reads version %d", version, slimVersion)
	}
	data, checksum := data[:len(data)-slimChecksumSize], data[len(data)-slimChecksumSize:]
	if crc32.ChecksumIEEE(data) != order.Uint32(checksum) {
		return nil, errors.New("the file is damaged or cut short: its checksum is wrong")
	}
	ephemeris := strings.TrimRight(string(data[8:16]), "\x00")
	covers := span{float64(intIn(order, data[16:])), float64(intIn(order, data[20:]))}
	if ephemeris != name.ephemeris || covers != name.span {
		return nil, fmt.Errorf("the file is misnamed: it holds %q for %v", ephemeris, covers)
	}
	if count := intIn(order, data[24:]); count != s.series {
		return nil, fmt.Errorf("it holds %d series, where this kind of ephemeris has %d", count, s.series)
	}
	chunk, rest := make([]slimSeries, s.series), data[slimHeaderSize:]
	for i := range chunk {
		var ok bool
		chunk[i], rest, ok = decodeSeries(rest, s.components)
		if !ok {
			return nil, fmt.Errorf("series %d is malformed", i+1)
		}
	}
	if len(rest) > 0 {
		return nil, errors.New("there are stray bytes after the last series")
	}
	return chunk, nil
}

func decodeSeries(data []byte, components int) (series slimSeries, rest []byte, ok bool) {
	order := binary.LittleEndian
	if len(data) < slimShapeSize || intIn(order, data[4:]) != components {
		return series, nil, false
	}
	records := intIn(order, data)
	terms := intIn(order, data[8:])
	quantum := floatIn(order, data[12:])
	data = data[slimShapeSize:]
	// Each coefficient takes a byte or more, which bounds the allocation.
	fits := records >= 1 && terms >= 1 && records <= len(data)/components/terms
	if !fits || !(0 < quantum && quantum <= 1) {
		return series, nil, false
	}
	series = slimSeries{records, terms, make([]vec.Vec, 0, records*terms)}
	values := make([]float64, 3*terms)
	for range records {
		for i := range components * terms {
			count, size := binary.Varint(data)
			if size <= 0 {
				return series, nil, false
			}
			values[i], data = float64(count)*quantum, data[size:]
		}
		series.coefficients, ok = appendVectors(series.coefficients, values)
		if !ok {
			return series, nil, false
		}
	}
	return series, data, true
}
