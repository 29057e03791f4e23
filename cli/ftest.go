package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tactus/engine"
	"tactus/internal/base/format"
)

func ftestCommand(s *session) *cobra.Command {
	var changes edits
	form := newChoice("text", "json")
	command := &cobra.Command{
		Use:   "ftest PAR TIM NAME…",
		Short: "Test whether the data need some parameters",
		Long: "Ftest fits the model without the named parameters and with them, and gives the\n" +
			"probability that χ² would fall so far by chance. A parameter that the model lacks or\n" +
			"holds is tested for adding, and one that is free for removing.",
		Example: "  tactus ftest psr.par psr.tim PX\n  tactus ftest psr.par psr.tim PMRA PMDEC",
		Args:    cobra.MinimumNArgs(3),
		RunE: func(command *cobra.Command, args []string) error {
			p, err := s.load(command.Context(), args[0], args[1], &changes)
			if err != nil {
				return err
			}
			test, err := p.FTest(command.Context(), args[2:], engine.FitOptions{Progress: s.showProgress})
			if err != nil {
				return err
			}
			if err := s.warn(test.Without.Warnings, test.With.Warnings); err != nil {
				return err
			}
			if !test.With.Converged || !test.Without.Converged {
				return errors.New("a fit did not converge, so the two cannot be compared")
			}
			if form.value == "json" {
				doubts := doubtsDocument(s.warnings)
				return s.printJSON(map[string]any{
					"doubtful": doubts.Doubtful, "warnings": doubts.Warnings,
					"parameters": args[2:], "f": test.F, "probability": test.Probability,
					"without": fitDocument([]fitResult{{Fit: test.Without}}, test.Without.Warnings),
					"with":    fitDocument([]fitResult{{Fit: test.With}}, test.With.Warnings),
				})
			}
			_, err = fmt.Fprint(s.stdout, ftestReport(test, args[2:]), doubtLine(s.warnings))
			return err
		},
	}
	command.Flags().Var(form, "format", "form of the report")
	changes.addFlags(command.Flags(), true)
	return command
}

func ftestReport(test *engine.FTest, names []string) string {
	const threeSigma = 0.0027 // the chance of a normal deviate beyond ±3σ
	t := &table{align: "lrrr", ruled: true}
	addFit := func(label string, f *engine.Fit) {
		t.add(label, fmt.Sprintf("%.6g", f.Chi2), fmt.Sprint(f.Dof), format.Duration(f.Post.RMS))
	}
	list := strings.Join(names, ", ")
	t.add("Model", "χ²", "dof", "RMS")
	addFit("without "+list, test.Without)
	addFit("with "+list, test.With)
	report := t.String() + "\n"
	for _, name := range names {
		p, _ := test.With.Pulsar.Model().Parameter(name)
		value := format.ToSigma(p.Value, p.Sigma)
		line := fmt.Sprintf("%s = %s ± %s %s", p.Label(), value, format.Sigma(p.Sigma), p.Unit)
		report += strings.TrimSpace(line) + "\n"
	}
	verdict := "not significant"
	if test.Probability < threeSigma {
		verdict = "significant"
	}
	return report + fmt.Sprintf("F = %.4g, which chance gives with probability %.2g: %s at 3σ.\n",
		test.F, test.Probability, verdict)
}
