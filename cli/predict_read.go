package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/predict"
	"tactus/engine/tools"
	"tactus/internal/base/calendar"
	"tactus/internal/base/disk"
	"tactus/internal/base/text"
)

// predictorReading is what the subcommands that evaluate a predictor share.
type predictorReading struct {
	*toolJob
	*predict.Predictor
	name, pulsar string
	freq         float64
	times        []dd.MJD
}

// newPredictorReading completes a command whose arguments are a predictor and some times.
func newPredictorReading(
	s *session, command *cobra.Command, list func(*predictorReading) (tools.Table, error),
) *cobra.Command {
	r := &predictorReading{toolJob: newToolJob(s, tools.Tool{Name: "predict " + command.Name()})}
	command.Flags().Float64Var(&r.freq, "freq", 0,
		"the observing frequency in `MHz`; if not given, the middle of the predictor's band")
	command.Flags().StringVar(&r.pulsar, "pulsar", "", "the `name` of the pulsar, if the file has several")
	command.Flags().Var(r.format, "format", "form of the list")
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := r.open(args[0], args[1:]); err != nil {
			return err
		}
		if first := r.Ranges()[0]; !command.Flags().Changed("freq") {
			r.freq = (first.Low + first.High) / 2
		}
		table, err := list(r)
		if err != nil {
			return err
		}
		r.table = table.Name
		return r.present(&tools.Report{Title: table.Title, Tables: []tools.Table{table}})
	}
	return command
}

func (r *predictorReading) open(name string, times []string) error {
	for _, written := range times {
		t, err := calendar.Parse(written)
		if err != nil {
			return usageError{err}
		}
		r.times = append(r.times, t)
	}
	const maxBytes = 256 << 20
	content, err := text.ReadFile(disk.FS{}, name, maxBytes)
	if err != nil {
		return diag.Pos{File: name}.Errorf("%v", err)
	}
	r.name = name
	r.Predictor, err = predict.ReadPulsar(name, content, r.pulsar)
	return err
}

// explain adds what was asked for, and what the file holds, to an error of evaluation.
func (r *predictorReading) explain(err error, when string) error {
	ranges := r.Ranges()
	file := diag.Pos{File: r.name}
	last := slices.MaxFunc(ranges, func(a, b predict.Range) int { return a.End.Cmp(b.End) })
	switch {
	case errors.Is(err, predict.ErrTime):
		return file.Errorf("no segment covers %s; the first starts at MJD %.6f, and the last ends at %.6f",
			when, ranges[0].Start.Float64(), last.End.Float64())
	case errors.Is(err, predict.ErrFrequency):
		return file.Errorf("no segment covers %g MHz at %s; the first is for %g to %g MHz",
			r.freq, when, ranges[0].Low, ranges[0].High)
	}
	return err
}

func predictPhaseCommand(s *session) *cobra.Command {
	return newPredictorReading(s, &cobra.Command{
		Use:   "phase FILE TIME…",
		Short: "Evaluate a predictor at some times",
		Long: "Phase reads polycos or Chebyshev series, and gives the pulse phase and the apparent\n" +
			"frequency and period at each time: an MJD, or a date and time in UTC.",
		Example: "  tactus predict phase t2pred.dat 54300.9 2007-07-19T21:45:00 --freq 650",
		Args:    cobra.MinimumNArgs(2),
	}, listPhases)
}

func listPhases(r *predictorReading) (tools.Table, error) {
	table := tools.Table{Name: "phases", Title: "Phase of " + r.Pulsar(), Columns: []tools.Column{
		{Name: "mjd", Title: "MJD", Numeric: true},
		{Name: "freq", Title: "Observed at", Unit: "MHz", Numeric: true},
		{Name: "phase", Title: "Phase", Unit: "turns", Numeric: true},
		{Name: "frequency", Title: "Frequency", Unit: "Hz", Numeric: true},
		{Name: "period", Title: "Period", Unit: "s", Numeric: true},
	}}
	for _, t := range r.times {
		phase, err := r.Phase(t, r.freq)
		if err != nil {
			return table, r.explain(err, fmt.Sprintf("MJD %.6f", t.Float64()))
		}
		hertz, _ := r.Frequency(t, r.freq) // it has Phase's range
		if !(hertz > 0) {
			const damaged = "it gives a pulse frequency of %g Hz at MJD %.6f, so it is damaged"
			return table, diag.Pos{File: r.name}.Errorf(damaged, hertz, t.Float64())
		}
		table.Rows = append(table.Rows, []string{
			dd.Float(t).Fixed(16),
			fmt.Sprint(r.freq),
			phase.Fixed(11),
			strconv.FormatFloat(hertz, 'g', 15, 64),
			strconv.FormatFloat(1/hertz, 'g', 15, 64),
		})
	}
	return table, nil
}

func predictLinearCommand(s *session) *cobra.Command {
	command := &cobra.Command{
		Use:   "linear FILE START END",
		Short: "Approximate a predictor by straight lines, for folding",
		Long: "Linear lists stretches of time that may each be folded at one frequency. Along each, the\n" +
			"phase is that at its start plus the frequency times the seconds since, with a mean error\n" +
			"of zero and an rms error within the bound.",
		Example: "  tactus predict linear t2pred.dat 54300.88 54300.89 --rms 100 --format csv",
		Args:    cobra.ExactArgs(3),
	}
	rms := command.Flags().Float64("rms", 10, "the bound on the rms error, in `ns`")
	return newPredictorReading(s, command, func(r *predictorReading) (tools.Table, error) { return listLines(r, *rms) })
}

func listLines(r *predictorReading, rms float64) (tools.Table, error) {
	table := tools.Table{Name: "lines", Title: "Phase of " + r.Pulsar(), Columns: []tools.Column{
		{Name: "start", Title: "Start", Unit: "MJD", Numeric: true},
		{Name: "seconds", Title: "Length", Unit: "s", Numeric: true},
		{Name: "phase", Title: "Phase", Unit: "turns", Numeric: true},
		{Name: "frequency", Title: "Frequency", Unit: "Hz", Numeric: true},
	}}
	start, end := r.times[0], r.times[1]
	switch {
	case !(rms >= 0.01 && rms <= 1e9):
		return table, usagef("--rms must be between 0.01 and 1e9 ns")
	case end.Cmp(start) <= 0:
		return table, usagef("the end must be after the start")
	}
	lines, err := r.Linear(start, end, r.freq, rms/1e9)
	for _, line := range lines {
		table.Rows = append(table.Rows, []string{
			dd.Float(line.Start).Fixed(18),
			line.End.Since(line.Start).Fixed(9),
			line.Phase.Fixed(11),
			fmt.Sprint(line.Frequency),
		})
	}
	return table, r.explain(err, fmt.Sprintf("all of MJD %.6f to %.6f", start.Float64(), end.Float64()))
}
