package state

import (
	"tactus/app/internal/page/client"
	"tactus/app/internal/protocol"
)

// Tools is the state of the tool panels, which the worker lays out.
type Tools struct {
	Open    bool
	Name    string                     // of the tool chosen; empty for the list of them all
	Parts   map[string][]protocol.Node // the latest layout
	Layouts int                        // how many there have been
	LaidOut string                     // the name of the tool that it is of
	Running bool

	panels  map[string]*toolPanel
	files   map[string][]byte
	view    toolView
	pending bool // the panel is to be refreshed
}

type toolPanel struct {
	settings map[string]string
	protocol.ToolMemory
}

// toolView is what a layout depends on, apart from the panel.
type toolView struct {
	step, active string
	width        int
	dark         bool
}

func (t *Tools) panel() *toolPanel {
	if t.panels == nil {
		t.panels, t.files = map[string]*toolPanel{}, map[string][]byte{}
	}
	if t.panels[t.Name] == nil {
		t.panels[t.Name] = &toolPanel{settings: map[string]string{}}
	}
	return t.panels[t.Name]
}

// OpenTool shows a tool's panel, or the list if the name is empty. It stops any other tool that is running.
func (pg *Page) OpenTool(name string) {
	t := &pg.Tools
	other := name != t.Name
	t.Name = name
	t.Open, t.pending = true, true
	if other && t.Running {
		pg.Cancel()
	}
	pg.client.Changed()
}

// SetTool gives one of the panel's controls a value.
func (pg *Page) SetTool(control, value string) {
	pg.Tools.panel().settings[control] = value
	pg.Tools.pending = true
	pg.client.Changed()
}

// PickForTool gives one of the panel's controls a file.
func (pg *Page) PickForTool(control, name string, data []byte) {
	name = pg.Tools.Name + " " + control + "/" + name
	pg.SetTool(control, name)
	pg.Tools.files[name] = data
}

// ResetTool puts the panel's controls back as they were at first.
func (pg *Page) ResetTool() {
	clear(pg.Tools.panel().settings)
	pg.OpenTool(pg.Tools.Name)
}

// LayOutTools asks for a new layout if one is due, for a report of some width in CSS pixels.
func (pg *Page) LayOutTools(width int, dark bool) {
	t, action := &pg.Tools, protocol.ToolShow
	view := toolView{pg.history.Now().ID, pg.active, width, dark}
	if _, busy := pg.client.Busy(); t.pending {
		action = protocol.ToolRefresh
	} else if busy || view == t.view {
		return
	}
	t.view, t.pending = view, false
	pg.UseTool(action, nil)
}

// UseTool does one of the panel's actions. If that makes a file to save, it hands it to save.
func (pg *Page) UseTool(action string, save func(name string, data []byte)) {
	t := &pg.Tools
	name, panel := t.Name, t.panel()
	running := action == protocol.ToolRun || action == protocol.ToolAuto
	label := "Preparing"
	if running {
		label = "Running " + name
	}
	start := func() {
		if name != t.Name && save == nil {
			return
		}
		t.Running = running
		client.Call(pg.client, protocol.UseTool, pg.toolCall(name, action, panel), func(reply protocol.ToolReply) {
			t.Running = false
			panel.Fault = reply.Fault
			if len(reply.Outcome) > 0 {
				panel.Outcome = reply.Outcome
			}
			if name == t.Name && reply.Parts != nil {
				t.Parts, t.LaidOut = reply.Parts, name
				t.Layouts++
			}
			if name == t.Name && reply.Run {
				pg.UseTool(protocol.ToolAuto, nil)
			}
			pg.useToolFiles(reply, save)
		})
	}
	pg.client.Do(client.Task{Label: label, Start: start, Fail: func(err error) {
		t.Running = false
		t.Open = t.Open && t.Parts != nil
		if running {
			t.view.step = "" // a cancel drops any layout that was waiting too
		}
		if name == t.Name {
			pg.ShowError(err)
		}
	}})
}

func (pg *Page) toolCall(name, action string, panel *toolPanel) protocol.ToolCall {
	call := protocol.ToolCall{
		Work: pg.Work(), Tool: name, Action: action, Settings: panel.settings,
		Width: pg.Tools.view.width, Dark: pg.Tools.view.dark, ToolMemory: panel.ToolMemory,
	}
	if p := pg.Pulsar(); p != nil {
		call.Active = p.ID
	}
	for name, data := range pg.Tools.files {
		file := protocol.NamedFile{Name: name}
		for _, value := range panel.settings {
			if value == name {
				file.Data = data
			}
		}
		call.Files = append(call.Files, file)
	}
	return call
}

func (pg *Page) useToolFiles(reply protocol.ToolReply, save func(name string, data []byte)) {
	opening := map[string][]byte{}
	for _, file := range reply.Files {
		switch reply.Use {
		case protocol.FilesToKeep:
			pg.Tools.files[file.Name] = file.Data
		case protocol.FilesToSave:
			save(file.Name, file.Data)
		default:
			opening[file.Name] = file.Data
		}
	}
	if len(opening) > 0 {
		pg.Tools.Open = false
		pg.OpenFiles(opening, reply.Use == protocol.FilesToStack)
	}
}
