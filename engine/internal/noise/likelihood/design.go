package likelihood

import (
	"context"
	"math"
	"slices"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/lsq"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/internal/base/numeric"
)

// The likelihood needs only the space that the columns of M span. An orthonormal basis of it keeps
// the directions that normal equations in M would lose, such as T0 against OM in a round orbit.

// dependent is the part of a column, after the others are taken from it, that is only rounding error.
// T0 and OM at an eccentricity of 10⁻⁷ leave 10⁻⁸.
const dependent = 1e-11

// design is M while it is being made, by columns. Its rows are divided by their stated uncertainties.
type design struct {
	*layout
	slots   []int       // of the free timing parameters
	columns [][]float64 // by index in slots, and then the offset and the common mode; nil if local or sampled
	localOf map[int]int // by index in slots
}

// linearise evaluates the timing model, and sets M and the residuals. It returns each TOA's ray.
func (l *layout) linearise(ctx context.Context, set *model.Checked) ([]noise.Ray, error) {
	var free []int
	for slot := range set.Params {
		if set.Modelled[slot] && set.Params[slot].Decl.Fittable() && set.Params[slot].Word == "" && set.IsFree(slot) {
			free = append(free, slot)
		}
	}
	system, err := lsq.NewSystem(l.data, free)
	if err != nil {
		return nil, err
	}
	d := &design{layout: l, slots: system.Slots}
	d.chooseLocals()
	rays, err := d.fill()
	if err != nil {
		return nil, err
	}
	d.constrain(system.Constraints())
	d.addOffsets()
	d.normaliseLocals()
	basis, err := d.orthonormal(ctx)
	if err != nil {
		return nil, err
	}
	d.store(basis)
	l.removeFit(l.residuals, make([]float64, l.locals+l.timing.Cols))
	return rays, nil
}

// chooseLocals takes each sparse parameter whose clusters no earlier one has. The slots with fewest TOAs come first.
func (d *design) chooseLocals() {
	touched := map[int32][]int{} // by slot, the clusters
	for k, c := range d.clusters {
		for _, row := range in(c.rows, d.rows) {
			for _, slot := range d.data.TOAs[row.toa].Masks() {
				if list := touched[slot]; list == nil || *last(list) != k {
					touched[slot] = append(list, k)
				}
			}
		}
	}
	d.localOf = map[int]int{}
	d.columns = make([][]float64, len(d.slots))
	taken := func(k int) bool { return d.clusters[k].local >= 0 }
	for j, slot := range d.slots {
		clusters := touched[int32(slot)]
		switch {
		case slices.Contains(d.sampled, slot):
		case !d.data.Set.Params[slot].Decl.Sparse, slices.ContainsFunc(clusters, taken):
			d.columns[j] = make([]float64, len(d.rows))
		default:
			d.localOf[j] = d.locals
			for _, k := range clusters {
				d.clusters[k].local = d.locals
			}
			d.locals++
		}
	}
}

func (d *design) fill() ([]noise.Ray, error) {
	rowOf := make([]int, len(d.rows))
	for i, row := range d.rows {
		rowOf[row.index] = i
	}
	rays := make([]noise.Ray, len(d.data.TOAs))
	d.local = make([]float64, len(d.rows))
	d.residuals = make([]float64, len(d.rows))
	err := d.each(d.data.Set.Values(), d.slots, func(o observation) {
		i := rowOf[o.index]
		rays[d.rows[i].toa] = o.ray
		d.residuals[i] = o.residual
		weight := 1 / d.nominal(i)
		for j, partial := range o.partials {
			if partial == 0 {
				continue
			}
			if d.columns[j] != nil {
				d.columns[j][i] = weight * partial
			} else if _, isLocal := d.localOf[j]; isLocal {
				d.local[i] = weight * partial
			}
		}
	})
	return rays, err
}

// nominal returns the uncertainty under which M is orthonormal. It must not depend on the noise model.
func (l *layout) nominal(row int) float64 {
	const unstated = 1e-6 // for a TOA that has only an EQUAD
	if l.rows[row].stated == 0 {
		return unstated
	}
	return math.Sqrt(l.rows[row].stated)
}

// constrain gives up a column for each constraint, and has its parameter follow the others.
func (d *design) constrain(constraints [][]float64) {
	for k, constraint := range constraints {
		pivot := -1
		for j, weight := range constraint {
			if d.columns[j] != nil && weight != 0 && (pivot < 0 || math.Abs(weight) > math.Abs(constraint[pivot])) {
				pivot = j
			}
		}
		if pivot < 0 {
			continue
		}
		for j, weight := range constraint {
			if j != pivot && d.columns[j] != nil && weight != 0 {
				kernel.AddScaled(d.columns[j], -weight/constraint[pivot], d.columns[pivot])
			}
		}
		for _, later := range constraints[k+1:] {
			kernel.AddScaled(later, -later[pivot]/constraint[pivot], constraint)
		}
		d.columns[pivot] = nil
	}
}

