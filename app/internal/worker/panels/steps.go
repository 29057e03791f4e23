package panels

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine/tools"
)

// takeStep is the action that applies the step whose place follows it.
const takeStep = "step"

// Profiles returns a file for a pulsar's Profiles, or nil if a report has none. The options, which name some
// of the files, are those of the run. They are nil if the user has changed them since.
type Profiles func(report *tools.Report, options map[string]string, files fs.FS) ([]byte, error)

// steps offers the report's changes to the bench, and the tools to go on with.
func (p *panel) steps() node {
	var buttons []node
	for i, step := range p.outcome.Report.Steps {
		style := ".outlined"
		if i == 0 && p.appliedStep() == nil {
			style = ".primary"
		}
		offer := button(style, "act", fmt.Sprint(takeStep, " ", i), el("span", step.Name))
		if p.isApplied(step) {
			offer = button(".outlined", "act", fmt.Sprint(takeStep, " ", i), flag("disabled", true),
				el("span", "✓ "+step.Name))
		}
		buttons = append(buttons, offer)
	}
	for _, name := range p.outcome.Report.Next {
		if next, known := p.find(name); known {
			buttons = append(buttons, button(".outlined", "choose", name, attrs{"title": next.Summary},
				el("span", "Go on to "+name), icon("next")))
		}
	}
	return when(buttons != nil, el("div.row.products.steps", buttons))
}

// target returns the pulsar on the bench that a step is for, or nil.
func (p *panel) target(step tools.Step) *document.Pulsar {
	if ran := p.outcome.Pulsars; len(ran) > 0 {
		return p.Work.Find(ran[len(ran)-1].ID)
	}
	active := p.Work.Find(p.Active)
	isAnother := active != nil && active.Par != "" && step.Par != "" && document.NameInPar(step.Par) != active.Name()
	if isAnother {
		return nil
	}
	return active
}

// isApplied reports whether the bench has what a step would give it.
func (p *panel) isApplied(step tools.Step) bool {
	pulsar := p.target(step)
	if pulsar == nil {
		return false
	}
	hasTOAs := step.Tim == ""
	for _, id := range pulsar.Files {
		hasTOAs = hasTOAs || string(p.server.Contents()[id]) == step.Tim
	}
	if step.AddsTOAs && step.Tim != "" { // whatever the model is now, they must not be added twice
		return hasTOAs
	}
	return hasTOAs && (step.Par == "" || step.Par == pulsar.Par)
}

// appliedStep returns the step of the result that is why the bench has changed, or nil.
func (p *panel) appliedStep() *tools.Step {
	o := p.outcome
	if o == nil || o.Inputs.Work == p.inputs.Work || o.Inputs.Options != p.inputs.Options {
		return nil
	}
	if i := slices.IndexFunc(o.Report.Steps, p.isApplied); i >= 0 {
		return &o.Report.Steps[i]
	}
	return nil
}

// apply asks the page for a step. One that is about a pulsar of its own opens that.
func (p *panel) apply(step tools.Step) error {
	profiles, err := p.resultsProfiles()
	if err != nil {
		return err
	}
	change := &protocol.ToolStep{
		Name: asAction(step.Name), Par: step.Par, Tim: step.Tim, AddsTOAs: step.AddsTOAs, Profiles: profiles,
	}
	switch pulsar := p.target(step); {
	case p.isApplied(step):
	case pulsar != nil:
		change.Pulsar = pulsar.ID
		p.reply.Step = change
	case len(p.outcome.Pulsars) > 0:
		return fmt.Errorf("this result is of a pulsar that is no longer open; run %s again", p.Tool)
	case p.pulsar == nil:
		p.reply.Step = change
	default:
		p.reply.Opened = p.openedAlone(step, profiles)
	}
	return nil
}

// resultsProfiles asks for them with the report as a run with no Save would give it: its outputs end its files.
func (p *panel) resultsProfiles() ([]byte, error) {
	report := *p.outcome.Report
	for _, name := range p.outputs() {
		content, _ := p.read(p.savedPrefix(p.outcome.Inputs) + name) // one that is lost holds no template
		report.Files = append(slices.Clip(report.Files), tools.File{Name: name, Content: string(content)})
	}
	options, files := p.commandOptions()
	if p.outcome.Inputs.Options != p.inputs.Options {
		options = nil
	}
	return p.profiles(&report, options, p.server.Files(files))
}

func (p *panel) openedAlone(step tools.Step, profiles []byte) *protocol.Opened {
	pulsar := &document.Pulsar{ID: document.NewID(), Par: step.Par, Opened: step.Par}
	pulsar.ParName = strings.TrimPrefix(pulsar.FileStem()+".par", ".")
	if step.Tim != "" {
		pulsar.TimName = pulsar.FileStem() + ".tim"
		pulsar.Files = document.Files{pulsar.TimName: p.server.Contents().Add([]byte(step.Tim))}
	}
	pulsar = pulsar.WithProfiles(profiles, p.server.Contents())
	work := document.Work{Pulsars: []*document.Pulsar{pulsar}, Tables: p.Work.Tables}
	return &protocol.Opened{Work: work, Active: pulsar.ID, Action: asAction(step.Name), Fresh: true}
}

// asAction returns a step's name as it reads after "Undo".
func asAction(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	second, _ := utf8.DecodeRuneInString(name[size:])
	if !unicode.IsLower(second) { // as in "TOAs"
		return name
	}
	return string(unicode.ToLower(first)) + name[size:]
}
