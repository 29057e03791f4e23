package engine

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"tactus/engine/diag"
	"tactus/engine/internal/clock"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/edition"
	"tactus/engine/internal/ephem"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
)

// Data is the ephemerides, clock tables, Earth orientation and sites. It reads each file
// when it is first needed and keeps it, so one Data should serve many pulsars.
type Data struct {
	builtin fs.FS
	options DataOptions
	edition int // of the built-in data, from 1, if it is an earlier one; otherwise 0

	sites       lazy[*earth.Sites]
	clocks      lazy[*clock.Graph]
	orientation lazy[orientation]
	atmosphere  lazy[*earth.Atmosphere]
	ephemerides lazy[[]ephem.Entry]
	if99, fb90  lazy[*ephem.TimeEphemeris]
}

// DataOptions adds the user's own files to the built-in data.
type DataOptions struct {
	// Runtime is laid out as tempo2's: clock, earth, ephemeris, observatory and atmosphere.
	// Each of these subfolders that is present replaces the built-in one.
	Runtime fs.FS
	// Clocks and Ephemerides are folders of files that take priority over all others.
	Clocks, Ephemerides []fs.FS
	// Added has subfolders clock, ephemeris and observatory, whose files take priority over
	// the updated and built-in ones. Updated has newer clock and earth subfolders, in the
	// built-in layout; a built-in clock table still serves the dates that they do not reach.
	// A subfolder of Runtime replaces its namesakes in both.
	Added, Updated fs.FS
}

// NewData returns the data in builtin, which is laid out as package ephemslim's FS.
func NewData(builtin fs.FS, options DataOptions) *Data {
	return &Data{builtin: builtin, options: options}
}

// Earlier returns the data as earlier releases had it, newest first: the user's own files on top of
// each release's built-in tables, chosen by its rules. It is for repeating a result of that release,
// so a fit on it takes that release's steps too.
func (d *Data) Earlier() ([]*Data, error) {
	editions, err := edition.All(d.builtin)
	var all []*Data
	for i, builtin := range slices.Backward(editions) {
		all = append(all, &Data{builtin: builtin, options: d.options, edition: i + 1})
	}
	return all, err
}

func (d *Data) isFirstEdition() bool { return d.edition == 1 }

// lazy is a value that is made on first use. Unlike sync.OnceValues it tries again after
// an error, which in a browser may be a dropped connection.
type lazy[T any] struct {
	mutex sync.Mutex
	made  bool
	value T
}

func (l *lazy[T]) get(make func() (T, error)) (value T, err error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if !l.made {
		l.value, err = make()
		l.made = err == nil
	}
	return l.value, err
}

func (d *Data) siteList() (*earth.Sites, error) {
	return d.sites.get(func() (*earth.Sites, error) {
		sites, err := earth.ReadSites(d.folder("observatory"))
		if added, ok := d.userFolder(d.options.Added, "observatory", sourceAdded); ok && err == nil {
			err = sites.Add(added)
		}
		return sites, err
	})
}

func (d *Data) clockGraph() (*clock.Graph, error) {
	return d.clocks.get(func() (*clock.Graph, error) {
		layers := d.clockLayers()
		folders := make([]fs.FS, len(layers))
		for i := range layers {
			folders[i] = layers[i].FS
		}
		graph, err := clock.Open(folders...)
		if err != nil {
			return nil, err
		}
		graph.Updatable = !d.replaced("clock")
		updated := slices.IndexFunc(layers, func(l layer) bool { return l.source == sourceUpdated })
		if updated >= 0 && !d.isFirstEdition() {
			graph.Blend(updated)
		}
		return graph, retireStaleLeapSeconds(graph, layers)
	})
}

// retireStaleLeapSeconds keeps an old update from hiding a leap second that a later release has
// built in. Any other table that is out of date says so, but this one would be 1 s out in silence.
func retireStaleLeapSeconds(graph *clock.Graph, layers []layer) error {
	updated := -1
	for i, header := range graph.Tables() {
		switch source := layers[graph.Origin(i).Folder].source; {
		case header.Name != "utc2tai.clk":
		case source == sourceUpdated:
			updated = i
		case source == sourceBuiltIn && updated >= 0:
			ours, ourErr := graph.Table(i)
			theirs, err := graph.Table(updated)
			if err = errors.Join(ourErr, err); err == nil && theirs.LastMeasured < ours.LastMeasured {
				graph.Retire(updated)
			}
			return err
		}
	}
	return nil
}

// orientation is the table of Earth orientation, and where it came from.
type orientation struct {
	*earth.Orientation
	layer layer
}

