package state

import (
	"maps"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/page/client"
	"tactus/app/internal/protocol"
)

// Tools is the state of the tool panels, which the worker lays out.
type Tools struct {
	Open    bool
	Name    string                     // of the tool chosen; empty for the list of them all
	Parts   map[string][]protocol.Node // the latest layout; a part that changes is a new slice
	LaidOut string                     // the name of the tool that it is of
	Running bool                       // a quick tool is, in the bench's worker

	panels  map[string]*protocol.ToolMemory
	files   document.Files            // see package panels for their names
	working map[string]*client.Client // the workers of the slow tools that are running
	needed  []document.FileID         // by the last call to the bench's worker
	view    toolView
	due     string            // an action for the next layout
	gesture *protocol.Gesture // the last one, until it is sent

	stored  document.FileID // the savedTools
	changed bool            // since that was made
}

// toolView is what a layout depends on, apart from the panel.
type toolView struct {
	step, active string
	selection    *int
	width        int
	dark         bool
}

// panel returns a tool's memory, to read or to change.
func (t *Tools) panel(name string) *protocol.ToolMemory {
	if t.panels[name] == nil {
		t.panels[name] = &protocol.ToolMemory{Settings: map[string]string{}}
	}
	return t.panels[name]
}

// OpenTool shows a tool's panel, or the list if the name is empty. It stops a quick tool that is running.
func (pg *Page) OpenTool(name string) {
	t := &pg.Tools
	other := name != t.Name
	t.Name, t.Open, t.due = name, true, protocol.ToolRefresh
	t.changed = true
	if other && t.Running {
		pg.Cancel()
	}
	pg.client.Changed()
}

// CloseTools hides the panel. Slow tools go on running.
func (pg *Page) CloseTools() {
	pg.Tools.changed = pg.Tools.changed || pg.Tools.Open
	pg.Tools.Open = false
}

// StartTool opens a panel with some settings and files, and may run it.
func (pg *Page) StartTool(start protocol.ToolStart) {
	t := &pg.Tools
	maps.Copy(t.files, start.Kept)
	maps.Copy(t.panel(start.Name).Settings, start.Settings)
	pg.OpenTool(start.Name)
	for control, files := range start.Files {
		pg.PickForTool(control, files)
	}
	if start.Run {
		t.due = protocol.ToolRun
	}
}

// SetTool gives one of the panel's controls a value.
func (pg *Page) SetTool(control, value string) {
	pg.Tools.panel(pg.Tools.Name).Settings[control] = value
	pg.OpenTool(pg.Tools.Name)
}

// PickForTool gives one of the panel's controls some files, which come from Keep or Hold.
func (pg *Page) PickForTool(control string, files document.Files) {
	var names []string
	for _, path := range files.Paths() {
		name := pg.Tools.Name + " " + control + "/" + path
		pg.setToolFile(name, files[path])
		names = append(names, name)
	}
	pg.SetTool(control, strings.Join(names, "\n"))
}

// Keep returns an ID for the content of a file, which must be put to use before the next step.
func (pg *Page) Keep(data []byte) document.FileID { return pg.contents.Add(data) }

// Hold returns an ID for a file that the worker is to read in slices. It lasts until the page is reloaded.
func (pg *Page) Hold(handle protocol.Handle) document.FileID {
	id := document.FileID(document.NewID())
	pg.client.Handles[id] = handle
	return id
}

// setToolFile replaces a file or, with no ID, forgets it.
func (pg *Page) setToolFile(name string, id document.FileID) {
	t := &pg.Tools
	t.files[name], t.changed = id, true
	if id == "" {
		delete(t.files, name)
	}
}

func (pg *Page) forgetToolFiles(prefix string) {
	for name := range pg.Tools.files {
		if strings.HasPrefix(name, prefix) {
			pg.setToolFile(name, "")
		}
	}
}

// ResetTool puts the panel's controls back as they were at first.
func (pg *Page) ResetTool() {
	t := &pg.Tools
	clear(t.panel(t.Name).Settings)
	pg.forgetToolFiles(t.Name + " ")
	pg.OpenTool(t.Name)
}

// LayOutTools asks for a new layout if one is due, for a report of some width in CSS pixels.
func (pg *Page) LayOutTools(width int, dark bool) {
	t := &pg.Tools
	view := toolView{step: pg.history.Now().ID, active: pg.active, width: width, dark: dark}
	if selected := pg.Selected(); len(selected) > 0 {
		view.selection = &selected[0]
	}
	_, busy := pg.client.Busy()
	if t.due == protocol.ToolShow && (busy || view == t.view) {
		return
	}
	action := t.due
	t.view, t.due = view, protocol.ToolShow
	pg.UseTool(action, nil)
}

// layOutAgain has the next frame ask for a layout.
func (t *Tools) layOutAgain() { t.view.step = "none" }

// UseTool does one of the panel's actions. If that makes a file to save, it hands it to save.
func (pg *Page) UseTool(action string, save func(name string, data []byte)) {
	pg.useTool(action, nil, save)
}

// PointInTool hands the worker a gesture over a figure. One that only carries on the last takes its place.
func (pg *Page) PointInTool(g protocol.Gesture) {
	t := &pg.Tools
	continuous := g.Kind == protocol.Hovering || g.Kind == protocol.Dragging || g.Kind == protocol.Scrolled
	if last := t.gesture; continuous && last != nil && last.Kind == g.Kind && last.Figure == g.Figure {
		g.Scroll += last.Scroll
		*last = g
		return
	}
	t.gesture = &g
	pg.useTool(protocol.ToolGesture, &g, nil)
}

