package rewrite

import (
	"slices"

	"tactus/internal/site/wat"
)

// Go's linker leaves the runs of zeros out of a program's data, by cutting it into as many as 100,000
// segments. Their addresses compress far worse than the zeros would: joined, they are 170 kB less to download.

const longestJoinedGap = 1024 // bytes of zeros

// segment is some bytes that a module's memory starts with.
type segment struct {
	address int
	data    []byte
}

// joinSegments returns a data section that gives the same memory, from fewer segments.
func joinSegments(section []byte) ([]byte, error) {
	segments, err := readSegments(section)
	return writeSegments(joined(segments)), err
}

// readSegments returns a data section's segments in order of address. They must not overlap.
func readSegments(section []byte) (segments []segment, err error) {
	in := &reader{rest: section}
	for range in.number() {
		in.expect(0) // the first memory
		in.expect(opI32Const)
		address := in.number()
		in.expect(opEnd)
		data := in.bytes(in.number())
		if in.err != nil {
			return nil, in.err
		}
		segments = append(segments, segment{address, data})
	}
	slices.SortFunc(segments, func(a, b segment) int { return a.address - b.address })
	end := 0
	for _, s := range segments {
		if s.address < end {
			return nil, errModule
		}
		end = s.address + len(s.data)
	}
	return segments, in.err
}

func joined(segments []segment) (fewer []segment) {
	for _, next := range segments {
		if n := len(fewer); n > 0 {
			last := &fewer[n-1]
			gap := next.address - last.address - len(last.data)
			if gap <= longestJoinedGap {
				last.data = append(last.data, make([]byte, gap)...)
				last.data = append(last.data, next.data...)
				continue
			}
		}
		fewer = append(fewer, segment{next.address, append([]byte(nil), next.data...)})
	}
	return fewer
}

func writeSegments(segments []segment) []byte {
	out := appendNumber(nil, len(segments))
	for _, s := range segments {
		out = append(out, 0, opI32Const)
		out = append(out, wat.Signed(s.address)...)
		out = append(out, opEnd)
		out = appendSized(out, s.data)
	}
	return out
}
