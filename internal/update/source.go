package update

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
	"time"
)

// Fetch opens the file at an address. Its error wraps fs.ErrNotExist if there is no such file,
// and comes from Refusal if a server gave another status than 200.
// Both it and the reads that follow must give up when ctx ends, and a reply that is shorter
// than the server promised must end in an error other than io.EOF.
type Fetch func(ctx context.Context, address string) (io.ReadCloser, error)

// Source is where new tables come from.
type Source struct {
	Fetch Fetch
	// Clocks is the root of the IPTA's repository, and ends with a slash unless it is empty.
	Clocks string
	// Each of the IERS's files has a list of addresses, which are tried in turn.
	C04, Finals, LeapSeconds []string
	// Timeout is how long a reply may stall.
	Timeout time.Duration

	folder               string // its name, if the files are in one
	noClocks, noRotation bool
}

// The names of the IERS's files.
const (
	c04File    = "eopc04.1962-now"
	finalsFile = "finals2000A.all"
	leapFile   = "Leap_Second.dat"
)

const (
	ipta = "https://raw.githubusercontent.com/ipta/pulsar-clock-corrections/main/"
	// Mirror is Astropy's copy of the IERS's files. Like the IPTA's repository it is on a
	// host that lets any page read it, which the IERS's own hosts are not known to do.
	Mirror = "https://raw.githubusercontent.com/astropy/astropy-iers-data/main/astropy_iers_data/data/"

	// MaxFileBytes is over ten times the largest table.
	MaxFileBytes = 64 << 20
)

// Online returns the public sources. clocks and iers, unless empty, take their place: the
// first is a copy of the IPTA's repository, and the second a folder of the IERS's three files.
func Online(fetch Fetch, clocks, iers string) Source {
	s := Source{
		Fetch: fetch, Clocks: ipta, Timeout: 30 * time.Second,
		C04:         []string{"https://hpiers.obspm.fr/iers/eop/eopc04/" + c04File, Mirror + c04File},
		Finals:      []string{"https://datacenter.iers.org/data/9/" + finalsFile, Mirror + finalsFile},
		LeapSeconds: []string{"https://hpiers.obspm.fr/iers/bul/bulc/" + leapFile, Mirror + leapFile},
	}
	if clocks != "" {
		s.Clocks = strings.TrimSuffix(clocks, "/") + "/"
	}
	if iers != "" {
		iers = strings.TrimSuffix(iers, "/") + "/"
		s.C04 = []string{iers + c04File}
		s.Finals = []string{iers + finalsFile}
		s.LeapSeconds = []string{iers + leapFile}
	}
	return s
}

// Folder returns the source in a folder that holds a copy of the IPTA's repository, the IERS's
// three files, or both: in the folder itself, or one level down. name is for messages.
func Folder(folder fs.FS, name string) (Source, error) {
	find := func(file string) []string {
		found, _ := fs.Glob(folder, file) // the patterns are well formed
		below, _ := fs.Glob(folder, "*/"+file)
		return append(found, below...)
	}
	s := Source{
		Fetch: func(_ context.Context, file string) (io.ReadCloser, error) { return folder.Open(file) },
		C04:   find(c04File), Finals: find(finalsFile), LeapSeconds: find(leapFile),
		Timeout: time.Minute, folder: name, noClocks: true,
	}
	if found := find("T2runtime"); len(found) > 0 {
		s.Clocks, _ = path.Split(found[0])
		s.noClocks = false
	}
	const iersFiles = "the IERS's " + c04File + ", " + finalsFile + " and " + leapFile
	s.noRotation = len(s.C04)+len(s.Finals)+len(s.LeapSeconds) == 0
	switch {
	case s.noClocks && s.noRotation:
		return s, fmt.Errorf("%s holds neither a copy of the IPTA's pulsar-clock-corrections repository nor %s",
			name, iersFiles)
	case !s.noRotation && min(len(s.C04), len(s.Finals), len(s.LeapSeconds)) == 0:
		return s, fmt.Errorf("%s holds only some of %s, which are checked against each other", name, iersFiles)
	}
	return s, nil
}

// label names an address for people.
func (s Source) label(address string) string {
	if s.folder == "" {
		return withoutPassword(address)
	}
	return path.Join(s.folder, address)
}

// withoutPassword keeps the credentials for a private mirror out of messages and of the bundle.
func withoutPassword(address string) string {
	scheme, rest, _ := strings.Cut(address, "://")
	host, _, _ := strings.Cut(rest, "/")
	if at := strings.LastIndexByte(host, '@'); at >= 0 {
		return scheme + "://" + rest[at+1:]
	}
	return address
}

// read returns the whole text at an address.
func (s Source) read(ctx context.Context, address string) (string, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(s.Timeout, func() { cancel(fmt.Errorf("nothing came for %v", s.Timeout)) })
	defer watchdog.Stop()

	var content []byte
	body, err := s.Fetch(ctx, address)
	if err == nil {
		defer body.Close()
		content, err = io.ReadAll(io.LimitReader(watched{body, watchdog, s.Timeout}, MaxFileBytes+1))
	}
	switch {
	case ctx.Err() != nil:
		return "", context.Cause(ctx)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return "", errors.New("the reply was cut off")
	case errors.Is(err, fs.ErrNotExist):
		return "", fs.ErrNotExist
	case err != nil:
		return "", err
	case len(content) > MaxFileBytes:
		return "", fmt.Errorf("it is over %d MiB, far more than any such table", MaxFileBytes>>20)
	}
	return string(content), nil
}

// watched restarts a watchdog timer whenever bytes arrive.
type watched struct {
	io.Reader
	watchdog *time.Timer
	timeout  time.Duration
}

func (w watched) Read(buffer []byte) (int, error) {
	n, err := w.Reader.Read(buffer)
	if n > 0 {
		w.watchdog.Reset(w.timeout)
	}
	return n, err
}
