package likelihood

import (
	"cmp"
	"context"
	"slices"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/timing"
	"tactus/engine/internal/units"
)

// layout is the measurements and the columns of T, in the order in which the products take them.
//
// The rows are sorted into clusters: TOAs within a second of each other. N has a block for each, and within
// one the Fourier columns are so smooth that their values at one or two nodes give them to rounding error.
// So F costs a row for each node, and not for each TOA.
//
// A timing parameter such as a DMX, whose TOAs lie in clusters that no other such touches, is "local". Its
// block of S is diagonal. The other columns of T are dense: those of each process, and then the rest of M.
type layout struct {
	observer
	sampled    []int
	parameters []noise.Parameter

	rows     []row
	classes  []class
	clusters []cluster
	batches  []batch
	backends []backend
	nodes    int

	processes []process
	timing    kernel.Matrix // the dense columns of M
	timingT   kernel.Matrix // its transpose, whose long rows are quicker to multiply by a vector
	locals    int
	local     []float64 // by row, its entry in its cluster's local column
	shapes    []float64 // see cluster.shapes
	residuals []float64 // by row, less their fit by M
}

// row is a measurement.
type row struct {
	index  int     // among the measurements, as callers count them
	toa    int     // in the dataset
	class  int     // of its white noise
	stated float64 // the variance in the tim file
}

// span is the items from first up to end.
type span struct{ first, end int }

func (s span) size() int { return s.end - s.first }

// in returns the items of a slice that lie in a span.
func in[T any](s span, items []T) []T { return items[s.first:s.end] }

// cluster is TOAs within a second of each other, with any DMs that were measured with them.
type cluster struct {
	rows   span
	times  int // how many of the rows are TOAs; they come first
	nodes  span
	jitter int // the parameter that the TOAs share, or −1
	local  int // its local column, or −1
	// shapes is a matrix U with a column for each row. It has a row for each node of each process
	// in the batch, and a last for the local column. F is Uᵀ times the process's basis at the nodes.
	shapes span
}

// batch is clusters that are enough to make a product of matrices efficient.
type batch struct {
	clusters, rows, nodes span
	processes             []int // those that touch its TOAs
}

// backend is batches whose products are kept until one of some parameters changes.
type backend struct {
	batches, clusters span
	parameters        []int
}

// size returns the number of dense columns.
func (l *layout) size() int { return l.timingColumns().end }

func (l *layout) timingColumns() span {
	first := 0
	if len(l.processes) > 0 {
		first = l.processes[len(l.processes)-1].columns.end
	}
	return span{first, first + l.timing.Cols}
}

func newLayout(
	ctx context.Context, p *timing.Pulsar, parameters []noise.Parameter, free, sampled []int,
) (*layout, error) {
	data := p.Dataset()
	if err := CheckUncertainties(data); err != nil {
		return nil, err
	}
	o, err := newObserver(ctx, data)
	if err != nil {
		return nil, err
	}
	l := &layout{observer: o, sampled: slices.Clone(sampled), parameters: parameters}
	rows := l.classify(noise.NewWhite(data.Set, p.TOAs().Scales, data.Arithmetic))
	l.describeProcesses()
	l.arrange(l.group(rows, free), rows)
	rays, err := l.linearise(ctx, p.Model().Checked())
	if err != nil {
		return nil, err
	}
	if len(l.rows) <= l.locals+l.timing.Cols {
		return nil, data.Set.Pos().Errorf(
			"the timing model takes up all %d measurements, and leaves none to tell of the noise", len(l.rows))
	}
	l.tabulate(rays)
	return l, ctx.Err()
}

// group is a cluster that has yet to be given its place.
type group struct {
	toas      []int
	jitter    int
	free      []int // the free parameters of its block of N
	processes []int // those that may touch it
}

// group gathers the TOAs, and sorts the groups so that those with the same parameters are together.
func (l *layout) group(rows []measured, free []int) []group {
	var groups []group
	inEpoch := make([]bool, len(l.data.TOAs))
	for _, epoch := range l.data.Noise.Epochs {
		groups = append(groups, group{toas: epoch.TOAs, jitter: l.whiteAt(epoch.Slot)})
		for _, i := range epoch.TOAs {
			inEpoch[i] = true
		}
	}
	var rest []int
	for i := range inEpoch {
		if !inEpoch[i] {
			rest = append(rest, i)
		}
	}
	groups = append(groups, groupByTime(l.data.TOAs, rest, rows)...)
	for k := range groups {
		g := &groups[k]
		g.free = l.freeIn(g, rows, free)
		g.processes = l.touching(g.toas)
	}
	slices.SortStableFunc(groups, func(a, b group) int {
		return cmp.Or(slices.Compare(a.free, b.free), slices.Compare(a.processes, b.processes))
	})
	return groups
}

