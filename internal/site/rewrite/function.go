package rewrite

import "slices"

// A goroutine that is resumed must enter each of its functions in the middle. So Go lays a function out as
//
//	block                      ;; left to unwind the stack
//	  loop                     ;; the dispatcher
//	    block block … block
//	      br_table (pc)        ;; the function's parameter
//	    end  basic block 0
//	    end  basic block 1 …
//	  end
//	end
//
// and makes every jump by setting pc and going back to the table. A browser then pays for an indirect jump at each
// branch, and cannot keep values in registers, since any block may follow any other. Here the jumps become direct
// branches and real loops, and tables keep only the blocks at which a goroutine can resume.

// The locals that every function has.
const (
	pcLocal = 0
	spLocal = 1 // a copy of the stack pointer, which is a global
)

// none stands for no block.
const none = -1

// function is a body, cut into its basic blocks.
type function struct {
	prologue []byte // declares the locals, and sets spLocal
	unwinds  bool   // it has the outermost block
	jumps    bool   // it has the loop
	table    []int  // the block of each pc; the last is also that of any beyond
	blocks   []block
}

// block is a basic block, though it may have branches out of its middle.
type block struct {
	steps []step
	next  int  // the block that follows its last step, or none
	entry bool // the tables must be able to reach it
}

// step is some code, and then a branch out of its block.
type step struct {
	code   []byte
	branch byte // opBr or opBrIf; 0 if there is none
	target int  // a block, or unwind
	depth  int  // how many of the block's own labels enclose the branch
}

// unwind is the target of the branch that follows a call.
const unwind = -2

// successors lists the blocks that b can go on to.
func (b *block) successors() (targets []int) {
	for _, s := range b.steps {
		if s.branch != 0 && s.target != unwind {
			targets = append(targets, s.target)
		}
	}
	if b.next != none {
		targets = append(targets, b.next)
	}
	return targets
}

// readFunction reports false if a body has no dispatcher, or is not as described above.
func readFunction(body []byte) (*function, bool) {
	in := &reader{rest: body}
	for groups := in.number(); groups > 0 && in.err == nil; groups-- {
		in.number() // so many locals,
		in.bytes(1) // of this type
	}
	for _, n := range []int{opGlobalGet, 0, opLocalSet, spLocal} {
		in.expect(n)
	}
	f := &function{prologue: body[:len(body)-len(in.rest)]}
	code := make([]instruction, 0, len(body)/2)
	for len(in.rest) > 0 && in.err == nil {
		code = append(code, in.instruction())
	}
	if in.err != nil {
		return nil, false
	}
	code, ok := f.readDispatcher(code)
	return f, ok && f.readBlocks(code)
}

// readDispatcher returns the code that lies within it.
func (f *function) readDispatcher(code []instruction) (within []instruction, ok bool) {
	opened := slices.IndexFunc(code, func(i instruction) bool { return i.op != opBlock && i.op != opLoop })
	if opened < 0 || !startsWith(code[opened:], opLocalGet, opBrTable, opEnd) || code[opened].operand != pcLocal {
		return nil, false
	}
	f.table = (&reader{rest: code[opened+1].text[1:]}).labels()
	f.blocks = make([]block, slices.Max(f.table)+1)
	outer := code[:max(opened-len(f.blocks), 0)]
	f.unwinds = startsWith(outer, opBlock)
	f.jumps = len(outer) > 0 && outer[len(outer)-1].op == opLoop

	var closing []byte
	labels := len(f.blocks)
	if f.jumps {
		closing = append(closing, opEnd)
		labels++
	}
	closing = append(closing, opUnreachable)
	if f.unwinds {
		closing = append(closing, opEnd, opI32Const)
		labels++
	}
	closing = append(closing, opEnd)
	start, end := opened+3, len(code)-len(closing)
	if labels != opened || end < start || !startsWith(code[end:], closing...) {
		return nil, false
	}
	return code[start:end], true
}

