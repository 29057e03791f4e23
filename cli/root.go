package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"tactus/internal/base/version"
)

// commandFor returns the command that is to take a command line, in our style or in tempo2's.
func commandFor(s *session, args []string) *cobra.Command {
	// Making every command's flags would add much to a run of a few milliseconds, so do it only if needed.
	if named := namedCommand(s, args); named != nil {
		root := bareRoot(s)
		root.AddCommand(named)
		setArgs(root, args)
		return root
	}
	root := newRoot(s)
	addTools(root, s)
	addCompletions(root)
	if isTempo2(args, commandNames(root)) {
		takeTempo2Line(root, s, args)
	} else {
		setArgs(root, args)
	}
	return root
}

// ownCommands gives, by name, the subcommands that are not made from a tool.
func ownCommands() map[string]func(*session) *cobra.Command {
	return map[string]func(*session) *cobra.Command{
		"fit":       fitCommand,
		"residuals": residualsCommand,
		"ftest":     ftestCommand,
		"predict":   predictCommand,
		"check":     checkCommand,
		"verify":    verifyCommand,
		"data":      dataCommand,
	}
}

// namedCommand returns the subcommand that the first argument names, or nil.
func namedCommand(s *session, args []string) *cobra.Command {
	if len(args) == 0 {
		return nil
	}
	if own := ownCommands()[args[0]]; own != nil {
		return own(s)
	}
	tool, err := s.findTool(args[0])
	if err != nil {
		return nil
	}
	return toolCommand(s, tool)
}

// newRoot returns the command with its own subcommands, and none of the tools'.
func newRoot(s *session) *cobra.Command {
	root := bareRoot(s)
	for _, own := range ownCommands() { // cobra sorts them
		root.AddCommand(own(s))
	}
	return root
}

func bareRoot(s *session) *cobra.Command {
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
