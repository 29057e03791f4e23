package cli

import (
	"fmt"

	"github.com/spf13/cobra"
)

func residualsCommand(s *session) *cobra.Command {
	var changes edits
	var names []string
	form := newChoice("text", "tsv", "csv", "json")
	command := &cobra.Command{
		Use:   "residuals PAR TIM",
		Short: "List the residual and the delays of each TOA",
		Example: "  tactus residuals psr.par psr.tim --columns bat,residual,err --format tsv\n" +
			"  tactus residuals psr.par psr.tim --columns sat,residual,flag:be --format csv",
		Args: pairArgs,
		RunE: func(command *cobra.Command, args []string) error {
			columns, err := findColumns(names)
			if err != nil {
				return err
			}
			p, err := s.load(command.Context(), args[0], args[1], &changes)
			if err != nil {
				return err
			}
			r, err := p.Residuals(command.Context())
			if err != nil {
				return err
			}
			if err := s.warn(r.Warnings); err != nil {
				return err
			}
			list, err := newListing(p, r, columns)
			if err != nil {
				return err
			}
			err = list.write(s.stdout, form.value)
			if s.onTerminal() && form.value == "text" { // where the list has pushed the warnings out of sight
				fmt.Fprint(s.stderr, doubtLine(s.warnings))
			}
			return err
		},
	}
	command.SetHelpFunc(func(command *cobra.Command, args []string) {
		command.Long = "Residuals gives one row for each TOA in use, in file order, for the par file as it is.\n\n" +
			"Columns:\n" + columnHelp()
		command.Root().HelpFunc()(command, args)
	})
	command.Flags().StringSliceVar(&names, "columns", []string{"sat", "freq", "residual", "err"}, "the `columns` to list")
	command.Flags().Var(form, "format", "form of the list")
	changes.addFlags(command.Flags(), false)
	return command
}