func startsWith(code []instruction, ops ...byte) bool {
	if len(code) < len(ops) {
		return false
	}
	for k, op := range ops {
		if code[k].op != op {
			return false
		}
	}
	return true
}

func (f *function) readBlocks(code []instruction) bool {
	f.blocks[0].entry = true
	for index := range f.blocks {
		length := blockLength(code)
		isLast := index == len(f.blocks)-1
		if isLast != (length == len(code)) || !f.readBlock(index, code[:length]) {
			return false
		}
		if !isLast {
			code = code[length+1:]
		}
	}
	return true
}

// blockLength counts the instructions before the first end that closes none of them.
func blockLength(code []instruction) int {
	depth := 0
	for k, i := range code {
		switch {
		case i.opens():
			depth++
		case i.op == opEnd && depth == 0:
			return k
		case i.op == opEnd:
			depth--
		}
	}
	return len(code)
}

// readBlock cuts a block's code into steps, and marks the entries that its calls need.
func (f *function) readBlock(index int, code []instruction) bool {
	b := &f.blocks[index]
	b.next = index + 1
	if last := len(code) - 1; last >= 0 && (code[last].op == opReturn || code[last].op == opUnreachable) {
		b.next = none
	}
	// A recovered panic resumes at a call that has a block to itself: that of deferreturn.
	b.entry = b.entry || startsCall(code)

	var s step
	endStep := func(branch byte, target int) {
		s.branch, s.target = branch, target
		b.steps = append(b.steps, s)
		s = step{depth: s.depth}
	}
	for len(code) > 0 {
		i, taken := code[0], 1
		// The labels count outwards: the block's own, those of the blocks to come, the loop's, and the unwinding's.
		loopLabel := s.depth + len(f.blocks) - 1 - index
		switch {
		case i.is(opIf, noResult) && f.isJump(code[1:], loopLabel+1) && startsWith(code[4:], opEnd):
			endStep(opBrIf, f.blockAt(code[1].operand))
			taken = 5
		case f.isJump(code, loopLabel) && len(code) == 3:
			b.next = f.blockAt(i.operand)
			taken = 3
		case f.isJump(code, loopLabel):
			endStep(opBr, f.blockAt(i.operand))
			taken = 3
		case f.isUnwinding(i, loopLabel) && s.depth > 0:
			// Only morestack and sigpanic are called under a condition, and neither returns.
			endStep(opBrIf, unwind)
			s.code = append(s.code, opUnreachable)
		case f.isUnwinding(i, loopLabel) && len(code) == 1 && b.next < len(f.blocks):
			endStep(opBrIf, unwind)
			f.blocks[b.next].entry = true
		case (i.op == opBr || i.op == opBrIf) && i.operand >= s.depth, i.op == opBrTable:
			return false
		default:
			s.take(i)
		}
		code = code[taken:]
	}
	if b.next == len(f.blocks) {
		b.next = none
		s.code = append(s.code, opUnreachable)
	}
	endStep(0, none)
	return true
}

func (s *step) take(i instruction) {
	s.code = append(s.code, i.text...)
	if i.opens() {
		s.depth++
	} else if i.op == opEnd {
		s.depth--
	}
}

// startsCall reports whether code starts by making room on the stack for a return address.
func startsCall(code []instruction) bool {
	const addressSize = 8
	return startsWith(code, opLocalGet, opI32Const, opI32Sub) &&
		code[0].operand == spLocal && code[1].operand == addressSize
}

// isJump reports whether code starts by setting pc and going to the dispatcher.
func (f *function) isJump(code []instruction, loopLabel int) bool {
	return f.jumps && startsWith(code, opI32Const, opLocalSet, opBr) &&
		code[1].operand == pcLocal && code[2].operand == loopLabel
}

func (f *function) isUnwinding(i instruction, loopLabel int) bool {
	label := loopLabel
	if f.jumps {
		label++
	}
	return f.unwinds && i.is(opBrIf, label)
}

func (f *function) blockAt(pc int) int { return f.table[min(pc, len(f.table)-1)] }
