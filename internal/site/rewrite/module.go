// Package rewrite makes a WebAssembly module from Go's linker smaller and faster, and leaves what it does the same.
//
// The encoding is that of the WebAssembly Core Specification, chapter 5. What Go puts in a function is set by
// cmd/internal/obj/wasm, in Go's own source.
package rewrite

import (
	"encoding/binary"
	"errors"
)

const (
	headerSize    = 8
	codeSectionID = 10
	dataSectionID = 11
)

var errModule = errors.New("the WebAssembly module is not laid out as Go's linker does it")

// Module returns a module with direct jumps in its code, and with its data in fewer segments.
func Module(module []byte) ([]byte, error) {
	in := &reader{rest: module}
	out := append([]byte(nil), in.bytes(headerSize)...)
	for len(in.rest) > 0 && in.err == nil {
		id := in.number()
		content := in.bytes(in.number())
		switch id {
		case codeSectionID:
			content, in.err = rewriteCode(content)
		case dataSectionID:
			content, in.err = joinSegments(content)
		}
		out = append(out, byte(id))
		out = appendSized(out, content)
	}
	return out, in.err
}

func rewriteCode(section []byte) ([]byte, error) {
	in := &reader{rest: section}
	count := in.number()
	out := appendNumber(make([]byte, 0, len(section)), count)
	for ; count > 0 && in.err == nil; count-- {
		out = appendSized(out, withDirectJumps(in.bytes(in.number())))
	}
	return out, in.err
}

// withDirectJumps rewrites a function's body. One of a shape that it does not know is left as it is.
func withDirectJumps(body []byte) []byte {
	f, ok := readFunction(body)
	if !ok {
		return body
	}
	return f.write(layOut(f.blocks))
}

func appendNumber(out []byte, n int) []byte { return binary.AppendUvarint(out, uint64(n)) }

func appendSized(out, content []byte) []byte {
	return append(appendNumber(out, len(content)), content...)
}

// reader keeps its first error, and reads zeros after it.
type reader struct {
	rest []byte
	err  error
}

// number reads an unsigned LEB128. A signed one that is not negative is the same.
func (r *reader) number() int {
	n, size := binary.Uvarint(r.rest)
	if size <= 0 {
		r.err = errModule
		return 0
	}
	r.rest = r.rest[size:]
	return int(n)
}

func (r *reader) expect(n int) {
	if r.number() != n {
		r.err = errModule
	}
}

func (r *reader) bytes(n int) []byte {
	if n < 0 || n > len(r.rest) {
		r.err = errModule
		return nil
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}
