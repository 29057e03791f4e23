package state

import (
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/page/client"
	"tactus/app/internal/protocol"
)

// Export makes a file in a format of protocol.ExportJob, and hands it to save with a name for it.
func (pg *Page) Export(format string, save func(name string, data []byte)) {
	pg.withPulsar("Writing the file", func(p *document.Pulsar) {
		client.Call(pg.client, protocol.Export, protocol.ExportJob{Job: pg.job(p), Format: format}, func(f protocol.File) {
			save(pg.FileName(format), f.Data)
			if len(p.Off) > 0 && format == "par" {
				f.Notes = append(f.Notes,
					"A par file cannot say that a correction is switched off, so it will give other residuals elsewhere.")
			}
			if f.Notes != nil {
				pg.Notify(strings.Join(f.Notes, " "))
			}
		})
	})
}

// FileName returns a name for a file about the active pulsar that is safe on any system.
func (pg *Page) FileName(extension string) string { return pg.Pulsar().FileStem() + "." + extension }
