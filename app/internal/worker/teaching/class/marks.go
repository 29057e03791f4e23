package class

import (
	"slices"

	"tactus/app/internal/worker/teaching/link"
)

// Mark is the judgement of one hand-in, against the pulsar that its own name and exercise give.
type Mark struct {
	Sources  []string       // the files and links in which this very work came
	Digest   string         // of the work
	Exercise *link.Exercise // nil if nothing could be read
	Link     string         // a fragment that opens the work, if it fits in one

	Passed       bool
	Fault        string // why not
	Edits        *Edits // nil if the TOAs cannot be read
	Used, Given  int    // TOAs
	RMS, TrueRMS float64
	Values       []Value
}

// Value is a parameter of a student's model.
type Value struct {
	Name, Unit string
	Own, Truth string  // Own is empty if the model lacks it
	Sigma      float64 // that the data allow: of a fit of the true model
	Miss       float64 // Own − Truth, in units of Sigma
}

// Marks is those of all the hand-ins so far, in the order in which they came.
type Marks []Mark

// With adds a mark. The same work is listed once, and a file that could not be read gives way to one of its name.
func (all Marks) With(m Mark) Marks {
	source := m.Sources[0]
	all = slices.DeleteFunc(all, func(old Mark) bool { return old.Exercise == nil && old.Sources[0] == source })
	i := slices.IndexFunc(all, func(old Mark) bool { return m.Exercise != nil && old.Digest == m.Digest })
	switch {
	case i < 0:
		return append(all, m)
	case !slices.Contains(all[i].Sources, source):
		all[i].Sources = append(all[i].Sources, source)
	}
	return all
}

// Commonest returns the exercise that most of the hand-ins solve, or nil.
func (all Marks) Commonest() (commonest *link.Exercise) {
	most := 0
	for _, m := range all {
		count := 0
		for _, other := range all {
			if m.Exercise != nil && m.Exercise.SameClass(other.Exercise) {
				count++
			}
		}
		if count > most {
			commonest, most = m.Exercise, count
		}
	}
	return commonest
}
