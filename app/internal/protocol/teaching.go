package protocol

import (
	"encoding/json"

	"tactus/app/internal/document"
)

// Teach is every call of the lessons, exercises and links. The toolbox answers it.
const Teach Op[LessonCall, LessonReply] = "teach"

// The acts that the page knows. The rest are named by the data-act of a Node.
const (
	Review     = "review" // say how the student is getting on
	FollowLink = "link"   // the value is a fragment
	Slide      = "slide"  // the value is the name of a field, which may change many times a second
	Share      = "share"
	Learn      = "learn"
	Class      = "class" // the teacher's dialog
)

// HandIns is the value of Class that marks the call's Files.
const HandIns = "hand-ins"

// LessonCall is something that the user has done.
type LessonCall struct {
	Job
	Act, Value   string
	Fields       map[string]string // the named controls near the one that was used
	Work         *document.Work    // for Share
	View         json.RawMessage   // for Share: the plot's settings
	Site         string            // the page's address
	Finished     string            // the lessons that have been, separated by spaces
	Class, Marks string            // for Class: those of the last replies, which only the toolbox reads
	Files        document.Files    // for HandIns
}

// LessonReply is what comes of a LessonCall. The parts that are empty stay as they are.
type LessonReply struct {
	Open     *document.Work   // takes the place of all that is open
	Pulsar   *document.Pulsar // takes the place of the one that was asked about
	Action   string           // names the step to undo; without one, the present step is amended
	View     json.RawMessage  `json:",omitempty"`
	Result   Result           // of Pulsar, unless there is a View
	Guide    *Guide
	Dialog   []Node
	Close    bool    // the dialog
	Sound    float64 // pulses a second, to play
	Finished string
	Class    string // the teacher's seed and roster, to be stored
	Marks    string // of the hand-ins so far, likewise
	FileName string
	File     []byte `json:"-"`
}

func (r *LessonReply) bulk() []any { return append(r.Result.bulk(), &r.File) }

// Guide is a step of a lesson, as it is shown.
type Guide struct {
	Step       string // differs from one to the next
	Nodes      []Node
	Scene      []Node   // what goes with the canvas of its scene, if it has one
	Show       string   // words that tell the style sheet what of the workbench to keep
	Panel      string   // the tab that the step needs; the panels are hidden if it needs none
	Parameters []string // to point out
}
