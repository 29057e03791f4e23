package series

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"tactus/engine/diag"
	"tactus/internal/base/calendar"
	"tactus/internal/base/text"
)

// maxUnpacked is far above the size of any real table.
const maxUnpacked = 64 << 20

// ReadFile returns the text of a file, unpacked if its name ends in ".gz".
func ReadFile(folder fs.FS, name string) ([]byte, error) {
	content, err := fs.ReadFile(folder, name)
	if err != nil || !strings.HasSuffix(name, ".gz") {
		return content, err
	}
	content, err = text.Gunzip(content, maxUnpacked)
	if errors.Is(err, text.ErrTooLarge) {
		return nil, diag.Pos{File: name}.Errorf("a table may unpack to %d MiB at most", maxUnpacked>>20)
	}
	if err != nil {
		return nil, diag.Pos{File: name}.Errorf("the file is damaged: %v", err)
	}
	return content, nil
}

// Date words an MJD for a message: "MJD 58849 (2020-01-01)".
func Date(mjd float64) string {
	day := int64(mjd)
	return fmt.Sprintf("MJD %d (%s)", day, calendar.Date(float64(day)).Format(time.DateOnly))
}