// groupByTime gathers TOAs that have no jitter, if they have the same white noise and come within a second.
func groupByTime(toas []model.TOA, indices []int, rows []measured) (groups []group) {
	slices.SortFunc(indices, func(a, b int) int {
		return cmp.Or(rows[a].time.class-rows[b].time.class, toas[a].Time.Cmp(toas[b].Time), a-b)
	})
	together := func(a, b int) bool {
		return rows[a].time.class == rows[b].time.class && toas[b].Time.DaysSince(toas[a].Time)*units.Day < 1
	}
	for len(indices) > 0 {
		size := 1
		for size < len(indices) && together(indices[0], indices[size]) {
			size++
		}
		groups = append(groups, group{toas: indices[:size], jitter: -1})
		indices = indices[size:]
	}
	return groups
}

func (l *layout) freeIn(g *group, rows []measured, free []int) []int {
	used := []int{g.jitter}
	for _, i := range g.toas {
		used = l.classes[rows[i].time.class].appendParameters(used)
		if rows[i].hasDM() {
			used = l.classes[rows[i].dm.class].appendParameters(used)
		}
	}
	slices.Sort(used)
	return slices.DeleteFunc(slices.Compact(used), func(index int) bool { return !slices.Contains(free, index) })
}

const (
	// A batch ends when it has this many nodes or rows, so that its products stay in the cache.
	// With its last cluster it then has no more nodes than the 128 that a kernel takes in one pass.
	batchNodes = 124
	batchRows  = 1024

	// A backend has at least this many clusters, or adding up the backends would cost more than it saves.
	leastBackend = 24
	// keptProducts bounds the numbers that an Evaluator keeps for all its backends: 64 MB of them.
	keptProducts = 8 << 20
)

// arrange gives the groups their rows and nodes, and cuts them into batches and backends.
func (l *layout) arrange(groups []group, rows []measured) {
	size := l.size()
	least := max(leastBackend, len(groups)*size*size/keptProducts)
	for k, g := range groups {
		newBackend := k == 0 || last(l.backends).clusters.size() >= least && !slices.Equal(g.free, groups[k-1].free)
		if newBackend {
			l.backends = append(l.backends, backend{batches: emptyAt(len(l.batches)), clusters: emptyAt(k)})
		}
		if newBackend || !last(l.batches).takes(g) {
			l.batches = append(l.batches, batch{emptyAt(k), emptyAt(len(l.rows)), emptyAt(l.nodes), g.processes})
		}
		l.addCluster(g, rows)

		batch, backend := last(l.batches), last(l.backends)
		batch.clusters.end, batch.rows.end, batch.nodes.end = k+1, len(l.rows), l.nodes
		backend.batches.end, backend.clusters.end = len(l.batches), k+1
		backend.parameters = union(backend.parameters, g.free)
	}
}

func (b *batch) takes(g group) bool {
	return b.nodes.size() < batchNodes && b.rows.size() < batchRows && slices.Equal(b.processes, g.processes)
}

func (l *layout) addCluster(g group, rows []measured) {
	c := cluster{rows: emptyAt(len(l.rows)), times: len(g.toas), nodes: emptyAt(l.nodes), jitter: g.jitter, local: -1}
	for _, i := range g.toas {
		l.rows = append(l.rows, rows[i].time)
	}
	for _, i := range g.toas {
		if rows[i].hasDM() {
			l.rows = append(l.rows, rows[i].dm)
		}
	}
	c.rows.end = len(l.rows)
	l.nodes += l.nodesNeeded(&c)
	c.nodes.end = l.nodes
	l.clusters = append(l.clusters, c)
}

func emptyAt(first int) span { return span{first, first} }

func last[T any](items []T) *T { return &items[len(items)-1] }

func union(a, b []int) []int {
	for _, item := range b {
		if !slices.Contains(a, item) {
			a = append(a, item)
		}
	}
	return a
}
