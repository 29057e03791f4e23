package compute

import (
	"context"
	"math"
	"slices"
	"sync"

	"tactus/engine"
)

// column returns one of the engine's columns for every TOA of the file. A TOA that cannot be evaluated has NaN.
func (st *snapshot) column(ctx context.Context, name string) ([]float64, error) {
	if err := st.loadColumns(ctx, name); err != nil {
		return nil, err
	}
	return st.columns[name], nil
}

// loadColumns computes those of the columns that are not at hand, in one pass.
func (st *snapshot) loadColumns(ctx context.Context, names ...string) error {
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return st.columns[name] != nil })
	if len(names) == 0 {
		return nil
	}
	if err := st.residuals(ctx); err != nil {
		return err
	}
	columns := make([][]float64, len(names))
	for k := range columns {
		columns[k] = nans(len(st.toas().TOAs))
	}
	for _, part := range []*engine.Residuals{st.used, st.unused} {
		if len(part.Index) == 0 {
			continue
		}
		table, err := part.Table(names...)
		if err != nil {
			return err
		}
		for k := range table {
			for row, toa := range part.Index {
				columns[k][toa] = table[k][row].Float64()
			}
		}
	}
	if st.columns == nil {
		st.columns = map[string][]float64{}
	}
	for k, name := range names {
		st.columns[name] = columns[k]
	}
	return nil
}

func nans(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

var delays = sync.OnceValue(func() []engine.Column {
	return slices.DeleteFunc(engine.Columns(), func(c engine.Column) bool { return !c.Delay })
})

func namesOf(columns []engine.Column) (names []string) {
	for _, c := range columns {
		names = append(names, c.Name)
	}
	return names
}
