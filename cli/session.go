package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tools"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/base/atomicfile"
	"tactus/internal/record"
	"tactus/internal/update"
)

// session is what all commands share: the streams, the data and the warnings.
type session struct {
	stdout, stderr io.Writer
	started        bool         // the command line has been understood
	addedTools     []tools.Tool // from another module

	dataDir   string
	clockDirs []string
	builtIn   bool
	strict    bool
	tempo1    bool

	data      *engine.Data
	bundle    *update.Bundle      // of the updated tables in data; nil if there are none
	recording *record.RecordingFS // keeps the inputs, if the run is to be recorded
	opened    []io.Closer
	warnings  diag.Warnings // all so far
	printed   int           // how many of them
	progress  progressBar
}

func (s *session) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.dataDir, "data", "", "a `folder` laid out as tempo2's runtime; each subfolder replaces the built-in one")
	flags.StringArrayVar(&s.clockDirs, "clock", nil, "a `folder` of clock tables that take priority")
	flags.BoolVar(&s.builtIn, "built-in", false, "leave out the tables from 'tactus data update' and 'tactus data add'")
	flags.BoolVar(&s.strict, "strict", false, "make any warning an error, but for notes that only inform")
	flags.BoolVar(&s.tempo1, "tempo1", false, "take tempo1's defaults, unless the par file has an EPHVER")
}

// openData returns the built-in data, with the user's and the folders that the flags name.
func (s *session) openData() (_ *engine.Data, err error) {
	if s.data != nil {
		return s.data, nil
	}
	var options engine.DataOptions
	if s.dataDir != "" {
		if options.Runtime, err = openFolder("--data", s.dataDir); err != nil {
			return nil, err
		}
		parts := []string{"clock", "earth", "ephemeris", "observatory", "atmosphere"}
		if !slices.ContainsFunc(parts, func(part string) bool { _, err := fs.Stat(options.Runtime, part); return err == nil }) {
			return nil, fmt.Errorf("--data: %s has none of the subfolders %s", s.dataDir, strings.Join(parts, ", "))
		}
	}
	for _, dir := range s.clockDirs {
		folder, err := openFolder("--clock", dir)
		if err != nil {
			return nil, err
		}
		if tables, _ := fs.Glob(folder, "*.clk"); len(tables) == 0 {
			return nil, fmt.Errorf("--clock: %s has no *.clk files", dir)
		}
		options.Clocks = append(options.Clocks, folder)
	}
	if err := s.addUserData(&options); err != nil {
		return nil, err
	}
	s.data = engine.NewData(ephemslim.FS, options)
	return s.data, nil
}

// close lets go of the files that the data are read from.
func (s *session) close() {
	for _, file := range s.opened {
		file.Close()
	}
	s.opened = nil
}

func openFolder(flag, dir string) (fs.FS, error) {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("%s: there is no folder %s", flag, dir)
	}
	return os.DirFS(dir), nil
}

// writeFile writes a result to a file, or to standard output if the name is "-".
func (s *session) writeFile(name string, content []byte) error {
	if name == "-" {
		_, err := s.stdout.Write(content)
		return err
	}
	return atomicfile.Write(name, content)
}

func (s *session) printJSON(value any) error {
	encoder := json.NewEncoder(s.stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// choice is a flag that takes one of a few words. The first is its default.
type choice struct {
	value   string
	choices []string
}

func newChoice(choices ...string) *choice { return &choice{choices[0], choices} }

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.choices, "|") }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.choices, value) {
		return fmt.Errorf("it must be one of %s", strings.Join(c.choices, ", "))
	}
	c.value = value
	return nil
}
