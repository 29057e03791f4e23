package tools

import (
	"context"
	"errors"
)

const general2Names = `    {sat} {bat} {bbat} {Ttt}       MJD: site; barycentre; bat − Shklovskii; sat in TT
    {pet}                          bbat − {torb}, as tempo2 defines it
    {x}                            days from PEPOCH to bat
    {pre} {post}                   residuals, s; after {SUB1}, relative to the first TOA's
    {pre_phase} {post_phase}       the same in turns
    {err}                          uncertainty, µs
    {tnrn} {tndm} {tnchrom}        maximum-likelihood red, DM and chromatic noise, s
    {tnrnerr} {tndmerr} {tnchromerr}   their uncertainties, as if each harmonic were independent
    {posttn}                       post, with the noise that the TNSubtract lines name removed
    {avgres} {avgerr}              0: AVERAGERES is not modelled
    {freq} {freqCOE} {freqSSB}     frequency at the site and the geocentre, MHz, and at the barycentre, Hz
    {tt} {clock_corr}              clock correction to TT, s
    {clock0} … {clock4}            its steps, along {clkchain}; {clk_corr1} and {clk_corr2} are the first two
    {clk_corrA}                    all the steps, with commas between
    {clk2} {fmjdu} {clock}         sum of the first three steps, days; sat + that sum; {t2tb} − that sum
    {tt2tb} {t2tb}                 from TT, and from the site's clock, to TCB or TDB, s
    {einstein}                     rate of TCB or TDB against TT
    {ut1}                          UT1 − the site's time, s, with T2CMETHOD TEMPO; otherwise 0
    {roemer} {shapiro} {tropo}     delays, s; {shapiro} is the Sun's alone
    {shapiroV} {shapiroJ} {shapiroS} {shapiroU} {shapiroN}   Shapiro delays of the planets, s
    {ism} {ipm} {torb}             dispersion, and the orbit's delay with its sign changed, s
    {spherical_sw} {spherical_sw_dm}   delay and DM of a solar wind of 1 cm⁻³
    {binphase}                     orbital phase
    {elev} {solarangle} {solar-theta}   elevation; angle from the Sun (two names); degrees
    {earth_ssb} {earth_ssb1} … 6   the Earth from the barycentre: distance, position, velocity
    {sun_ssb1} … 3, {sun_earth1} … 3   the Sun from the barycentre, and from the Earth
    {posTel} {telEpos} {telEVel}   the site from the geocentre; {siteVel0} … 2 are components of {telEVel}
    {telSSB} {telVel}              the site from the barycentre
    {dtCOE}                        light time from the site to the geocentre, s
    {posPulsar} {velPulsar}        unit vector to the pulsar at POSEPOCH, and its change in a century
    {zenith}                       the site's height as an equatorial vector, m
    {d_F0} …                       derivative by a parameter of the model, with tempo2's sign and unit
    {pulseN0} {pulseN} {npulse}    pulse number from the first TOA; from TZRMJD, or with --as-tempo2 from PEPOCH
    {file} {flags} {del}           the TOA's name; its flags; always 0`

func general2Tool() Tool {
	return Tool{
		Name:    "general2",
		Summary: "Write each TOA's times, residuals and delays in a format of your own",
		About: "The format is that of tempo2's general2, with its units and signs. It is written once for each TOA " +
			"that is not deleted, even if it is outside START and FINISH. Positions are in light-seconds and " +
			"velocities in units of c, in the frame of the par file's position.\n\n" +
			general2Names +
			"\n\n" +
			templateAbout,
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
	res, err := in.templateResiduals(ctx, report)
	if err != nil {
		return nil, err
	}
	l, err := newGeneral2Table(ctx, res, in.templateWriter(20, report))
	if err != nil {
		return nil, err
	}
	for _, line := range lines {
		l.w.subtractFirst = false
		for row := range l.rows {
			err := l.w.expand(line, func(name string) (string, error) { return l.lookUp(name, row) })
			if err := errors.Join(err, ctx.Err()); err != nil {
				return nil, err
			}
		}
	}
	report.Warnings.Add(l.warnOfUnlisted()...)
	report.Files = []File{{Name: fileFor(in.Model, "-general2.txt"), Content: l.w.out.String()}}
	return report, nil
}
