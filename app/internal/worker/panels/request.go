package panels

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/lazyfs"
	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/tim"
	"tactus/engine/tools"
	"tactus/internal/base/format"
)

// What the bench may be compared with, besides a file and another pulsar's ID.
const (
	beforeFit = "pre-fit"
	asOpened  = "opened"
)

// lack is an error that only says what to do before the tool can run.
type lack string

func (l lack) Error() string { return string(l) }

func (p *panel) comparing() bool {
	return p.tool.Needs == tools.TwoModels || p.tool.Needs == tools.TwoTOASets
}

// model returns the active pulsar's, or nil if it has none that can be read.
func (p *panel) model() *engine.Model {
	if p.pulsar == nil {
		return nil
	}
	m, _ := engine.ReadModel(p.pulsar.ParName, []byte(p.pulsar.Par))
	return m
}

// pulsars returns those that the tool works on.
func (p *panel) pulsars() []*document.Pulsar {
	switch {
	case p.tool.Needs == tools.Nothing || p.pulsar == nil:
		return nil
	case p.tool.Needs == tools.ManyPulsars:
		return p.Work.Pulsars
	}
	return []*document.Pulsar{p.pulsar}
}

// subject says what a run would be on.
func (p *panel) subject() string {
	switch on := p.pulsars(); {
	case len(on) == 0:
		return ""
	case len(on) > 1:
		return "on " + format.Count(len(on), "stacked pulsar")
	case on[0].TimName == "":
		return "on " + on[0].Name() + ", with no TOAs"
	}
	return "on " + p.pulsar.Name()
}

// counterparts lists what the bench has to compare the active pulsar with, the likeliest first.
func (p *panel) counterparts() []choice {
	var namesakes, own, strangers []choice
	if p.pulsar == nil {
		return []choice{{"", "–"}}
	}
	for i, q := range p.Work.Pulsars {
		file := map[tools.Needs]string{tools.TwoModels: q.ParName, tools.TwoTOASets: q.TimName}[p.tool.Needs]
		switch entry := (choice{q.ID, fmt.Sprintf("%s, number %d on the bench", path.Base(file), i+1)}); {
		case q == p.pulsar || !q.Complete():
		case q.Name() == p.pulsar.Name():
			namesakes = append(namesakes, entry)
		default:
			strangers = append(strangers, entry)
		}
	}
	if p.tool.Needs == tools.TwoModels && p.pulsar.Fit != nil {
		own = append(own, choice{beforeFit, "The model before the last fit"})
	}
	if p.tool.Needs == tools.TwoModels && p.pulsar.Opened != p.pulsar.Par {
		own = append(own, choice{asOpened, "The model as it was opened"})
	}
	if p.tool.Needs == tools.TwoTOASets && len(p.pulsar.Marks) > 0 {
		own = append(own, choice{asOpened, "The TOAs without your edits"})
	}
	return slices.Concat(namesakes, own, []choice{{"", "–"}}, strangers)
}

// counterpart returns the user's choice of those or of a file, if it is still there, or else the first.
func (p *panel) counterpart() string {
	chosen, set := p.Settings[other]
	offered := p.counterparts()
	if set && (strings.Contains(chosen, "/") || slices.ContainsFunc(offered, func(c choice) bool { return c.value == chosen })) {
		return chosen
	}
	return offered[0].value
}

func (p *panel) load(ctx context.Context, pulsar *document.Pulsar) (*engine.Pulsar, error) {
	return p.server.Pulsar(ctx, protocol.Job{Pulsar: pulsar, Tables: p.Work.Tables})
}

// request gathers what the tool is to run on.
func (p *panel) request(ctx context.Context) (r tools.Request, err error) {
	options, files := p.commandOptions()
	r = tools.Request{Options: options, Files: lazyfs.Of(files), Progress: p.server.Progress()}
	if r.Data, err = p.server.Data(p.Work.Tables); err != nil || p.tool.Needs == tools.Nothing {
		return r, err
	}
	if p.pulsar == nil {
		return r, lack("open a pulsar first")
	}
	r.Without = p.pulsar.Off
	for _, pulsar := range p.pulsars() {
		switch {
		case pulsar.ParName == "":
			return r, lack("open a par file for " + pulsar.Name() + " first")
		case pulsar.TimName == "" && p.tool.Needs == tools.OneModel:
			r.Model, err = engine.ReadModel(pulsar.ParName, []byte(pulsar.Par))
			return r, err
		case pulsar.TimName == "":
			return r, lack("this tool needs TOAs: open a tim file for " + pulsar.Name() + ", or simulate one with fake")
		}
		loaded, err := p.load(ctx, pulsar)
		if err != nil {
			return r, err
		}
		r.Pulsars = append(r.Pulsars, loaded)
	}
	if !p.comparing() {
		return r, nil
	}
	loadOther := p.withOtherModel
	if p.tool.Needs == tools.TwoTOASets {
		loadOther = p.withOtherTOAs
	}
	first, name, err := loadOther(ctx, r.Pulsars[0], engine.Options{Off: r.Without, Progress: r.Progress})
	if _, isLack := errors.AsType[lack](err); err != nil && !isLack {
		err = &tools.OptionError{Option: other, Cause: err.Error()}
	}
	r.Model, r.Pulsars, r.Names = r.Pulsars[0].Model(), []*engine.Pulsar{first, r.Pulsars[0]}, []string{name, "the bench"}
	return r, err
}

// withOtherModel returns the pulsar with the model that it is to be compared with, and a name for that.
func (p *panel) withOtherModel(ctx context.Context, now *engine.Pulsar, options engine.Options) (*engine.Pulsar, string, error) {
	chosen := p.counterpart()
	name, par := path.Base(chosen), p.file(chosen)
	switch stacked := p.Work.Find(chosen); {
	case chosen == "":
		return nil, "", lack("choose a par file to compare with, or change the model on the bench")
	case chosen == beforeFit:
		par = []byte(p.pulsar.Fit.Before)
	case chosen == asOpened:
		name, par = "as opened", []byte(p.pulsar.Opened)
	case stacked != nil:
		name, par = path.Base(stacked.ParName), []byte(stacked.Par)
	}
	model, err := engine.ReadModel(name, par)
	if err != nil {
		return nil, "", err
	}
	pulsar, err := now.With(ctx, model, now.TOAs(), options)
	return pulsar, name, err
}

// withOtherTOAs is withOtherModel, for the TOAs.
func (p *panel) withOtherTOAs(ctx context.Context, now *engine.Pulsar, options engine.Options) (pulsar *engine.Pulsar, name string, err error) {
	chosen := p.counterpart()
	name = path.Base(chosen)
	var toas *tim.File
	switch stacked := p.Work.Find(chosen); {
	case chosen == "":
		return nil, "", lack("choose a tim file to compare with, or stack a second set of TOAs on the bench")
	case chosen == asOpened:
		files := map[string][]byte{}
		for file, id := range p.pulsar.Files {
			files[file] = p.server.Contents()[id]
		}
		name = "unedited"
		toas, err = tim.Read(lazyfs.Of(files), p.pulsar.TimName)
	case stacked != nil:
		if pulsar, err = p.load(ctx, stacked); err == nil {
			name, toas = path.Base(stacked.TimName), pulsar.TOAs()
		}
	default:
		toas, err = tim.Read(lazyfs.Of(map[string][]byte{name: p.file(chosen)}), name)
	}
	if err != nil {
		return nil, "", err
	}
	pulsar, err = engine.Load(ctx, now.Data(), now.Model(), toas, options)
	return pulsar, name, err
}
