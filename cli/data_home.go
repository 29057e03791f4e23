package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/gofrs/flock"

	"tactus/engine"
	"tactus/internal/base/atomicfile"
	"tactus/internal/update"
)

// home is the user's data folder. docs/data.md describes what it holds.
type home string

const (
	homeVariable = "TACTUS_HOME"

	homeFormat  = "tactus data folder 1"
	formatFile  = "format.txt"
	bundleFile  = "update.zip"
	addedFolder = "added"

	// unfinished starts the name of anything that is not yet in its place, as in package atomicfile.
	unfinished = ".tactus-"
)

// findHome returns the platform's usual place for a user's data, or "" if the user has none.
func findHome(system string, getenv func(string) string) home {
	within := func(variable string, parts ...string) home {
		if base := getenv(variable); base != "" {
			return home(filepath.Join(base, filepath.Join(parts...)))
		}
		return ""
	}
	switch {
	case getenv(homeVariable) != "":
		return within(homeVariable)
	case system == "windows":
		return within("LocalAppData", "tactus")
	case system == "darwin":
		return within("HOME", "Library", "Application Support", "tactus")
	case strings.HasPrefix(getenv("XDG_DATA_HOME"), "/"):
		return within("XDG_DATA_HOME", "tactus")
	}
	return within("HOME", ".local", "share", "tactus")
}

func userHome() home { return findHome(runtime.GOOS, os.Getenv) }

func (h home) path(name string) string { return filepath.Join(string(h), filepath.FromSlash(name)) }

// checkFormat refuses a folder that a later release has laid out anew.
func (h home) checkFormat() error {
	written, err := os.ReadFile(h.path(formatFile))
	if err == nil && strings.TrimSpace(string(written)) != homeFormat {
		return fmt.Errorf("%s says %.40q, and this program reads %q: use a newer Tactus, or set %s to another folder",
			h.path(formatFile), strings.TrimSpace(string(written)), homeFormat, homeVariable)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// openBundle opens the updated tables, if there are any. The file stays open for the session,
// which thus sees one update throughout even if another takes its place.
func (s *session) openBundle(h home) (*update.Bundle, error) {
	file, err := os.Open(h.path(bundleFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	s.opened = append(s.opened, file)
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	bundle, err := update.Open(file, info.Size())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name(), err)
	}
	return bundle, nil
}

// addUserData puts what is in the user's data folder among the options.
func (s *session) addUserData(options *engine.DataOptions) (err error) {
	h := userHome()
	if s.builtIn {
		return nil
	}
	if _, err := os.Stat(string(h)); err != nil { // in a container, HOME may be another user's, or /dev/null
		return nil
	}
	if err := h.checkFormat(); err != nil {
		return fmt.Errorf("%w; --built-in does without the data folder", err)
	}
	if s.bundle, err = s.openBundle(h); err != nil {
		return fmt.Errorf("%w; `tactus data update` fetches the tables anew, and --built-in does without them", err)
	}
	options.Updated = s.bundle.FS()
	options.Added = os.DirFS(h.path(addedFolder))
	return nil
}

// changeHome makes the data folder if need be, and locks it while change runs. The
// system drops the lock however the process ends. Readers take no lock: each change is one rename.
func changeHome(change func(home) error) error {
	h := userHome()
	if h == "" {
		return fmt.Errorf("you have no home folder: set %s to a folder for the data", homeVariable)
	}
	if err := errors.Join(h.checkFormat(), os.MkdirAll(string(h), 0o777)); err != nil {
		return err
	}
	lock := flock.New(h.path("lock"), flock.SetPermissions(0o666))
	defer lock.Close()
	locked, err := lock.TryLock()
	if err != nil {
		return fmt.Errorf("cannot lock %s: %w", h, err)
	}
	if !locked {
		return fmt.Errorf("another `tactus data` is changing %s; try again when it has finished", h)
	}
	entries, err := os.ReadDir(string(h))
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), unfinished) { // left by a run that was killed
			err = errors.Join(err, os.RemoveAll(h.path(entry.Name())))
		}
	}
	if err := errors.Join(err, atomicfile.Write(h.path(formatFile), []byte(homeFormat+"\n"))); err != nil {
		return err
	}
	return change(h)
}
