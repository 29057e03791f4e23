package class

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"tactus/app/internal/worker/inbox"
	"tactus/app/internal/worker/inbox/unzip"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/base/text"
)

// Limits on what zips may unpack to. A hand-in takes about 15 kB.
const (
	maxMember   = 8 << 20
	maxUnpacked = 256 << 20
	maxNesting  = 2 // a course's zip may hold a student's own
)

// Piece is a piece of work that was handed in, or the cause that a file or a link gave none.
type Piece struct {
	Source string // where it was found
	Work   []byte // as in a work file
	Err    error
}

// Collect finds the work in files: work files, links within any text, and both within zips.
// A file that cannot be read costs only its own Piece.
func Collect(files map[string][]byte, isWork func(name string, data []byte) bool) []Piece {
	c := collector{isWork: isWork, room: maxUnpacked}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		c.add(name, files[name], 0)
	}
	return c.pieces
}

type collector struct {
	isWork func(name string, data []byte) bool
	room   int64 // bytes that may still be unpacked
	pieces []Piece
}

func (c *collector) refuse(source string, err error) {
	c.pieces = append(c.pieces, Piece{Source: source, Err: err})
}

func (c *collector) add(name string, data []byte, nesting int) {
	switch {
	case strings.HasPrefix(path.Base(name), "."): // hidden, as are those that macOS adds to a zip
	case c.isWork(name, data):
		c.pieces = append(c.pieces, Piece{Source: name, Work: data})
	case strings.EqualFold(path.Ext(name), ".zip") && nesting < maxNesting:
		c.addZip(name, data, nesting+1)
	default:
		c.addLinks(name, text.Decode(data))
	}
}

func (c *collector) addZip(name string, data []byte, nesting int) {
	members, err := unzip.Members(data)
	if err == nil && len(members) == 0 {
		err = errors.New("it is empty")
	}
	if err != nil {
		c.refuse(name, err)
		return
	}
	for _, member := range members {
		content, err := c.unpack(member)
		if err != nil {
			c.refuse(name+"/"+member.Name, err)
			continue
		}
		c.add(name+"/"+member.Name, content, nesting)
	}
}

func (c *collector) unpack(member inbox.Member) ([]byte, error) {
	if member.Size > maxMember {
		return nil, errors.New("it is too large to be a hand-in")
	}
	c.room -= int64(member.Size)
	if c.room < 0 {
		return nil, fmt.Errorf("the zips unpack to more than %d MB", maxUnpacked>>20)
	}
	r, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return text.ReadAll(r, int64(member.Size))
}

func (c *collector) addLinks(name, content string) {
	found := link.WorkWithin(content)
	if len(found) == 0 {
		c.refuse(name, errors.New("it is not a .tactus file, and holds no link to a piece of work"))
	}
	for i, f := range found {
		source := name
		if len(found) > 1 {
			source = fmt.Sprintf("%s, link %d", name, i+1)
		}
		c.pieces = append(c.pieces, Piece{Source: source, Work: f.Work, Err: f.Err})
	}
}
