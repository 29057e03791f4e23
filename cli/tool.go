package cli

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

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
		command.GroupID = group
		if !root.ContainsGroup(group) {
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
		Use:   strings.TrimSpace(tool.Name + " " + tool.Arguments()),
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

func (job *toolJob) run(ctx context.Context, args []string) error {
	args = job.takePositional(args)
	if err := job.checkFlags(); err != nil {
		return err
	}
	request, err := job.request(ctx, args)
	if err != nil {
		return err
	}
	request.Undrawn = job.plot == "" && job.figure == ""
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
	if err := job.tool.Check(job.options); err != nil {
		return asUsage(err)
	}
	return job.prepareFolders()
}

func (job *toolJob) analyse(ctx context.Context, request tools.Request) (*tools.Report, error) {
	request.Options = job.options
	if err := job.checkOutputFiles(); err != nil {
		return nil, err
	}
	request.Files = notingDisk{&job.inputs}
	request.Save = func(file tools.File) error { return job.writeFile(file.Name, []byte(file.Content)) }
	request.Progress = job.showProgress
	request.Without = job.Without
	request.Brief = job.format.value == "text" && job.table == ""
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
