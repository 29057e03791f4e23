package rewrite

import (
	"slices"

	"tactus/internal/site/wat"
)

// label is where a branch can go: to a basic block, or to one of the following.
type label struct {
	target int
	isLoop bool // it leads back to the target, and not on to it
}

// trap is the label of a pc that is no entry's, so that a mistake here could not go unseen.
const trap = unwind - 1

// writer encodes a function in a layout.
type writer struct {
	*function
	*layout
	out      []byte
	open     []label // from the outermost
	labelled []bool  // by block: something branches forwards to it
}

func (f *function) write(l *layout) []byte {
	w := &writer{function: f, layout: l, out: slices.Clone(f.prologue)}
	w.findLabels()
	if f.unwinds {
		w.begin(label{target: unwind})
	}
	w.beginBlocks(0, len(l.order))
	if w.resumes() {
		w.writeTable(0, 0, len(l.order))
	}
	w.writeRange(0, len(l.order))
	w.out = append(w.out, opUnreachable)
	if f.unwinds {
		w.end()
		w.out = append(w.out, opI32Const, 1)
	}
	return append(w.out, opEnd)
}

// resumes reports whether the function can be entered other than at its start.
func (w *writer) resumes() bool {
	return slices.ContainsFunc(w.blocks[1:], func(b block) bool { return b.entry })
}

func (w *writer) findLabels() {
	w.labelled = make([]bool, len(w.blocks))
	resumes := w.resumes()
	for place, index := range w.order {
		b := &w.blocks[index]
		if b.entry && resumes || w.hasTable(index) {
			w.labelled[index] = true
		}
		for _, s := range b.steps {
			if s.branch != 0 && s.target != unwind && w.place[s.target] > place {
				w.labelled[s.target] = true
			}
		}
		if b.next != none && w.place[b.next] > place+1 {
			w.labelled[b.next] = true
		}
	}
}

func (w *writer) begin(l label) {
	op := byte(opBlock)
	if l.isLoop {
		op = opLoop
	}
	w.out = append(w.out, op, noResult)
	w.open = append(w.open, l)
}

func (w *writer) end() {
	w.out = append(w.out, opEnd)
	w.open = w.open[:len(w.open)-1]
}

// beginBlocks opens the labels of the blocks between two places, but for those within loops.
func (w *writer) beginBlocks(from, to int) {
	var targets []int
	for place := from; place < to; {
		index := w.order[place]
		if w.labelled[index] {
			targets = append(targets, index)
		}
		place = max(place+1, w.loopEnd[index])
	}
	for _, index := range slices.Backward(targets) {
		w.begin(label{target: index})
	}
}

// writeTable sends a pc of 0 to the block first, and any other on its way to its entry between two places.
func (w *writer) writeTable(first, from, to int) {
	labelOf := func(index int) label {
		switch place := w.place[index]; {
		case !w.blocks[index].entry:
			return label{target: trap}
		case index == first:
			return label{target: first}
		case place < from || place >= to:
			return label{target: trap}
		}
		return label{target: w.wayTo(index, from)}
	}
	low, high := 0, len(w.table)
	for labelOf(w.table[low]).target == trap {
		low++
	}
	for labelOf(w.table[high-1]).target == trap {
		high--
	}

	w.begin(label{target: trap})
	w.out = append(w.out, opLocalGet, pcLocal, opI32Eqz)
	w.branch(opBrIf, label{target: first}, 0) // which is far the most usual
	w.out = append(w.out, opLocalGet, pcLocal)
	if low > 0 {
		w.constant(low)
		w.out = append(w.out, opI32Sub)
	}
	w.out = appendNumber(append(w.out, opBrTable), high-low)
	for _, index := range append(slices.Clone(w.table[low:high]), w.table[len(w.table)-1]) {
		w.out = appendNumber(w.out, w.depthOf(labelOf(index)))
	}
	w.end()
	w.out = append(w.out, opUnreachable)
}

// writeRange writes the blocks between two places. Their labels are open.
func (w *writer) writeRange(from, to int) {
	for place := from; place < to; {
		index := w.order[place]
		if w.labelled[index] {
			w.end()
		}
		end := w.loopEnd[index]
		if end == 0 {
			w.writeBlock(place)
			place++
			continue
		}
		w.begin(label{index, true})
		w.beginBlocks(place+1, end)
		if w.hasTable(index) {
			w.begin(label{target: index})
			w.writeTable(index, place+1, end)
			w.end()
		}
		w.writeBlock(place)
		w.writeRange(place+1, end)
		w.end()
		place = end
	}
}

func (w *writer) writeBlock(place int) {
	b := &w.blocks[w.order[place]]
	for _, s := range b.steps {
		w.out = append(w.out, s.code...)
		if s.branch != 0 {
			w.jump(s.branch, place, s.target, s.depth)
		}
	}
	switch {
	case b.next == none:
	case w.place[b.next] != place+1:
		w.jump(opBr, place, b.next, 0)
	case w.hasTable(b.next):
		w.setPC(0)
	}
}

// jump branches from the block at a place, within depth labels of its own.
// Only the tables read pc, so it does no harm to set it for a branch that is not taken.
func (w *writer) jump(op byte, place, target, depth int) {
	if target == unwind {
		w.branch(op, label{target: unwind}, depth)
		return
	}
	to := label{target, true}
	if w.place[target] > place {
		to = label{target: w.wayTo(target, place+1)}
	}
	if to.target != target {
		w.setPC(slices.Index(w.table, target))
	} else if w.hasTable(target) {
		w.setPC(0)
	}
	w.branch(op, to, depth)
}

func (w *writer) setPC(pc int) {
	w.constant(pc)
	w.out = append(w.out, opLocalSet, pcLocal)
}

func (w *writer) constant(n int) { w.out = append(append(w.out, opI32Const), wat.Signed(n)...) }

func (w *writer) branch(op byte, to label, depth int) {
	w.out = appendNumber(append(w.out, op), depth+w.depthOf(to))
}

func (w *writer) depthOf(l label) int {
	for k, open := range slices.Backward(w.open) {
		if open == l {
			return len(w.open) - 1 - k
		}
	}
	panic("rewrite: a branch has no label")
}
