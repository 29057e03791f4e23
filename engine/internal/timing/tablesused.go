package timing

import (
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/clock"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/ephem"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
)

// TableUse is engine.TableUse, which describes the fields.
type TableUse struct {
	Kind, Name, Source string
	Files              map[string]string
	Values             string
}

// TablesUsed lists the tables that took the TOAs in use to the barycentre, by kind and name.
// Their checksums come from newHash, such as sha256.New.
func (p *Pulsar) TablesUsed(newHash func() hash.Hash) ([]TableUse, error) {
	sites, err := p.data.Sites()
	if err != nil {
		return nil, err
	}
	events, err := p.events(sites)
	if err != nil {
		return nil, err
	}
	zeroMJD, zeroSite := p.model.set.Get(model.TZRMJD), p.model.set.Get(model.TZRSITE)
	if p.dataset.FromTZR && zeroMJD != nil && zeroSite != nil { // the residuals count from this TOA
		if site, ok := sites.Find(zeroSite.Word); ok {
			events = append(events, geometry.Event{Site: site, Time: dd.MJD(zeroMJD.Value)})
		}
	}
	u := &usage{
		Data: p.data, newHash: newHash, settings: p.geometry.settings,
		bySite: map[*earth.Site][]geometry.Event{}, first: math.Inf(1),
	}
	const margin = 1 // days: it covers the step from a site's time to any other scale
	for _, event := range events {
		if !event.Site.Barycentre {
			u.bySite[event.Site] = append(u.bySite[event.Site], event)
			u.first = min(u.first, event.Time.Float64()-margin)
			u.last = max(u.last, event.Time.Float64()+margin)
		}
	}
	if len(u.bySite) == 0 {
		return nil, nil
	}
	err = cmp.Or(u.addClocks(), u.addOrientation(), u.addEphemerides(), u.addSites())
	slices.SortStableFunc(u.tables, func(a, b TableUse) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name))
	})
	return u.tables, err
}

// usage gathers the tables that some TOAs use.
type usage struct {
	*Data
	newHash     func() hash.Hash
	settings    geometry.Settings
	bySite      map[*earth.Site][]geometry.Event
	first, last float64 // MJD
	tables      []TableUse
}

func (u *usage) add(kind, name string, folder layer, files []string, values []float64) error {
	use := TableUse{Kind: kind, Name: name, Source: folder.source, Files: map[string]string{}}
	for _, name := range files {
		file, err := folder.Open(name)
		if err != nil {
			return err
		}
		sum := u.newHash()
		_, err = io.Copy(sum, file)
		if err := cmp.Or(err, file.Close()); err != nil {
			return err
		}
		use.Files[name] = hex.EncodeToString(sum.Sum(nil))
	}
	if values != nil {
		var packed []byte
		for _, value := range values {
			packed = binary.LittleEndian.AppendUint64(packed, math.Float64bits(value+0)) // −0 counts as 0
		}
		sum := u.newHash()
		sum.Write(packed)
		use.Values = hex.EncodeToString(sum.Sum(nil))
	}
	u.tables = append(u.tables, use)
	return nil
}

func (u *usage) addClocks() error {
	graph, err := u.Clocks()
	if err != nil {
		return err
	}
	spans := map[int]clock.Reading{}
	for site, events := range u.bySite {
		corrector, err := graph.Corrector(site.Clock, u.settings.Clock, strings.Fields(u.settings.Chain))
		if err != nil {
			return err
		}
		for _, event := range events {
			if _, err := corrector.At(event.Time.Split()); err != nil {
				return err
			}
		}
		for _, reading := range corrector.Readings() {
			if old, seen := spans[reading.Table]; seen {
				reading.First = min(reading.First, old.First)
				reading.Last = max(reading.Last, old.Last)
			}
			spans[reading.Table] = reading
		}
	}
	layers := u.clockLayers()
	for _, i := range slices.Sorted(maps.Keys(spans)) {
		table, err := graph.Table(i)
		if err != nil {
			return err
		}
		origin := graph.Origin(i)
		offsets := offsetsWithin(table, spans[i])
		if err := u.add("clock", table.Name, layers[origin.Folder], []string{origin.File}, offsets); err != nil {
			return err
		}
	}
	return nil
}

// offsetsWithin returns the dates and offsets of the rows that serve a range of dates.
func offsetsWithin(table *clock.Table, span clock.Reading) (values []float64) {
	const margin = 0.001 // days: the tables before it in a chain move the date by up to 70 s
	rows := table.Rows.Around(span.First-margin, span.Last+margin)
	if n := len(rows); n > 1 && rows[n-1].Value == rows[n-2].Value {
		rows = rows[:n-1] // its date has no effect, and may be a sentinel's or the next leap second's
	}
	for _, row := range rows {
		values = append(values, row.MJD, row.Value)
	}
	return values
}

func (u *usage) addOrientation() error {
	table, err := u.Orientation()
	if err != nil {
		return err
	}
	files, values, err := table.Around(int(u.first), int(u.last))
	if err != nil {
		return err
	}
	return u.add("earth", orientationName, table.layer, files, values)
}

func (u *usage) addEphemerides() error {
	planets, err := u.ephemerisList()
	if err != nil {
		return err
	}
	times, err := ephem.Find(u.folder("time"))
	if err != nil {
		return err
	}
	add := func(kind, name string, among []ephem.Entry) error {
		entry, _ := ephem.Nearest(name, among) // Load has found it
		return u.add(kind, entry.Name, entry.Folder().(layer), entry.FilesAround(u.first, u.last), nil)
	}
	return cmp.Or(add("ephemeris", u.settings.Ephemeris, planets), add("time", u.settings.TimeEphemeris, times))
}

func (u *usage) addSites() error {
	atmosphere, err := u.weather()
	if err != nil {
		return err
	}
	for site := range u.bySite {
		folder := u.folder("observatory")
		if site.AddedIn != "" {
			folder.source = sourceAdded
		}
		err = cmp.Or(err, u.add("site", site.Name, folder, nil, []float64{site.ITRF.X, site.ITRF.Y, site.ITRF.Z}))
		if files := atmosphere.Files(site); u.settings.Troposphere && files != nil {
			err = cmp.Or(err, u.add("atmosphere", site.Code, u.folder("atmosphere"), files, nil))
		}
	}
	return err
}