// earthOrientation returns the updated table, unless the built-in one was measured later.
func (d *Data) earthOrientation() (orientation, error) {
	return d.orientation.get(func() (o orientation, err error) {
		o.layer = d.folder("earth")
		if o.Orientation, err = earth.OpenOrientation(o.layer.FS); err != nil {
			return o, err
		}
		if folder, ok := d.userFolder(d.options.Updated, "earth", sourceUpdated); ok {
			updated, err := earth.OpenOrientation(folder.FS)
			if err != nil {
				return o, err
			}
			if updated.Name = folder.source; updated.LastMeasured >= o.LastMeasured {
				o = orientation{updated, folder}
			}
		}
		o.Updatable = !d.replaced("earth")
		return o, nil
	})
}

func (d *Data) weather() (*earth.Atmosphere, error) {
	return d.atmosphere.get(func() (*earth.Atmosphere, error) { return earth.OpenAtmosphere(d.folder("atmosphere")) })
}

// ephemerisList returns the ephemerides in order of priority. The Folder of each is a layer.
func (d *Data) ephemerisList() ([]ephem.Entry, error) {
	return d.ephemerides.get(func() (all []ephem.Entry, err error) {
		for _, folder := range d.ephemerisLayers() {
			entries, err := ephem.Find(folder)
			if err != nil {
				return nil, err
			}
			all = append(all, entries...)
		}
		return all, nil
	})
}

// ephemeris returns the ephemeris of the given name, or its nearest kin with a warning.
func (d *Data) ephemeris(name string, pos diag.Pos) (ephem.Entry, diag.Warnings, error) {
	entries, err := d.ephemerisList()
	if err != nil {
		return ephem.Entry{}, nil, err
	}
	entry, ok := ephem.Nearest(name, entries)
	if !ok {
		names := make([]string, len(entries))
		for i := range entries {
			names[i] = entries[i].Name
		}
		var hint string
		if strings.Contains(strings.ToUpper(name), "INPOP") {
			hint = " (INPOP is read as an SPK kernel, named *.bsp, and not in its own binary form)"
		}
		return entry, nil, pos.Errorf("the ephemeris %.100s is not at hand%s; these are: %s",
			name, hint, strings.Join(names, ", "))
	}
	if entry.Is(name) {
		return entry, nil, nil
	}
	const typical = 1e-6 // seconds: ephemerides put the Earth some hundreds of metres apart
	w := pos.Warn(diag.EphemerisStandIn, "the ephemeris %.60s is not at hand, so %s is used; "+
		"until the model is refitted, the residuals may be off by microseconds", name, entry.Name)
	w.Effect = typical
	return entry, diag.Warnings{w}, nil
}

// tables opens what the geometry needs.
func (d *Data) tables(entry ephem.Entry, timeEphemeris string) (t geometry.Tables, err error) {
	if t.Clocks, err = d.clockGraph(); err != nil {
		return t, fmt.Errorf("clock tables: %w", err)
	}
	orientation, err := d.earthOrientation()
	if err != nil {
		return t, fmt.Errorf("the Earth's orientation: %w", err)
	}
	t.Orientation = orientation.Orientation
	if t.Atmosphere, err = d.weather(); err != nil {
		return t, err
	}
	if t.Ephemeris, err = entry.Open(); err != nil {
		return t, err
	}
	time := &d.if99
	if timeEphemeris == "FB90" {
		time = &d.fb90
	}
	t.Time, err = time.get(func() (*ephem.TimeEphemeris, error) { return ephem.OpenTime(d.folder("time"), timeEphemeris) })
	return t, err
}

// Site is an observatory.
type Site struct {
	Name, Code          string
	Clock               string
	Latitude, Longitude float64 // radians, north and east, on the GRS80 ellipsoid
	Height              float64 // metres
}

// Sites lists the observatories.
func (d *Data) Sites() ([]Site, error) {
	sites, err := d.siteList()
	if err != nil {
		return nil, err
	}
	var all []Site
	for _, site := range sites.All() {
		all = append(all, publicSite(site))
	}
	return all, nil
}

// Site finds an observatory by its name, code or alias. The barycentre, "@", has no Clock.
func (d *Data) Site(name string) (Site, error) {
	sites, err := d.siteList()
	if err != nil {
		return Site{}, err
	}
	site, ok := sites.Find(name)
	if !ok {
		return Site{}, errors.New(model.UnknownSite(sites, name))
	}
	return publicSite(site), nil
}

func publicSite(s *earth.Site) Site {
	return Site{Name: s.Name, Code: s.Code, Clock: s.Clock, Latitude: s.Latitude, Longitude: s.Longitude, Height: s.Height}
}
