package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"tactus/engine/tools"
)

// The exit statuses.
const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

// Main runs the process's command line with the built-in tools and any added ones, and exits.
func Main(added ...tools.Tool) {
	paceCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM) // as a scheduler ends a job
	// A second interrupt ends it at once.
	context.AfterFunc(ctx, stop)
	os.Exit(Run(ctx, os.Args[1:], os.Stdout, os.Stderr, added...))
}

// Run runs one command line, given without the program's name. It returns the exit status: 0 for
// success, 2 for a fault in the command line, and 1 for any other.
//
// It runs nothing if an added tool has a name that is taken, or that a command line cannot give.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer, added ...tools.Tool) int {
	if err := checkAddedTools(added); err != nil {
		printError(stderr, err)
		return exitFailure
	}
	s := &session{stderr: stderr, addedTools: added}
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
	if isUsageError(err) || !s.started {
		fmt.Fprintln(stderr, "error:", strings.TrimSpace(err.Error()))
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", command.CommandPath())
		return exitUsage
	}
	printError(stderr, err)
	return exitFailure
}

func printError(stderr io.Writer, err error) {
	for line := range strings.Lines(err.Error()) {
		fmt.Fprintln(stderr, "error:", strings.TrimSpace(line))
	}
}

// usageError is a fault in the command line itself.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func isUsageError(err error) bool {
	_, is := errors.AsType[usageError](err)
	return is
}
