package engine

import (
	"fmt"
	"math"
	"strconv"

	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

// stamp makes the fitted par file state what it assumes, which dates it covers, and how well it fits.
func (f *Fit) stamp() error {
	set, err := f.Pulsar.set().WithLines(f.Pulsar.set().Defaults()...)
	if err != nil {
		return err
	}
	setup := f.Pulsar.Setup()
	statements := []param.Statement{{Decl: model.EPHEM, Value: setup.Ephemeris}, {Decl: model.CLK, Value: setup.Clock}}
	statements = append(statements, f.spanStatements()...)
	statements = append(statements, f.qualityStatements(setup.Weighted)...)
	return f.restate(set.StatingAll(statements...))
}

// spanStatements gives START and FINISH the dates of the first and last TOA, unless they are cuts.
func (f *Fit) spanStatements() (statements []param.Statement) {
	first, last := math.Inf(1), math.Inf(-1)
	for i := range f.Pulsar.dataset().TOAs {
		date := f.Pulsar.dataset().TOAs[i].Time.Float64()
		first = min(first, date)
		last = max(last, date)
	}
	state := func(d *param.Decl, date float64) {
		if old := f.Pulsar.set().Get(d); old == nil || old.Flag != param.Free {
			written := strconv.FormatFloat(date, 'f', -1, 64)
			statements = append(statements, param.Statement{Decl: d, Value: written})
		}
	}
	// Rounded outward, so that they keep every TOA if they are made cuts later.
	const ticksPerDay = 1e8
	state(model.START, math.Floor(first*ticksPerDay)/ticksPerDay)
	state(model.FINISH, math.Ceil(last*ticksPerDay)/ticksPerDay)
	return statements
}

func (f *Fit) qualityStatements(weighted bool) []param.Statement {
	set := f.Pulsar.set()
	statements := []param.Statement{
		{Decl: model.NTOA, Value: strconv.Itoa(len(f.Post.Index))},
		{Decl: model.TRES, Value: strconv.FormatFloat(f.Post.RMS*1e6, 'f', 3, 64)},
	}
	if weighted {
		statements = append(statements, param.Statement{Decl: model.MODE, Value: "1"})
	}
	// Without weights there is no χ² to speak of, but an earlier fit's must not stand.
	if f.Dof > 0 && (weighted || set.Get(model.CHI2R) != nil) {
		reduced := fmt.Sprintf("%.4f %d", f.Chi2/float64(f.Dof), f.Dof)
		statements = append(statements, param.Statement{Decl: model.CHI2R, Value: reduced})
	}
	if chi2, _, _ := model.Catalogue().Find("CHI2"); set.Get(chi2) != nil {
		statements = append(statements, param.Statement{Decl: chi2, Value: strconv.FormatFloat(f.Chi2, 'f', 4, 64)})
	}
	return statements
}
