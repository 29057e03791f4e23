package timing

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/edition"
	"tactus/engine/internal/ephem"
	"tactus/engine/internal/geometry"
)

// Data is the ephemerides, clock tables, Earth orientation and sites. It reads each file
// when it is first needed and keeps it, so one Data should serve many pulsars.
type Data struct {
	builtin fs.FS
	options DataOptions
	edition int // of the built-in data, from 1, if it is an earlier one; otherwise 0

	sites       lazy[*earth.Sites]
	clocks      lazy[*clock.Graph]
	orientation lazy[Orientation]
	atmosphere  lazy[*earth.Atmosphere]
	ephemerides lazy[[]ephem.Entry]
	if99, fb90  lazy[*ephem.TimeEphemeris]
}

// DataOptions is engine.DataOptions, which describes the fields.
type DataOptions struct {
	Runtime             fs.FS
	Clocks, Ephemerides []fs.FS
	Added, Updated      fs.FS
}

// NewData returns the data in builtin, which is laid out as package ephemslim's FS.
func NewData(builtin fs.FS, options DataOptions) *Data {
	return &Data{builtin: builtin, options: options}
}

// Earlier returns the data as earlier releases had it, newest first.
func (d *Data) Earlier() ([]*Data, error) {
	editions, err := edition.All(d.builtin)
	var all []*Data
	for i, builtin := range slices.Backward(editions) {
		all = append(all, &Data{builtin: builtin, options: d.options, edition: i + 1})
	}
	return all, err
}

// IsFirstEdition reports whether the data is the first release's, whose rules and fitting steps go with it.
func (d *Data) IsFirstEdition() bool { return d.edition == 1 }

// Sites returns the observatories.
func (d *Data) Sites() (*earth.Sites, error) {
	return d.sites.get(func() (*earth.Sites, error) {
		sites, err := earth.ReadSites(d.folder("observatory"))
		added, ok := d.userFolder(d.options.Added, "observatory", sourceAdded)
		if ok && err == nil {
			err = sites.Add(added)
		}
		return sites, err
	})
}

// Clocks returns the clock tables.
func (d *Data) Clocks() (*clock.Graph, error) {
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
		if updated >= 0 && !d.IsFirstEdition() {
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
			err = errors.Join(ourErr, err)
			if err == nil && theirs.LastMeasured < ours.LastMeasured {
				graph.Retire(updated)
			}
			return err
		}
	}
	return nil
}

// Orientation is the table of Earth orientation, and where it came from.
type Orientation struct {
	*earth.Orientation
	layer layer
}

// Orientation returns the updated table, unless the built-in one was measured later.
func (d *Data) Orientation() (Orientation, error) {
	return d.orientation.get(func() (o Orientation, err error) {
		o.layer = d.folder("earth")
		o.Orientation, err = earth.OpenOrientation(o.layer.FS)
		if err != nil {
			return o, err
		}
		if folder, ok := d.userFolder(d.options.Updated, "earth", sourceUpdated); ok {
			updated, err := earth.OpenOrientation(folder.FS)
			if err != nil {
				return o, err
			}
			updated.Name = folder.source
			if updated.LastMeasured >= o.LastMeasured {
				o = Orientation{updated, folder}
			}
		}
		o.Updatable = !d.replaced("earth")
		return o, nil
	})
}

func (d *Data) weather() (*earth.Atmosphere, error) {
	return d.atmosphere.get(func() (*earth.Atmosphere, error) {
		return earth.OpenAtmosphere(d.folder("atmosphere"))
	})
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

// Preload reads the tables that every Load needs. A Load meets any error again, and reports it.
func (d *Data) Preload() {
	_, _ = d.Clocks()
	_, _ = d.Orientation()
	_, _ = d.Sites()
	_, _ = d.ephemerisList()
	_, _ = d.weather()
}

// tables opens what the geometry needs.
func (d *Data) tables(entry ephem.Entry, timeEphemeris string) (t geometry.Tables, err error) {
	t.FirstEdition = d.IsFirstEdition()
	t.Clocks, err = d.Clocks()
	if err != nil {
		return t, fmt.Errorf("clock tables: %w", err)
	}
	orientation, err := d.Orientation()
	if err != nil {
		return t, fmt.Errorf("the Earth's orientation: %w", err)
	}
	t.Orientation = orientation.Orientation
	t.Atmosphere, err = d.weather()
	if err != nil {
		return t, err
	}
	t.Ephemeris, err = entry.Open()
	if err != nil {
		return t, err
	}
	time := &d.if99
	if timeEphemeris == "FB90" {
		time = &d.fb90
	}
	t.Time, err = time.get(func() (*ephem.TimeEphemeris, error) {
		return ephem.OpenTime(d.folder("time"), timeEphemeris)
	})
	return t, err
}
