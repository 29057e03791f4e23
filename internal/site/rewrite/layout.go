package rewrite

import "slices"

// WebAssembly can branch forwards to the end of a block, or back to the start of a loop, and can enter a loop only
// at its start. So the basic blocks are sorted by their strongly connected components (Tarjan's algorithm). A
// component with one way in becomes a loop, and its inside is sorted in the same way. One with several, such as a loop
// that makes a call, goes back to its head through the dispatcher.

// layout is an order of a function's blocks.
type layout struct {
	order      []int // blocks that nothing reaches are left out
	place      []int // in order, by block
	loopEnd    []int // by block: the place after the loop that it heads, or 0
	dispatches bool  // some jump still goes through the dispatcher

	graph                    []block
	successors, predecessors [][]int
}

// layOut marks the entries that it adds. It reports false if one would be inside a loop, as only a goto can cause.
func layOut(blocks []block) (*layout, bool) {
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
	return l, l.arrange(members, none, false)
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
func (l *layout) arrange(members []int, head int, inLoop bool) bool {
	for _, component := range l.components(members, head) {
		first := component[0]
		repeats := len(component) > 1 || first != head && slices.Contains(l.successors[first], first)
		if !repeats {
			l.place[first] = len(l.order)
			l.order = append(l.order, first)
		} else if !l.arrangeCycle(component, inLoop) {
			return false
		}
	}
	return true
}

func (l *layout) arrangeCycle(component []int, inLoop bool) bool {
	head, ways := l.waysIn(component)
	if ways == 1 {
		ok := l.arrange(component, head, true)
		l.loopEnd[head] = len(l.order)
		return ok
	}
	l.graph[head].entry, l.dispatches = true, true
	return !inLoop && l.arrange(component, head, false)
}

// waysIn counts the blocks at which a component is entered. Its head is one that a jump enters, if any is.
func (l *layout) waysIn(component []int) (head, count int) {
	isOutside := func(b int) bool {
		_, inside := slices.BinarySearch(component, b)
		return !inside
	}
	jumpedTo, resumedAt := none, none
	for _, b := range slices.Backward(component) {
		switch {
		case slices.ContainsFunc(l.predecessors[b], isOutside):
			jumpedTo = b
			count++
		case l.graph[b].entry:
			resumedAt = b
			count++
		}
	}
	if jumpedTo == none {
		return resumedAt, count
	}
	return jumpedTo, count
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
