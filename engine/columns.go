package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/internal/base/text"
)

// Column describes a quantity that Residuals has for each TOA.
type Column struct {
	Name, Unit, Description string
	Delay                   bool // Options.Off accepts it
	Decimals                int  // how many are worth printing
}

// column is a Column and how to find it, in double-double where a float64 is too coarse.
type column struct {
	Column
	value  cell
	exact  func(s *model.Signal) dd.Float
	stored bool // it needs only the TOA and what Residuals holds, so the model is not evaluated again
}

// cell returns a column's value in one row.
type cell func(r *Residuals, row int, s *model.Signal) float64

// The decimals of a time that are worth printing, in seconds and in days.
const secondDecimals, mjdDecimals = 13, 19

func storedColumn(name, unit, description string, decimals int, value cell) column {
	return column{Column: Column{name, unit, description, false, decimals}, value: value, stored: true}
}

func modelledColumn(name, unit, description string, decimals int, value func(*model.Signal) float64) column {
	return column{
		Column: Column{name, unit, description, false, decimals},
		value:  func(_ *Residuals, _ int, s *model.Signal) float64 { return value(s) },
	}
}

func columns() []column {
	return slices.Concat(toaColumns(), delayColumns(), dmColumns(), angleColumns(), noiseColumns())
}

func toaColumns() []column {
	return []column{
		{
			Column: Column{"sat", "MJD", "Site arrival time", false, mjdDecimals}, stored: true,
			exact: func(s *model.Signal) dd.Float { return dd.Float(s.Time) },
		},
		{
			Column: Column{"bat", "MJD", "Barycentric arrival time", false, mjdDecimals},
			exact:  func(s *model.Signal) dd.Float { return dd.Float(s.Time.AddSeconds(s.ToBarycentre)) },
		},
		storedColumn("freq", "MHz", "Observing frequency", 6,
			func(_ *Residuals, _ int, s *model.Signal) float64 { return s.Source.Freq }),
		storedColumn("freq_ssb", "MHz", "Observing frequency at the barycentre", 9,
			func(r *Residuals, row int, _ *model.Signal) float64 { return r.measured.Freqs[row] }),
		storedColumn("err", "µs", "Uncertainty, scaled", 6,
			func(_ *Residuals, _ int, s *model.Signal) float64 { return s.Err * 1e6 }),
		storedColumn("residual", "s", "Residual", secondDecimals,
			func(r *Residuals, row int, _ *model.Signal) float64 { return r.measured.Times[row] }),
		storedColumn("whitened", "s", "Residual less the offset and the likeliest correlated noise", secondDecimals,
			func(r *Residuals, row int, _ *model.Signal) float64 { return r.noise.Whitened[row] }),
		storedColumn("pulse", "turns", "Pulse number, from the first TOA", 0,
			func(r *Residuals, row int, _ *model.Signal) float64 { return r.pulses[row].Sub(r.pulses[0]).Float64() }),
	}
}

func delayColumns() []column {
	described := [model.NumDelays][2]string{
		model.Clock:          {"clock", "Clock correction, from the site's clock to TT"},
		model.Einstein:       {"einstein", "Einstein delay, from TT to TCB or TDB"},
		model.Tropo:          {"tropo", "Tropospheric delay"},
		model.Roemer:         {"roemer", "Roemer delay: the light time to the barycentre"},
		model.ShapiroSun:     {"shapiro_sun", "Shapiro delay of the Sun"},
		model.ShapiroSun2:    {"shapiro_sun2", "Its second-order term"},
		model.ShapiroPlanets: {"shapiro_planets", "Shapiro delay of five planets"},
		model.ISM:            {"ism", "Interstellar dispersion, with the FD terms"},
		model.IPM:            {"ipm", "Dispersion by the solar wind"},
		model.Shklovskii:     {"shklovskii", "Shklovskii delay"},
		model.Binary:         {"binary", "Delay from the pulsar's orbit"},
	}
	var all []column
	for delay, d := range described {
		value := func(r *Residuals, _ int, s *model.Signal) float64 {
			if r.pulsar.dataset().Off[delay] {
				return 0
			}
			return s.Delays[delay]
		}
		all = append(all, column{Column: Column{d[0], "s", d[1], true, secondDecimals}, value: value})
	}
	return all
}

