// Package tables is the toolbox's part of the data tables: their status, updates and additions.
package tables

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/internal/update"
)

type handlers struct{ *compute.Server }

// Extend has a server answer this package's calls, and open its kinds of file.
func Extend(s *compute.Server) {
	h := handlers{s}
	compute.Handle(s, protocol.ListTables, h.list)
	compute.Handle(s, protocol.ChangeData, func(ctx context.Context, change protocol.DataChange) (protocol.Opened, error) {
		if change.AddSite {
			return h.addSite(change)
		}
		return h.fetchUpdate(ctx, change)
	})
	s.Extras.Openers = append(s.Extras.Openers, h.openUpdate, h.openSource, h.openTempo1Clocks)
	s.Extras.OpenUpdate = func(content []byte) (fs.FS, error) {
		bundle, err := openBundle(content)
		return bundle.FS(), err
	}
}

// openBundle returns nil for no content.
func openBundle(content []byte) (*update.Bundle, error) {
	if content == nil {
		return nil, nil
	}
	bundle, err := update.Open(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, fmt.Errorf("%s cannot be used: %w", document.UpdateName, err)
	}
	return bundle, nil
}

func (h handlers) builtin() fs.FS {
	folder, _ := fs.Sub(h.Site(), "data") // the name is valid
	return folder
}

// kindNames describes the tables that do not describe themselves.
var kindNames = map[string]string{
	"earth":     "the Earth’s orientation",
	"ephemeris": "planetary ephemeris",
	"time":      "time ephemeris",
}

const nonBreakingHyphen = "\u2011"

func (h handlers) list(_ context.Context, tables document.Tables) (rows []protocol.TableRow, err error) {
	data, err := h.Data(tables)
	if err != nil {
		return nil, err
	}
	bundle, err := openBundle(h.Contents()[tables.Update])
	for _, t := range update.WorthListing(update.Status(data, bundle)) {
		if t.Source == "extra" || t.Source == "added" {
			t.Source = "yours"
		}
		rows = append(rows, protocol.TableRow{
			Name:      t.Name,
			Detail:    strings.TrimSpace(cmp.Or(t.Detail, kindNames[t.Kind])),
			Source:    strings.ReplaceAll(t.Provenance(), "-", nonBreakingHyphen),
			Last:      t.LastDate,
			Note:      cmp.Or(t.Error, t.Note()),
			Attention: t.Error != "",
		})
	}
	return rows, err
}

// changed is the work with other tables, under which no fit holds.
func changed(w document.Work, tables document.Tables, action, outcome string, warnings []string) protocol.Opened {
	w.Tables = tables
	opened := protocol.Opened{Work: w.Outdated(), Action: action, Remarks: []string{outcome}, Alarm: len(warnings) > 0}
	for _, warning := range warnings {
		opened.Remarks = append(opened.Remarks, "Warning: "+warning+".")
	}
	return opened
}
