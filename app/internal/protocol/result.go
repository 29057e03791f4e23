package protocol

import "tactus/engine/diag"

// Result is a pulsar as the page shows it. If it has Problems, it has no TOAs,
// and has Parameters only if the par file could be read.
type Result struct {
	Problems    []diag.Error
	Warnings    []diag.Warning
	Parameters  []Parameter
	Setup       []Fact
	Corrections []Correction
	Axes        []Choice
	Colours     []Choice
	Period      float64 // s
	Range       Span
	Stats       Stats

	Files      []string
	Groups     []Group
	TOAs       TOAs `json:"-"`
	Components []Component
	Spread     Spread `json:"-"`
	Remark     string // why something that the query asked for is missing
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
}

// Correction is a delay that can be switched off.
type Correction struct {
	Name, Label, Description string
}

// Choice is something to plot against, or to colour by.
type Choice struct {
	Key, Label string
}

// Group is a set of TOAs that share a colour.
type Group struct {
	Label  string
	Series int // AnySeries, unless the label always has the same colour
	Rank   int // in the legend, which several pulsars may share
}

// AnySeries leaves the colour of a group to the page.
const AnySeries = -1

// Values of TOAs.Status.
const (
	Used byte = iota
	Deleted
	Outside // not within the fit's range
)

// TOAs has one element for each TOA in each slice. X or Y is NaN where there is none.
type TOAs struct {
	File, Line     []int32 // File indexes Result.Files
	Status, Group  []byte
	MJD, X, Y, Err []float64 // Y and Err in seconds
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
	for i := range r.Components {
		all = append(all, &r.Components[i].Y)
	}
	return all
}
