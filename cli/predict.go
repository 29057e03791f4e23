package cli

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"tactus/engine/tools"
)

// predictCommand is the tool of that name, with subcommands that read a predictor.
func predictCommand(s *session) *cobra.Command {
	tool, _ := tools.Find("predict") // it is registered
	command := toolCommand(s, tool)
	command.Use = "predict PAR"
	for _, unused := range []string{"without", "fit", "hold"} {
		command.Flags().Lookup(unused).Hidden = true
	}
	command.PreRunE = func(command *cobra.Command, _ []string) error {
		flags := command.Flags()
		if flags.Changed("without") {
			return usagef("--without does not apply: a predictor has every delay of its model")
		}
		// One file holds one predictor, so there is no use in making the other.
		folder, err := os.Stat(flags.Lookup("out").Value.String())
		toFolder := err == nil && folder.IsDir()
		oneFile := !toFolder && !flags.Changed("format") && !flags.Changed("table")
		band := flags.Lookup("band").Value.(optionFlag).given["band"]
		if oneFile && !flags.Changed("kind") && isBand(band) {
			return flags.Set("kind", "chebyshev")
		}
		return nil
	}
	for _, reading := range []*cobra.Command{predictPhaseCommand(s), predictLinearCommand(s)} {
		reading.SetHelpFunc((&cobra.Command{}).HelpFunc()) // not the tool's
		command.AddCommand(reading)
	}
	return command
}

func isBand(written string) bool {
	return len(strings.Fields(strings.ReplaceAll(written, ",", " "))) == 2
}
