package tools

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
	"tactus/internal/tempo2"
)

// How general2 looks up a name, and computes each quantity once, when it is first asked for.

// general2Table is the TOAs that general2 writes, and the quantities that it knows of them.
type general2Table struct {
	ctx         context.Context
	w           *templateWriter
	residuals   *residualTable
	model       *engine.Model
	rows        []tempo2.Row
	signalTable *signalTable

	builders map[string]func() field // by name in lower case
	fields   map[string]field        // those that have been asked for
	err      error                   // the first fault in making one
}

// field writes one quantity of a row.
type field func(row int) string

// quantity is a number for each row.
type quantity func(row int) dd.Float

func newGeneral2Table(ctx context.Context, res *residualTable, w *templateWriter) (*general2Table, error) {
	rows, err := tempo2.Rows(ctx, res.pulsar, res.Residuals, nil)
	if err != nil {
		return nil, err
	}
	l := &general2Table{
		ctx: ctx, w: w, residuals: res, model: res.pulsar.Model(), rows: rows,
		builders: map[string]func() field{}, fields: map[string]field{},
	}
	l.addTextFields()
	l.addTimes()
	l.addDelays()
	l.addResiduals()
	l.addPulses()
	l.addClocks()
	l.signalTable = newSignalTable(l)
	return l, nil
}

func (l *general2Table) lookUp(name string, row int) (string, error) {
	if l.fields[name] == nil {
		build := l.builders[strings.ToLower(name)]
		parameter, isDerivative := strings.CutPrefix(strings.ToUpper(name), "D_")
		if isDerivative {
			build = func() field { return l.signalTable.derivative(parameter) }
		}
		if build == nil {
			advice := text.Suggest(name, slices.Sorted(maps.Keys(l.builders)))
			l.err = l.w.unknown(name, fmt.Errorf("general2 has no such name%s", advice))
			build = func() field { return func(int) string { return "" } }
		}
		l.fields[name] = build()
	}
	if l.err != nil {
		return "", l.err
	}
	return l.fields[name](row), nil
}

// fail keeps the first fault. No field is called after one, so a builder need not stop.
func (l *general2Table) fail(err error) {
	if l.err == nil {
		l.err = err
	}
}

// formatted declares a quantity that {FORMAT} applies to.
func (l *general2Table) formatted(name string, build func() quantity) {
	l.builders[name] = func() field {
		value := build()
		return func(row int) string { return l.w.number.format(value(row)) }
	}
}

// unformatted declares a quantity that {FORMAT} does not apply to, since tempo2 holds it as a double.
func (l *general2Table) unformatted(name string, build func() quantity) {
	l.builders[name] = func() field {
		value := build()
		return func(row int) string { return asDouble(value(row)) }
	}
}

func asDouble(x dd.Float) string { return x.Text(20) }

// column returns one of the engine's columns.
func (l *general2Table) column(name string) quantity {
	values, err := tempo2.Column(l.rows, name)
	l.fail(err)
	return func(row int) dd.Float { return values[row] }
}

// plus returns q plus a multiple of another quantity.
func (q quantity) plus(factor float64, other quantity) quantity {
	return func(row int) dd.Float { return q(row).Add(other(row).MulFloat(factor)) }
}

func (q quantity) times(factor float64) quantity {
	return func(row int) dd.Float { return q(row).MulFloat(factor) }
}

func alwaysZero(int) dd.Float { return dd.Float{} }

func (l *general2Table) toa(row int) *tim.TOA {
	return &l.residuals.pulsar.TOAs().TOAs[l.rows[row].TOA]
}

// warnOfUnlisted warns of TOAs outside START and FINISH that could not be evaluated.
func (l *general2Table) warnOfUnlisted() diag.Warnings {
	missing := -len(l.rows)
	for _, toa := range l.residuals.pulsar.TOAs().TOAs {
		if toa.Used() {
			missing++
		}
	}
	if missing == 0 {
		return nil
	}
	warning := diag.Pos{File: l.residuals.pulsar.TOAs().Name}.Warn(diag.OutputLimited,
		"there is no row for %s outside START and FINISH that cannot be evaluated", format.Count(missing, "TOA"))
	return diag.Warnings{warning.As(diag.Caution)}
}

// perRow gathers a value for each row from the Residuals that the rows belong to.
func perRow[T any](l *general2Table, valuesOf func(*engine.Residuals) ([]T, error)) []T {
	parts := map[*engine.Residuals][]T{}
	values := make([]T, len(l.rows))
	for i, row := range l.rows {
		if parts[row.Of] == nil {
			part, err := valuesOf(row.Of)
			if err != nil {
				l.fail(err)
				return values
			}
			parts[row.Of] = part
		}
		values[i] = parts[row.Of][row.Row]
	}
	return values
}
