package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"strings"
	"time"

	"tactus/app/internal/document"
	"tactus/app/internal/lazyfs"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/engine"
	"tactus/internal/base/format"
	"tactus/internal/update"
)

func (h handlers) fetchUpdate(ctx context.Context, change protocol.DataChange) (protocol.Opened, error) {
	clocks, iers := strings.TrimSpace(change.ClockURL), strings.TrimSpace(change.IERSURL)
	for _, address := range []string{clocks, iers} {
		if address != "" && !strings.HasPrefix(address, "https://") && !strings.HasPrefix(address, "http://") {
			return protocol.Opened{}, fmt.Errorf("%q is not an address: it must start with https:// or http://", address)
		}
	}
	source := update.Online(h.Extras.Download, clocks, cmp.Or(iers, update.Mirror))
	return h.update(ctx, change.Work, source, words(change.Skip))
}

// words splits a list at spaces and commas.
func words(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }

func (h handlers) update(
	ctx context.Context, w document.Work, source update.Source, skip []string,
) (protocol.Opened, error) {
	current, _ := openBundle(h.Contents()[w.Tables.Update]) // one that cannot be read is replaced
	result, err := update.Run(ctx, update.Options{
		Source: source, Builtin: h.builtin(), Current: current, Skip: skip, Now: time.Now(), Progress: h.Progress(),
	})
	if table, ok := errors.AsType[*update.TableError](err); ok {
		err = fmt.Errorf("%w\nTo update the rest, name %s under “Update from elsewhere”", err, table.Name)
	}
	if err != nil {
		return protocol.Opened{}, fmt.Errorf("no table was changed: %w", err)
	}
	newer := 0
	for _, change := range result.Changes {
		if change.Outcome == update.New || change.Outcome == update.Updated {
			newer++
		}
	}
	outcome := fmt.Sprintf("Checked %s: %d new or updated.", format.Count(len(result.Changes), "table"), newer)
	tables := w.Tables
	tables.Update = h.Contents().Add(result.Bundle)
	return changed(w, tables, "update the data tables", outcome, result.Warnings), nil
}

// openSource updates from a copy of the IPTA's repository, or from the IERS's files.
func (h handlers) openSource(
	ctx context.Context, o protocol.Opening, files map[string][]byte,
) (protocol.Opened, error) {
	for name := range files {
		dir, base := path.Split(name)
		_, err := lazyfs.Of(files).Stat(dir + "T2runtime")
		isRepository := base == "index.txt" && err == nil
		if isRepository || base == "finals2000A.all" {
			source, err := update.Folder(lazyfs.Of(withoutCommonFolder(files)), "what you opened")
			if err != nil {
				return protocol.Opened{}, err
			}
			return h.update(ctx, o.Work, source, nil)
		}
	}
	return protocol.Opened{}, compute.ErrNotMine
}

// withoutCommonFolder gives the names that files have within the folder that was dropped, if one was.
func withoutCommonFolder(files map[string][]byte) map[string][]byte {
	within, common := map[string][]byte{}, ""
	for name, data := range files {
		folder, rest, nested := strings.Cut(name, "/")
		common = cmp.Or(common, folder)
		if !nested || folder != common {
			return files
		}
		within[rest] = data
	}
	return within
}

// openUpdate takes an update that was saved from a page, or copied from the command's data folder.
func (h handlers) openUpdate(_ context.Context, o protocol.Opening, files map[string][]byte) (protocol.Opened, error) {
	if len(o.Files) != 1 || files["manifest.json"] == nil || o.Files["manifest.json"] != "" {
		return protocol.Opened{}, compute.ErrNotMine
	}
	content := h.Contents()[o.Files[o.Files.Paths()[0]]]
	bundle, err := openBundle(content)
	if errors.Is(err, update.ErrNewer) {
		return protocol.Opened{}, err
	}
	if err != nil || len(bundle.Tables) == 0 { // other zips have manifests too
		return protocol.Opened{}, compute.ErrNotMine
	}
	for _, table := range engine.NewData(bundle, engine.DataOptions{}).Status() {
		if table.Name != "" && table.Error != "" {
			return protocol.Opened{}, fmt.Errorf("no table was changed: %s", table.Error)
		}
	}
	tables := o.Work.Tables
	tables.Update = h.Contents().Add(content)
	outcome := "Now using the " + format.Count(len(bundle.Tables), "table") + " of that update."
	return changed(o.Work, tables, "open a data update", outcome, nil), nil
}