// addOffsets adds the offset, and the basis of any process that has no prior.
func (d *design) addOffsets() {
	offset := make([]float64, len(d.rows))
	for i, row := range d.rows {
		if row.index < len(d.data.TOAs) {
			offset[i] = 1 / d.nominal(i)
		}
	}
	d.columns = append(d.columns, offset)
	for _, p := range d.data.Noise.Processes {
		if !p.Flat {
			continue
		}
		values := make([]float64, p.Size())
		columns := kernel.NewMatrix(p.Size(), len(d.rows))
		for i, row := range d.rows {
			p.Fill(values, d.data.TOAs[row.toa].Time, offset[i])
			for j, value := range values {
				columns.Set(j, i, value)
			}
		}
		for j := range values {
			d.columns = append(d.columns, columns.Row(j))
		}
	}
}

// normaliseLocals gives each local column a length of 1, and drops those that have none.
func (d *design) normaliseLocals() {
	squares := make([]float64, d.locals)
	d.eachLocal(func(local int, rows span) {
		squares[local] += kernel.Dot(in(rows, d.local), in(rows, d.local))
	})
	renumbered := make([]int, d.locals)
	d.locals = 0
	for local, square := range squares {
		renumbered[local] = -1
		if square > 0 {
			renumbered[local] = d.locals
			d.locals++
		}
	}
	for k := range d.clusters {
		c := &d.clusters[k]
		if c.local < 0 {
			continue
		}
		if squares[c.local] > 0 {
			kernel.Scale(in(c.rows, d.local), 1/math.Sqrt(squares[c.local]))
		}
		c.local = renumbered[c.local]
	}
}

func (l *layout) eachLocal(visit func(local int, rows span)) {
	for _, c := range l.clusters {
		if c.local >= 0 {
			visit(c.local, c.rows)
		}
	}
}

// orthonormal returns a basis of the dense columns that is orthogonal to the local ones.
// It is Gram–Schmidt, which takes next the column that has most left.
func (d *design) orthonormal(ctx context.Context) (basis [][]float64, err error) {
	var rest [][]float64
	for _, column := range d.columns {
		largest := 0.0
		for _, x := range column {
			largest = max(largest, math.Abs(x))
		}
		if !numeric.Finite(largest) {
			return nil, d.data.Set.Pos().Errorf("the residuals have no finite derivative by a free parameter")
		}
		if largest > 0 {
			kernel.Scale(column, 1/largest) // the square of a high spin derivative's partial would overflow
			normalise(column)
			d.removeLocals(column)
			rest = append(rest, column)
		}
	}
	left := make([]float64, len(rest))
	for len(rest) > 0 && ctx.Err() == nil {
		for j, column := range rest {
			left[j] = kernel.Dot(column, column)
		}
		next := slices.Index(left, slices.Max(left[:len(rest)]))
		if left[next] < dependent*dependent {
			break
		}
		unit := rest[next]
		rest = slices.Delete(rest, next, next+1)
		normalise(unit)
		for _, column := range rest {
			kernel.AddScaled(column, -kernel.Dot(unit, column), unit)
		}
		basis = append(basis, unit)
	}
	return basis, ctx.Err()
}

func normalise(v []float64) { kernel.Scale(v, 1/math.Sqrt(kernel.Dot(v, v))) }

func (d *design) removeLocals(column []float64) {
	parts := make([]float64, d.locals)
	d.eachLocal(func(local int, rows span) { parts[local] += kernel.Dot(in(rows, d.local), in(rows, column)) })
	d.eachLocal(func(local int, rows span) { kernel.AddScaled(in(rows, column), -parts[local], in(rows, d.local)) })
}

// store keeps M, in the units of the measurements.
func (d *design) store(basis [][]float64) {
	d.timing = kernel.NewMatrix(len(d.rows), len(basis))
	d.timingT = kernel.NewMatrix(len(basis), len(d.rows))
	for i := range d.rows {
		sigma := d.nominal(i)
		d.local[i] *= sigma
		for j, column := range basis {
			d.timing.Set(i, j, sigma*column[i])
			d.timingT.Set(j, i, sigma*column[i])
		}
	}
}

// removeFit takes from some residuals their fit by M, under the stated uncertainties. That leaves the likelihood
// as it is, and keeps χ² from being the small difference of two large sums. work has room for all of M's columns.
func (l *layout) removeFit(residuals, work []float64) {
	clear(work)
	local, dense := work[:l.locals], work[l.locals:]
	for _, c := range l.clusters {
		for i := c.rows.first; i < c.rows.end; i++ {
			sigma := l.nominal(i)
			weighted := residuals[i] / (sigma * sigma)
			kernel.AddScaled(dense, weighted, l.timing.Row(i))
			if c.local >= 0 {
				local[c.local] += weighted * l.local[i]
			}
		}
	}
	kernel.AddTMulVec(residuals, -1, l.timingT, dense)
	for _, c := range l.clusters {
		if c.local >= 0 {
			kernel.AddScaled(in(c.rows, residuals), -local[c.local], in(c.rows, l.local))
		}
	}
}
