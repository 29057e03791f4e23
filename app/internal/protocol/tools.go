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
)

// ToolCall is an action, and all that the page holds of a tool.
type ToolCall struct {
	Work         document.Work
	Active       string
	Tool, Action string
	Settings     map[string]string // what the user has set, by the names of the panel's controls
	Files        []NamedFile       // picked, or made by tools; only those that Settings names have data
	Width        int               // of the report, in CSS pixels
	Dark         bool
	ToolMemory
}

// ToolMemory is what the worker wants back with the next call, so that a result outlives a cancelled worker.
type ToolMemory struct {
	Outcome []byte `json:"-"` // of the last run that ended well; empty in a reply if that is unchanged
	Fault   []byte `json:"-"` // of any later one
}

// ToolReply is the panel, and what the page is to do next.
type ToolReply struct {
	Parts map[string][]Node // the content of elements, by their ids; empty if they are unchanged
	Run   bool              // with ToolAuto
	Files []NamedFile
	Use   string // what the files are for
	ToolMemory
}

// Uses of a reply's files.
const (
	FilesToKeep  = "keep" // for other tools to take as input
	FilesToSave  = "save"
	FilesToOpen  = "open"
	FilesToStack = "stack"
)

// NamedFile is a file that belongs to no pulsar.
type NamedFile struct {
	Name string
	Data []byte `json:"-"`
}

func (c *ToolCall) bulk() []any  { return c.with(c.Files) }
func (r *ToolReply) bulk() []any { return r.with(r.Files) }

func (m *ToolMemory) with(files []NamedFile) []any {
	all := []any{&m.Outcome, &m.Fault}
	for i := range files {
		all = append(all, &files[i].Data)
	}
	return all
}
