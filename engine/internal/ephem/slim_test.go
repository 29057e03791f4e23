package ephem

import (
	"encoding/binary"
	"hash/crc32"
	"io/fs"
	"os"
	"slices"
	"testing"
	"testing/fstest"

	"tactus/engine/internal/vec"
)

// slimLimits are those of ephem-slim/generate/ephemerides.py, which says what each
// is worth. The Earth's 1 cm is 0.033 ns of Roemer delay.
var slimLimits = limits{earth: 0.01, earthVelocity: 7e-5, sun: 1, planets: 5000}

const sampleChunk = "DE405-53280-53312.slim"

func sampleChunkData() []byte { return must(os.ReadFile("testdata/slim-v1/" + sampleChunk)) }

// sealed returns data with its checksum made right.
func sealed(data []byte) []byte {
	body := slices.Clone(data[:max(0, len(data)-4)])
	return binary.LittleEndian.AppendUint32(body, crc32.ChecksumIEEE(body))
}

// samples returns values from the full source of a built-in ephemeris.
func samples(t *testing.T, name string) [][]float64 {
	rows := numbers(must(os.ReadFile("testdata/" + name + ".txt")))
	if len(rows) < 200 {
		t.Fatalf("only %d samples of %s", len(rows), name)
	}
	return rows
}

func sampledState(row []float64) State {
	v := func(i int) vec.Vec { return vec.Vec{X: row[2+3*i], Y: row[3+3*i], Z: row[4+3*i]} }
	return State{v(0), v(1), v(2), [5]vec.Vec{v(4), v(5), v(6), v(7), v(8)}}
}

func TestSlimMatchesTheFullEphemeris(t *testing.T) {
	names := []string{"DE200", "DE405", "DE414", "DE418", "DE421", "DE430", "DE435", "DE436", "DE438", "DE440"}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			cursor := must(open(builtIn("ephemeris"), name)).Cursor()
			for _, row := range samples(t, name) {
				slimLimits.check(t, row[0]+row[1], must(cursor.At(row[0], row[1], true)), sampledState(row))
			}
		})
	}
}

func TestSlimVersion1(t *testing.T) {
	rows := samples(t, "DE405")
	row := rows[slices.IndexFunc(rows, func(row []float64) bool { return row[0] == 53296 && row[1] == 0 })]
	slimLimits.check(t, 53296, must(stateIn(os.DirFS("testdata/slim-v1"), "DE405", 53296)), sampledState(row))
}

func TestNineYearsNeedTwoSmallChunks(t *testing.T) {
	folder := &watchedFS{FS: builtIn("ephemeris")}
	e := must(open(folder, "DE405"))
	if len(folder.opened) > 0 {
		t.Errorf("opened %v before any time was asked for", folder.opened)
	}
	for day := 52000.0; day < 52000+9*365; day += 10 {
		must(e.Cursor().At(day, 0, true))
	}
	size := 0
	for _, name := range folder.opened {
		size += len(must(fs.ReadFile(folder.FS, name)))
	}
	if len(folder.opened) != 2 || size > 150_000 {
		t.Errorf("read %d bytes from %v", size, folder.opened)
	}
}

func TestDamagedSlim(t *testing.T) {
	whole := sampleChunkData()
	altered := alterer(whole)
	checkDamage(t, sampleChunk, 53296, map[string]damage{
		"empty":       {nil, "not a slim ephemeris"},
		"web page":    {[]byte("<!doctype html><title>404 Not Found</title>"), "not a slim ephemeris"},
		"cut":         {whole[:500], "cut short"},
		"one bit":     {altered(300, whole[300]^1), "checksum"},
		"newer":       {altered(4, int32(2)), "version 2"},
		"other name":  {sealed(altered(8, []byte("DE421"))), `holds "DE421"`},
		"other years": {sealed(altered(16, int32(53000))), "MJD 53000 to 53312"},
		"one series":  {sealed(altered(24, int32(1))), "holds 1 series"},
		"huge":        {sealed(altered(28, int32(1<<30))), "series 1 is malformed"},
		"no quantum":  {sealed(altered(40, 0.0)), "series 1 is malformed"},
		"short":       {sealed(whole[:len(whole)-1]), "series 7 is malformed"},
		"long":        {sealed(append(slices.Clone(whole), 0)), "stray bytes"},
	})
}

func TestMissingChunk(t *testing.T) {
	_, err := open(fstest.MapFS{"DE405-100-200.slim": {}, "DE405-300-400.slim": {}}, "DE405")
	wantError(t, err, "DE405-300-400.slim", "a file is missing")
}

func TestFailedReadIsTriedAgain(t *testing.T) {
	folder := oneFile(sampleChunk, nil)
	cursor := must(open(folder, "DE405")).Cursor()
	_, err := cursor.At(53296, 0, false)
	wantError(t, err, sampleChunk)
	folder[sampleChunk].Data = sampleChunkData()
	if _, err := cursor.At(53296, 0, false); err != nil {
		t.Error(err)
	}
}
