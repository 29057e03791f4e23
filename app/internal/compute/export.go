package compute

import (
	"bytes"
	"context"
	"encoding/csv"
	"strconv"

	"tactus/app/internal/wire"
	"tactus/engine"
	"tactus/internal/base/format"
)

func (s *Server) export(ctx context.Context, job wire.ExportJob) (wire.File, error) {
	switch job.Format {
	case "par":
		return s.exportPar(ctx, job.Job)
	case "tim":
		c, err := s.load(ctx, job.Job)
		if err != nil {
			return wire.File{}, err
		}
		return wire.File{Data: c.now.toas().Bytes()}, nil
	}
	if s.Extras.Exporters[job.Format] == nil {
		return wire.File{}, wire.ErrNeedsToolbox
	}
	data, err := s.Extras.Exporters[job.Format](ctx, job.Job)
	return wire.File{Data: data}, err
}

// exportPar words the model for other programs too, if there are TOAs to try it on.
func (s *Server) exportPar(ctx context.Context, job wire.Job) (wire.File, error) {
	if job.Pulsar.Complete() {
		if c, err := s.load(ctx, job); err == nil {
			if s.Extras.Portable == nil {
				return wire.File{}, wire.ErrNeedsToolbox
			}
			par, notes, err := s.Extras.Portable(c.now.pulsar, ctx)
			file := wire.File{Data: par}
			for _, note := range notes {
				file.Notes = append(file.Notes, note.Message+".")
			}
			return file, err
		}
	}
	model, err := s.modelOf(ctx, job)
	if err != nil {
		return wire.File{}, err
	}
	return wire.File{Data: model.Par()}, nil
}

// ResidualTable is an exporter of CSV, with a row for each TOA in use: its name and
// site, the command's columns, and the pre-fit residual.
func ResidualTable(ctx context.Context, s *Server, job wire.Job) ([]byte, error) {
	c, err := s.load(ctx, job)
	if err != nil {
		return nil, err
	}
	if err := c.now.residuals(ctx); err != nil {
		return nil, err
	}
	columns := engine.Columns()
	table, err := c.now.used.Table(namesOf(columns)...)
	if err != nil {
		return nil, err
	}
	before, err := s.preFit(ctx, c, job.Pulsar)
	if err != nil {
		return nil, err
	}
	preFit, err := before.column(ctx, "residual")
	if err != nil {
		return nil, err
	}
	rows := [][]string{append(append([]string{"name", "site"}, namesOf(columns)...), "prefit")}
	sites := s.sites(c.now.toas())
	for row, i := range c.now.used.Index {
		toa := &c.now.toas().TOAs[i]
		cells := []string{format.Inert(toa.Name), format.Inert(sites[toa.Site].Name)}
		for k, column := range columns {
			cells = append(cells, table[k][row].Fixed(column.Decimals))
		}
		rows = append(rows, append(cells, strconv.FormatFloat(preFit[i], 'f', 13, 64)))
	}
	var out bytes.Buffer
	err = csv.NewWriter(&out).WriteAll(rows)
	return out.Bytes(), err
}
