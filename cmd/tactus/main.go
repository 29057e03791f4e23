// Tactus times pulsars: it fits a timing model to pulse arrival times, at 1 ns.
//
// Run "tactus help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/spf13/cobra"
)

func main() {
	paceCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second interrupt ends it at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// The exit statuses.
const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

// usageError is a fault in the command line itself.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	s := &session{stderr: stderr}
	s.stdout = afterWarnings{s, stdout}
	defer s.close()
	command, err := commandFor(s, args).ExecuteContextC(ctx)
	s.endProgress()
	s.printWarnings()
	if err == nil {
		return exitSuccess
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if _, usage := errors.AsType[usageError](err); usage || !s.started {
		fmt.Fprintf(stderr, "error: %s\nRun '%s --help' for usage.\n", strings.TrimSpace(err.Error()), command.CommandPath())
		return exitUsage
	}
	for line := range strings.Lines(err.Error()) {
		fmt.Fprintln(stderr, "error:", strings.TrimSpace(line))
	}
	return exitFailure
}

func newRoot(s *session) *cobra.Command {
	root := &cobra.Command{
		Use:   "tactus",
		Short: "Pulsar timing at 1 ns",
		Long: "Tactus fits pulsar timing models to pulse arrival times, as tempo2 does.\n" +
			"The ephemerides and clock tables are built in.\n" +
			"It also takes tempo2's command line: tactus -f PAR TIM -newpar",
		Example:          "  tactus fit B1855+09.par B1855+09.tim --out fitted.par\n  tactus residuals fitted.par B1855+09.tim --format csv",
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
