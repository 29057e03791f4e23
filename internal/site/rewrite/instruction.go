package rewrite

// The opcodes that this package tells apart.
const (
	opUnreachable  = 0x00
	opNop          = 0x01
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opElse         = 0x05
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opDrop         = 0x1a
	opSelect       = 0x1b
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opFirstAccess  = 0x28 // i32.load
	opLastAccess   = 0x3e // i64.store32
	opMemorySize   = 0x3f
	opMemoryGrow   = 0x40
	opI32Const     = 0x41
	opI64Const     = 0x42
	opF32Const     = 0x43
	opF64Const     = 0x44
	opI32Eqz       = 0x45 // the first of the numeric instructions, which have no operands
	opI32Sub       = 0x6b
	opLastNumeric  = 0xc4
	opPrefix       = 0xfc

	// These follow opPrefix.
	lastTruncation = 7
	memoryCopy     = 10
	memoryFill     = 11

	noResult = 0x40 // the type of a block
)

// instruction is one of a function's.
type instruction struct {
	op      byte
	operand int    // the first, if it is a whole number that is not negative
	text    []byte // all of its encoding
}

func (i instruction) is(op byte, operand int) bool { return i.op == op && i.operand == operand }

func (i instruction) opens() bool { return i.op == opBlock || i.op == opLoop || i.op == opIf }

// instruction reads one of those that Go's assembler has.
func (r *reader) instruction() instruction {
	start := r.rest
	i := instruction{op: start[0]}
	r.rest = r.rest[1:]
	switch op := i.op; {
	case op >= opI32Eqz && op <= opLastNumeric:
	case op >= opLocalGet && op <= opGlobalSet:
		i.operand = r.number()
	case op >= opFirstAccess && op <= opLastAccess:
		r.number()
		r.number()
	default:
		i.operand = r.operands(op)
	}
	i.text = start[:len(start)-len(r.rest)]
	return i
}

// operands reads those of an instruction, and returns the first.
func (r *reader) operands(op byte) (first int) {
	switch op {
	case opUnreachable, opNop, opElse, opEnd, opReturn, opDrop, opSelect:
	case opBlock, opLoop, opIf, opBr, opBrIf, opCall, opMemorySize, opMemoryGrow, opI32Const:
		return r.number()
	case opCallIndirect:
		r.number()
		r.number()
	case opBrTable:
		r.labels()
	case opI64Const:
		r.skipNumber()
	case opF32Const:
		r.bytes(4)
	case opF64Const:
		r.bytes(8)
	case opPrefix:
		return r.prefixed()
	default:
		r.err = errModule
	}
	return 0
}

func (r *reader) prefixed() (op int) {
	op = r.number()
	switch {
	case op == memoryCopy:
		r.bytes(2)
	case op == memoryFill:
		r.bytes(1)
	case op > lastTruncation:
		r.err = errModule
	}
	return op
}

// skipNumber passes over a LEB128 of any size.
func (r *reader) skipNumber() {
	const more = 0x80
	for r.err == nil {
		if b := r.bytes(1); b != nil && b[0]&more == 0 {
			return
		}
	}
}

// labels reads those of a br_table. The last is its default.
func (r *reader) labels() (labels []int) {
	for count := r.number(); count >= 0 && r.err == nil; count-- {
		labels = append(labels, r.number())
	}
	return labels
}
