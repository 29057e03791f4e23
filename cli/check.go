package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/disk"
	"tactus/internal/base/format"
)

// problem is an error or a warning, as check lists it.
type problem struct {
	Kind  string `json:"severity"`        // kindError or kindWarning
	Grade string `json:"grade,omitempty"` // a warning's own severity
	warningJSON
}

const (
	kindError   = "error"
	kindWarning = "warning"
)

// rank puts the errors first, and then the warnings by severity.
func (p problem) rank() int {
	if p.Kind == kindError {
		return int(diag.Serious) + 1
	}
	return int(p.Severity)
}

// checker gathers problems, and goes on past each as far as it can.
type checker struct {
	*session
	problems []problem
}

func checkCommand(s *session) *cobra.Command {
	form := newChoice("text", "json")
	command := &cobra.Command{
		Use:   "check PAR [TIM]",
		Short: "List every problem in a par file and a tim file",
		Long: "Check reads the files and, given both, tries the fit. It lists each error and warning\n" +
			"with its file and line. It exits with 1 if there is an error, or with --strict a warning.",
		Args: cobra.RangeArgs(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			c := &checker{session: s, problems: []problem{}}
			c.check(command.Context(), args)
			return cmp.Or(command.Context().Err(), c.report(form.value))
		},
	}
	command.Flags().Var(form, "format", "form of the list")
	return command
}

func (c *checker) check(ctx context.Context, args []string) {
	if len(args) == 1 && looksLikeTim(args[0]) {
		c.checkTOAs(args[0])
		return
	}
	if len(args) == 1 {
		c.checkModel(args[0])
		return
	}
	parName, timName := parFirst(args[0], args[1])
	m := c.checkModel(parName)
	toas := c.checkTOAs(timName)
	if m == nil || toas == nil {
		return
	}
	if len(toas.TOAs) == 0 && c.count(kindError) > 0 {
		return
	}
	data, err := c.openData()
	if c.failed(err) {
		return
	}
	p, err := engine.Load(ctx, data, m, toas, engine.Options{})
	if c.failed(err) {
		return
	}
	// The pulsar's warnings replace the par file's, since the TOAs may remove a doubt or add to it.
	isOfModel := func(old problem) bool { return slices.Contains(m.Warnings(), old.Warning) }
	c.problems = slices.DeleteFunc(c.problems, isOfModel)
	c.note(p.Warnings())
	f, err := p.Fit(ctx, engine.FitOptions{Progress: c.showProgress})
	if c.failed(err) {
		return
	}
	c.note(f.AllWarnings())
}

func (c *checker) checkModel(name string) *engine.Model {
	quiet := &session{stderr: io.Discard, tempo1: c.tempo1}
	m, err := quiet.readModel(name)
	c.note(quiet.warnings)
	if c.failed(err) {
		return nil
	}
	c.note(m.Warnings())
	return m
}

// checkTOAs returns the TOAs that could be read, less those from unknown sites.
func (c *checker) checkTOAs(name string) *tim.File {
	toas, err := tim.Read(disk.FS{}, filepath.ToSlash(name))
	c.noteErrors(err)
	if toas == nil {
		return nil
	}
	c.note(toas.Warnings)
	data, err := c.openData()
	if c.failed(err) {
		return nil
	}
	unknown := map[string]bool{}
	toas.TOAs = slices.DeleteFunc(toas.TOAs, func(toa tim.TOA) bool {
		if _, met := unknown[toa.Site]; !met && toa.Used() {
			_, err := data.Site(toa.Site)
			unknown[toa.Site] = err != nil
			if err != nil {
				c.noteErrors(toa.Pos.Errorf("%v", err))
			}
		}
		return unknown[toa.Site]
	})
	return toas
}

func (c *checker) add(p problem) {
	if !slices.Contains(c.problems, p) {
		c.problems = append(c.problems, p)
	}
}

func (c *checker) note(warnings diag.Warnings) {
	for _, w := range warnings {
		c.add(problem{kindWarning, w.Severity.String(), warningJSON{w, advice(w.Code)}})
	}
}

func (c *checker) addError(pos diag.Pos, cause string) {
	p := problem{Kind: kindError}
	p.Pos = pos
	p.Message = cause
	c.add(p)
}

// failed notes an error, and reports whether there was one.
func (c *checker) failed(err error) bool {
	c.noteErrors(err)
	return err != nil
}

// noteErrors notes each fault within an error, which may be nil.
func (c *checker) noteErrors(err error) {
	faults := diag.Errors(err)
	if err != nil && faults == nil {
		c.addError(diag.Pos{}, err.Error())
	}
	for _, fault := range faults {
		c.addError(fault.Pos, fault.Cause)
	}
}

func (c *checker) count(kind string) (n int) {
	for _, p := range c.problems {
		if p.Kind == kind {
			n++
		}
	}
	return n
}

func (c *checker) report(form string) (err error) {
	c.endProgress()
	slices.SortStableFunc(c.problems, func(a, b problem) int {
		return cmp.Or(b.rank()-a.rank(), cmp.Compare(a.File, b.File), a.Line-b.Line)
	})
	doubtful := slices.ContainsFunc(c.problems, func(p problem) bool { return p.Severity == diag.Serious })
	errs, warnings := c.count(kindError), c.count(kindWarning)
	tally := format.Count(errs, "error") + " and " + format.Count(warnings, "warning")
	failsStrict := slices.ContainsFunc(c.problems, func(p problem) bool { return !onlyInforms(p.Warning) })
	failed := errs > 0 || c.strict && failsStrict
	if form == "json" {
		err = c.printJSON(map[string]any{
			"doubtful": doubtful, "errors": errs, "warnings": warnings, "problems": c.problems,
		})
	} else {
		c.list()
		if !failed {
			_, err = fmt.Fprintln(c.stdout, tally)
		}
	}
	if failed {
		return errors.New("the check found " + tally)
	}
	return err
}

func (c *checker) list() {
	var warnings diag.Warnings
	for _, p := range c.problems {
		if p.Kind == kindError {
			fmt.Fprintln(c.stdout, "error:", p.Warning)
		} else {
			warnings = append(warnings, p.Warning)
		}
	}
	(&session{stderr: c.stdout, warnings: warnings}).printWarnings()
}
