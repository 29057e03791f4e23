// Package toolbox gathers the calls that the first download leaves out.
package toolbox

import (
	"context"

	"tactus/app/internal/analysis"
	"tactus/app/internal/compute"
	"tactus/app/internal/inbox"
	"tactus/app/internal/records"
	"tactus/app/internal/tables"
	"tactus/app/internal/teaching"
	"tactus/app/internal/wire"
	"tactus/engine"
)

// Extend has a server answer them.
func Extend(s *compute.Server) {
	s.Extras.Unzip = inbox.Unzip
	s.Extras.Portable = (*engine.Pulsar).Export
	s.Extras.Exporters = map[string]compute.Exporter{
		"csv": func(ctx context.Context, job wire.Job) ([]byte, error) { return compute.ResidualTable(ctx, s, job) },
	}
	analysis.Extend(s)
	records.Extend(s)
	tables.Extend(s)
	teaching.Extend(s)
}
