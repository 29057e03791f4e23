// Package extensions gathers the calls that the first download leaves out.
package extensions

import (
	"context"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/archives"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/condition"
	"tactus/app/internal/worker/inbox/unzip"
	"tactus/app/internal/worker/panels"
	"tactus/app/internal/worker/records"
	"tactus/app/internal/worker/tables"
	"tactus/app/internal/worker/teaching"
	"tactus/engine"
	"tactus/engine/tools"
)

// Extend has a server answer them.
func Extend(s *compute.Server) {
	s.Extras.Unzip = unzip.Members
	s.Extras.Portable = (*engine.Pulsar).Export
	s.Extras.Exporters = map[string]compute.Exporter{
		"csv": func(ctx context.Context, job protocol.Job) ([]byte, error) { return compute.ResidualTable(ctx, s, job) },
	}
	panels.Extend(s, tools.All(), archives.ProfilesOf)
	compute.PlotDispersion(s)
	condition.Extend(s)
	records.Extend(s)
	tables.Extend(s)
	teaching.Extend(s)
	archives.Extend(s)
}
