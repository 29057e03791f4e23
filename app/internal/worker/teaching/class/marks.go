package class

import (
	"encoding/json"
	"slices"

	"tactus/app/internal/worker/teaching/link"
)

// Mark is the judgement of one hand-in, against the pulsar that its own name and exercise give.
type Mark struct {
	Sources  []string       `json:"sources"`            // the files and links in which this very work came
	Digest   string         `json:"digest,omitempty"`   // of the work
	Exercise *link.Exercise `json:"exercise,omitempty"` // nil if nothing could be read
	Link     string         `json:"link,omitempty"`     // a fragment that opens the work, if it fits in one

	Passed  bool    `json:"passed,omitempty"`
	Fault   string  `json:"fault,omitempty"` // why not
	Edits   *Edits  `json:"edits,omitempty"` // nil if the TOAs cannot be read
	Used    int     `json:"used,omitempty"`  // TOAs
	Given   int     `json:"given,omitempty"`
	RMS     float64 `json:"rms,omitempty"` // s
	TrueRMS float64 `json:"trueRMS,omitempty"`
	Values  []Value `json:"values,omitempty"`
}

// Value is a parameter of a student's model.
type Value struct {
	Name  string  `json:"name"`
	Unit  string  `json:"unit"`
	Own   string  `json:"own"` // empty if the model lacks it
	Truth string  `json:"truth"`
	Sigma float64 `json:"sigma"` // that the data allow: of a fit of the true model
	Miss  float64 `json:"miss"`  // Own − Truth, in units of Sigma
}

// Marks is those of all the hand-ins so far, in the order in which they came.
type Marks []Mark

// table is Marks, as the browser stores them.
type table struct {
	Version int   `json:"version"`
	Marks   Marks `json:"marks,omitempty"`
}

// ReadMarks opens a stored table. There are none in an empty text.
func ReadMarks(stored string) (Marks, error) {
	if stored == "" {
		return nil, nil
	}
	var t table
	err := json.Unmarshal([]byte(stored), &t)
	if slices.ContainsFunc(t.Marks, func(m Mark) bool { return len(m.Sources) == 0 }) {
		err = errDamaged
	}
	if err := unreadable(t.Version, err); err != nil {
		return nil, err
	}
	return t.Marks, nil
}

// Stored returns the marks as the browser keeps them.
func (all Marks) Stored() (string, error) {
	stored, err := json.Marshal(table{version, all})
	return string(stored), err
}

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
