package tools

import (
	"math"
	"slices"
	"strings"
	"sync"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/units"
	"tactus/internal/tempo2"
)

// The names of general2 for a TOA's times, delays, residuals and clocks.

func (l *listing) addWords() {
	l.makers["file"] = func() field { return func(row int) string { return l.toa(row).Name } }
	l.makers["flags"] = func() field {
		return func(row int) string {
			var flags strings.Builder
			for name, value := range l.toa(row).Flags.All() {
				flags.WriteString("-" + name + " " + value + " ")
			}
			return flags.String()
		}
	}
	l.plain("del", func() quantity { return nought }) // deleted TOAs are not listed
}

func (l *listing) addTimes() {
	atBinary := func() quantity { return l.column("bat").plus(-1/units.Day, l.column("shklovskii")) }
	l.formatted("bbat", atBinary)
	// tempo2 takes off torb, which is already minus the delay. Scripts expect its number.
	l.formatted("pet", func() quantity { return atBinary().plus(1/units.Day, l.column("binary")) })
	l.formatted("ttt", func() quantity { return l.column("sat").plus(1/units.Day, l.column("clock")) })
	l.formatted("t2tb", func() quantity { return l.column("clock").plus(1, l.column("einstein")) })
	l.formatted("freqssb", func() quantity { return l.column("freq_ssb").times(1e6) })
	l.formatted("x", func() quantity {
		epoch, _ := l.model.Parameter("PEPOCH")
		arrival := l.column("bat")
		return func(row int) dd.Float { return arrival(row).Sub(epoch.Number) }
	})
}

func (l *listing) addDelays() {
	for name, column := range map[string]string{
		"sat": "sat", "bat": "bat", "freq": "freq", "err": "err",
		"roemer": "roemer", "tt2tb": "einstein", "binphase": "orbital_phase",
	} {
		l.formatted(name, func() quantity { return l.column(column) })
	}
	for name, column := range map[string]string{
		"tt": "clock", "clock_corr": "clock", "shapiro": "shapiro_sun", "tropo": "tropo", "ism": "ism", "ipm": "ipm",
		"elev": "elevation", "solarangle": "solar_elongation", "solar-theta": "solar_elongation",
	} {
		l.plain(name, func() quantity { return l.column(column) })
	}
	l.formatted("torb", func() quantity { return l.column("binary").times(-1) })
}

func (l *listing) addResiduals() {
	for name, maker := range map[string]func() quantity{"pre": l.preFit, "post": l.postFit} {
		l.formatted(name, func() quantity { return l.fromFirst(maker()) })
		l.formatted(name+"_phase", func() quantity { return l.fromFirst(maker()).times(l.model.F0()) })
	}
}

// fromFirst obeys {SUB1}.
func (l *listing) fromFirst(residual quantity) quantity {
	return func(row int) dd.Float {
		if l.w.first {
			return residual(row).Sub(residual(0))
		}
		return residual(row)
	}
}

func (l *listing) postFit() quantity {
	return func(row int) dd.Float { return dd.New(l.rows[row].Residual) }
}

func (l *listing) preFit() quantity {
	if l.sample.fit == nil {
		return l.postFit()
	}
	rows, err := tempo2.Rows(l.ctx, l.sample.pulsar, l.sample.fit.Pre, nil)
	l.fail(err)
	byTOA := make([]float64, len(l.sample.pulsar.TOAs().TOAs))
	for _, row := range rows {
		byTOA[row.TOA] = row.Residual
	}
	return func(row int) dd.Float { return dd.New(byTOA[l.rows[row].TOA]) }
}

func (l *listing) addPulses() {
	fromFirst := func() []dd.Float {
		pulses, err := tempo2.Pulses(l.rows, l.model)
		l.fail(err)
		return pulses
	}
	l.makers["pulsen0"] = func() field {
		pulses := fromFirst()
		return func(row int) string { return pulses[row].Fixed(0) }
	}
	l.makers["pulsen"] = func() field {
		pulses, first := fromFirst(), l.firstFitted()
		number := l.firstPulse()
		return func(row int) string { return pulses[row].Sub(pulses[first]).Add(number).Fixed(0) }
	}
	l.makers["npulse"] = l.makers["pulsen"]
}

