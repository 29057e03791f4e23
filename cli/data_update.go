package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"tactus/engine/diag"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/base/atomicfile"
	"tactus/internal/update"
)

const (
	clockURLVariable = "TACTUS_CLOCK_URL"
	iersURLVariable  = "TACTUS_IERS_URL"
)

// updateJob is the flags of data update.
type updateJob struct {
	*session
	from, clockURL, iersURL string
	skip                    []string
	timeout                 time.Duration
	format                  *choice
}

func dataUpdateCommand(s *session) *cobra.Command {
	job := &updateJob{session: s, format: newChoice("text", "json")}
	command := &cobra.Command{
		Use:   "update",
		Short: "Fetch the latest clock tables, Earth orientation and leap seconds",
		Long: "Update takes clock tables from the IPTA's pulsar-clock-corrections repository, and the Earth's\n" +
			"orientation and the leap seconds from the IERS. It checks every table, and then swaps them all\n" +
			"into your data folder at once. If anything fails, nothing changes.",
		Example: "  tactus data update\n  tactus data update --from /media/stick",
		Args:    cobra.NoArgs,
		RunE:    func(command *cobra.Command, _ []string) error { return job.run(command.Context()) },
	}
	flags := command.Flags()
	flags.StringVar(&job.from, "from", "",
		"use no network: take the repository, the IERS's files or both from this `folder`")
	flags.StringVar(&job.clockURL, "clock-url", "", "the `URL` of a copy of the repository (or $"+clockURLVariable+")")
	flags.StringVar(&job.iersURL, "iers-url", "", "the `URL` of a folder of the IERS's files (or $"+iersURLVariable+")")
	flags.StringSliceVar(&job.skip, "skip", nil, "leave these `tables` as they are, such as pks2gps.clk or EOP")
	flags.DurationVar(&job.timeout, "timeout", 30*time.Second, "give up on a reply that stalls for this `long`")
	flags.Var(job.format, "format", "form of the report")
	return command
}

func (job *updateJob) source() (update.Source, error) {
	if job.timeout <= 0 {
		return update.Source{}, usagef("--timeout must be more than 0")
	}
	if job.from == "" {
		clockURL := cmp.Or(job.clockURL, os.Getenv(clockURLVariable))
		iersURL := cmp.Or(job.iersURL, os.Getenv(iersURLVariable))
		source := update.Online(fetch, clockURL, iersURL)
		source.Timeout = job.timeout
		return source, nil
	}
	if job.clockURL != "" || job.iersURL != "" {
		return update.Source{}, usagef("--from takes the place of --clock-url and --iers-url")
	}
	folder, err := openFolder("--from", job.from)
	if err != nil {
		return update.Source{}, err
	}
	return update.Folder(folder, job.from)
}

func (job *updateJob) run(ctx context.Context) error {
	source, err := job.source()
	if err != nil {
		return err
	}
	var result *update.Result
	err = changeHome(func(h home) (err error) {
		if result, err = job.prepare(ctx, h, source); err != nil {
			return err
		}
		job.close() // Windows does not replace a file that is open
		return atomicfile.Write(h.path(bundleFile), result.Bundle)
	})
	if table, ok := errors.AsType[*update.TableError](err); ok {
		return fmt.Errorf("%w\nnothing was changed; --skip %s updates the other tables", err, table.Name)
	}
	if err != nil {
		return fmt.Errorf("%w\nnothing was changed", err)
	}
	if job.format.value == "json" {
		return job.printJSON(result)
	}
	_, err = io.WriteString(job.stdout, updateReport(result))
	return err
}

// prepare makes the new bundle and prints its warnings, which with --strict stop the update.
func (job *updateJob) prepare(ctx context.Context, h home, source update.Source) (*update.Result, error) {
	current, unusable := job.openBundle(h)
	if errors.Is(unusable, update.ErrNewer) {
		return nil, unusable
	}
	result, err := update.Run(ctx, update.Options{
		Source:   source,
		Builtin:  ephemslim.FS,
		Current:  current,
		Skip:     job.skip,
		Now:      time.Now(),
		Progress: job.showProgress,
	})
	if err != nil {
		return nil, err
	}
	if unusable != nil {
		result.Warnings = append(result.Warnings, fmt.Sprintf("%v; all that it held is replaced", unusable))
	}
	return result, job.warnOf(result.Warnings)
}

// warnOf is warn for messages that have no place in a file.
func (s *session) warnOf(messages []string) error {
	var warnings diag.Warnings
	for _, message := range messages {
		warnings.Add(diag.Warning{Code: diag.TableChange, Message: message})
	}
	return s.warn(warnings)
}

func updateReport(result *update.Result) string {
	date := func(mjd float64) string {
		if mjd == 0 {
			return ""
		}
		return update.Date(mjd)
	}
	list := &table{align: "llll"}
	counts := map[update.Outcome]int{}
	list.add("Table", "", "Ended", "Ends")
	list.rule()
	for _, change := range result.Changes {
		counts[change.Outcome]++
		if change.Outcome != update.Unchanged {
			list.add(change.Name, string(change.Outcome), date(change.Before), date(change.After))
		}
	}
	summary := fmt.Sprintf("%d new, %d updated, %d unchanged and %d kept, in %s\n",
		counts[update.New], counts[update.Updated], counts[update.Unchanged], counts[update.Kept], userHome())
	if len(list.rows) == 1 {
		return summary
	}
	return list.String() + "\n" + summary
}