func dmColumns() []column {
	return []column{
		modelledColumn("dm", "pc/cm^3", "The model's dispersion measure, with the solar wind", 10,
			func(s *model.Signal) float64 { return s.DM + s.WindDM }),
		storedColumn("dm_residual", "pc/cm^3", "A wideband TOA's DM less the model's; otherwise 0", 10,
			func(r *Residuals, row int, _ *model.Signal) float64 { return atRow(r.measured.DMs, row) }),
		storedColumn("dm_err", "pc/cm^3", "Its uncertainty, scaled", 10,
			func(_ *Residuals, _ int, s *model.Signal) float64 { return s.DMErr }),
	}
}

func angleColumns() []column {
	return []column{
		modelledColumn("orbital_phase", "turns", "Orbital phase, from periastron or the ascending node", 10,
			func(s *model.Signal) float64 { return s.OrbitalPhase }),
		modelledColumn("elevation", "deg", "Elevation, without refraction", 4,
			func(s *model.Signal) float64 { return elevationOf(s.Direction, s.Zenith) }),
		modelledColumn("hour_angle", "h", "Hour angle", 5,
			func(s *model.Signal) float64 { return hourAngleOf(s.Direction, s.Zenith, s.Pole) }),
		modelledColumn("parallactic_angle", "deg", "Parallactic angle", 4,
			func(s *model.Signal) float64 { return angleAbout(s.Direction, s.Zenith, s.Pole) }),
		modelledColumn("solar_elongation", "deg", "Angle from the Sun", 4,
			func(s *model.Signal) float64 { return angle(s.FromSun.Scale(-1), s.Direction) }),
	}
}

// Columns lists the quantities that Residuals has.
func Columns() []Column {
	var all []Column
	for _, c := range columns() {
		all = append(all, c.Column)
	}
	return all
}

func findColumn(name string, among []column) (int, error) {
	names := make([]string, len(among))
	for i, c := range among {
		if c.Name == name {
			return i, nil
		}
		names[i] = c.Name
	}
	return 0, fmt.Errorf("%.40q is not one of %s%s", name, strings.Join(names, ", "), text.Suggest(name, names))
}

func delaysOff(names []string) (off model.Off, err error) {
	for _, name := range names {
		delay, err := findColumn(name, delayColumns())
		if err != nil {
			return off, err
		}
		off[delay] = true
	}
	return off, nil
}

// Column returns one quantity for each row.
func (r *Residuals) Column(name string) ([]float64, error) {
	table, err := r.Table(name)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(table[0]))
	for i, value := range table[0] {
		values[i] = value.Float64()
	}
	return values, nil
}

// Table returns several columns in one pass over the TOAs, with sat and bat to their full precision.
func (r *Residuals) Table(names ...string) ([][]dd.Float, error) {
	all := columns()
	chosen := make([]*column, len(names))
	table := make([][]dd.Float, len(names))
	for k, name := range names {
		i, err := findColumn(name, all)
		if err != nil {
			return nil, err
		}
		chosen[k] = &all[i]
		table[k] = make([]dd.Float, len(r.Index))
	}
	fill := func(row int, s *model.Signal, _ *model.Evaluator) {
		for k, c := range chosen {
			if c.exact != nil {
				table[k][row] = c.exact(s)
			} else {
				table[k][row] = dd.New(c.value(r, row, s))
			}
		}
	}
	data := r.pulsar.dataset()
	if slices.ContainsFunc(chosen, func(c *column) bool { return !c.stored }) {
		return table, data.Each(context.Background(), data.Set.Values(), fill)
	}
	var s model.Signal
	for row := range data.TOAs {
		s.TOA = &data.TOAs[row]
		fill(row, &s, nil)
	}
	return table, nil
}
