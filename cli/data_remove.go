package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/spf13/cobra"
)

func dataRemoveCommand(s *session) *cobra.Command {
	return &cobra.Command{
		Use:     "remove NAME",
		Short:   "Take out what was added, by its file's name; or \"update\" for all the updated tables",
		Example: "  tactus data remove mydish2gps.clk\n  tactus data remove update",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			return changeHome(func(h home) error { return s.remove(h, args[0]) })
		},
	}
}

func (s *session) remove(h home, name string) error {
	folder := os.DirFS(string(h))
	added, _ := fs.Glob(folder, addedFolder+"/*/[^.]*") // the patterns are well formed
	updated, _ := fs.Glob(folder, bundleFile)
	var all, found []string
	for _, file := range append(added, updated...) {
		base := path.Base(file)
		stem := strings.TrimSuffix(base, path.Ext(base))
		all = append(all, base)
		if strings.EqualFold(name, base) || strings.EqualFold(name, stem) {
			found = append(found, file)
		}
	}
	switch {
	case len(all) == 0:
		return errors.New("nothing has been added or updated")
	case len(found) != 1:
		return fmt.Errorf("name one of these: %s", strings.Join(all, ", "))
	}
	if err := os.Remove(h.path(found[0])); err != nil {
		return err
	}
	_, err := fmt.Fprintln(s.stdout, "Removed", h.path(found[0]))
	return err
}
