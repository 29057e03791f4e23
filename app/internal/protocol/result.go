package protocol

import (
	"cmp"
	"slices"

	"tactus/engine/diag"
	"tactus/internal/base/grouping"
)

// Result is a pulsar as the page shows it. If it has Problems, it has no TOAs,
// and has Parameters only if the par file could be read.
type Result struct {
	Problems    []diag.Error
	Warnings    []diag.Warning
	Parameters  []Parameter `json:"-"`
	Setup       []Fact
	Corrections []Correction
	Axes        []Choice
	Colours     []Choice
	Period      float64 // s
	Range       Span
	Stats       Stats

	Files      []string
	Groups     []grouping.Group
	TOAs       TOAs    `json:"-"`
	Offset     float64 // s; the mean of TOAs.Y over those in use, weighted if the fit is
	Correlated bool    // the model has correlated noise, so that whitening means something
	Y, Lower   Column  // if the query names them
	Offsets    []Offset
	Listed     []int32 `json:"-"` // the TOAs of every List
	Components []Component
	Spread     Spread `json:"-"`
	Remark     string // why something that the query asked for is missing
}

// Weight returns that of a TOA in the fit, leaving correlated noise aside.
func (r *Result) Weight(toa int) float64 {
	if sigma := r.TOAs.Err[toa]; r.Stats.Weighted && sigma > 0 {
		return 1 / (sigma * sigma)
	}
	return 1
}

// Stats sums up the residuals of the TOAs in use.
type Stats struct {
	Used, Deleted int // TOAs
	Free          int // parameters
	Weighted      bool
	RMS           float64 // s
	Chi2          float64
	Dof           int
}

// Parameter is a row of the parameter table.
type Parameter struct {
	Name, Label              string
	Value                    string
	Sigma                    float64
	Free, Fittable           bool
	Unit, Description, Group string
	TOAs                     List // those that it selects, if it is a JUMP or the like

	// A parameter such as DMX_0001 holds between two dates, which are parameters too.
	Ends  [2]string // their names
	Dates Span
	IsEnd bool
}

// Offset is a JUMP, or a run of TOAs that have the same phase wraps.
type Offset struct {
	Label    string
	Jump     string // the name of its parameter; empty for wraps
	OfSystem bool   // its TOAs lie among others, as those of one receiver do
	TOAs     List
}

// List is some TOAs, as a part of Result.Listed.
type List struct{ From, To int }

// Count returns how many TOAs there are.
func (l List) Count() int { return l.To - l.From }

// AddTOAs makes a list.
func (r *Result) AddTOAs(toas []int) List {
	from := len(r.Listed)
	for _, i := range toas {
		r.Listed = append(r.Listed, int32(i))
	}
	return List{from, len(r.Listed)}
}

// TOAsOf returns the TOAs of a list.
func (r *Result) TOAsOf(list List) []int {
	toas := make([]int, list.Count())
	for k := range toas {
		toas[k] = int(r.Listed[list.From+k])
	}
	return toas
}

// Correction is a delay that can be switched off.
type Correction struct {
	Name, Label, Description string
}

// Values of TOAs.Status.
const (
	Used byte = iota
	Deleted
	Outside // not within the fit's range
)

// TOAs has one element for each TOA in each slice. X or Y is NaN where there is none.
type TOAs struct {
	File, Line     []int32 // File indexes Result.Files
	Turns          []int32 // phase wraps, with those of the tim file
	Status, Group  []byte
	MJD, X, Y, Err []float64 // Y and Err in seconds
}

// ByDate lists the TOAs from the earliest.
func (t *TOAs) ByDate() []int {
	order := make([]int, len(t.MJD))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(t.MJD[a], t.MJD[b]), a-b) })
	return order
}

// Component is what some fitted parameters contributed at each TOA, in seconds.
type Component struct {
	Label string
	Y     []float64 `json:"-"`
}

// Spread is the 1σ spread of the model, in seconds, at places on the x axis.
type Spread struct {
	X, Sigma []float64
}

func (r *Result) bulk() []any {
	t := &r.TOAs
	all := []any{&t.File, &t.Line, &t.Status, &t.Group, &t.MJD, &t.X, &t.Y, &t.Err, &r.Spread.X, &r.Spread.Sigma}
	all = append(all, &t.Turns, &r.Listed, &r.Parameters)
	all = append(all, r.Y.bulk()...)
	all = append(all, r.Lower.bulk()...)
	for i := range r.Components {
		all = append(all, &r.Components[i].Y)
	}
	return all
}
