package ephem

import (
	"fmt"
	"io/fs"
	"strings"
)

// TimeEphemeris gives Teph − TT at the geocentre.
type TimeEphemeris struct {
	name   string
	span   span
	offset term
}

// OpenTime opens a time ephemeris in the built-in time folder: "IF99" (Irwin &
// Fukushima 1999) or "FB90" (Fairhead & Bretagnon 1990). It reads no file yet.
func OpenTime(folder fs.FS, name string) (*TimeEphemeris, error) {
	listing, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, fmt.Errorf("cannot list the time ephemerides: %w", err)
	}
	var files []string
	for _, item := range listing {
		if chunk, ok := parseChunkName(item.Name()); ok && strings.EqualFold(chunk.ephemeris, name) {
			files = append(files, chunk.file)
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("there is no time ephemeris named %q", name)
	}
	set, err := newSlimSet(folder, files, 1, 1)
	if err != nil {
		return nil, err
	}
	return &TimeEphemeris{strings.ToUpper(name), set.span(), set.term(0)}, nil
}

// Span returns the first and last MJD covered.
func (e *TimeEphemeris) Span() (firstMJD, lastMJD float64) { return e.span.first, e.span.last }

// TimeCursor evaluates a TimeEphemeris, for one goroutine.
type TimeCursor struct {
	ephemeris *TimeEphemeris
	offset    trackCursor
}

// Cursor returns a new cursor.
func (e *TimeEphemeris) Cursor() *TimeCursor {
	return &TimeCursor{e, trackCursor{term: e.offset}}
}

// At returns Teph − TT in seconds, without the site's term, and its rate in
// seconds per second, at the MJD day + fraction in TT. For IF99 the offset is
// T₀ + ΔT/(1 − L_C).
func (c *TimeCursor) At(day, fraction float64) (offset, rate float64, err error) {
	e, mjd := c.ephemeris, day+fraction
	if !e.span.holds(mjd) {
		return 0, 0, fmt.Errorf("MJD %.5f is outside the time ephemeris %s, which covers %v", mjd, e.name, e.span)
	}
	if err := c.offset.seek(mjd); err != nil {
		return 0, 0, err
	}
	offset, rate = c.offset.piece.scalarAt(day, fraction)
	return offset, rate, nil
}
