package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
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
	value func(r *Residuals, row int, s *model.Signal) float64
	exact func(s *model.Signal) dd.Float
	quick bool // it needs only the TOA, not the model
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
		all = append(all, column{Column: Column{d[0], "s", d[1], true, 13}, value: func(r *Residuals, _ int, s *model.Signal) float64 {
			if r.pulsar.dataset().Off[delay] {
				return 0
			}
			return s.Delays[delay]
		}})
	}
	return all
}

func columns() []column {
	stored := func(name, unit, description string, decimals int, value func(*Residuals, int, *model.Signal) float64) column {
		return column{Column: Column{name, unit, description, false, decimals}, value: value, quick: true}
	}
	modelled := func(name, unit, description string, decimals int, value func(*model.Signal) float64) column {
		return column{Column: Column{name, unit, description, false, decimals}, value: func(_ *Residuals, _ int, s *model.Signal) float64 { return value(s) }}
	}
	return slices.Concat([]column{
		{Column: Column{"sat", "MJD", "Site arrival time", false, 19}, quick: true, exact: func(s *model.Signal) dd.Float { return dd.Float(s.Time) }},
		{Column: Column{"bat", "MJD", "Barycentric arrival time", false, 19}, exact: func(s *model.Signal) dd.Float { return dd.Float(s.Time.AddSeconds(s.ToBarycentre)) }},
		stored("freq", "MHz", "Observing frequency", 6, func(_ *Residuals, _ int, s *model.Signal) float64 { return s.Source.Freq }),
		stored("freq_ssb", "MHz", "Observing frequency at the barycentre", 9, func(r *Residuals, i int, _ *model.Signal) float64 { return r.measured.Freqs[i] }),
		stored("err", "µs", "Uncertainty, scaled", 6, func(_ *Residuals, _ int, s *model.Signal) float64 { return s.Err * 1e6 }),
		stored("residual", "s", "Residual", 13, func(r *Residuals, i int, _ *model.Signal) float64 { return r.measured.Times[i] }),
		stored("whitened", "s", "Residual less the offset and the likeliest correlated noise", 13, func(r *Residuals, i int, _ *model.Signal) float64 { return r.whitened[i] }),
		stored("pulse", "turns", "Pulse number, from the first TOA", 0, func(r *Residuals, i int, _ *model.Signal) float64 { return r.pulses[i].Sub(r.pulses[0]).Float64() }),
	}, delayColumns(), []column{
		modelled("dm", "pc/cm^3", "The model's dispersion measure, with the solar wind", 10, func(s *model.Signal) float64 { return s.DM + s.WindDM }),
		stored("dm_residual", "pc/cm^3", "A wideband TOA's DM less the model's; otherwise 0", 10, dmResidual),
		stored("dm_err", "pc/cm^3", "Its uncertainty, scaled", 10, func(_ *Residuals, _ int, s *model.Signal) float64 { return s.DMErr }),
		modelled("orbital_phase", "turns", "Orbital phase, from periastron or the ascending node", 10, func(s *model.Signal) float64 { return s.OrbitalPhase }),
		modelled("elevation", "deg", "Elevation, without refraction", 4, func(s *model.Signal) float64 { return 90 - angle(s.Zenith, s.Direction) }),
		modelled("hour_angle", "h", "Hour angle", 5, func(s *model.Signal) float64 { return angleAbout(s.Pole, s.Direction, s.Zenith) / 15 }),
		modelled("parallactic_angle", "deg", "Parallactic angle", 4, func(s *model.Signal) float64 { return angleAbout(s.Direction, s.Zenith, s.Pole) }),
		modelled("solar_elongation", "deg", "Angle from the Sun", 4, func(s *model.Signal) float64 { return angle(s.FromSun.Scale(-1), s.Direction) }),
	}, noiseColumns())
}

func dmResidual(r *Residuals, row int, _ *model.Signal) float64 {
	if r.measured.DMs == nil {
		return 0
	}
	return r.measured.DMs[row]
}

// angle returns the degrees between two vectors.
func angle(a, b vec.Vec) float64 { return math.Atan2(a.Cross(b).Norm(), a.Dot(b)) / units.Degree }

// angleAbout returns the degrees from one vector to another, right-handed about a unit axis.
func angleAbout(axis, from, to vec.Vec) float64 {
	return math.Atan2(axis.Dot(from.Cross(to)), from.Dot(to)-from.Dot(axis)*to.Dot(axis)) / units.Degree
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
		if names[i] = c.Name; c.Name == name {
			return i, nil
		}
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
	all, chosen, quick := columns(), make([]column, len(names)), true
	table := make([][]dd.Float, len(names))
	for k, name := range names {
		i, err := findColumn(name, all)
		if err != nil {
			return nil, err
		}
		chosen[k], table[k], quick = all[i], make([]dd.Float, len(r.Index)), quick && all[i].quick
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
	if !quick {
		return table, data.Each(context.Background(), data.Set.Values(), fill)
	}
	var s model.Signal
	for row := range data.TOAs {
		s.TOA = &data.TOAs[row]
		fill(row, &s, nil)
	}
	return table, nil
}
