// Package panels runs the registered tools for the page, and lays out their panels.
//
// Everything here comes from the registry, so a new tool needs no code of its own. It runs in
// the toolbox, where it adds nothing to the first download, and gives the page a tree of nodes.
// There a control's name is its key in the call's Settings, and a button's data-do is one of
//
//	choose  open the tool that data-value names
//	set     give the setting of the button's name that value
//	reset   clear the settings
//	act     call with that value as the action
package panels

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/engine/tools"
)

// Extend has a server answer this package's calls.
func Extend(s *compute.Server) {
	var last recent
	compute.Handle(s, protocol.UseTool, func(ctx context.Context, call protocol.ToolCall) (protocol.ToolReply, error) {
		if call.Tool == "" {
			return protocol.ToolReply{Parts: layout(toolList(""), nil, nil, nil)}, nil
		}
		p, err := newPanel(ctx, s, call, &last)
		if err != nil {
			return protocol.ToolReply{}, err
		}
		return p.answer(ctx)
	})
}

// panel is a tool, and what the user has asked of it.
type panel struct {
	protocol.ToolCall
	server  *compute.Server
	tool    tools.Tool
	pulsar  *document.Pulsar  // nil if none is open
	options map[string]string // those that have a value
	outcome *outcome          // nil until there is one
	fault   *fault            // nil unless the last run failed, and nothing has changed since
	recent  *recent
}

// recent saves decoding a result, and drawing its figures, at every call.
type recent struct {
	packed  []byte
	outcome *outcome
	width   int
	dark    bool
	figures []node
}

func newPanel(ctx context.Context, s *compute.Server, call protocol.ToolCall, last *recent) (p *panel, err error) {
	p = &panel{ToolCall: call, server: s, pulsar: call.Work.Find(call.Active), recent: last}
	if p.tool, err = tools.Find(call.Tool); err != nil {
		return nil, err
	}
	slices.SortFunc(p.Files, byName)
	p.options = p.readOptions(ctx)
	if len(call.Outcome) > 0 {
		if !bytes.Equal(call.Outcome, last.packed) {
			var o outcome
			if err := json.Unmarshal(call.Outcome, &o); err != nil {
				return nil, err
			}
			*last = recent{packed: call.Outcome, outcome: &o}
		}
		p.outcome = last.outcome
	}
	var f fault
	if json.Unmarshal(call.Fault, &f) == nil && f.Inputs == p.inputs() {
		p.fault = &f
	}
	return p, nil
}

func (p *panel) answer(ctx context.Context) (reply protocol.ToolReply, err error) {
	switch p.Action {
	case protocol.ToolShow:
	case protocol.ToolRefresh:
		reply.Run = !p.tool.Slow && !p.upToDate() && p.fault == nil
	case protocol.ToolRun, protocol.ToolAuto:
		if reply, err = p.run(ctx); err != nil {
			return reply, err
		}
	default:
		reply, err = p.export()
		reply.Fault = p.Fault
		return reply, err
	}
	if p.fault != nil {
		reply.Fault, err = json.Marshal(p.fault)
	}
	reply.Parts = layout(toolList(p.Tool), p.heading(), p.form(), p.report())
	return reply, err
}

func layout(list, heading, form, report []node) map[string][]node {
	return map[string][]node{"tool-list": list, "tool-heading": heading, "tool-form": form, "tool-report": report}
}
