package protocol

import (
	"errors"

	"tactus/app/internal/document"
)

// ErrNeedsToolbox is the error of a handler that cannot go on in the first worker. The page asks the toolbox instead.
var ErrNeedsToolbox = errors.New("this needs the toolbox")

// Opening asks for files, or an example, to be opened.
type Opening struct {
	Work    document.Work
	Active  string // the ID of the pulsar that a lone file may belong to
	Stack   bool   // keep the pulsars that are there
	Files   document.Files
	Example string

	Observations document.Files // handles, for which see IsObservation
}

// Pasted is the name of a file that is text from the clipboard.
const Pasted = "pasted"

// Opened is the work with the files in it.
type Opened struct {
	Work    document.Work
	Active  string
	Action  string
	Fresh   bool     // the pulsars that were there have been replaced
	Remarks []string // what was left out, and why
	Alarm   bool     // the remarks must not be missed

	Tool *ToolStart // a panel to open

	HandIns bool // the files are a class's, and are to be marked instead
}