func (pg *Page) useTool(action string, gesture *protocol.Gesture, save func(name string, data []byte)) {
	t := &pg.Tools
	name := t.Name
	running := action == protocol.ToolRun || action == protocol.ToolAuto
	label := "Preparing"
	if running {
		label = "Running " + name
	} else if gesture != nil || action == protocol.ToolShow {
		label = ""
	}
	start := func() {
		if t.gesture == gesture {
			t.gesture = nil
		}
		if name != t.Name && save == nil {
			return
		}
		call := pg.toolCall(name, action)
		if gesture != nil {
			call.Gesture = *gesture
		}
		t.Running, t.needed = running, pg.filesFor(call, nil)
		client.Call(pg.client, protocol.UseTool, call, func(reply protocol.ToolReply) {
			t.Running = t.Running && pg.client.Interim
			pg.remember(name, reply)
			pg.showTool(name, reply)
			pg.obey(name, reply, save)
		})
	}
	pg.client.Do(client.Task{Label: label, Start: start, Fail: func(err error) {
		t.Running, t.gesture = false, nil
		t.Open = t.Open && t.Parts != nil
		if running {
			t.layOutAgain() // a cancel drops any layout that was waiting too
		}
		if name == t.Name {
			pg.ShowError(err)
		}
	}})
}

func (pg *Page) toolCall(name, action string) protocol.ToolCall {
	t := &pg.Tools
	call := protocol.ToolCall{
		Work: pg.Work(), Tool: name, Action: action, Files: t.files, Working: t.working[name] != nil,
		Width: t.view.width, Dark: t.view.dark, ToolMemory: *t.panel(name),
	}
	if p := pg.Pulsar(); p != nil {
		call.Active = p.ID
	}
	for _, toa := range pg.Selected() {
		call.Selected = append(call.Selected, int32(toa))
	}
	return call
}

// filesFor lists what a call may read: its result, the tool's own files, and any that are named.
func (pg *Page) filesFor(call protocol.ToolCall, named []string) []document.FileID {
	named = slices.AppendSeq(append(named, call.Action), maps.Values(call.Settings))
	all := strings.Join(named, "\n")
	ids := []document.FileID{call.Outcome}
	for name, id := range call.Files {
		if strings.HasPrefix(name, call.Tool+" ") || strings.Contains(all, name) {
			ids = append(ids, id)
		}
	}
	return ids
}

// remember keeps the parts of a reply that outlast it.
func (pg *Page) remember(name string, reply protocol.ToolReply) {
	t := &pg.Tools
	panel := t.panel(name)
	if len(reply.Outcome) > 0 {
		panel.Outcome, t.changed = pg.Keep(reply.Outcome), true
	}
	if reply.Ran {
		panel.Fault, t.changed = reply.Fault, true
	}
	if reply.View != "" {
		panel.View, t.changed = reply.View, true
	}
	for _, file := range reply.Forget {
		pg.setToolFile(file, "")
	}
	if reply.Use == protocol.FilesToKeep {
		for _, file := range reply.Files {
			pg.setToolFile(file.Name, pg.Keep(file.Data))
		}
	}
	if t.changed && reply.Opened == nil { // whose files are in no step yet
		pg.dropUnusedFiles()
	}
}

func (pg *Page) showTool(name string, reply protocol.ToolReply) {
	t := &pg.Tools
	if name != t.Name {
		return
	}
	if reply.Parts != nil {
		t.Parts, t.LaidOut = reply.Parts, name
	}
	for _, patch := range reply.Patches {
		t.Parts["tool-report"], _ = patched(t.Parts["tool-report"], patch)
	}
}

// patched returns a copy of nodes in which patch has taken the place of the one with its key.
func patched(nodes []protocol.Node, patch protocol.Node) (_ []protocol.Node, found bool) {
	for i, node := range nodes {
		if node.Key == patch.Key {
			node, found = patch, true
		} else {
			node.Children, found = patched(node.Children, patch)
		}
		if found {
			nodes = slices.Clone(nodes)
			nodes[i] = node
			break
		}
	}
	return nodes, found
}

// obey does what a reply asks of the rest of the page.
func (pg *Page) obey(name string, reply protocol.ToolReply, save func(name string, data []byte)) {
	if s := reply.Step; s != nil {
		pg.Apply(Change{
			Name: s.Name, Pulsar: s.Pulsar, Par: s.Par, Tim: []byte(s.Tim), AddsTOAs: s.AddsTOAs, Profiles: s.Profiles,
		})
	}
	if pick := reply.Pick; pick != nil {
		pg.SelectTOAs(pick.Pulsar, pick.TOAs, pick.Add)
	}
	if reply.Opened != nil {
		pg.accept(*reply.Opened)
	}
	switch {
	case reply.Then == protocol.ToolWork:
		pg.work(name, reply.Needs)
	case reply.Then != "" && name == pg.Tools.Name:
		pg.UseTool(reply.Then, nil)
	}
	opening := map[string][]byte{}
	for _, file := range reply.Files {
		switch reply.Use {
		case protocol.FilesToSave:
			save(file.Name, file.Data)
		case protocol.FilesToOpen, protocol.FilesToStack:
			opening[file.Name] = file.Data
		}
	}
	if len(opening) > 0 {
		pg.CloseTools()
		pg.OpenFiles(opening, reply.Use == protocol.FilesToStack)
	}
}
