package compute

import (
	"context"
	"fmt"
	"math"
	"path"
	"strconv"

	"tactus/app/internal/protocol"
	"tactus/internal/base/calendar"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

func (s *Server) describe(ctx context.Context, job protocol.TOAJob) (d protocol.Details, err error) {
	c, err := s.load(ctx, job.Job)
	if err != nil {
		return d, err
	}
	all := delays()
	if err := c.now.loadColumns(ctx, namesOf(all)...); err != nil {
		return d, err
	}
	toa := &c.now.toas().TOAs[job.TOA]
	mjd := toa.Time().Float64()
	site, frequency := toa.Site, "infinite"
	if known, err := s.data.Site(toa.Site); err == nil {
		site = known.Name
	}
	if toa.Freq != 0 {
		frequency = strconv.FormatFloat(toa.Freq, 'f', 2, 64) + " MHz"
	}
	d = protocol.Details{Title: toa.Name, Flags: string(toa.Flags), Facts: []protocol.Fact{
		{Label: "MJD", Value: strconv.FormatFloat(mjd, 'f', 6, 64)},
		{Label: "Date", Value: calendar.Date(mjd).Format("2 Jan 2006, 15:04")},
		{Label: "Frequency", Value: frequency},
		{Label: "Site", Value: site},
		{Label: "Line", Value: fmt.Sprintf("%s:%d", path.Base(toa.Pos.File), toa.Pos.Line)},
	}}
	if toa.Turns != 0 {
		turns := format.Exact(strconv.FormatFloat(toa.Turns, 'f', -1, 64))
		d.Facts = append(d.Facts, protocol.Fact{Label: "Turns added", Value: turns})
	}
	for _, delay := range all {
		if seconds := c.now.columns[delay.Name][job.TOA]; seconds != 0 && !math.IsNaN(seconds) {
			size, unit := figure.TimeUnit(seconds)
			value := format.Significant(seconds/size, 5) + " " + unit
			d.Delays = append(d.Delays, protocol.Fact{Label: delayLabel(delay), Value: value})
		}
	}
	return d, nil
}
