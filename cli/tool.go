package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"tactus/engine/tools"
	"tactus/internal/figure/vector"
)

// toolJob is one run of a registered tool.
type toolJob struct {
	*session
	edits
	tool    tools.Tool
	options map[string]string // those that were given

	format        *choice
	table, figure string
	out, plot     string
	overwrite     bool

	inputs []string // the files that were read
}

func newToolJob(s *session, tool tools.Tool) *toolJob {
	return &toolJob{session: s, tool: tool, options: map[string]string{}, format: newChoice("text", "tsv", "csv", "json")}
}

// addTools makes a subcommand of each tool that has none of its own, and groups the help.
func addTools(root *cobra.Command, s *session) {
	join := func(command *cobra.Command, group string) {
		if command.GroupID = group; !root.ContainsGroup(group) {
			root.AddGroup(&cobra.Group{ID: group, Title: group + ":"})
		}
	}
	own := map[string]*cobra.Command{}
	for _, command := range root.Commands() {
		own[command.Name()] = command
		join(command, "Timing")
	}
	for _, tool := range s.allTools() {
		command := own[tool.Name]
		if command == nil {
			command = toolCommand(s, tool)
			root.AddCommand(command)
		}
		join(command, tool.Group)
	}
}

func toolCommand(s *session, tool tools.Tool) *cobra.Command {
	job := newToolJob(s, tool)
	command := &cobra.Command{
		Use:   strings.TrimSpace(tool.Name + " " + tool.Needs.String()),
		Short: tool.Summary,
		Args:  func(_ *cobra.Command, args []string) error { return checkToolArguments(tool, args) },
		RunE:  func(command *cobra.Command, args []string) error { return job.run(command.Context(), args) },
	}
	command.SetHelpFunc(func(command *cobra.Command, args []string) {
		command.Long = wrap(tool.Summary + ".\n\n" + tool.About)
		if tool.Example != "" {
			command.Example = "  " + strings.ReplaceAll(tool.Example, "\n", "\n  ")
		}
		command.Root().HelpFunc()(command, args)
	})
	job.addFlags(command.Flags())
	return command
}

func (job *toolJob) addFlags(flags *pflag.FlagSet) {
	flags.SortFlags = false
	for _, option := range job.tool.Options {
		job.addOption(flags, option)
	}
	flags.AddFlagSet(job.commonFlags()) // an option of the same name stands
}

func (job *toolJob) commonFlags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	if job.tool.Needs != tools.Nothing {
		job.edits.addFlags(flags, true)
	}
	flags.Var(job.format, "format", "form of the report")
	flags.StringVar(&job.table, "table", "", "give only the table of this `name`, or \"all\" for the long ones too")
	flags.StringVarP(&job.out, "out", "o", "", "write what the tool makes to this `file`, or all that it makes into this folder")
	flags.StringVar(&job.plot, "plot", "", "draw the figures in this .svg, .png or .pdf `file`")
	flags.StringVar(&job.figure, "figure", "", "draw only the figure of this `name`; in JSON, give its data")
	flags.BoolVar(&job.overwrite, "overwrite", false, "let --out replace an input")
	return flags
}

// optionFlag keeps an option's value as written, for the tool to check.
type optionFlag struct {
	tools.Option
	given map[string]string
}

func (job *toolJob) addOption(flags *pflag.FlagSet, option tools.Option) {
	help := option.Help
	if option.Kind == tools.Choice {
		help += ": " + strings.Join(option.Choices, ", ")
	}
	if option.Required {
		help += "; required"
	}
	if flag := flags.VarPF(optionFlag{option, job.options}, option.Name, "", help); option.Kind == tools.Switch {
		flag.NoOptDefVal = "true"
	}
}

func (o optionFlag) String() string { return o.Default }

// Set adds to a list that is given twice.
func (o optionFlag) Set(value string) error {
	if old := o.given[o.Name]; old != "" && (o.Kind == tools.Numbers || o.Kind == tools.Parameters) {
		value = old + "," + value
	}
	o.given[o.Name] = value
	return nil
}

func (o optionFlag) Type() string {
	if o.Kind == tools.Switch {
		return "bool" // pflag shows no value for it
	}
	return cmp.Or(o.Unit, o.Kind.String())
}

func (job *toolJob) run(ctx context.Context, args []string) error {
	if err := job.checkFlags(); err != nil {
		return err
	}
	request, err := job.request(ctx, args)
	if err != nil {
		return err
	}
	report, err := job.analyse(ctx, request)
	if err != nil {
		return err
	}
	return job.present(report)
}

// checkFlags finds faults before any long work.
func (job *toolJob) checkFlags() error {
	if job.plot != "" {
		if _, err := vector.FormatOf(job.plot); err != nil {
			return usagef("--plot: %v", err)
		}
	}
	switch {
	case job.plot != "" && filepath.Clean(job.plot) == filepath.Clean(job.out):
		return usagef("--plot and --out name the same file")
	case job.figure != "" && job.plot == "" && job.format.value != "json":
		return usagef("--figure needs --plot FILE")
	}
	return asUsage(job.tool.Check(job.options))
}

func (job *toolJob) analyse(ctx context.Context, request tools.Request) (*tools.Report, error) {
	request.Options, request.Files, request.Progress = job.options, recordingDisk{&job.inputs}, job.showProgress
	request.Without = job.Without
	report, err := job.tool.Run(ctx, request)
	if err != nil {
		return nil, asUsage(err)
	}
	return report, job.warn(report.Warnings)
}

func asUsage(err error) error {
	if _, ok := errors.AsType[*tools.OptionError](err); ok {
		return usageError{err}
	}
	return err
}

// wrap breaks paragraphs to the width of a terminal. Indented lines stay as they are.
func wrap(paragraphs string) string {
	const width = 96
	var out strings.Builder
	for line := range strings.Lines(strings.TrimSpace(paragraphs)) {
		if strings.HasPrefix(line, " ") {
			fmt.Fprintln(&out, strings.TrimRight(line, "\n"))
			continue
		}
		column := 0
		for _, word := range strings.Fields(line) {
			length := len([]rune(word))
			if column > 0 && column+1+length > width {
				out.WriteString("\n")
				column = 0
			} else if column > 0 {
				out.WriteString(" ")
				column++
			}
			out.WriteString(word)
			column += length
		}
		out.WriteString("\n")
	}
	return strings.TrimSuffix(out.String(), "\n")
}