// firstFitted returns the row of the first TOA that is within START and FINISH.
func (l *listing) firstFitted() int {
	return slices.IndexFunc(l.rows, func(row tempo2.Row) bool { return row.Of == l.sample.Residuals })
}

// firstPulse returns the number of that TOA's pulse from TZRMJD or, as tempo2 has it, the whole turns from PEPOCH.
func (l *listing) firstPulse() dd.Float {
	phases, err := l.sample.Phases()
	if l.w.asTempo2 {
		dataset := datasetOf(l.sample.Residuals)
		phases, err = dataset.Phases(l.ctx, dataset.Set.Values())
	}
	switch {
	case err != nil:
		l.fail(err)
		return dd.Float{}
	case !l.w.asTempo2:
		return phases[0].Round()
	case phases[0].Float64() < 0:
		return phases[0].Neg().Floor().Neg()
	}
	return phases[0].Floor()
}

// byPart gathers a value for each row from the Residuals that the rows belong to.
func byPart[T any](l *listing, valuesOf func(*engine.Residuals) ([]T, error)) []T {
	parts := map[*engine.Residuals][]T{}
	values := make([]T, len(l.rows))
	for i, row := range l.rows {
		if parts[row.Of] == nil {
			part, err := valuesOf(row.Of)
			if err != nil {
				l.fail(err)
				return values
			}
			parts[row.Of] = part
		}
		values[i] = parts[row.Of][row.Row]
	}
	return values
}

func (l *listing) addClocks() {
	links := sync.OnceValue(func() [][]clockLink {
		return byPart(l, func(r *engine.Residuals) ([][]clockLink, error) {
			return newSample(r.Pulsar(), r).clockLinks()
		})
	})
	steps := func(first, end int) quantity {
		chains := links()
		return func(row int) (sum dd.Float) {
			for step := first; step < min(end, len(chains[row])); step++ {
				sum = sum.AddFloat(chains[row][step].seconds)
			}
			return sum
		}
	}
	for name, step := range map[string]int{
		"clock0": 0, "clock1": 1, "clock2": 2, "clock3": 3, "clock4": 4, "clk_corr1": 0, "clk_corr2": 1,
	} {
		l.plain(name, func() quantity { return steps(step, step+1) })
	}
	l.plain("clk2", func() quantity { return steps(0, 3).times(1 / units.Day) })
	l.formatted("fmjdu", func() quantity { return l.column("sat").plus(1/units.Day, steps(0, 3)) })
	l.formatted("clock", func() quantity {
		return l.column("clock").plus(1, l.column("einstein")).plus(-1, steps(0, 3))
	})
	l.plain("ut1", func() quantity { return l.toUT1(links()) })
	l.makers["clk_corra"] = func() field {
		chains := links()
		return func(row int) string {
			var written []string
			for _, link := range chains[row] {
				written = append(written, asDouble(dd.New(link.seconds)))
			}
			return strings.Join(written, ",")
		}
	}
	l.makers["clkchain"] = func() field {
		chains := links()
		return func(row int) string {
			written := l.toa(row).Site
			for _, link := range chains[row] {
				written += "->" + link.to
			}
			return written
		}
	}
}

// toUT1 returns UT1 less the site's time, which tempo2 finds only for tempo1's model of the Earth.
func (l *listing) toUT1(chains [][]clockLink) quantity {
	dataset := datasetOf(l.sample.Residuals)
	if dataset.Rotation != earth.Tempo {
		return nought
	}
	table, err := tablesOf(l.sample.pulsar.Data()).Orientation()
	if err != nil {
		l.fail(err)
		return nought
	}
	seconds := make([]float64, len(chains))
	for row, chain := range chains {
		if len(chain) == 0 { // at the barycentre
			continue
		}
		leap := slices.IndexFunc(chain, func(link clockLink) bool { return math.Abs(link.seconds) > leastLeap })
		for _, link := range chain[:max(leap, 0)] {
			seconds[row] += link.seconds
		}
		ahead, err := table.UT1MinusUTC(l.toa(row).Time().AddSeconds(seconds[row]).Float64())
		l.fail(err)
		seconds[row] += ahead
	}
	return func(row int) dd.Float { return dd.New(seconds[row]) }
}

// leastLeap, in seconds, tells the step from UTC to TAI from those that lead to UTC.
const leastLeap = 5
