package earth

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"runtime"
	"slices"
	"sync"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
)

// Orientation is a table of the IERS's Earth orientation parameters (EOP), one
// row a day. It is safe for concurrent use.
type Orientation struct {
	Name         string // of the file, or "built-in"
	First, Last  int    // MJD
	LastMeasured int    // MJD; later rows are predictions
	Updatable    bool   // an update of the table would be used

	file string // if it is all in one

	// Rows are parsed on first need, a block at a time. Each block starts on
	// the day on which the one before it ends.
	blockDays int
	blocks    []func() ([]eop, error)
}

// eop is the Earth's orientation at 0h UTC on one day.
type eop struct {
	mjd         int
	x, y        float64 // the pole in the terrestrial frame, arcseconds
	ut1MinusUTC float64 // seconds
	predicted   bool
}

const (
	eopIndex        = "index.txt"
	eopIndexKind    = "# tactus earth orientation index "
	eopIndexVersion = "1"
)

// OpenOrientation opens the blocks that a folder's index.txt describes, or else
// its eopc04* file in any of the IERS's layouts, or else its finals* file.
func OpenOrientation(folder fs.FS) (*Orientation, error) {
	index, err := fs.ReadFile(folder, eopIndex)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if bytes.HasPrefix(index, []byte(eopIndexKind)) {
		return openBlocks(folder, index)
	}
	for _, pattern := range []string{"eopc04_IAU2000.62-now", "eopc04*now", "eopc04*", "finals2000A*", "finals*"} {
		if names, _ := fs.Glob(folder, pattern); len(names) > 0 {
			return openWhole(folder, names[0])
		}
	}
	return nil, errors.New(
		"the folder of Earth orientation has no eopc04_IAU2000.62-now, other eopc04 file or finals2000A file")
}

// openBlocks reads an index, whose last line holds the first MJD, the last
// measured one, the last of all, and the days in each file eop-MJD.txt.gz.
func openBlocks(folder fs.FS, index []byte) (*Orientation, error) {
	lines := bytes.Split(bytes.TrimSpace(index), []byte{'\n'})
	version := string(bytes.TrimSpace(bytes.TrimPrefix(lines[0], []byte(eopIndexKind))))
	if version != eopIndexVersion {
		return nil, diag.Pos{File: eopIndex, Line: 1}.Errorf(
			"the Earth orientation index has version %s, and this program reads version %s", version, eopIndexVersion)
	}
	o := &Orientation{Name: "built-in"}
	_, err := fmt.Sscan(string(lines[len(lines)-1]), &o.First, &o.LastMeasured, &o.Last, &o.blockDays)
	inOrder := isDay(float64(o.First)) && isDay(float64(o.Last)) && o.First < o.Last
	if err != nil || !inOrder || o.blockDays < 1 || o.blockDays > latestDay {
		return nil, diag.Pos{File: eopIndex, Line: len(lines)}.Errorf("expected three MJDs in order and a number of days")
	}
	o.divide(func(first, last int) ([]eop, error) {
		file, err := readEOPFile(folder, blockFile(first))
		if err != nil {
			return nil, err
		}
		return file.rows(first, last)
	})
	return o, nil
}

func blockFile(first int) string { return fmt.Sprintf("eop-%d.txt.gz", first) }

func openWhole(folder fs.FS, name string) (*Orientation, error) {
	o := &Orientation{Name: name, file: name, blockDays: 64}
	if runtime.GOOS != "js" && o.openEven(folder) { // the page would gain less than the code costs it to download
		return o, nil
	}
	file, err := readEOPFile(folder, name)
	if err != nil {
		return nil, err
	}
	o.First, o.LastMeasured, o.Last = file.span()
	if o.Last <= o.First {
		return nil, diag.Pos{File: name}.Errorf(
			"expected daily rows of Earth orientation, as in the IERS's C04 and finals2000A files")
	}
	o.divide(file.rows)
	return o, nil
}

func readEOPFile(folder fs.FS, name string) (eopFile, error) {
	text, err := series.ReadFile(folder, name)
	return eopFile{name, series.Normalize(text)}, err
}

func (o *Orientation) divide(read func(first, last int) ([]eop, error)) {
	for first := o.First; first < o.Last; first += o.blockDays {
		o.blocks = append(o.blocks, sync.OnceValues(func() ([]eop, error) {
			return read(first, min(first+o.blockDays, o.Last))
		}))
	}
}

// Around returns the files that serve the days from first to last, and x, y and UT1 − UTC for
// each of those days. Every row is checked on the way.
func (o *Orientation) Around(first, last int) (files []string, values []float64, err error) {
	first, last = min(max(first, o.First), o.Last), min(max(last, o.First), o.Last)
	for day := first; day <= last; day++ {
		row, err := o.at(day, 0)
		if err != nil {
			return nil, nil, err
		}
		values = append(values, row.x, row.y, row.ut1MinusUTC)
		block := (min(day, o.Last-1) - o.First) / o.blockDays
		files = append(files, cmp.Or(o.file, blockFile(o.First+block*o.blockDays)))
	}
	return slices.Compact(files), values, nil
}

// at interpolates linearly at a UTC date, and holds the end rows outside the table.
func (o *Orientation) at(day int, fraction float64) (eop, error) {
	if day < o.First {
		day, fraction = o.First, 0
	}
	pastEnd := day >= o.Last
	offset := min(day, o.Last-1) - o.First
	rows, err := o.blocks[offset/o.blockDays]()
	if err != nil {
		return eop{}, err
	}
	today, tomorrow := rows[offset%o.blockDays], rows[offset%o.blockDays+1]
	if pastEnd {
		return tomorrow, nil
	}
	// UT1 − UTC drifts by under 5 ms a day. Anything more is a jump of UTC at the
	// coming midnight: a leap second, or before 1972 a multiple of 50 ms.
	const smallestJump = 0.05
	drift := tomorrow.ut1MinusUTC - today.ut1MinusUTC
	drift -= smallestJump * math.Round(drift/smallestJump)

	today.x += fraction * (tomorrow.x - today.x)
	today.y += fraction * (tomorrow.y - today.y)
	today.ut1MinusUTC += fraction * drift
	return today, nil
}
