package likelihood

import (
	"math/rand/v2"
	"slices"

	"tactus/engine/internal/kernel"
)

// projection follows a vector v through the factor R of S: from TᵀN⁻¹v to R⁻ᵀ of that, and on to
// the coefficients S⁻¹TᵀN⁻¹v that fit it.
type projection struct {
	local  []float64
	dense  []float64 // in the order of T
	placed []float64 // the same, in the order of the factor
	square float64   // vᵀN⁻¹v, less what the columns so far take up
}

func (l *layout) newProjection() projection {
	return projection{
		local: make([]float64, l.locals), dense: make([]float64, l.size()), placed: make([]float64, l.size()),
	}
}

func (p *projection) copyFrom(other *projection) {
	copy(p.local, other.local)
	copy(p.placed, other.placed)
	p.square = other.square
}

// scatter makes a finished projection that of a draw of the coefficients from their posterior.
func (p *projection) scatter(random *rand.Rand) {
	for _, values := range [][]float64{p.placed, p.local} {
		for j := range values {
			values[j] += random.NormFloat64()
		}
	}
}

// nodesOf returns room for a process's value at each node.
func (e *Evaluator) nodesOf(process int) []float64 { return e.atNodes[process*e.nodes:][:e.nodes] }

// project sets p to TᵀN⁻¹v, where v is by row. It leaves N⁻¹v in byRow.
func (e *Evaluator) project(p *projection, v []float64) {
	for k := range e.clusters {
		rows := e.clusters[k].rows
		e.blocks[k].weigh(in(rows, e.byRow), in(rows, v))
	}
	e.gather(p, e.byRow)
	p.square = kernel.Dot(v, e.byRow)
}

// gather sets p to Tᵀv.
func (e *Evaluator) gather(p *projection, v []float64) {
	clear(p.local)
	clear(p.dense)
	clear(e.atNodes)
	for _, b := range e.batches {
		for k := b.clusters.first; k < b.clusters.end; k++ {
			c := &e.clusters[k]
			rows, shapes := in(c.rows, v), e.shapesOf(c)
			for rank, index := range b.processes {
				nodes := in(c.nodes, e.nodesOf(index))
				for a := range nodes {
					nodes[a] = kernel.Dot(shapes.Row(rank*len(nodes)+a), rows)
				}
			}
			if c.local >= 0 {
				p.local[c.local] += kernel.Dot(in(c.rows, e.local), rows)
			}
		}
	}
	for index := range e.processes {
		process := &e.processes[index]
		kernel.AddTMulVec(in(process.columns, p.dense), 1, process.basis, e.nodesOf(index))
	}
	kernel.AddMulVec(in(e.timingColumns(), p.dense), 1, e.timingT, v)
}

// reduce takes a vector through the columns that are eliminated first.
func (e *Evaluator) reduce(p *projection, v []float64) {
	e.project(p, v)
	for local := range p.local {
		p.local[local] /= e.localPivot(local)
	}
	kernel.AddTMulVec(p.dense, -1, e.localFactor(), p.local)
	for j, place := range e.places {
		p.placed[place] = p.dense[j]
	}
	held, free := in(e.heldColumns(), p.placed), in(e.freeColumns(), p.placed)
	kernel.SolveT(e.heldFactor(), held)
	kernel.AddTMulVec(free, -1, part(e.factor, e.heldColumns(), e.freeColumns()), held)
	p.square -= kernel.Dot(p.local, p.local) + kernel.Dot(held, held)
}

// finish takes it through the rest, after which its square is vᵀWv.
func (e *Evaluator) finish(p *projection) {
	free := in(e.freeColumns(), p.placed)
	kernel.SolveT(e.freeFactor(), free)
	p.square -= kernel.Dot(free, free)
}

// solve turns a finished projection into the coefficients of T.
func (e *Evaluator) solve(p *projection) {
	kernel.Solve(e.factor, p.placed)
	for j, place := range e.places {
		p.dense[j] = p.placed[place]
	}
	kernel.AddMulVec(p.local, -1, e.localFactor(), p.dense)
	for local := range p.local {
		p.local[local] /= e.localPivot(local)
	}
}

