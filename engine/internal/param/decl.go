// Package param gives meaning to the lines of a par file.
//
// Each physical effect declares its parameters as Decls. A Catalogue of them reads
// a file into a Set, which writes itself back with only the changed lines altered.
package param

import (
	"fmt"
	"math"
	"strconv"
)

// Decl declares a parameter, or a numbered family of them. Decls are never modified.
type Decl struct {
	Name    string // the key; for a family its stem, such as "F" or "DMX_"
	Aliases []string
	Unit    string
	About   string

	ExampleValue string // for Example, where its form does not suggest one

	Form      Form
	Numbering Numbering
	First     int      // a family's lowest index
	Last      int      // and its highest; 0 for no limit
	Choices   []string // the words that a Word may be (nil allows any), or that may stand for a Number
	Rescale   func(written float64) (factor float64)
	Valid     *Range // nil allows any number
	Precise   bool   // needs more digits than a float64 has

	Selects  bool  // the line selects TOAs, as in "JUMP -be ASP 1e-6", and may repeat
	Repeats  bool  // the line may be given many times, as DMOFF is; each has its rank as its index
	Sparse   bool  // it touches only some TOAs
	Fixed    bool  // it cannot be fitted
	Note     bool  // it records something, and rightly has no effect
	Restated bool  // tempo2 may write it twice, and takes the later value
	FreedBy  *Decl // a line without a fit flag takes this parameter's

	// StepLimit marks a parameter in which the residuals are far from linear. It
	// returns how far one step of a fit should move it at first.
	StepLimit func(value float64) float64

	Dimension Dimension
}

// Form is how a value is written.
type Form int

// The forms of a value.
const (
	Number  Form = iota
	Epoch        // an MJD
	Hours        // hh:mm:ss.s, held in seconds of time
	Degrees      // ±dd:mm:ss.s, held in arcseconds
	Pair         // two numbers, the amplitudes of a sine and a cosine; each is a Param
	Sample       // an MJD, then the value there and its uncertainty
	Word
	Words  // the rest of the line
	Switch // on if it starts with 1, Y or y
)

// Numbering is how the members of a family are told apart.
type Numbering int

// The numberings.
const (
	Single       Numbering = iota
	Indexed                // the stem, then a number: F2, DMX_0001
	PerCompanion           // PB for the first, then PB_2, PB_3
)

// Range is the interval in which a value makes sense.
type Range struct {
	Min, Max float64
	Open     bool // the ends themselves are ruled out
	Clamp    bool // a value outside is moved to the nearer end, with a warning
}

// Positive is the range of periods, time constants and scale factors.
var Positive = &Range{Min: 0, Max: math.Inf(1), Open: true}

// Check reports a value that is outside the range.
func (r *Range) Check(x float64) error {
	switch {
	case r == nil, r.Clamp, x > r.Min && x < r.Max, !r.Open && (x == r.Min || x == r.Max):
		return nil
	case r == Positive:
		return fmt.Errorf("the value must be positive, not %g", x)
	case math.IsInf(r.Max, 1):
		return fmt.Errorf("the value must be at least %g, not %g", r.Min, x)
	}
	return fmt.Errorf("the value must lie between %g and %g, not %g", r.Min, r.Max, x)
}

// Dimension says how a value changes between TDB and TCB: by K to the power
// Time + PerIndex × index, with lengths and masses counting as time.
type Dimension struct {
	Time, PerIndex int
	Dispersive     bool // a DM: one more power of K, or one fewer with DILATEFREQ
	Chromatic      bool // a CM: the same, for a delay that goes as the chromatic index
	SiteTime       bool // an Epoch by the site's clock, which does not change
}

// Pico reads rates that tempo1 writes in units of 10⁻¹². No true rate reaches 10⁻⁷.
func Pico(written float64) float64 {
	if math.Abs(written) > 1e-7 {
		return 1e-12
	}
	return 1
}

// Within returns a StepLimit that does not depend on the value.
func Within(step float64) func(float64) float64 { return func(float64) float64 { return step } }

// Proportional is a StepLimit of half the value.
func Proportional(value float64) float64 { return math.Abs(value) / 2 }

// Key returns the key of the family's member with the given index.
func (d *Decl) Key(index int) string {
	switch {
	case d.Numbering == Indexed:
		return d.Name + strconv.Itoa(index)
	case d.Numbering == PerCompanion && index > 1:
		return d.Name + "_" + strconv.Itoa(index)
	}
	return d.Name
}

// Numeric reports whether the value is a number.
func (d *Decl) Numeric() bool { return d.Form < Word }

// Fittable reports whether a fit may adjust the parameter.
func (d *Decl) Fittable() bool { return d.Numeric() && !d.Fixed && !d.Note }
