// Package diag holds what the engine has to say about its input: errors that
// name a file, a line and a cause, and warnings that count the TOAs they touch.
package diag

import "fmt"

// Pos is a place in an input file. Line counts from 1, and is 0 for the file as a whole.
type Pos struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

// String returns "file:line", or as much of it as is known.
func (p Pos) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Errorf returns an *Error at p.
func (p Pos) Errorf(format string, args ...any) error {
	return &Error{Pos: p, Cause: fmt.Sprintf(format, args...)}
}

func (p Pos) prefix(text string) string {
	if p.File == "" {
		return text
	}
	return p.String() + ": " + text
}

// Error is a fault in the input. Several may be combined with errors.Join.
type Error struct {
	Pos
	Cause string `json:"cause"`
}

func (e *Error) Error() string { return e.prefix(e.Cause) }

// Errors lists every *Error within err, in order.
func Errors(err error) []*Error {
	switch e := err.(type) {
	case *Error:
		return []*Error{e}
	case interface{ Unwrap() error }:
		return Errors(e.Unwrap())
	case interface{ Unwrap() []error }:
		var all []*Error
		for _, inner := range e.Unwrap() {
			all = append(all, Errors(inner)...)
		}
		return all
	}
	return nil
}
