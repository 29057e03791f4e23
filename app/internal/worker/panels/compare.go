package panels

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"tactus/app/internal/lazyfs"
	"tactus/engine"
	"tactus/engine/tim"
	"tactus/engine/tools"
)

// What the active pulsar may be compared with, besides a file and another pulsar's ID.
const (
	beforeFit = "pre-fit"
	asOpened  = "opened"
)

func (p *panel) comparing() bool {
	return p.tool.Needs == tools.TwoModels || p.tool.Needs == tools.TwoTOASets
}

// counterparts lists what the open work has to compare the active pulsar with, the likeliest first.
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
	isFile := strings.Contains(chosen, "/")
	isOffered := slices.ContainsFunc(offered, func(c choice) bool { return c.value == chosen })
	if set && (isFile || isOffered) {
		return chosen
	}
	return offered[0].value
}

// withOtherModel returns the pulsar with the model that it is to be compared with, and a name for that.
func (p *panel) withOtherModel(
	ctx context.Context, now *engine.Pulsar, options engine.Options,
) (*engine.Pulsar, string, error) {
	chosen := p.counterpart()
	name, par := path.Base(chosen), p.file(chosen)
	switch stacked := p.Work.Find(chosen); {
	case chosen == "":
		return nil, "", missingInput("choose a par file to compare with, or change the model on the bench")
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
func (p *panel) withOtherTOAs(
	ctx context.Context, now *engine.Pulsar, options engine.Options,
) (pulsar *engine.Pulsar, name string, err error) {
	chosen := p.counterpart()
	name = path.Base(chosen)
	var toas *tim.File
	switch stacked := p.Work.Find(chosen); {
	case chosen == "":
		return nil, "", missingInput("choose a tim file to compare with, or stack a second set of TOAs on the bench")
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
