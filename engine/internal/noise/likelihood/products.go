package likelihood

import "tactus/engine/internal/kernel"

// In a cluster, the columns of process p are Uₚᵀ Bₚ, where Bₚ is its basis at the nodes. So its rows of TᵀN⁻¹T are
// Bₚᵀ Yₚ, where Yₚ = Uₚ N⁻¹T has only a row for each node. With X for the dense columns of M,
//
//	Yₚ = [ … (Uₚ N⁻¹ Uqᵀ) Bq …  Uₚ N⁻¹X ]
//
// The Y of a batch's clusters are stacked, and multiplied at once.

// products is a share of TᵀN⁻¹T.
type products struct {
	dense  kernel.Matrix // symmetric
	locals kernel.Matrix // a row for each local column, and at its end that column's product with itself
	lnDet  float64       // of N
	stale  bool
}

func (l *layout) newProducts() products {
	return products{dense: kernel.NewMatrix(l.size(), l.size()), locals: kernel.NewMatrix(l.locals, l.size()+1)}
}

// workspace is room for the work on one batch.
type workspace struct {
	byNode   []kernel.Matrix // by process: a row for each node, and a column for each of T's
	weighted kernel.Matrix   // N⁻¹X, and a spare row for each cluster
	// For one cluster:
	weightedShapes []float64 // U N⁻¹, and a spare row
	crossed        []float64 // that times X
	inner          []float64 // U N⁻¹ Uᵀ
}

func (l *layout) newWorkspace() workspace {
	var nodes, rows, shapes, entries int
	for _, b := range l.batches {
		nodes = max(nodes, b.nodes.size())
		rows = max(rows, b.rows.size()+b.clusters.size())
	}
	for _, c := range l.clusters {
		count := max(c.shapes.size()/c.rows.size()+1, kernel.QuickRows)
		shapes = max(shapes, count)
		entries = max(entries, count*c.rows.size())
	}
	w := workspace{
		weighted:       kernel.NewMatrix(rows, l.timing.Cols),
		weightedShapes: make([]float64, entries),
		crossed:        make([]float64, shapes*l.timing.Cols),
		inner:          make([]float64, shapes*shapes),
	}
	for range l.processes {
		w.byNode = append(w.byNode, kernel.NewMatrix(nodes, l.size()))
	}
	return w
}

// shapesOf returns a cluster's U.
func (e *Evaluator) shapesOf(c *cluster) kernel.Matrix {
	return kernel.MatrixOf(c.shapes.size()/c.rows.size(), c.rows.size(), in(c.shapes, e.shapes))
}

func rowsOf(m kernel.Matrix, rows span) kernel.Matrix {
	return m.Slice(rows.first, 0, rows.size(), m.Cols)
}

func part(m kernel.Matrix, rows, columns span) kernel.Matrix {
	return m.Slice(rows.first, columns.first, rows.size(), columns.size())
}

// within returns a span counted from the start of another.
func (s span) within(outer span) span { return span{s.first - outer.first, s.end - outer.first} }

// multiply finds a backend's products.
func (e *Evaluator) multiply(b *backend, sum *products) {
	sum.lnDet = e.setBlocks(b)
	sum.dense.Clear()
	sum.locals.Clear()
	for k := b.batches.first; k < b.batches.end; k++ {
		e.addBatch(&e.batches[k], sum)
	}
}

func (e *Evaluator) addBatch(b *batch, sum *products) {
	nodes, timing := b.nodes.within(b.nodes), e.timingColumns()
	for _, index := range b.processes {
		part(e.byNode[index], nodes, span{e.processes[index].columns.first, timing.end}).Clear()
	}
	for k := b.clusters.first; k < b.clusters.end; k++ {
		e.addCluster(b, k, sum)
	}
	for _, index := range b.processes {
		p := &e.processes[index]
		columns := span{p.columns.first, timing.end}
		kernel.AddTMulUpper(part(sum.dense, p.columns, columns), 1,
			rowsOf(p.basis, b.nodes), part(e.byNode[index], nodes, columns))
	}
	kernel.AddTMulUpper(part(sum.dense, timing, timing), 1,
		rowsOf(e.timing, b.rows), rowsOf(e.weighted, b.rows.within(b.rows)))
}

// addCluster fills in a cluster's rows of each Y and of N⁻¹X, and adds to the row of its local column.
func (e *Evaluator) addCluster(b *batch, k int, sum *products) {
	c := &e.clusters[k]
	shapes := e.shapesOf(c)
	weighted, crossed := e.weighCluster(b, k)
	count, timing := c.nodes.size(), e.timingColumns()

	// addProducts adds a shape's products with X, and with the processes of the batch from one on.
	addProducts := func(to []float64, shape, firstProcess int) {
		for rank := firstProcess; rank < len(b.processes); rank++ {
			p := &e.processes[b.processes[rank]]
			for a := range count {
				overlap := kernel.Dot(weighted.Row(shape), shapes.Row(rank*count+a))
				kernel.AddScaled(in(p.columns, to), overlap, p.basis.Row(c.nodes.first+a))
			}
		}
		kernel.AddScaled(in(timing, to), 1, crossed.Row(shape))
	}
	for rank, index := range b.processes {
		for a := range count {
			addProducts(e.byNode[index].Row(c.nodes.first-b.nodes.first+a), rank*count+a, rank)
		}
	}
	if c.local >= 0 {
		row, shape := sum.locals.Row(c.local), shapes.Rows-1
		addProducts(row, shape, 0)
		row[timing.end] += kernel.Dot(weighted.Row(shape), shapes.Row(shape))
	}
}

// weighCluster sets a cluster's rows of N⁻¹X, and returns U N⁻¹ and U N⁻¹X.
// Each of those has a further row for the weights of the TOAs alone, and may have rows of zeros after that.
func (e *Evaluator) weighCluster(b *batch, k int) (weighted, crossed kernel.Matrix) {
	c, block := &e.clusters[k], &e.blocks[k]
	shapes, timing := e.shapesOf(c), rowsOf(e.timing, c.rows)
	weighted = kernel.MatrixOf(max(shapes.Rows+1, kernel.QuickRows), shapes.Cols, e.weightedShapes)
	for shape := range shapes.Rows {
		block.weigh(weighted.Row(shape), shapes.Row(shape))
	}
	weights := weighted.Row(shapes.Rows)
	copy(weights, block.weights[:c.times])
	clear(weighted.Data[shapes.Rows*shapes.Cols+c.times:])

	crossed = kernel.MatrixOf(weighted.Rows, timing.Cols, e.crossed)
	clear(crossed.Data)
	kernel.AddMul(crossed, 1, weighted, timing)

	sums := crossed.Row(shapes.Rows)
	from, to := timing.Data, rowsOf(e.weighted, c.rows.within(b.rows)).Data
	for i, weight := range block.weights {
		at := i * len(sums)
		setDifference(to[at:], weight, from[at:], block.shrink*weights[i], sums)
	}
	return weighted, crossed
}

// setDifference sets out to a x − b y. y may be the shortest.
func setDifference(out []float64, a float64, x []float64, b float64, y []float64) {
	out, x = out[:len(y)], x[:len(y)]
	for j := range y {
		out[j] = a*x[j] - b*y[j]
	}
}
