package engine

import (
	"fmt"
	"math"
	"strconv"

	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

// statement is a line that a fitted par file is to have.
type statement struct {
	decl  *param.Decl
	value string
}

// stamp makes the fitted par file state what it assumes, which dates it covers, and how well it fits.
func (f *Fit) stamp() error {
	set, err := f.Pulsar.set().WithLines(f.Pulsar.set().Defaults()...)
	if err != nil {
		return err
	}
	setup := f.Pulsar.Setup()
	statements := []statement{{model.EPHEM, setup.Ephemeris}, {model.CLK, setup.Clock}}
	statements = append(statements, f.spanStatements()...)
	statements = append(statements, f.qualityStatements(setup.Weighted)...)
	for _, s := range statements {
		set, err = set.Stating(s.decl, s.value)
		if err != nil {
			return err
		}
	}
	return f.restate(set, nil)
}

// spanStatements gives START and FINISH the dates of the first and last TOA, unless they are cuts.
func (f *Fit) spanStatements() (statements []statement) {
	first, last := math.Inf(1), math.Inf(-1)
	for i := range f.Pulsar.dataset().TOAs {
		date := f.Pulsar.dataset().TOAs[i].Time.Float64()
		first = min(first, date)
		last = max(last, date)
	}
	state := func(d *param.Decl, date float64) {
		if old := f.Pulsar.set().Get(d); old == nil || old.Flag != param.Free {
			statements = append(statements, statement{d, strconv.FormatFloat(date, 'f', -1, 64)})
		}
	}
	// Rounded outward, so that they keep every TOA if they are made cuts later.
	const ticksPerDay = 1e8
	state(model.START, math.Floor(first*ticksPerDay)/ticksPerDay)
	state(model.FINISH, math.Ceil(last*ticksPerDay)/ticksPerDay)
	return statements
}

func (f *Fit) qualityStatements(weighted bool) []statement {
	set := f.Pulsar.set()
	statements := []statement{
		{model.NTOA, strconv.Itoa(len(f.Post.Index))},
		{model.TRES, strconv.FormatFloat(f.Post.RMS*1e6, 'f', 3, 64)},
	}
	if weighted {
		statements = append(statements, statement{model.MODE, "1"})
	}
	// Without weights there is no χ² to speak of, but an earlier fit's must not stand.
	if f.Dof > 0 && (weighted || set.Get(model.CHI2R) != nil) {
		reduced := f.Chi2 / float64(f.Dof)
		statements = append(statements, statement{model.CHI2R, fmt.Sprintf("%.4f %d", reduced, f.Dof)})
	}
	if chi2, _, _ := model.Catalogue().Find("CHI2"); set.Get(chi2) != nil {
		statements = append(statements, statement{chi2, strconv.FormatFloat(f.Chi2, 'f', 4, 64)})
	}
	return statements
}
