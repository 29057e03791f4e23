package tables

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"tactus/app/internal/lazyfs"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/internal/base/text"
	"tactus/internal/update"
)

func (h handlers) addSite(change protocol.DataChange) (protocol.Opened, error) {
	name, coordinates := strings.TrimSpace(change.Site), words(change.Position)
	var itrf [3]float64
	if name == "" || len(coordinates) != len(itrf) {
		return protocol.Opened{}, errors.New("an observatory needs a name, and a position of three numbers")
	}
	for i, word := range coordinates {
		var err error
		if itrf[i], err = text.Number(word); err != nil {
			return protocol.Opened{}, fmt.Errorf("the position: %w", err)
		}
	}
	site, err := update.Site(name, name, strings.TrimSpace(change.Clock), itrf)
	if err != nil {
		return protocol.Opened{}, err
	}
	tables := change.Work.Tables
	inUse, err := h.Data(tables)
	if err != nil {
		return protocol.Opened{}, err
	}
	_, warnings, err := update.CheckAdded(h.builtin(), lazyfs.Of(map[string][]byte{site.Path: site.Content}), inUse)
	if err != nil {
		return protocol.Opened{}, err
	}
	tables.Sites = tables.Sites.With(path.Base(site.Path), h.Contents().Add(site.Content))
	outcome := "Added the observatory " + name + "."
	return changed(change.Work, tables, "add the observatory "+name, outcome, warnings), nil
}

// openTempo1Clocks takes clock tables in tempo1's format. They name no clock, so the site is that in time_SITE.dat.
func (h handlers) openTempo1Clocks(
	_ context.Context, o protocol.Opening, files map[string][]byte,
) (protocol.Opened, error) {
	for name := range files {
		if named, _ := path.Match("time_?*.dat", path.Base(name)); !named {
			return protocol.Opened{}, compute.ErrNotMine
		}
	}
	if len(files) == 0 {
		return protocol.Opened{}, compute.ErrNotMine
	}
	tables := o.Work.Tables
	var taken []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		site := strings.TrimSuffix(strings.TrimPrefix(path.Base(name), "time_"), ".dat")
		table, err := update.Clock(name, files[name], site)
		if err != nil {
			return protocol.Opened{}, err
		}
		tables.Clocks = tables.Clocks.With(path.Base(table.Path), h.Contents().Add(table.Content))
		taken = append(taken, fmt.Sprintf("%s from UTC(%s) to UTC(GPS)", path.Base(name), strings.ToUpper(site)))
	}
	return changed(o.Work, tables, "open clock tables", "Now using "+text.List(taken)+".", nil), nil
}
