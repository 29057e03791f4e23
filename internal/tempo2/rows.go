// Package tempo2 holds the conventions of tempo2 that the command and the tools share:
// which TOAs its outputs list, how it selects them, and where it puts phase zero.
package tempo2

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/tim"
)

// Row is one TOA in an output that lists them all.
type Row struct {
	TOA      int               // its place in the tim file
	Of       *engine.Residuals // those of the fit, or those that it left out
	Row      int               // its place in Of
	Residual float64           // seconds
}

// Rows returns a Row for each TOA of r, and for those outside START and FINISH, in file order.
// As in tempo2, the residuals are about the mean of them all. It also returns the deleted TOAs
// that are in use in unselected, which may be nil, but leaves them out of the mean.
func Rows(ctx context.Context, p *engine.Pulsar, r *engine.Residuals, unselected *tim.File) ([]Row, error) {
	toas := p.TOAs().TOAs
	listed := cmp.Or(unselected, p.TOAs()).TOAs
	wanted := 0
	for i := range listed {
		if listed[i].Used() {
			wanted++
		}
	}
	rows, err := rowsOf(r)
	if err != nil || len(rows) == wanted {
		return rows, err
	}
	excluded, err := r.Excluded(ctx)
	if err != nil {
		return nil, err
	}
	others, err := rowsOf(excluded)
	if err != nil {
		return nil, err
	}
	others = slices.DeleteFunc(others, func(row Row) bool { return !listed[row.TOA].Used() })
	rows = append(rows, others...)
	slices.SortFunc(rows, func(a, b Row) int { return a.TOA - b.TOA })

	reference, _ := p.Model().Parameter("REFPHS")
	if strings.EqualFold(reference.Value, "TZR") {
		return rows, nil
	}
	var sum, count float64
	for _, row := range rows {
		if toas[row.TOA].Used() {
			sum += row.Residual
			count++
		}
	}
	for i := range rows {
		rows[i].Residual -= sum / count
	}
	return rows, nil
}

func rowsOf(r *engine.Residuals) ([]Row, error) {
	residuals, err := r.Column("residual")
	if err != nil {
		return nil, err
	}
	rows := make([]Row, len(r.Index))
	for i, toa := range r.Index {
		rows[i] = Row{TOA: toa, Of: r, Row: i, Residual: residuals[i]}
	}
	return rows, nil
}

// Column returns one of the engine's columns for each row.
func Column(rows []Row, name string) ([]dd.Float, error) {
	tables := map[*engine.Residuals][][]dd.Float{}
	values := make([]dd.Float, len(rows))
	for i, row := range rows {
		if tables[row.Of] == nil {
			table, err := row.Of.Table(name)
			if err != nil {
				return nil, err
			}
			tables[row.Of] = table
		}
		values[i] = tables[row.Of][0][row.Row]
	}
	return values, nil
}

// Pulses returns the number of each row's pulse, counted from the first row's.
func Pulses(rows []Row, m *engine.Model) ([]dd.Float, error) {
	pulses, err := Column(rows, "pulse")
	if err != nil {
		return nil, err
	}
	// The fitted TOAs and the others each count from their own first, so their phases link them.
	other := slices.IndexFunc(rows, func(row Row) bool { return row.Of != rows[0].Of })
	var lead dd.Float
	if other >= 0 {
		phases, err := rows[0].Of.Phases()
		if err != nil {
			return nil, err
		}
		otherPhases, err := rows[other].Of.Phases()
		if err != nil {
			return nil, err
		}
		late := (rows[other].Residual - rows[0].Residual) * m.F0()
		apart := otherPhases[rows[other].Row].Sub(phases[rows[0].Row]).AddFloat(-late).Round()
		lead = apart.Sub(pulses[other])
	}
	first := pulses[0]
	for i, row := range rows {
		if row.Of == rows[0].Of {
			pulses[i] = pulses[i].Sub(first)
		} else {
			pulses[i] = pulses[i].Add(lead)
		}
	}
	return pulses, nil
}
