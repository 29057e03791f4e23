package cli

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"tactus/engine"
	ephemslim "tactus/ephem-slim"
)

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
		exists := func(part string) bool {
			_, err := fs.Stat(options.Runtime, part)
			return err == nil
		}
		if !slices.ContainsFunc(parts, exists) {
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
