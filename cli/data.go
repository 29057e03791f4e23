package cli

import (
	"strings"

	"github.com/spf13/cobra"
)

func dataCommand(s *session) *cobra.Command {
	return commandGroup("data", "Show, update and add to the clock tables, ephemerides and sites",
		dataStatusCommand(s), dataUpdateCommand(s), dataAddCommand(s), dataRemoveCommand(s))
}

// commandGroup is a command that does nothing without one of its subcommands.
func commandGroup(name, short string, subcommands ...*cobra.Command) *cobra.Command {
	var names []string
	for _, sub := range subcommands {
		names = append(names, sub.Name())
	}
	group := &cobra.Command{Use: name, Short: short, RunE: func(*cobra.Command, []string) error {
		return usagef("give one of: %s", strings.Join(names, ", "))
	}}
	group.AddCommand(subcommands...)
	return group
}
