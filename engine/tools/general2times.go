package tools

import (
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/units"
	"tactus/internal/tempo2"
)

// The names of general2 for a TOA's times, delays, residuals and pulse numbers.

func (l *general2Table) addTextFields() {
	l.builders["file"] = func() field { return func(row int) string { return l.toa(row).Name } }
	l.builders["flags"] = func() field {
		return func(row int) string {
			var flags strings.Builder
			for name, value := range l.toa(row).Flags.All() {
				flags.WriteString("-" + name + " " + value + " ")
			}
			return flags.String()
		}
	}
	l.unformatted("del", func() quantity { return alwaysZero }) // deleted TOAs are not listed
}

func (l *general2Table) addTimes() {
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

func (l *general2Table) addDelays() {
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
		l.unformatted(name, func() quantity { return l.column(column) })
	}
	l.formatted("torb", func() quantity { return l.column("binary").times(-1) })
}

func (l *general2Table) addResiduals() {
	for name, build := range map[string]func() quantity{"pre": l.preFit, "post": l.postFit} {
		l.formatted(name, func() quantity { return l.fromFirst(build()) })
		l.formatted(name+"_phase", func() quantity { return l.fromFirst(build()).times(l.model.F0()) })
	}
}

// fromFirst obeys {SUB1}.
func (l *general2Table) fromFirst(residual quantity) quantity {
	return func(row int) dd.Float {
		if l.w.subtractFirst {
			return residual(row).Sub(residual(0))
		}
		return residual(row)
	}
}

func (l *general2Table) postFit() quantity {
	return func(row int) dd.Float { return dd.New(l.rows[row].Residual) }
}

func (l *general2Table) preFit() quantity {
	if l.residuals.fit == nil {
		return l.postFit()
	}
	rows, err := tempo2.Rows(l.ctx, l.residuals.pulsar, l.residuals.fit.Pre, nil)
	l.fail(err)
	byTOA := make([]float64, len(l.residuals.pulsar.TOAs().TOAs))
	for _, row := range rows {
		byTOA[row.TOA] = row.Residual
	}
	return func(row int) dd.Float { return dd.New(byTOA[l.rows[row].TOA]) }
}

func (l *general2Table) addPulses() {
	fromFirst := func() []dd.Float {
		pulses, err := tempo2.Pulses(l.rows, l.model)
		l.fail(err)
		return pulses
	}
	l.builders["pulsen0"] = func() field {
		pulses := fromFirst()
		return func(row int) string { return pulses[row].Fixed(0) }
	}
	l.builders["pulsen"] = func() field {
		pulses, first := fromFirst(), l.firstFitted()
		number := l.firstPulse()
		return func(row int) string { return pulses[row].Sub(pulses[first]).Add(number).Fixed(0) }
	}
	l.builders["npulse"] = l.builders["pulsen"]
}

// firstFitted returns the row of the first TOA that is within START and FINISH.
func (l *general2Table) firstFitted() int {
	return slices.IndexFunc(l.rows, func(row tempo2.Row) bool { return row.Of == l.residuals.Residuals })
}

// firstPulse returns the number of that TOA's pulse from TZRMJD or, as tempo2 has it, the whole turns from PEPOCH.
func (l *general2Table) firstPulse() dd.Float {
	phases, err := l.residuals.Phases()
	if l.w.asTempo2 {
		dataset := datasetOf(l.residuals.Residuals)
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
