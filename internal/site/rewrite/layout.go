package rewrite

import "slices"

// WebAssembly can branch forwards to the end of a block, or back to the start of a loop, and can enter a loop only
// at its start. So the basic blocks are sorted by their strongly connected components (Tarjan's algorithm). Each
// becomes a loop, and its inside is sorted in the same way. A loop that has other ways in, as one that makes a call
// does, starts with a table of its own.
//
// One dispatcher for all the loops would serve. But V8 counts the distance of each jump back as work done, and would
// spend more time optimising long functions that seldom run than the program spends running.

// layout is an order of a function's blocks.
type layout struct {
	order   []int // blocks that nothing reaches are left out
	place   []int // in order, by block
	loopEnd []int // by block: the place after the loop that it heads, or 0

	graph                    []block
	successors, predecessors [][]int
}

// layOut marks the entries that it adds.
func layOut(blocks []block) *layout {
	n := len(blocks)
	l := &layout{graph: blocks, place: make([]int, n), loopEnd: make([]int, n)}
	l.successors, l.predecessors = make([][]int, n), make([][]int, n)
	reached := make([]bool, n)
	for b := range blocks {
		if blocks[b].entry {
			l.reach(b, reached)
		}
	}
	var members []int
	for b := range blocks {
		if reached[b] {
			members = append(members, b)
		}
	}
	l.arrange(members, none)
	return l
}

func (l *layout) reach(b int, reached []bool) {
	if reached[b] {
		return
	}
	reached[b] = true
	l.successors[b] = l.graph[b].successors()
	for _, next := range l.successors[b] {
		l.predecessors[next] = append(l.predecessors[next], b)
		l.reach(next, reached)
	}
}

// arrange adds some blocks to the order. Their jumps to head are already provided for.
func (l *layout) arrange(members []int, head int) {
	for _, component := range l.components(members, head) {
		first := component[0]
		repeats := len(component) > 1 || first != head && slices.Contains(l.successors[first], first)
		if repeats {
			l.arrangeLoop(component)
			continue
		}
		l.place[first] = len(l.order)
		l.order = append(l.order, first)
	}
}

// arrangeLoop heads a component with the first block at which a jump enters it. Any others become entries.
func (l *layout) arrangeLoop(component []int) {
	isOutside := func(b int) bool {
		_, inside := slices.BinarySearch(component, b)
		return !inside
	}
	var waysIn []int
	for _, b := range component {
		if b == 0 || slices.ContainsFunc(l.predecessors[b], isOutside) {
			waysIn = append(waysIn, b)
		}
	}
	if waysIn == nil { // it is only ever resumed
		waysIn = component[:1]
	}
	for _, b := range waysIn[1:] {
		l.graph[b].entry = true
	}
	head := waysIn[0]
	l.arrange(component, head)
	l.loopEnd[head] = len(l.order)
}

// hasTable reports whether a block heads a loop that has entries within it.
func (l *layout) hasTable(head int) bool {
	if l.loopEnd[head] == 0 {
		return false
	}
	return slices.ContainsFunc(l.order[l.place[head]+1:l.loopEnd[head]], func(b int) bool { return l.graph[b].entry })
}

// wayTo returns the block to branch to, from just before a place, to reach a later one. That is the target,
// or else the head of the outermost loop that has it and starts from that place on.
func (l *layout) wayTo(target, from int) int {
	for _, b := range l.order[from:l.place[target]] {
		if l.loopEnd[b] > l.place[target] {
			return b
		}
	}
	return target
}

// components returns those of some blocks, leaving out the jumps to head. Each is sorted, and comes before those that
// it jumps to. As far as that allows they keep Go's order, which has the likely branches fall through.
func (l *layout) components(members []int, head int) (components [][]int) {
	const (
		outside = iota // or already in a component
		unseen
		firstSeen
	)
	seen := make([]int, len(l.graph)) // when each block was
	for _, b := range members {
		seen[b] = unseen
	}
	var stack []int
	var visit func(b int) (earliest int)
	visit = func(b int) int {
		height := len(stack)
		stack = append(stack, b)
		seen[b] = firstSeen + height
		earliest := seen[b]
		for _, next := range l.successors[b] {
			switch {
			case next == head || seen[next] == outside:
			case seen[next] == unseen:
				earliest = min(earliest, visit(next))
			default:
				earliest = min(earliest, seen[next])
			}
		}
		if earliest == seen[b] {
			component := slices.Clone(stack[height:])
			slices.Sort(component)
			for _, member := range component {
				seen[member] = outside
			}
			components = append(components, component)
			stack = stack[:height]
		}
		return earliest
	}
	for _, b := range slices.Backward(members) {
		if seen[b] == unseen {
			visit(b)
		}
	}
	slices.Reverse(components)
	return components
}
