package document

import "slices"

// maxSteps bounds the memory that undo takes.
const maxSteps = 200

// Step is the work as one action left it.
type Step struct {
	ID     string `json:"id"`
	Action string `json:"action"`          // as it reads after "Undo"
	Fresh  bool   `json:"fresh,omitempty"` // files were opened, and nothing has been done to them
	Work   Work   `json:"work"`
}

// History is the steps taken, of which those after Current have been undone.
// The zero History has nothing open.
type History struct {
	Steps   []*Step
	Current int
}

// Now returns the present step.
func (h History) Now() *Step {
	if len(h.Steps) == 0 {
		return &Step{Fresh: true}
	}
	return h.Steps[h.Current]
}

// Then returns h with a new present step, and nothing to redo.
func (h History) Then(step Step) History {
	step.ID = NewID()
	past := h.Steps[:min(h.Current+1, len(h.Steps))]
	past = past[max(len(past)+1-maxSteps, 0):]
	return History{append(slices.Clone(past), &step), len(past)}
}

// Amended returns h with other work in its present step.
func (h History) Amended(w Work) History {
	h.Steps = slices.Clone(h.Steps)
	h.Steps[h.Current] = &Step{ID: NewID(), Action: h.Now().Action, Work: w}
	return h
}

// Lacks reports whether a step is none of those in h.
func (h History) Lacks(step *Step) bool {
	return !slices.ContainsFunc(h.Steps, func(s *Step) bool { return s.ID == step.ID })
}

// CanUndo reports whether there is an earlier step.
func (h History) CanUndo() bool { return h.Current > 0 }

// CanRedo reports whether there is a later step.
func (h History) CanRedo() bool { return h.Current+1 < len(h.Steps) }

// Undone returns h one step earlier, if there is one.
func (h History) Undone() History {
	if h.CanUndo() {
		h.Current--
	}
	return h
}

// Redone returns h one step later, if there is one.
func (h History) Redone() History {
	if h.CanRedo() {
		h.Current++
	}
	return h
}

// Near returns the part of h within some steps of the present.
func (h History) Near(steps int) History {
	first := max(h.Current-steps, 0)
	return History{h.Steps[first:min(h.Current+steps+1, len(h.Steps))], h.Current - first}
}

// FileIDs lists the contents that any step refers to.
func (h History) FileIDs() []FileID {
	var ids []FileID
	for _, step := range h.Steps {
		ids = append(ids, step.Work.FileIDs()...)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
