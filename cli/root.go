package cli

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"tactus/internal/base/version"
)

// commandFor returns the command that is to take a command line, in our style or in tempo2's.
func commandFor(s *session, args []string) *cobra.Command {
	root := newRoot(s)
	// Making every tool's flags would add much to a run of a few milliseconds, so do it only if needed.
	if len(args) == 0 || !provide(root, s, args[0]) {
		addTools(root, s)
		addCompletions(root)
	}
	if isTempo2(args, commandNames(root)) {
		takeTempo2Line(root, s, args)
	} else {
		setArgs(root, args)
	}
	return root
}

// provide gives root the subcommand of some name, and reports whether there is one.
func provide(root *cobra.Command, s *session, name string) bool {
	if slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == name }) {
		return true
	}
	tool, err := s.findTool(name)
	if err == nil {
		root.AddCommand(toolCommand(s, tool))
	}
	return err == nil
}

// newRoot returns the command with its own subcommands, and none of the tools'.
func newRoot(s *session) *cobra.Command {
	root := &cobra.Command{
		Use:   "tactus",
		Short: "Pulsar timing at 1 ns",
		Long: "Tactus fits pulsar timing models to pulse arrival times, as tempo2 does.\n" +
			"The ephemerides and clock tables are built in.\n" +
			"It also takes tempo2's command line: tactus -f PAR TIM -newpar",
		Example: "  tactus fit B1855+09.par B1855+09.tim --out fitted.par\n" +
			"  tactus residuals fitted.par B1855+09.tim --format csv",
		SilenceUsage:     true,
		SilenceErrors:    true,
		PersistentPreRun: func(*cobra.Command, []string) { s.started = true },
	}
	root.SetOut(s.stdout)
	root.SetErr(s.stderr)
	s.addFlags(root.PersistentFlags())
	root.AddCommand(
		fitCommand(s),
		residualsCommand(s),
		ftestCommand(s),
		predictCommand(s),
		checkCommand(s),
		verifyCommand(s),
		dataCommand(s),
	)
	addVersion(root)
	return root
}

// addVersion gives the command --version. A template of our own would link in all of text/template.
func addVersion(root *cobra.Command) {
	root.Version = fmt.Sprintf("%s (%s, %s/%s)", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	root.Flags().Bool("version", false, "print the version") // cobra's own would take -v as well
}

// commandNames lists the words that name a subcommand, with the two that cobra adds as it runs.
func commandNames(root *cobra.Command) []string {
	names := []string{"help", "completion"}
	for _, command := range root.Commands() {
		names = append(names, command.Name())
		names = append(names, command.Aliases...)
	}
	return names
}

// setArgs never passes nil, which cobra takes to mean the process's own arguments.
func setArgs(root *cobra.Command, args []string) {
	root.SetArgs(append([]string{}, args...))
}
