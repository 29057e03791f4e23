package protocol

import "tactus/app/internal/document"

// UseTool does something in a tool's panel, and says how the panel then looks.
const UseTool Op[ToolCall, ToolReply] = "tool"

// Actions of a ToolCall. The others are those that the panel's own buttons name.
const (
	ToolShow    = ""
	ToolRefresh = "refresh" // show, and ask for ToolAuto if a quick tool's result is out of date
	ToolAuto    = "auto"    // run, though the user has not asked
	ToolRun     = "run"
	ToolWork    = "work"    // run in a worker of its own, and lay nothing out
	ToolGesture = "gesture" // over a figure
)

// ReleasePanel is the name of the panel that has a row for each pulsar of a release.
const ReleasePanel = "pulsars"

// ToolMemory is what the page keeps of a panel, and stores with the session.
type ToolMemory struct {
	Settings map[string]string `json:"settings"`          // what the user has set, by the names of the controls
	Outcome  document.FileID   `json:"outcome,omitempty"` // the last result
	Fault    string            `json:"fault,omitempty"`   // of any later run
	View     string            `json:"view,omitempty"`    // how the result is zoomed and paged
}

// ToolCall is an action, and all that the page holds of a tool.
type ToolCall struct {
	Work         document.Work
	Active       string
	Selected     []int32 `json:"-"` // TOAs of the active pulsar
	Tool, Action string
	Gesture      Gesture
	Files        document.Files // picked, or made by tools; only those that the call may read are sent
	Working      bool           // a ToolWork of this tool is under way
	Width        int            // of the report, in CSS pixels
	Dark         bool
	ToolMemory
}

// Gesture is something done to a figure. Places are fractions of its width, from the top left.
type Gesture struct {
	Figure            string // its data-figure
	Kind              string
	X, Y              float64
	FromX, FromY      float64 // where a drag began
	Scroll            float64 // pixels
	Key               string
	Shift, Alt, Touch bool
}

// Kinds of Gesture.
const (
	Hovering = "hover"
	Dragging = "drag"
	Released = "release" // the end of a drag, or a click
	Left     = "leave"
	Scrolled = "scroll"
	Typed    = "key"
)

// ToolReply is the panel, and what the page is to do next. What is empty is unchanged.
type ToolReply struct {
	Parts   map[string][]Node // the content of elements, by their ids
	Patches []Node            // each takes the place of the report's node that has its key

	Ran     bool   // Fault is that of a run which has just ended, or is empty as it ended well
	Outcome []byte `json:"-"`
	Fault   string
	View    string
	Forget  []string // names among the call's Files

	Then  string   // an action to follow
	Needs []string // names among the call's Files that it will read
	Files []NamedFile
	Use   string // what the files are for

	Step   *ToolStep
	Pick   *ToolPick
	Opened *Opened
}

// Uses of a reply's files.
const (
	FilesToKeep  = "keep" // among the Files of later calls
	FilesToSave  = "save"
	FilesToOpen  = "open"
	FilesToStack = "stack"
)

// NamedFile is a file that belongs to no pulsar.
type NamedFile struct {
	Name string
	Data []byte `json:"-"`
}

// ToolStep is a change to make to a pulsar on the bench; see tools.Step.
type ToolStep struct {
	Name, Pulsar, Par, Tim string
	AddsTOAs               bool
	Profiles               []byte // a file for the pulsar's Profiles, if the TOAs have some
}

// ToolPick is TOAs to select on the bench.
type ToolPick struct {
	Pulsar string
	TOAs   []int
	Add    bool
}

// ToolStart asks for a panel to be opened, ready for use.
type ToolStart struct {
	Name     string
	Settings map[string]string
	Files    map[string]document.Files // for each option, as if the user had picked them
	Kept     document.Files            // as if the tool had made them
	Run      bool
}

func (c *ToolCall) bulk() []any { return []any{&c.Selected} }

func (r *ToolReply) bulk() []any {
	all := []any{&r.Outcome}
	for i := range r.Files {
		all = append(all, &r.Files[i].Data)
	}
	return all
}
