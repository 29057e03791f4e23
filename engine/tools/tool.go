// Package tools holds the analyses that go with a timing fit: the plug-ins of the TEMPO2
// paper. Each is one file with a name, typed options, and a function from pulsars to a
// [Report]. The command makes a subcommand of each, and the page a panel.
package tools

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// Tool is one analysis.
type Tool struct {
	Name    string
	Group   string // a heading for a list of tools; All sets it
	Summary string // one line, with no full stop
	About   string // a paragraph or two on what it does and how to read it
	Example string // a command line
	Needs   Needs
	Slow    bool // it takes far longer than a fit, so a form waits to be asked
	Options []Option

	run func(ctx context.Context, in *input) (*Report, error)
}

// Needs is what a tool works on.
type Needs int

// What a tool may need.
const (
	Nothing     Needs = iota // the data alone
	OneModel                 // a par file; a pulsar too, if the user has TOAs for it
	OnePulsar                // a par file and a tim file
	TwoModels                // two pulsars that share their TOAs
	TwoTOASets               // two pulsars that share their model
	ManyPulsars              // one or more
)

// String returns the files, as a usage line has them.
func (n Needs) String() string {
	return [...]string{"", "PAR [TIM]", "PAR TIM", "PAR PAR TIM", "PAR TIM TIM", "PAR TIM [PAR TIM …]"}[n]
}

// Arguments returns the files that the tool takes, as a usage line has them.
func (t Tool) Arguments() string {
	i := slices.IndexFunc(t.Options, func(o Option) bool { return o.Positional })
	if i < 0 {
		return t.Needs.String()
	}
	arguments := strings.ToUpper(t.Options[i].Name)
	if t.Options[i].Kind == InputFiles {
		arguments += "…"
	}
	if t.Needs == OneModel {
		return "PAR " + arguments
	}
	return arguments
}

// Request is what a tool is run on.
type Request struct {
	Data    *engine.Data
	Model   *engine.Model    // for OneModel; the first pulsar's if nil
	Pulsars []*engine.Pulsar // as loaded: a tool that wants a fit makes it
	// Without is the engine.Options.Off with which the pulsars were loaded.
	Without []string
	// Names says what to call the two models or sets of TOAs that are compared. It may be nil.
	Names []string
	// Options gives values by name, written as on a command line. The rest take their defaults.
	Options map[string]string
	// Files holds the files that options name.
	Files    fs.FS
	Progress engine.Progress
	// Brief says that no Long table will be shown in full, so a tool may leave a huge one out.
	Brief bool
	// Undrawn says that no figure will be drawn, so a tool may give its figures with their names alone.
	Undrawn bool
	// Interim, if not nil, is offered the result so far of a long run, often and from one goroutine.
	// It calls build only when it wants to show one.
	Interim func(build func() *Report)
	// Save, if not nil, stores an OutputFile at once, so that it outlives a run that is cut short.
	// Without it, the last content of each such file ends the report's Files.
	Save func(File) error
}

// Find returns the tool with the given name.
func Find(name string) (Tool, error) {
	var names []string
	for _, tool := range All() {
		names = append(names, tool.Name)
		if tool.Name == name {
			return tool, nil
		}
	}
	return Tool{}, fmt.Errorf("there is no tool %.40q%s", name, text.Suggest(name, names))
}

// Check returns an *OptionError if options cannot be read, as Run would. It needs no data.
func (t Tool) Check(options map[string]string) error {
	_, err := t.parseOptions(options)
	return err
}

// Run carries out the analysis. A fault in the options is an *OptionError.
func (t Tool) Run(ctx context.Context, request Request) (*Report, error) {
	if t.run == nil {
		return nil, fmt.Errorf("the tool %s has nothing to run: make it with tools.New", t.Name)
	}
	if request.Model == nil && len(request.Pulsars) > 0 {
		request.Model = request.Pulsars[0].Model()
	}
	if request.Data == nil && len(request.Pulsars) > 0 {
		request.Data = request.Pulsars[0].Data()
	}
	if request.Progress == nil {
		request.Progress = func(string, int, int) {}
	}
	if err := t.checkNeeds(request); err != nil {
		return nil, err
	}
	values, err := t.parseOptions(request.Options)
	if err != nil {
		return nil, err
	}
	in := &input{Request: request, values: values}
	report, err := t.run(ctx, in)
	if report != nil {
		report.Files = append(report.Files, in.unsaved...)
		report.Warnings = report.Warnings.Ranked()
	}
	return report, err
}

func (t Tool) checkNeeds(request Request) error {
	n := len(request.Pulsars)
	switch {
	case request.Data == nil:
		return fmt.Errorf("%s needs the engine's data", t.Name)
	case t.Needs == OneModel && request.Model == nil:
		return fmt.Errorf("%s needs a par file", t.Name)
	case t.Needs == OnePulsar && n != 1, t.Needs == ManyPulsars && n == 0:
		return fmt.Errorf("%s needs a par file and a tim file", t.Name)
	case slices.Contains([]Needs{TwoModels, TwoTOASets}, t.Needs) && n != 2:
		return fmt.Errorf("%s needs two pulsars to compare", t.Name)
	}
	return nil
}

// warn returns a warning that has no place in a file.
func warn(code diag.Code, format string, args ...any) diag.Warning {
	return diag.Pos{}.Warn(code, format, args...)
}
