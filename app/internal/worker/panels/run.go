package panels

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"slices"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine/diag"
	"tactus/engine/tools"
	"tactus/internal/base/text"
)

// outcome is a run that ended well.
type outcome struct {
	Inputs  inputs
	Report  *tools.Report
	Tables  []tableLayout
	Stem    string     // of the names of saved files
	Model   tools.File // the par file that it ran on
	Command command
}

// tableLayout is what the JSON of a table leaves out.
type tableLayout struct{ Long, Keyed bool }

// fault is a run that failed.
type fault struct {
	Inputs inputs
	Option string // the one at fault, if any
	Cause  string
	Prompt bool // the user has done nothing wrong, but has yet to give what the tool needs
}

// inputs are digests of all that a result depends on.
type inputs struct{ Work, Options string }

func digest(parts ...any) string {
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(parts) // they have all come as JSON
	return fmt.Sprintf("%.12x", hash.Sum(nil))
}

func (p *panel) inputs() inputs {
	work, options := []any{p.Work.Tables}, []any{p.options}
	add := func(q *document.Pulsar) { work = append(work, q.Par, q.TimName, q.Files, q.Marks, q.Off) }
	for _, q := range p.pulsars() {
		add(q)
	}
	if p.comparing() {
		chosen := p.counterpart()
		options = append(options, chosen, sha256.Sum256(p.file(chosen)))
		switch stacked := p.Work.Find(chosen); {
		case stacked != nil:
			add(stacked)
		case chosen == beforeFit:
			work = append(work, p.pulsar.Fit.Before)
		case chosen == asOpened:
			work = append(work, p.pulsar.Opened)
		}
	}
	for _, o := range p.tool.Options {
		if o.Kind == tools.InputFile {
			options = append(options, sha256.Sum256(p.file(p.options[o.Name])))
		}
	}
	return inputs{digest(work...), digest(options...)}
}

func (p *panel) upToDate() bool { return p.outcome != nil && p.outcome.Inputs == p.inputs() }

// run brings the outcome up to date, or else notes the fault. The same inputs always give the same report.
func (p *panel) run(ctx context.Context) (reply protocol.ToolReply, err error) {
	if p.upToDate() || p.Action == protocol.ToolAuto && p.fault != nil {
		return reply, nil
	}
	o, err := p.analyse(ctx)
	p.fault = p.faultOf(err)
	if err != nil {
		return reply, nil
	}
	if reply.Outcome, err = json.Marshal(o); err != nil {
		return reply, err
	}
	p.outcome = o
	*p.recent = recent{packed: reply.Outcome, outcome: o}
	reply.Use = protocol.FilesToKeep
	for _, file := range o.Report.Files {
		if isInput(file.Name) {
			name := p.Tool + "/" + path.Base(file.Name)
			reply.Files = append(reply.Files, protocol.NamedFile{Name: name, Data: []byte(file.Content)})
		}
	}
	return reply, nil
}

func (p *panel) analyse(ctx context.Context) (*outcome, error) {
	options, _ := p.commandOptions()
	if err := p.tool.Check(options); err != nil {
		return nil, err
	}
	request, err := p.request(ctx)
	if err != nil {
		return nil, err
	}
	report, err := p.tool.Run(ctx, request)
	if err != nil {
		return nil, err
	}
	o := &outcome{Inputs: p.inputs(), Report: report, Stem: p.Tool, Command: p.command()}
	for _, table := range report.Tables {
		o.Tables = append(o.Tables, tableLayout{table.Long, table.Keyed})
	}
	if request.Model != nil {
		report.Warnings.Add(request.Model.Warnings()...)
	}
	for _, pulsar := range request.Pulsars {
		report.Warnings.Add(pulsar.Warnings()...)
	}
	toldOff := slices.ContainsFunc(report.Warnings, func(w diag.Warning) bool { return w.Code == diag.SwitchedOff })
	for _, pulsar := range p.pulsars() {
		if len(pulsar.Off) > 0 && !toldOff { // the workbench says so too, but is hidden
			report.Warnings.Add(diag.Pos{}.Warn(diag.SwitchedOff,
				"some corrections of %s are switched off: %s", pulsar.Name(), text.List(pulsar.Off)))
		}
	}
	if on := p.pulsars(); len(on) == 1 {
		stem := on[0].FileStem()
		o.Stem = stem + "-" + p.Tool
		o.Model = tools.File{Name: stem + ".par", Content: on[0].Par}
	}
	return o, nil
}

func (p *panel) faultOf(err error) *fault {
	if err == nil {
		return nil
	}
	f := &fault{Inputs: p.inputs(), Cause: err.Error()}
	_, f.Prompt = errors.AsType[missingInput](err)
	if bad, is := errors.AsType[*tools.OptionError](err); is {
		f.Option, f.Cause = bad.Option, bad.Cause
		f.Prompt = p.Action == protocol.ToolAuto && !p.touched() && bad.Option != other
		if o, _ := p.option(bad.Option); o.Required && p.options[o.Name] == "" {
			f.Cause = "give " + o.Help
		}
	}
	return f
}

// isInput reports whether some tool may want a file of this name.
func isInput(name string) bool {
	ending := path.Ext(name)
	takes := func(o tools.Option) bool { return o.Kind == tools.InputFile && slices.Contains(o.Offers, ending) }
	return ending == ".par" || ending == ".tim" ||
		slices.ContainsFunc(tools.All(), func(t tools.Tool) bool { return slices.ContainsFunc(t.Options, takes) })
}
