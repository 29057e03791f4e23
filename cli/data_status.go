package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tactus/internal/base/format"
	"tactus/internal/update"
)

func dataStatusCommand(s *session) *cobra.Command {
	form := newChoice("text", "json")
	command := &cobra.Command{
		Use:   "status",
		Short: "List each table with its source and last date",
		Long: "Status reads every table in use, and gives the dates of its first and last real rows: sentinels and\n" +
			"predictions do not count. It exits with 1 if a table cannot be read.",
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return s.dataStatus(form.value) },
	}
	command.Flags().Var(form, "format", "form of the list")
	return command
}

func (s *session) dataStatus(form string) error {
	data, err := s.openData()
	if err != nil {
		return err
	}
	tables := update.Status(data, s.bundle)
	if form == "json" {
		err = s.printJSON(map[string]any{"folder": userHome(), "tables": tables})
	} else {
		_, err = fmt.Fprintf(s.stdout, "%v\nData folder: %s\n", statusTable(tables), cmp.Or(userHome(), "none"))
	}
	var faults []string
	for _, t := range tables {
		if t.Error != "" {
			faults = append(faults, t.Error)
		}
	}
	if err == nil && faults != nil {
		return fmt.Errorf("%s cannot be read:\n%s", format.Count(len(faults), "table"), strings.Join(faults, "\n"))
	}
	return err
}

func statusTable(tables []update.Table) *table {
	list := &table{align: "lllllll"}
	list.add("Kind", "Table", "", "Source", "First", "Last", "")
	list.rule()
	for _, t := range update.WorthListing(tables) {
		first := ""
		if t.First != 0 {
			first = update.Date(t.First)
		}
		list.add(t.Kind, t.Name, t.Detail, t.Provenance(), first, t.LastDate, t.Note())
	}
	return list
}
