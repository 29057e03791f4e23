package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tactus/engine"
	"tactus/engine/tim"
	"tactus/engine/tools"
	"tactus/internal/base/version"
)

// tempo2Job is a run of tempo2's command line. Its toolJob has no tool unless a plug-in was named.
type tempo2Job struct {
	*toolJob
	line *tempo2Line
	args []string // as given

	unselected map[*tim.File]*tim.File // the TOAs of each pulsar, before the flags deleted any
}

// takeTempo2Line makes root run a command line in tempo2's style, in place of any subcommand.
func takeTempo2Line(root *cobra.Command, s *session, args []string) {
	root.ResetCommands()
	root.Args = cobra.ArbitraryArgs
	job, err := newTempo2Job(s, args)
	if err != nil {
		setArgs(root, nil)
		root.RunE = func(*cobra.Command, []string) error { return usageError{err} }
		return
	}
	if job.tool.Name != "" {
		job.addFlags(root.Flags())
	}
	root.Long = tempo2Help()
	setArgs(root, job.line.rest)
	root.RunE = func(command *cobra.Command, words []string) error { return job.run(command.Context(), words) }
}

func newTempo2Job(s *session, args []string) (*tempo2Job, error) {
	tool, err := s.findPlugin(pluginOf(args))
	if err != nil {
		return nil, err
	}
	line, err := parseTempo2(args)
	if err != nil {
		return nil, err
	}
	return &tempo2Job{toolJob: newToolJob(s, tool), line: line, args: args, unselected: map[*tim.File]*tim.File{}}, nil
}

func (job *tempo2Job) run(ctx context.Context, words []string) error {
	line := job.line
	if line.version {
		_, err := fmt.Fprintln(job.stdout, version.String())
		return err
	}
	job.takeSettings()
	if err := job.remind(); err != nil {
		return err
	}
	if line.plugin == "transform" && line.pairs == nil {
		if line.saves() || line.predicts() {
			return usagef("give -gr transform with no other output")
		}
		return job.transform(ctx, words)
	}
	if err := errors.Join(line.takeBareFiles(words), line.check()); err != nil {
		return err
	}
	needsNoFiles := job.tool.Name != "" && job.tool.Needs == tools.Nothing
	switch {
	case line.pairs == nil && !needsNoFiles:
		return usagef("give -f PAR TIM")
	case line.predicts():
		return job.predict(ctx)
	case line.plugin == "fake":
		return job.fake(ctx)
	case job.tool.Name != "":
		return job.runPlugin(ctx)
	}
	request, err := job.read(ctx, true)
	if err != nil {
		return err
	}
	fits, err := job.fitAndSave(ctx, request.Pulsars)
	return errors.Join(job.report(ctx, fits), err)
}

// clockDirVariable names a folder of clock tables that tempo2 searches first, unless -clkdir names another.
const clockDirVariable = "TEMPO2_CLOCK_DIR"

// takeSettings passes on the flags that have a counterpart with two dashes.
func (job *tempo2Job) takeSettings() {
	line := job.line
	job.tempo1 = job.tempo1 || line.tempo1
	if line.name != "" {
		job.Set = append(job.Set, "PSRJ="+line.name)
	}
	if line.clock != "" {
		job.Set = append(job.Set, "CLK="+line.clock)
	}
	job.Set = append(job.Set, line.set...)
	job.Fit = append(job.Fit, line.free...)
	if line.nofit {
		job.Hold = []string{"all"}
	}
	dir := os.Getenv(clockDirVariable)
	tables, _ := fs.Glob(os.DirFS(dir), "*.clk") // none if there is no such folder
	switch {
	case line.clockDir != "":
		job.clockDirs = append(job.clockDirs, line.clockDir)
	case len(tables) > 0:
		job.clockDirs = append(job.clockDirs, dir)
	}
}

// remind obeys -reminder, which keeps a log of command lines.
func (job *tempo2Job) remind() error {
	if !job.line.reminder {
		return nil
	}
	log, err := os.OpenFile("T2command.input", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(log, "[%s]>> tactus %s\n", time.Now().Format(time.ANSIC), strings.Join(job.args, " "))
	return errors.Join(err, log.Close())
}

// fitEach fits each pulsar alone.
func (job *tempo2Job) fitEach(ctx context.Context, pulsars []*engine.Pulsar) (fits []*engine.Fit, err error) {
	for _, p := range pulsars {
		f, err := p.Fit(ctx, engine.FitOptions{Progress: job.showProgress})
		if err == nil && job.line.norescale {
			f, err = f.Unscaled()
		}
		if err != nil {
			return nil, err
		}
		if err := job.warn(f.AllWarnings()); err != nil {
			return nil, err
		}
		fits = append(fits, f)
	}
	return fits, nil
}

// fitAndSave fits each pulsar, and writes the files that the flags ask for. It returns fits that
// did not converge together with the error.
func (job *tempo2Job) fitAndSave(ctx context.Context, pulsars []*engine.Pulsar) ([]*engine.Fit, error) {
	fits, err := job.fitEach(ctx, pulsars)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(fits, func(f *engine.Fit) bool { return !f.Converged }) {
		return fits, errors.New("the fit did not converge, so no file is written")
	}
	if err := job.saveFits(ctx, fits); err != nil {
		return nil, err
	}
	return fits, nil
}

// report prints each fit in tempo2's layout.
func (job *tempo2Job) report(ctx context.Context, fits []*engine.Fit) error {
	if len(fits) == 0 {
		return nil
	}
	var text strings.Builder
	for _, f := range fits {
		report, err := tools.Tempo2Report(ctx, f)
		if err != nil {
			return err
		}
		text.WriteString(report)
	}
	return job.writeFile("-", []byte(text.String()+doubtLine(job.warnings)))
}