// addProcess adds, to a vector by row, scale times a process's basis times some coefficients.
func (e *Evaluator) addProcess(v []float64, scale float64, index int, coefficients []float64) {
	nodes := e.nodesOf(index)
	clear(nodes)
	kernel.AddMulVec(nodes, 1, e.processes[index].basis, coefficients)
	for _, b := range e.batches {
		rank := slices.Index(b.processes, index)
		if rank < 0 {
			continue
		}
		for k := b.clusters.first; k < b.clusters.end; k++ {
			c := &e.clusters[k]
			shapes := e.shapesOf(c)
			for a, value := range in(c.nodes, nodes) {
				kernel.AddScaled(in(c.rows, v), scale*value, shapes.Row(rank*c.nodes.size()+a))
			}
		}
	}
}

// subtractTiming takes the timing model's part of a solved projection from a vector by row.
func (e *Evaluator) subtractTiming(v []float64, p *projection) {
	kernel.AddTMulVec(v, -1, e.timingT, in(e.timingColumns(), p.dense))
	for k := range e.clusters {
		if c := &e.clusters[k]; c.local >= 0 {
			kernel.AddScaled(in(c.rows, v), -p.local[c.local], in(c.rows, e.local))
		}
	}
}

// subtractFit replaces v by v − T a, given coefficients a. It leaves each process's values in atNodes.
func (e *Evaluator) subtractFit(v []float64, p *projection) {
	e.subtractTiming(v, p)
	for index := range e.processes {
		e.addProcess(v, -1, index, in(e.processes[index].columns, p.dense))
	}
}

// weighRest is subtractFit, and then multiplies by N⁻¹. For v's own coefficients that makes W v.
func (e *Evaluator) weighRest(v []float64, p *projection) {
	e.subtractFit(v, p)
	for k := range e.clusters {
		rows := in(e.clusters[k].rows, v)
		e.blocks[k].weigh(rows, rows)
	}
}

// weighResiduals sets v to W r, by row, and leaves the coefficients in other.
func (e *Evaluator) weighResiduals(v []float64) {
	e.other.copyFrom(&e.solved)
	e.solve(&e.other)
	copy(v, e.residuals)
	e.weighRest(v, &e.other)
}

// WeightedResiduals sets out to W r at the last x, in the order of Rows. That is −d ln L/dr.
func (e *Evaluator) WeightedResiduals(out []float64) {
	e.weighResiduals(e.byRow)
	e.unsort(out, e.byRow)
}

// Weigh sets out to W v at the last x. Both are in the order of Rows, and must not overlap. v may omit the DMs.
func (e *Evaluator) Weigh(out, v []float64) {
	e.sort(out, v)
	e.reduce(&e.other, out)
	e.finish(&e.other)
	e.solve(&e.other)
	copy(e.byRow, out)
	e.weighRest(e.byRow, &e.other)
	e.unsort(out, e.byRow)
}

// Products returns FᵀWr and FᵀWF at the last x, for other columns F. Each is as Weigh takes it.
func (e *Evaluator) Products(columns [][]float64) (withResiduals []float64, withEachOther [][]float64) {
	weighted := make([]float64, len(e.rows))
	dotEach := func() []float64 {
		dots := make([]float64, len(columns))
		for j, column := range columns {
			dots[j] = kernel.Dot(column, weighted)
		}
		return dots
	}
	for _, column := range columns {
		e.Weigh(weighted, column)
		withEachOther = append(withEachOther, dotEach())
	}
	e.WeightedResiduals(weighted)
	return dotEach(), withEachOther
}

// sort brings a vector from the callers' order to that of the rows.
func (l *layout) sort(byRow, v []float64) {
	for i, row := range l.rows {
		byRow[i] = 0
		if row.index < len(v) {
			byRow[i] = v[row.index]
		}
	}
}

func (l *layout) unsort(v, byRow []float64) {
	for i, row := range l.rows {
		v[row.index] = byRow[i]
	}
}
