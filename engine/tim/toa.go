// Package tim reads and writes files of pulse arrival times: tempo2's free format,
// and the Princeton, Parkes and ITOA formats of tempo1.
package tim

import (
	"fmt"
	"math"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/flagscan"
	"tactus/internal/base/text"
)

// File is a tim file together with all that it includes.
type File struct {
	Name     string
	TOAs     []TOA // in file order
	Weighted *bool // what the last MODE command says; nil if there is none
	Scales   []Scale
	Sources  []string // the files that were read, this one first
	Warnings diag.Warnings

	notes []note
}

// Scale is a T2EFAC, T2EQUAD or GLOBAL_EFAC command. It holds for every file.
type Scale struct {
	Flag   Flag    // selects the TOAs; the zero Flag selects all
	Factor float64 // 1 for a T2EQUAD
	Added  float64 // in quadrature, µs; 0 for a T2EFAC
}

// note is a line that is no TOA, kept for writing.
type note struct {
	before int // the index of the next TOA
	text   string
}

// TOA is a pulse's time of arrival. Its fields are as written; its methods give
// the result of the commands and flags that bear on it.
type TOA struct {
	Pos     diag.Pos
	Name    string
	Freq    float64 // MHz; 0 is infinite
	MJD     dd.MJD  // by the site's clock
	Err     float64 // µs
	Site    string
	Flags   Flags
	Turns   float64 // added to the residual: the sum of the PHASE commands before it
	Jump    int     // the pair of JUMP lines that encloses it, from 1; 0 if none
	Deleted bool

	line     string    // as written, if in free format
	shift    float64   // the flags -to and -addsat, seconds
	commands *commands // nil if none is in force
}

// Time returns the arrival time, shifted by TIME commands and the flags -to and -addsat.
func (t *TOA) Time() dd.MJD {
	mjd := t.MJD
	if t.shift != 0 {
		mjd = mjd.AddSeconds(t.shift)
	}
	if t.commands != nil && t.commands.time != 0 {
		mjd = mjd.AddSeconds(t.commands.time)
	}
	return mjd
}

// ScaledErr returns the uncertainty in µs after EQUAD, SIGMA, EFAC, ESET and EFLOOR, in that order.
func (t *TOA) ScaledErr() float64 {
	c := t.commands
	if c == nil {
		return t.Err
	}
	err := math.Hypot(t.Err, c.equad)
	if c.sigma > 0 {
		err = c.sigma
	}
	err *= c.efac
	if c.eset > 0 {
		err = c.eset
	}
	return max(err, c.efloor)
}

// Used reports whether the TOA is neither deleted nor cut by FMIN, FMAX, EMIN or EMAX.
// The last two apply to ScaledErr.
func (t *TOA) Used() bool {
	c := t.commands
	if t.Deleted || c == nil {
		return !t.Deleted
	}
	within := func(x, low, high float64) bool { return x >= low && (high <= 0 || x <= high) }
	return within(t.Freq, c.fmin, c.fmax) && within(t.ScaledErr(), c.emin, c.emax)
}

var shiftFlags = flagscan.For("to", "addsat")

// readShift sums the flags that move the arrival time.
func (t *TOA) readShift() error {
	t.shift = 0
	for name, value := range shiftFlags.In(string(t.Flags)) {
		if name == "to" || name == "addsat" {
			seconds, err := text.Number(value)
			if err != nil {
				return fmt.Errorf("the flag -%s: %w", name, err)
			}
			t.shift += seconds
		}
	}
	return nil
}
