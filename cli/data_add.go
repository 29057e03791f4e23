package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"tactus/engine"
	"tactus/engine/diag"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/base/disk"
	"tactus/internal/base/text"
	"tactus/internal/update"
)

func dataAddCommand(s *session) *cobra.Command {
	return commandGroup("add", "Add an ephemeris, a clock table or a site to your data folder",
		addEphemerisCommand(s), addClockCommand(s), addSiteCommand(s))
}

func addEphemerisCommand(s *session) *cobra.Command {
	return &cobra.Command{
		Use:     "ephemeris FILE",
		Short:   "Add an ephemeris in JPL's binary format, or an SPK kernel",
		Example: "  tactus data add ephemeris de436.bsp",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			place, err := update.Ephemeris(filepath.ToSlash(args[0]))
			if err != nil {
				return err
			}
			file, err := os.Open(args[0])
			if err != nil {
				return err
			}
			s.opened = append(s.opened, file)
			return s.add(place, file)
		},
	}
}

func addClockCommand(s *session) *cobra.Command {
	var site string
	command := &cobra.Command{
		Use:     "clock TABLE",
		Short:   "Add a clock table, which takes priority over the updated and built-in ones",
		Example: "  tactus data add clock mydish2gps.clk\n  tactus data add clock time_gbt.dat --site gbt",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			content, err := text.ReadFile(disk.FS{}, args[0], update.MaxFileBytes)
			if err != nil {
				return diag.Pos{File: args[0]}.Errorf("%v", err)
			}
			code, err := s.clockCode(site)
			if err != nil {
				return err
			}
			table, err := update.Clock(filepath.ToSlash(args[0]), content, code)
			if err != nil {
				return err
			}
			return s.add(table.Path, bytes.NewReader(table.Content))
		},
	}
	command.Flags().StringVar(&site, "site", "", "read the table in tempo1's format, as leading from this `site` to GPS")
	return command
}

// clockCode returns the code in the name of a site's clock, UTC(code), or "" for no site.
func (s *session) clockCode(name string) (string, error) {
	if name == "" {
		return "", nil
	}
	data, err := s.openData()
	if err != nil {
		return "", err
	}
	site, err := data.Site(name)
	if err != nil {
		return "", err
	}
	code, ok := strings.CutPrefix(strings.ToLower(site.Clock), "utc(")
	if !ok || code == "gps)" {
		return "", fmt.Errorf("the site %s has no clock of its own", site.Name)
	}
	return strings.TrimSuffix(code, ")"), nil
}

func addSiteCommand(s *session) *cobra.Command {
	var itrf []float64
	var code, clock string
	command := &cobra.Command{
		Use:     "site NAME",
		Short:   "Add an observatory, or move one",
		Example: "  tactus data add site mydish --itrf=3822846.76,-153802.28,5086285.90 --site-clock 'UTC(GPS)'",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(itrf) != 3 {
				return usagef("give the position as --itrf=X,Y,Z, in metres")
			}
			site, err := update.Site(args[0], cmp.Or(code, args[0]), clock, [3]float64(itrf))
			if err != nil {
				return err
			}
			return s.add(site.Path, bytes.NewReader(site.Content))
		},
	}
	flags := command.Flags()
	flags.Float64SliceVar(&itrf, "itrf", nil, "its position, as `X,Y,Z` in metres")
	flags.Lookup("itrf").DefValue = "" // not "[]"
	flags.StringVar(&code, "code", "", "a second `name` for it (default NAME)")
	flags.StringVar(&clock, "site-clock", "", "the `name` of the clock that its TOAs are on (default UTC(code))")
	return command
}

// add copies a file into a folder of its own, has the engine read it there, and moves it into place.
func (s *session) add(place string, content io.Reader) error {
	inUse, err := s.openData()
	if err != nil {
		return err
	}
	return changeHome(func(h home) error {
		stage := h.path(unfinished + "add")
		defer os.RemoveAll(stage)
		staged := filepath.Join(stage, place)
		target := h.path(path.Join(addedFolder, place))
		if err := writeNew(staged, content); err != nil {
			return err
		}
		files := &closingFS{FS: os.DirFS(stage), session: s}
		added, warnings, err := update.CheckAdded(ephemslim.FS, files, inUse)
		if err != nil {
			return err
		}
		if err := cmp.Or(s.warnOf(warnings), os.MkdirAll(filepath.Dir(target), 0o777)); err != nil {
			return err
		}
		s.close() // Windows does not move a file that is open
		if err := os.Rename(staged, target); err != nil {
			return err
		}
		_, err = fmt.Fprintf(s.stdout, "Added %s, as %s\n", describeTable(added), target)
		return err
	})
}

func describeTable(t engine.TableStatus) string {
	parts := []string{t.Name}
	if t.Detail != "" {
		parts = append(parts, t.Detail)
	}
	if t.Last != 0 {
		parts = append(parts, update.Date(t.First)+" to "+update.Date(t.Last))
	}
	return strings.Join(parts, ", ")
}

// closingFS notes each file for the session to close, since the engine keeps an ephemeris open.
type closingFS struct {
	fs.FS
	session *session
}

func (c *closingFS) Open(name string) (fs.File, error) {
	file, err := c.FS.Open(name)
	if err == nil {
		c.session.opened = append(c.session.opened, file)
	}
	return file, err
}

func writeNew(name string, content io.Reader) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return cmp.Or(err, file.Sync(), file.Close())
}
