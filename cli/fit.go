package cli

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"tactus/engine"
	"tactus/internal/base/disk"
	"tactus/internal/plan"
	"tactus/internal/record"
)

// fitJob is the fit command's flags.
type fitJob struct {
	*session
	edits
	outs   []string
	format *choice
	method plan.Method
	record string
}

// fitResult is all that a fit found for one pulsar.
type fitResult = plan.Result

func fitCommand(s *session) *cobra.Command {
	job := &fitJob{session: s, format: newChoice("text", "json")}
	command := &cobra.Command{
		Use:   "fit PAR TIM [PAR TIM …]",
		Short: "Fit a timing model to arrival times",
		Long: "Fit adjusts the par file's free parameters until χ² is least, and reports them.\n" +
			"Several pulsars are fitted together. A fit that does not converge exits with 1.",
		Example: "  tactus fit psr.par psr.tim --out fitted.par\n" +
			"  tactus fit psr.par psr.tim --fit PX,F2 --bootstrap 1024\n" +
			"  tactus fit a.par a.tim b.par b.tim --common NE_SW --common-clock 200",
		Args: job.check,
		RunE: func(command *cobra.Command, args []string) error { return job.run(command.Context(), args) },
	}
	flags := command.Flags()
	flags.StringArrayVarP(&job.outs, "out", "o", nil, "write the fitted par file to this `file`; give one for each pulsar")
	flags.StringVar(&job.record, "record", "", "save the inputs, options and results in this `file`, for 'tactus verify'")
	flags.Var(job.format, "format", "form of the report")
	job.edits.addFlags(flags, true)
	flags.IntVar(&job.method.Bootstrap, "bootstrap", 0, "also find the uncertainties from `N` refits of resampled TOAs")
	flags.Uint64Var(&job.method.Seed, "seed", 1, "seed of the bootstrap")
	flags.Float64Var(&job.method.DMEpochs, "dm-epochs", 0, "measure the DM at each epoch of up to this many `days`")
	flags.IntVar(&job.method.DMOrder, "dm-order", 1, "order of the polynomial for epochs that have one frequency")
	flags.StringSliceVar(&job.method.Common, "common", nil, "`parameters` that take one value for all the pulsars")
	flags.Float64Var(&job.method.CommonClock, "common-clock", 0,
		"fit a signal common to all the pulsars, sampled this many `days` apart")
	return command
}

func (job *fitJob) check(_ *cobra.Command, args []string) error {
	distinctOuts := len(slices.Compact(slices.Sorted(slices.Values(job.outs))))
	isRecord := func(out string) bool { return filepath.Clean(out) == filepath.Clean(job.record) }
	switch {
	case len(args) == 0 || len(args)%2 != 0:
		return usagef("give a par file and a tim file for each pulsar")
	case job.outs != nil && distinctOuts != len(args)/2:
		return usagef("give a different --out for each pulsar, in their order")
	case job.record != "" && slices.ContainsFunc(job.outs, isRecord):
		return usagef("--record and --out name the same file")
	}
	if err := job.method.Check(len(args) / 2); err != nil {
		return usageError{err}
	}
	return nil
}

func (job *fitJob) run(ctx context.Context, args []string) error {
	if job.record != "" {
		job.recording = record.NewRecordingFS(disk.FS{})
	}
	var pulsars []*engine.Pulsar
	for pair := range slices.Chunk(args, 2) {
		p, err := job.load(ctx, pair[0], pair[1], &job.edits)
		if err != nil {
			return err
		}
		for _, out := range job.outs {
			if err := checkOutput(out, p); err != nil {
				return err
			}
		}
		pulsars = append(pulsars, p)
	}
	if err := job.checkRecordFile(args, pulsars); err != nil {
		return err
	}
	results, err := job.method.Run(ctx, pulsars, job.showProgress)
	if err != nil {
		return err
	}
	for _, r := range results {
		warnings := r.AllWarnings()
		if r.Scatter != nil {
			warnings = append(warnings, r.Scatter.Warnings...)
		}
		if err := job.warn(warnings); err != nil {
			return err
		}
	}
	if err := job.writeRecord(args, results); err != nil {
		return err
	}
	if !results[0].Converged {
		return errors.Join(job.report(results), errors.New("the fit did not converge, so no par file is written"))
	}
	for i, out := range job.outs {
		par, notes, err := results[i].Pulsar.Export(ctx)
		if err := errors.Join(err, job.warn(notes)); err != nil {
			return err
		}
		if err := job.writeFile(out, par); err != nil {
			return err
		}
	}
	if slices.Contains(job.outs, "-") {
		return nil
	}
	return job.report(results)
}

func (job *fitJob) report(results []fitResult) error {
	if job.record == "-" {
		return nil
	}
	if job.format.value == "json" {
		return job.printJSON(fitDocument(results, job.warnings))
	}
	err := writeFitReport(job.stdout, results)
	if err != nil {
		return err
	}
	_, err = io.WriteString(job.stdout, doubtLine(job.warnings))
	return err
}
