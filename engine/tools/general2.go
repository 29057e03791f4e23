package tools

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
	"tactus/internal/tempo2"
)

const general2Names = `    {sat} {bat} {bbat} {Ttt}       MJD at the site, at the barycentre, less Shklovskii, in TT
    {pet}                          bbat less {torb}, as tempo2 defines it
    {x}                            days from PEPOCH to bat
    {pre} {post}                   residuals, s; after {SUB1}, less the first
    {pre_phase} {post_phase}       the same in turns
    {err}                          uncertainty, µs
    {tnrn} {tndm} {tnchrom}        likeliest red, DM and chromatic noise, s
    {tnrnerr} {tndmerr} {tnchromerr}   their uncertainties, as if each harmonic were independent
    {posttn}                       post less the noise that the TNSubtract lines name
    {avgres} {avgerr}              0: AVERAGERES is not modelled
    {freq} {freqCOE} {freqSSB}     frequency at the site and the geocentre, MHz, and at the barycentre, Hz
    {tt} {clock_corr}              clock correction to TT, s
    {clock0} … {clock4}            its steps, along {clkchain}; {clk_corr1} and {clk_corr2} are the first two
    {clk_corrA}                    all the steps, with commas between
    {clk2} {fmjdu} {clock}         the first three steps in days; sat plus those; {t2tb} less those
    {tt2tb} {t2tb}                 from TT, and from the site's clock, to TCB or TDB, s
    {einstein}                     rate of TCB or TDB against TT
    {ut1}                          UT1 less the site's time, s, with T2CMETHOD TEMPO; otherwise 0
    {roemer} {shapiro} {tropo}     delays, s; Shapiro's is the Sun's
    {shapiroV} {shapiroJ} {shapiroS} {shapiroU} {shapiroN}   those of the planets
    {ism} {ipm} {torb}             dispersion, and the orbit's delay with its sign changed, s
    {spherical_sw} {spherical_sw_dm}   delay and DM of a solar wind of 1 cm⁻³
    {binphase}                     orbital phase
    {elev} {solarangle} {solar-theta}   elevation and, twice, the angle from the Sun, degrees
    {earth_ssb} {earth_ssb1} … 6   the Earth from the barycentre: distance, position, velocity
    {sun_ssb1} … 3, {sun_earth1} … 3   the Sun from the barycentre, and from the Earth
    {posTel} {telEpos} {telEVel}   the site from the geocentre; {siteVel0} … 2 are the last's parts
    {telSSB} {telVel}              the site from the barycentre
    {dtCOE}                        light time from the site to the geocentre, s
    {posPulsar} {velPulsar}        unit vector to the pulsar at POSEPOCH, and its change in a century
    {zenith}                       the site's height as an equatorial vector, m
    {d_F0} …                       derivative by a parameter of the model, with tempo2's sign and unit
    {pulseN0} {pulseN} {npulse}    pulse number from the first TOA; from TZRMJD, or with --as-tempo2 from PEPOCH
    {file} {flags} {del}           name, flags and 0`

func general2Tool() Tool {
	return Tool{
		Name:    "general2",
		Summary: "Write each TOA's times, residuals and delays in a format of your own",
		About: "The format is that of tempo2's general2, with its units and signs. " +
			"It is written once for each TOA that is not deleted, even if it is outside START and FINISH. " +
			"Vectors are in light-seconds, or over c, and in the frame of the par file's position.\n\n" +
			general2Names + "\n\n" + templateAbout,
		Example: `tactus general2 psr.par psr.tim --string '{bat} {post} {err}\n'`,
		Needs:   OnePulsar,
		Options: templateOptions(`{bat} {post} {err}\n`),
		run:     runGeneral2,
	}
}

func runGeneral2(ctx context.Context, in *input) (*Report, error) {
	lines, err := in.templateLines()
	if err != nil {
		return nil, err
	}
	report := &Report{Title: titleFor("Arrival times", in.Model)}
	s, err := in.templateSample(ctx, report)
	if err != nil {
		return nil, err
	}
	l, err := newListing(ctx, s, in.templateWriter(20, report))
	if err != nil {
		return nil, err
	}
	for _, line := range lines {
		l.w.first = false
		for row := range l.rows {
			err := l.w.fill(line, func(name string) (string, error) { return l.lookUp(name, row) })
			if err := errors.Join(err, ctx.Err()); err != nil {
				return nil, err
			}
		}
	}
	report.Warnings.Add(l.unlisted()...)
	report.Files = []File{{Name: fileFor(in.Model, "-general2.txt"), Content: l.w.out.String()}}
	return report, nil
}

