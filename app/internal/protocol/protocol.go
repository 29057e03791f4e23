// Package protocol is what the page and its worker say to each other. Each Op is a
// typed call. Both ends come from one build, so nothing here needs a version.
package protocol

import (
	"encoding/binary"
	"encoding/json"
	"io"
	"math"
	"slices"

	"tactus/app/internal/document"
)

// Kinds of message from the worker. A message from the page has the name of an Op as its kind.
const (
	Ready    = "ready"    // the worker has started
	Progress = "progress" // the body is a ProgressReport
	Interim  = "interim"  // the body is the Op's output so far
	Done     = "done"     // the body is the Op's output
	Failed   = "failed"   // the body is the text of an error
	Unknown  = "unknown"  // the Op needs the toolbox, which this worker lacks
)

// Message is one post between the page and the worker.
type Message struct {
	Kind   string
	Body   []byte
	Bulk   [][]byte          // the long slices of the body, which are too slow as JSON
	Files  document.Contents // files that the other end has not seen
	Needed []document.FileID // the files that the worker still needs

	Handles Handles // those that the worker has not seen
}

// Handle is a file that stays where it is, since it may be too large to copy.
type Handle interface {
	io.ReaderAt
	Size() int64
}

// Handles holds the files that are not among the document.Contents.
type Handles map[document.FileID]Handle

// Worker is a running worker, as the page sees it. After Stop, nothing more is heard from it.
type Worker interface {
	Post(Message)
	Stop()
}

// ProgressReport says how a long call is getting on.
type ProgressReport struct {
	Stage    string
	Fraction float64 // of the stage; 0 if unknown
}

// Op is a call that takes an In and gives an Out.
type Op[In, Out any] string

// bulky is a body with long slices. It lists pointers to them, in a fixed order.
type bulky interface{ bulk() []any }

// Encode makes a message from a pointer to its body.
func Encode(kind string, body any) (Message, error) {
	text, err := json.Marshal(body)
	m := Message{Kind: kind, Body: text}
	if b, ok := body.(bulky); ok {
		for _, slice := range b.bulk() {
			m.Bulk = append(m.Bulk, pack(slice))
		}
	}
	return m, err
}

// Decode fills the body that its argument points to.
func (m Message) Decode(body any) error {
	if err := json.Unmarshal(m.Body, body); err != nil {
		return err
	}
	if b, ok := body.(bulky); ok {
		for i, slice := range b.bulk() {
			unpack(m.Bulk[i], slice)
		}
	}
	return nil
}

func pack(pointer any) (data []byte) {
	switch slice := pointer.(type) {
	case *[]byte:
		data = slices.Clone(*slice)
	case *[]Parameter:
		data = packParameters(*slice)
	case *[]int32:
		data = make([]byte, 4*len(*slice))
		for i, v := range *slice {
			binary.LittleEndian.PutUint32(data[4*i:], uint32(v))
		}
	case *[]float64:
		data = make([]byte, 8*len(*slice))
		for i, v := range *slice {
			binary.LittleEndian.PutUint64(data[8*i:], math.Float64bits(v))
		}
	}
	return data
}

func unpack(data []byte, pointer any) {
	switch slice := pointer.(type) {
	case *[]byte:
		*slice = data
	case *[]Parameter:
		*slice = unpackParameters(data)
	case *[]int32:
		*slice = make([]int32, len(data)/4)
		for i := range *slice {
			(*slice)[i] = int32(binary.LittleEndian.Uint32(data[4*i:]))
		}
	case *[]float64:
		*slice = make([]float64, len(data)/8)
		for i := range *slice {
			(*slice)[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
		}
	}
}
