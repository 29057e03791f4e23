package ephem

import (
	"encoding/binary"
	"io"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine/internal/vec"
	ephemslim "tactus/ephem-slim"
)

const metre = 1 / (1000 * kmPerLightSecond)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func builtIn(folder string) fs.FS { return must(fs.Sub(ephemslim.FS, folder)) }

func oneFile(name string, data []byte) fstest.MapFS { return fstest.MapFS{name: {Data: data}} }

// open opens the ephemeris in folder that is nearest to name.
func open(folder fs.FS, name string) (*Ephemeris, error) {
	entry, _ := Nearest(name, must(Find(folder)))
	return entry.Open()
}

// stateIn opens an ephemeris and evaluates it. After an error it asks again:
// a cursor that has met one must still be safe to use.
func stateIn(folder fs.FS, name string, mjd float64) (State, error) {
	e, err := open(folder, name)
	if err != nil {
		return State{}, err
	}
	cursor := e.Cursor()
	if state, err := cursor.At(mjd, 0, true); err == nil {
		return state, nil
	}
	return cursor.At(mjd, 0, true)
}

// damage is a bad file, and part of the error that it should give.
type damage struct {
	data []byte
	want string
}

func checkDamage(t *testing.T, file string, mjd float64, cases map[string]damage) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			_, err := stateIn(oneFile(file, c.data), file, mjd)
			wantError(t, err, file+": ", c.want)
		})
	}
}

// alterer returns a function that copies a little-endian file, with one value overwritten.
func alterer(whole []byte) func(offset int, value any) []byte {
	return func(offset int, value any) []byte {
		data := slices.Clone(whole)
		put(data, binary.LittleEndian, offset, value)
		return data
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

// numbers parses a table of numbers, less its first line.
func numbers(table []byte) [][]float64 {
	var rows [][]float64
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var row []float64
		for _, field := range strings.Fields(line) {
			row = append(row, must(strconv.ParseFloat(field, 64)))
		}
		rows = append(rows, row)
	}
	return rows
}

// limits are the errors allowed in a State, in metres or metres a second.
type limits struct{ earth, earthVelocity, sun, planets float64 }

func (l limits) check(t *testing.T, mjd float64, got, want State) {
	t.Helper()
	near := func(what string, got, want vec.Vec, limit float64) {
		t.Helper()
		if off := got.Sub(want).Norm() / metre; !(off <= limit) {
			t.Fatalf("MJD %v: %s is off by %.3g, more than %g", mjd, what, off, limit)
		}
	}
	near("the Earth", got.Earth, want.Earth, l.earth)
	near("the Earth's velocity", got.EarthVelocity, want.EarthVelocity, l.earthVelocity)
	near("the Sun", got.Sun, want.Sun, l.sun)
	for i := range got.Planets {
		near("planet "+strconv.Itoa(i), got.Planets[i], want.Planets[i], l.planets)
	}
}

// The files that the tests make hold a toy solar system of tilted circles.
const (
	toyStart = 51536.0 // MJD
	toyEnd   = toyStart + 64
	toyEMRAT = 81.3
)

type circle struct{ km, days float64 }

// toy is indexed as a JPL record is.
var toy = [11]circle{{5.8e7, 88}, {1.1e8, 225}, {1.496e8, 365}, {2.3e8, 687}, {7.8e8, 4333}, {1.4e9, 10759},
	{2.9e9, 30687}, {4.5e9, 60190}, {5.9e9, 90560}, {3.8e5, 27.3}, {7e5, 4000}}

// at returns km and km/s, some days after toyStart.
func (c circle) at(days float64) (position, velocity vec.Vec) {
	sin, cos := math.Sincos(1 + 2*math.Pi*days/c.days)
	speed := 2 * math.Pi * c.km / (c.days * secondsPerDay)
	return vec.Vec{X: cos, Y: 0.8 * sin, Z: 0.6 * sin}.Scale(c.km), vec.Vec{X: -sin, Y: 0.8 * cos, Z: 0.6 * cos}.Scale(speed)
}

// chebyshev returns the coefficients of x, y and z over part of a circle; then,
// if there are six components, those of the velocity.
func (c circle) chebyshev(from, length float64, components, terms int) []float64 {
	coefficients := make([]float64, components*terms)
	for node := range terms {
		angle := math.Pi * (float64(node) + 0.5) / float64(terms)
		p, v := c.at(from + length*(1+math.Cos(angle))/2)
		for i, value := range []float64{p.X, p.Y, p.Z, v.X, v.Y, v.Z}[:components] {
			coefficients[i*terms] += value / float64(terms)
			for k := 1; k < terms; k++ {
				coefficients[i*terms+k] += 2 * value * math.Cos(float64(k)*angle) / float64(terms)
			}
		}
	}
	return coefficients
}

func toyState(days float64) State {
	at := func(c circle) (vec.Vec, vec.Vec) {
		position, velocity := c.at(days)
		return position.Scale(1 / 299792.458), velocity.Scale(1 / 299792.458)
	}
	var s State
	centre, centreVelocity := at(toy[2])
	moon, moonVelocity := at(toy[9])
	s.Earth = centre.AddScaled(-1/(1+toyEMRAT), moon)
	s.EarthVelocity = centreVelocity.AddScaled(-1/(1+toyEMRAT), moonVelocity)
	s.Sun, _ = at(toy[10])
	for i, series := range []int{1, 4, 5, 6, 7} {
		s.Planets[i], _ = at(toy[series])
	}
	return s
}

// checkToy compares e with the closed form, at both ends, on record edges and between them.
func checkToy(t *testing.T, e *Ephemeris) {
	t.Helper()
	if first, last := e.Span(); first != toyStart || last != toyEnd {
		t.Errorf("span %v to %v, want %v to %v", first, last, toyStart, toyEnd)
	}
	rounding := limits{earth: 0.002, earthVelocity: 1e-6, sun: 0.002, planets: 0.1}
	cursor := e.Cursor()
	for day := 0.0; day <= 64; day++ {
		for _, fraction := range []float64{0, -1e-3, 0.123456789, 1.001} {
			if days := day + fraction; 0 <= days && days <= 64 {
				rounding.check(t, toyStart+days, must(cursor.At(toyStart+day, fraction, true)), toyState(days))
			}
		}
	}
}

// watchedFS records the files opened and the bytes read at an offset.
type watchedFS struct {
	fs.FS
	sequential bool // hide ReadAt
	opened     []string
	bytes      int
}

type watchedFile struct {
	fs.File
	watcher *watchedFS
}

func (w *watchedFS) Open(name string) (fs.File, error) {
	f, err := w.FS.Open(name)
	if err != nil || name == "." {
		return f, err
	}
	w.opened = append(w.opened, name)
	if w.sequential {
		return struct{ fs.File }{f}, nil
	}
	return watchedFile{f, w}, nil
}

func (f watchedFile) ReadAt(p []byte, offset int64) (int, error) {
	f.watcher.bytes += len(p)
	return f.File.(io.ReaderAt).ReadAt(p, offset)
}
