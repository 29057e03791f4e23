// Package panels runs the registered tools for the page, and lays out their panels.
//
// Everything here comes from the registry, so a new tool needs no code of its own. It runs in
// the toolbox, where it adds nothing to the first download, and gives the page a tree of nodes.
// There a control's name is its key in the call's Settings, and a button's data-do is one of
//
//	choose  open the tool that data-value names
//	reset   clear the settings
//	act     call with that value as the action
//	copy    copy the text of the element that has that id
//
// A slow tool runs in a second worker, which sends its results through the page to the one that lays them out.
package panels

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/helpers"
	"tactus/app/internal/worker/inbox"
	"tactus/engine/tools"
)

// Extend has a server answer this package's calls, for some tools.
func Extend(s *compute.Server, offered []tools.Tool, profiles Profiles) {
	offered = append(slices.Clone(offered), releaseTool())
	var last recent
	use := func(ctx context.Context, call protocol.ToolCall) (protocol.ToolReply, error) {
		p := &panel{ToolCall: call, server: s, offered: offered, profiles: profiles, recent: &last}
		tool, known := p.find(call.Tool)
		if !known {
			return protocol.ToolReply{Parts: layout(p.toolList(), p.heading(), nil, nil)}, nil
		}
		p.prepare(ctx, tool)
		err := p.answer(ctx)
		return p.reply, err
	}
	helpers.Serve(s, use)
	compute.Handle(s, protocol.UseTool, helpers.Lead(s, use))
	s.Extras.OpenRelease = func(r *inbox.Release) (protocol.Opened, error) { return openRelease(r, s.Contents()) }
}

// panel is a tool, and what the user has asked of it.
type panel struct {
	protocol.ToolCall
	server   *compute.Server
	offered  []tools.Tool
	recent   *recent
	profiles Profiles

	tool     tools.Tool
	pulsar   *document.Pulsar  // nil if none is open
	options  map[string]string // those that have a value
	compared string            // see counterpart
	inputs   inputs
	outcome  *outcome // nil until there is one
	fault    *fault   // nil unless a run on these inputs has failed
	view     view
	pickable map[int]string // see onBench

	reply protocol.ToolReply
}

// recent saves decoding a result, and drawing its figures, at every call.
type recent struct {
	id      document.FileID
	packed  []byte
	outcome *outcome
	figures map[int]*drawnFigure
	pointed *spot
}

func (p *panel) find(name string) (tools.Tool, bool) {
	i := slices.IndexFunc(p.offered, func(t tools.Tool) bool { return t.Name == name })
	if i < 0 {
		return tools.Tool{}, false
	}
	return p.offered[i], true
}

// prepare reads what the page has sent.
func (p *panel) prepare(ctx context.Context, tool tools.Tool) {
	p.tool, p.pulsar = tool, p.Work.Find(p.Active)
	p.recallOutcome()
	p.recallView()
	if p.Action == protocol.ToolGesture { // which needs nothing more, and must be quick
		return
	}
	p.pulsar = p.startingPulsar()
	p.options = p.readOptions(ctx)
	if p.comparing() {
		p.compared = p.counterpart()
	}
	p.inputs = p.digestInputs()
	var f fault
	if json.Unmarshal([]byte(p.Fault), &f) == nil && f.Inputs == p.inputs {
		p.fault = &f
	}
}

func (p *panel) answer(ctx context.Context) error {
	if p.Tool == protocol.ReleasePanel {
		return p.answerForRelease(ctx)
	}
	verb, object, _ := strings.Cut(p.Action, " ")
	switch verb {
	case protocol.ToolShow:
	case protocol.ToolRefresh:
		p.forgetUnusedFiles()
		if !p.tool.Slow && !p.upToDate() && p.fault == nil && p.appliedStep() == nil {
			p.reply.Then = protocol.ToolAuto
		}
	case protocol.ToolRun, protocol.ToolAuto:
		if err := p.start(ctx); err != nil {
			return err
		}
	case protocol.ToolWork:
		return p.run(ctx)
	case protocol.ToolGesture:
		p.follow(p.Gesture)
		return nil
	case pressKey:
		figure, key, _ := strings.Cut(object, " ")
		p.follow(protocol.Gesture{Kind: protocol.Typed, Figure: figure, Key: key})
		return nil
	case turnPage:
		var table, page int
		_, _ = fmt.Sscan(object, &table, &page) // the pager wrote it
		p.view.Pages[table] = page
		p.keepView()
	case saveInputs:
		return p.saveCommandFiles(ctx)
	default:
		return p.export(verb, object)
	}
	p.reply.Parts = layout(p.toolList(), p.heading(), p.form(), p.report())
	return nil
}

func layout(list, heading, form, report []node) map[string][]node {
	return map[string][]node{"tool-list": list, "tool-heading": heading, "tool-form": form, "tool-report": report}
}
