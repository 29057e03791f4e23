package ephem

import (
	"encoding/binary"
	"io/fs"
	"math"
	"math/rand/v2"
	"sync"
	"testing"
)

// eachFormat returns a folder in each format, with an ephemeris over the toy's span.
func eachFormat() map[string]fs.FS {
	return map[string]fs.FS{
		"slim": builtIn("ephemeris"),
		"JPL":  oneFile("DE405", plainJPL(405)),
		"SPK":  oneFile("de405.bsp", plainSPK(toySegments(32, 64), toySegments(0, 32))),
	}
}

func TestOutsideTheSpan(t *testing.T) {
	for _, folder := range eachFormat() {
		e := must(open(folder, "DE405"))
		first, last := e.Span()
		for _, time := range [][2]float64{{first, -1e-6}, {last, 1e-6}, {math.NaN(), 0}, {first, math.Inf(1)}} {
			_, err := e.Cursor().At(time[0], time[1], false)
			wantError(t, err, "outside the ephemeris DE405, which covers MJD")
		}
	}
}

func TestResultDependsOnTheTimeAlone(t *testing.T) {
	for format, folder := range eachFormat() {
		entry, _ := Nearest("DE405", must(Find(folder)))
		var group sync.WaitGroup
		for seed := range uint64(4) {
			group.Go(func() {
				e := must(entry.Open())
				if e != must(entry.Open()) {
					t.Errorf("%s: opened twice", format)
				}
				used, random := e.Cursor(), rand.New(rand.NewPCG(seed, 0))
				for range 500 {
					// Whole days, so that many fall on the edge of a record.
					day := toyStart + float64(random.IntN(65))
					if must(used.At(day, 0, true)) != must(e.Cursor().At(day, 0, true)) {
						t.Errorf("%s: a used cursor differs from a new one at MJD %v", format, day)
						return
					}
				}
			})
		}
		group.Wait()
	}
}

func TestAtDoesNotAllocate(t *testing.T) {
	for format, folder := range eachFormat() {
		cursor := must(open(folder, "DE405")).Cursor()
		sweep := func() {
			for day := range 64 {
				must(cursor.At(toyStart+float64(day), 0.5, true))
			}
		}
		if count := testing.AllocsPerRun(3, sweep); count > 0 {
			t.Errorf("%s: %v allocations", format, count)
		}
	}
}

// checkSurvives asks that any file give an error or finite numbers.
func checkSurvives(t *testing.T, name string, data []byte) {
	e, err := open(oneFile(name, data), name)
	if err != nil {
		return
	}
	first, last := e.Span()
	cursor := e.Cursor()
	for _, mjd := range []float64{first, (2*first + last) / 3, last} {
		s, _ := cursor.At(mjd, 0, true)
		sum := s.Earth.Add(s.EarthVelocity).Add(s.Sun)
		for _, planet := range s.Planets {
			sum = sum.Add(planet)
		}
		if size := sum.Norm(); math.IsNaN(size) || math.IsInf(size, 0) {
			t.Errorf("MJD %v: %v", mjd, s)
		}
	}
}

func FuzzJPL(f *testing.F) {
	f.Add(plainJPL(405))
	f.Add(toyJPL(binary.BigEndian, 430, jplExtras{true, true, true}))
	f.Fuzz(func(t *testing.T, data []byte) { checkSurvives(t, "DE405", data) })
}

func FuzzSPK(f *testing.F) {
	f.Add(plainSPK(toySegments(0, 4), toySegments(4, 8)))
	f.Add(toySPK(binary.BigEndian, 3, toySegments(0, 4)))
	f.Fuzz(func(t *testing.T, data []byte) { checkSurvives(t, "de440.bsp", data) })
}

func FuzzSlim(f *testing.F) {
	f.Add(sampleChunkData())
	f.Fuzz(func(t *testing.T, data []byte) { checkSurvives(t, sampleChunk, sealed(data)) })
}

// BenchmarkCursorAt takes 16 TOAs a day, in order.
func BenchmarkCursorAt(b *testing.B) {
	for format, folder := range eachFormat() {
		cursor := must(open(folder, "DE405")).Cursor()
		for bodies, planets := range map[string]bool{"earth+sun": false, "planets": true} {
			b.Run(format+"/"+bodies, func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					must(cursor.At(toyStart+float64(i/16%64), 0.3, planets))
				}
			})
		}
	}
}

// BenchmarkFirstState lists the built-in folder, and decodes one chunk.
func BenchmarkFirstState(b *testing.B) {
	for b.Loop() {
		must(stateIn(builtIn("ephemeris"), "DE405", 55000))
	}
}
