package fits

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
)

// Open opens a file that should be FITS. An error does not name it, and gives the cure for a name that
// only other programs would take.
func Open(files fs.FS, name string) (fs.File, error) {
	file, err := files.Open(name)
	if err != nil {
		return nil, explainName(err, name)
	}
	info, err := file.Stat()
	if err == nil && info.IsDir() {
		file.Close()
		return nil, errors.New("it is a folder; name the files in it, as with FOLDER/*.fits")
	}
	return file, nil
}

func explainName(err error, name string) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	switch {
	case strings.HasPrefix(name, "@"):
		return fmt.Errorf("%w; a list of files is not read, so name each of them, as by $(cat FILE)", err)
	case strings.HasSuffix(name, "]"):
		return fmt.Errorf("%w; a filter in brackets is not read, so give the name alone, or apply it with ftcopy", err)
	}
	return err
}
