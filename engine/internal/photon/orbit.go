package photon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/fits"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/internal/base/numeric"
)

// Orbit is the positions of a spacecraft, in the geocentric celestial frame.
type Orbit struct {
	File     string
	Mission  string
	Warnings diag.Warnings

	epoch dd.MJD // TT
	fixes []fix  // in order of time, each time once
}

// fix is one row of an orbit file.
type fix struct {
	time     float64 // seconds since the orbit's epoch
	position vec.Vec // m
}

// A spacecraft is above the Earth's polar radius, and not far beyond the Lagrange points. The range is narrower than
// a factor of 1000, so it tells metres from kilometres.
const lowestOrbit, highestOrbit = 6.35e6, 3e9 // m

// orbitLayout is the columns of a table of positions.
type orbitLayout struct {
	time     *fits.Column
	position []*fits.Column // one of three elements, or X, Y and Z
}

func orbitLayoutOf(table *fits.Table) (layout orbitLayout, ok bool) {
	layout.time = cmp.Or(table.Column("TIME"), table.Column("START"), table.Column("SCLK_UTC"))
	prefix := ""
	for _, other := range []string{"GEI_", "POS_"} { // XMM-Newton's and Fermi-GBM's
		if table.Column(other+"X") != nil {
			prefix = other
		}
	}
	layout.position = []*fits.Column{table.Column(prefix + "X"), table.Column(prefix + "Y"), table.Column(prefix + "Z")}
	if vector := cmp.Or(table.Column("SC_POSITION"), table.Column("POSITION")); vector != nil && vector.Repeat == 3 {
		layout.position = []*fits.Column{vector}
	}
	return layout, layout.time != nil && !slices.Contains(layout.position, nil)
}

func (l orbitLayout) read(table *fits.Table) vec.Vec {
	if len(l.position) == 3 {
		return vec.Vec{X: table.Float(l.position[0]), Y: table.Float(l.position[1]), Z: table.Float(l.position[2])}
	}
	var xyz [3]float64
	table.FloatsAt(l.position[0], 0, xyz[:])
	return vec.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}
}

// inMetres converts a position, and reports whether a spacecraft could be there. Rows of zeros stand for no data.
func inMetres(position vec.Vec, unit string) (vec.Vec, bool) {
	unstated := unit != "m" && unit != "km"
	if unit == "km" || unstated && position.Norm() < lowestOrbit {
		position = position.Scale(1000)
	}
	return position, position.Norm() > lowestOrbit && position.Norm() < highestOrbit
}

// Orbit reads the first table of positions in a file.
func (r Reader) Orbit(ctx context.Context, name string, file io.Reader) (*Orbit, error) {
	var orbit *Orbit
	var others []string
	err := eachHDU(name, file, func(hdu *fits.HDU, header fits.Header) error {
		if orbit != nil {
			return nil
		}
		table, err := hdu.Table()
		if err != nil {
			return err
		}
		layout, ok := orbitLayoutOf(table)
		if !ok || holdsEvents(hdu) {
			others = append(others, hdu.Name)
			return nil
		}
		orbit = &Orbit{File: name, Mission: missionOf(header)}
		axis, err := r.timeAxis(header, layout.time)
		if err != nil {
			return err
		}
		return orbit.readFixes(ctx, table, layout, axis)
	})
	if err != nil {
		return nil, err
	}
	if orbit == nil {
		const wanted = "it has no table of times with X, Y and Z, POSITION or SC_POSITION"
		return nil, inFile(name, errors.New(wanted+whatItHas(slices.DeleteFunc(others, isOrbitName))))
	}
	orbit.checkFreeFall()
	return orbit, nil
}

func isOrbitName(name string) bool {
	return slices.Contains([]string{"ORBIT", "SC_DATA", "XTE_PE", "PREFILTER", "ORBITEPHEM"}, name)
}

func (o *Orbit) readFixes(ctx context.Context, table *fits.Table, layout orbitLayout, axis timeAxis) error {
	if axis.system == "TDB" {
		return errors.New("its times have been barycentred; use the orbit file as the mission supplies it")
	}
	o.epoch = axis.origin
	unit := strings.ToLower(layout.position[0].Unit)
	for row := 1; table.Next(); row++ {
		time := table.Float(layout.time) * axis.unit
		position, plausible := inMetres(layout.read(table), unit)
		if plausible && numeric.Finite(time) {
			o.fixes = append(o.fixes, fix{time, position})
		}
		if row%rowsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if err := table.Err(); err != nil {
		return err
	}
	o.sort()
	if len(o.fixes) < 2 {
		return fmt.Errorf("fewer than two of its %d rows put the spacecraft in orbit about the Earth; check their unit",
			table.Rows)
	}
	return nil
}

func (o *Orbit) sort() {
	const sameTime = 1e-3 // seconds
	slices.SortStableFunc(o.fixes, func(a, b fix) int { return cmp.Compare(a.time, b.time) })
	o.fixes = slices.CompactFunc(o.fixes, func(a, b fix) bool { return max(a.time-b.time, b.time-a.time) < sameTime })
}

// span returns the MJDs of the first and last rows.
func (o *Orbit) span() (first, last float64) {
	return o.epoch.Float64() + o.fixes[0].time/units.Day, o.epoch.Float64() + o.fixes[len(o.fixes)-1].time/units.Day
}

// Orbits is the orbit files of one or more missions.
type Orbits []*Orbit

// of joins the orbits that serve an event file.
func (all Orbits) of(e *Events) (*Orbit, error) {
	if len(all) == 0 {
		return nil, e.pos().Errorf("its times are those at the spacecraft, so give the orbit with --orbit%s, "+
			"or barycentre the events first", usualOrbitFile(e.Mission))
	}
	own := slices.DeleteFunc(slices.Clone(all), func(o *Orbit) bool {
		return o.Mission != "" && e.Mission != "" && o.Mission != e.Mission
	})
	switch len(own) {
	case 0:
		return nil, e.pos().Errorf("its events are from %s, but %s is the orbit of %s; give the right one%s",
			e.Mission, all[0].File, all[0].Mission, usualOrbitFile(e.Mission))
	case 1:
		return own[0], nil
	}
	joined := &Orbit{File: own[0].File + " with the other orbit files", epoch: own[0].epoch}
	for _, o := range own {
		shift := o.epoch.Since(joined.epoch).Float64()
		for _, f := range o.fixes {
			joined.fixes = append(joined.fixes, fix{f.time + shift, f.position})
		}
	}
	joined.sort()
	return joined, nil
}

func usualOrbitFile(mission string) string {
	return map[string]string{
		"FERMI":   " (the spacecraft file: FT2, or GBM's poshist)",
		"NICER":   " (auxil/*.orb)",
		"CHANDRA": " (primary/orbitf*_eph1.fits)",
		"SWIFT":   " (auxil/sw*sao.fits)",
		"XMM":     " (*ORBTSR*.FTZ)",
		"NUSTAR":  " (the pipeline's *.attorb)",
		"RXTE":    " (FPorbit_Day*)",
	}[mission]
}
