package diag

import (
	"fmt"
	"slices"
)

// Warning is something that may make a result wrong, but does not prevent it.
type Warning struct {
	Pos
	Message string `json:"message"`
	TOAs    int    `json:"toas,omitempty"` // how many TOAs it touches; 0 if it is not about TOAs

	Code     Code     `json:"code,omitempty"`
	Severity Severity `json:"severity"`
	// Effect estimates how far the cause may move a residual, in seconds. It is 0 if that is not known.
	Effect float64 `json:"effect,omitempty"`
}

// Code names a kind of warning. It stays the same when the wording changes.
type Code string

// Warn returns a Warning at p, whose severity is Caution.
func (p Pos) Warn(code Code, format string, args ...any) Warning {
	return Warning{Pos: p, Code: code, Message: fmt.Sprintf(format, args...)}
}

// Warnf is Warn with no code.
func (p Pos) Warnf(format string, args ...any) Warning { return p.Warn("", format, args...) }

// As returns w with another severity.
func (w Warning) As(severity Severity) Warning {
	w.Severity = severity
	return w
}

func (w Warning) String() string {
	switch w.TOAs {
	case 0:
		return w.prefix(w.Message)
	case 1:
		return w.prefix(w.Message) + " (1 TOA)"
	}
	return fmt.Sprintf("%s (%d TOAs)", w.prefix(w.Message), w.TOAs)
}

// Warnings is a list in which each message stands once.
type Warnings []Warning

// Add appends each warning, or merges it into an earlier one with the same message:
// their TOAs add up, and the larger effect and severity stand.
func (ws *Warnings) Add(warnings ...Warning) {
	for _, w := range warnings {
		i := slices.IndexFunc(*ws, func(old Warning) bool { return old.Message == w.Message })
		if i < 0 {
			*ws = append(*ws, w)
			continue
		}
		old := &(*ws)[i]
		old.TOAs += w.TOAs
		old.Effect = max(old.Effect, w.Effect)
		old.Severity = max(old.Severity, w.Severity)
	}
}
