// Package clock corrects an observatory's time to a realisation of Terrestrial
// Time, through the shortest chain of clock tables that covers each date
// (Hobbs, Edwards & Manchester 2006).
//
// A table is a text file that starts "# FROM TO [badness]" and lists "MJD
// offset", with TO = FROM + offset in seconds. It serves in either direction.
// Clock names are case-insensitive.
package clock

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"
	"sync"
)

// priorityRatio is how much more a table costs than one in the folder before.
// No sum of badnesses reaches it, so a chain avoids later folders where it can.
const priorityRatio = 1e6

// Graph is the clocks and the tables between them. It is safe for concurrent use.
type Graph struct {
	// Updatable says that an update of the tables would be used. Set it before any other use.
	Updatable bool

	links  []*link
	clocks []string       // as first spelled
	ids    map[string]int // index into clocks, by upper-case name
	breaks []float64      // each date at which a table starts or ends, in order
	lowest fs.FS          // the folder of lowest priority
}

// link is a table as an edge of the graph, known without reading its rows.
type link struct {
	Header
	origin   Origin
	from, to int
	cost     float64
	rival    *link // see Blend
	load     func() (*Table, error)
}

// Origin is where a table is stored.
type Origin struct {
	Folder int // its place among the arguments of Open
	File   string
}

// Open finds the tables in each folder: those that its index.txt lists, or
// else every *.clk file. Earlier folders take priority. Open reads only the two
// ends of each table, or only the index; rows are read when first needed.
func Open(folders ...fs.FS) (*Graph, error) {
	g := &Graph{ids: map[string]int{}}
	for rank, folder := range folders {
		headers, err := listFolder(folder)
		if err != nil {
			return nil, err
		}
		g.lowest = folder
		for _, h := range headers {
			g.links = append(g.links, &link{
				Header: h,
				origin: Origin{rank, h.File},
				from:   g.addClock(h.From),
				to:     g.addClock(h.To),
				cost:   h.Badness * math.Pow(priorityRatio, float64(rank)),
				load:   sync.OnceValues(func() (*Table, error) { return readTable(folder, h) }),
			})
			g.breaks = append(g.breaks, h.Start, h.End)
		}
	}
	slices.Sort(g.breaks)
	g.breaks = slices.Compact(g.breaks)
	return g, nil
}

func (g *Graph) addClock(name string) int {
	if id := g.id(name); id != unknown {
		return id
	}
	g.ids[strings.ToUpper(name)] = len(g.clocks)
	g.clocks = append(g.clocks, name)
	return len(g.clocks) - 1
}

// unknown is the id of a clock that no table names.
const unknown = -1

func (g *Graph) id(name string) int {
	if id, ok := g.ids[strings.ToUpper(name)]; ok {
		return id
	}
	return unknown
}

// Tables lists the tables in order of priority, without reading their rows.
func (g *Graph) Tables() []Header {
	headers := make([]Header, len(g.links))
	for i, l := range g.links {
		headers[i] = l.Header
	}
	return headers
}

// Table reads the table at index i of Tables. The caller must not alter it.
func (g *Graph) Table(i int) (*Table, error) { return g.links[i].load() }

// Origin says where the table at index i of Tables is stored.
func (g *Graph) Origin(i int) Origin { return g.links[i].origin }

// Retire takes the table at index i of Tables out of use. Call it before any Corrector is made.
func (g *Graph) Retire(i int) { g.links[i].cost = math.Inf(1) }

func (l *link) retired() bool { return math.IsInf(l.cost, 1) }

// Find returns the index in Tables of the first table with this file name,
// which may lack its ".clk".
func (g *Graph) Find(name string) (int, error) {
	i := slices.IndexFunc(g.links, func(l *link) bool {
		return strings.EqualFold(l.Name, name) || strings.EqualFold(l.Name, name+".clk")
	})
	if i < 0 {
		return 0, fmt.Errorf("there is no clock table named %.60q; if you have it, give its folder with --clock, "+
			"keep it with `tactus data add clock FILE`, or open it in the page", name)
	}
	return i, nil
}

// hop is one table of a chain, and the direction in which it is taken.
type hop struct {
	*link
	backwards bool
}

func (h hop) source() int {
	if h.backwards {
		return h.to
	}
	return h.from
}

func (h hop) destination() int { return hop{h.link, !h.backwards}.source() }

// shortest finds the chain of least total cost between two clocks, by
// Dijkstra's method. A table of infinite cost is out of use.
//
// Equal chains are common, and the choice between them is tempo2's: of two
// clocks equally far, the one that the usable tables mention first (TO before
// FROM) is settled first, and the first table to reach a clock keeps it.
func (g *Graph) shortest(from, to int, cost func(*link) float64) (chain []hop, found bool) {
	if from == unknown || to == unknown {
		return nil, false
	}
	exits := make([][]hop, len(g.clocks))
	var open []int
	for _, l := range g.links {
		if math.IsInf(cost(l), 1) {
			continue
		}
		for _, h := range []hop{{l, true}, {l, false}} {
			if exits[h.source()] == nil {
				open = append(open, h.source())
			}
			exits[h.source()] = append(exits[h.source()], h)
		}
	}

	distance := slices.Repeat([]float64{math.Inf(1)}, len(g.clocks))
	distance[from] = 0
	arrival := make([]hop, len(g.clocks))
	for here := from; here != to; {
		for _, h := range exits[here] {
			if d := distance[here] + cost(h.link); d < distance[h.destination()] {
				distance[h.destination()], arrival[h.destination()] = d, h
			}
		}
		open = slices.DeleteFunc(open, func(id int) bool { return id == here })
		if len(open) == 0 {
			return nil, false
		}
		here = slices.MinFunc(open, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
		if math.IsInf(distance[here], 1) {
			return nil, false
		}
	}
	for here := to; here != from; here = arrival[here].source() {
		chain = append(chain, arrival[here])
	}
	slices.Reverse(chain)
	return chain, true
}