// listing is the TOAs that general2 writes, and the quantities that it knows of them.
type listing struct {
	ctx    context.Context
	w      *templateWriter
	sample *sample
	model  *engine.Model
	rows   []tempo2.Row
	scene  *scene

	makers map[string]func() field // by name in lower case
	fields map[string]field        // those that have been asked for
	err    error                   // the first fault in making one
}

// field writes one quantity of a row.
type field func(row int) string

// quantity is a number for each row.
type quantity func(row int) dd.Float

func newListing(ctx context.Context, s *sample, w *templateWriter) (*listing, error) {
	rows, err := tempo2.Rows(ctx, s.pulsar, s.Residuals, nil)
	if err != nil {
		return nil, err
	}
	l := &listing{
		ctx: ctx, w: w, sample: s, model: s.pulsar.Model(), rows: rows,
		makers: map[string]func() field{}, fields: map[string]field{},
	}
	l.addWords()
	l.addTimes()
	l.addDelays()
	l.addResiduals()
	l.addPulses()
	l.addClocks()
	l.scene = newScene(l)
	return l, nil
}

func (l *listing) lookUp(name string, row int) (string, error) {
	if l.fields[name] == nil {
		maker := l.makers[strings.ToLower(name)]
		parameter, isDerivative := strings.CutPrefix(strings.ToUpper(name), "D_")
		if isDerivative {
			maker = func() field { return l.scene.derivative(parameter) }
		}
		if maker == nil {
			advice := text.Suggest(name, slices.Sorted(maps.Keys(l.makers)))
			l.err = l.w.unknown(name, fmt.Errorf("general2 has no such name%s", advice))
			maker = func() field { return func(int) string { return "" } }
		}
		l.fields[name] = maker()
	}
	if l.err != nil {
		return "", l.err
	}
	return l.fields[name](row), nil
}

// fail keeps the first fault. No field is called after one, so a maker need not stop.
func (l *listing) fail(err error) {
	if l.err == nil {
		l.err = err
	}
}

// formatted declares a quantity that {FORMAT} reaches.
func (l *listing) formatted(name string, maker func() quantity) {
	l.makers[name] = func() field {
		value := maker()
		return func(row int) string { return l.w.number.format(value(row)) }
	}
}

// plain declares a quantity that {FORMAT} does not reach, since tempo2 holds it as a double.
func (l *listing) plain(name string, maker func() quantity) {
	l.makers[name] = func() field {
		value := maker()
		return func(row int) string { return asDouble(value(row)) }
	}
}

func asDouble(x dd.Float) string { return x.Text(20) }

// column returns one of the engine's columns.
func (l *listing) column(name string) quantity {
	values, err := tempo2.Column(l.rows, name)
	l.fail(err)
	return func(row int) dd.Float { return values[row] }
}

// plus returns q plus a multiple of another quantity.
func (q quantity) plus(factor float64, other quantity) quantity {
	return func(row int) dd.Float { return q(row).Add(other(row).MulFloat(factor)) }
}

func (q quantity) times(factor float64) quantity {
	return func(row int) dd.Float { return q(row).MulFloat(factor) }
}

func nought(int) dd.Float { return dd.Float{} }

func (l *listing) toa(row int) *tim.TOA { return &l.sample.pulsar.TOAs().TOAs[l.rows[row].TOA] }

// unlisted warns of TOAs outside START and FINISH that could not be evaluated.
func (l *listing) unlisted() diag.Warnings {
	missing := -len(l.rows)
	for _, toa := range l.sample.pulsar.TOAs().TOAs {
		if toa.Used() {
			missing++
		}
	}
	if missing == 0 {
		return nil
	}
	warning := diag.Pos{File: l.sample.pulsar.TOAs().Name}.Warn(diag.OutputLimited,
		"there is no row for %s outside START and FINISH that cannot be evaluated", format.Count(missing, "TOA"))
	return diag.Warnings{warning.As(diag.Caution)}
}
