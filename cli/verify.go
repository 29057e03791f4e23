package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/base/disk"
	"tactus/internal/base/text"
	"tactus/internal/record"
)

func verifyCommand(s *session) *cobra.Command {
	var inputs string
	form := newChoice("text", "json")
	command := &cobra.Command{
		Use:   "verify RECORD",
		Short: "Run a recorded fit again, and compare the results",
		Long: "Verify runs the fit that 'tactus fit --record' or the page saved. It exits with 0 if the residuals\n" +
			"agree to 1 ps and the parameters to 0.001 σ. Otherwise it says what differs, and which input or\n" +
			"table has changed, and exits with 1.",
		Example: "  tactus fit psr.par psr.tim --record psr.json\n" +
			"  tactus verify psr.json\n" +
			"  tactus verify psr.json --inputs .",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usagef("give one record")
			}
			if s.tempo1 {
				return usagef("--tempo1 does not apply: a record holds its own options")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			return s.verify(command.Context(), args[0], inputs, form.value)
		},
	}
	command.Flags().StringVar(&inputs, "inputs", "",
		"read the par and tim files from this `folder`, and not from the record")
	command.Flags().Var(form, "format", "form of the report")
	return command
}

// workingFolder opens the files of a record as the fit did when it ran in this folder.
type workingFolder string

func (folder workingFolder) Open(name string) (fs.File, error) {
	if !filepath.IsAbs(name) {
		name = filepath.Join(string(folder), name)
	}
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() { // opening a pipe would wait for ever
		return nil, errors.New("it is not a plain file")
	}
	return disk.FS{}.Open(name)
}

func (s *session) verify(ctx context.Context, name, inputs, form string) error {
	content, err := text.ReadFile(disk.FS{}, name, record.MaxBytes)
	if err != nil {
		return diag.Pos{File: name}.Errorf("%v", err)
	}
	r, err := record.Read(name, content)
	if err != nil {
		return err
	}
	options := record.VerifyOptions{Progress: s.showProgress}
	if inputs != "" {
		if _, err := openFolder("--inputs", inputs); err != nil {
			return err
		}
		options.Files = workingFolder(inputs)
	}
	data, err := s.openData()
	if err != nil {
		return err
	}
	verdict, err := r.Verify(ctx, data, options)
	if err != nil {
		return err
	}
	s.endProgress()
	if form == "json" {
		err = s.printJSON(verdict)
	} else {
		_, err = fmt.Fprintln(s.stdout, strings.Join(verdict.Lines(), "\n"))
	}
	switch {
	case err != nil:
		return err
	case !verdict.Agrees:
		return fmt.Errorf("%s is not verified%s", name, s.dataHint(r, verdict))
	case s.strict && len(verdict.Changes) > 0:
		return errors.New("--strict, and an input or a table has changed")
	}
	return nil
}

// dataHint says how to get the tables that a record was made with.
func (s *session) dataHint(r *record.Record, verdict *record.Verdict) string {
	isTable := func(c record.Change) bool {
		return c.Kind != record.InputChange && c.Kind != record.ModelChange && !c.Harmless
	}
	if verdict.Explained || !slices.ContainsFunc(verdict.Changes, isTable) {
		return ""
	}
	used := func(source string) bool {
		return slices.ContainsFunc(r.Results, func(result record.Result) bool {
			return slices.ContainsFunc(result.Tables, func(t engine.TableUse) bool { return t.Source == source })
		})
	}
	switch {
	case used("runtime") || used("extra"):
		return "; it was made with tables of its author's, which --data or --clock must name"
	case used("updated") || used("added"):
		return "; it was made with tables from a data folder, which " + homeVariable + " can name"
	case s.dataDir != "" || s.clockDirs != nil:
		return "; it was made without --data and --clock"
	case !s.builtIn:
		return "; it was made with the built-in data alone, so try --built-in"
	}
	return ""
}
