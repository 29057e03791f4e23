package staging

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/orbit"
	"tactus/internal/base/calendar"
)

// What the scenes of a pulsar with a partner share.

// probeEpoch is the MJD at which a probe's orbit, of one day, is at phase 0.
const probeEpoch = 55000

// roundOrbit returns a probe at the barycentre, with a date for each orbital phase.
func roundOrbit(in Input, phases []float64) *probe {
	p := &probe{in: in, site: barycentre}
	for _, phase := range phases {
		p.dates = append(p.dates, probeEpoch+phase)
	}
	return p
}

// pointOrbit is the size of a probe's orbit in light-seconds: so small that the pulsar hardly moves while
// a pulse crosses it, and that its light time is far less than any Shapiro delay.
const pointOrbit = 1e-12

func probeOrbit(ecc, omega float64) string {
	const lines = "ELONG 0\nELAT 0\nBINARY DD\nPB 1\nT0 %v\nA1 %v\nECC %v\nOM %v\n"
	return fmt.Sprintf(lines, probeEpoch, pointOrbit, ecc, omega)
}

// truePath returns the true orbit at its epoch. One that has no ECC, as in ELL1, is a circle from the ascending node.
func truePath(in Input) (orbit.Path, error) {
	return kept(in, "orbit's path", func() (orbit.Path, error) {
		read := reader{in: in}
		if read.optional("true.A1") == 0 {
			return orbit.Path{}, errors.New("it needs a pulsar in an orbit")
		}
		path := orbit.Path{Ecc: read.optional("true.ECC"), Omega: read.optional("true.OM")}
		around := roundOrbit(in, evenly(0, 1, 128))
		// The orbit's light time is the pulsar's place along the line of sight, which OM turns.
		along := func(omega float64) (scene.Table, error) {
			delays, err := around.columns(probeOrbit(path.Ecc, omega), "binary")
			if err != nil {
				return scene.Table{}, err
			}
			for i, delay := range delays[0] {
				delays[0][i] = math.Round(1e5*delay/pointOrbit) / 1e5
			}
			return scene.Tabulate(0, 1, delays[0]), nil
		}
		var longErr, wideErr error
		path.Long, longErr = along(90)
		path.Wide, wideErr = along(0)
		return path, cmp.Or(longErr, wideErr)
	})
}

// trueStars returns the masses that general relativity gives for the true OMDOT and GAMMA.
func trueStars(in Input) (orbit.Stars, error) {
	read := reader{in: in}
	stars := orbit.Stars{Pulsar: read.need("true.pulsar_mass_gr"), Partner: read.need("true.companion_mass_gr")}
	if read.err != nil {
		return stars, fmt.Errorf("it needs an orbit with OMDOT and GAMMA, to weigh the stars: %w", read.err)
	}
	return stars, nil
}

// truePair returns both stars' orbits, and the years from their epoch to the last TOA.
func truePair(in Input) (orbit.Pair, orbit.Span, error) {
	path, pathErr := truePath(in)
	stars, starsErr := trueStars(in)
	read := reader{in: in}
	epoch, last := read.need("true.T0"), read.need("true.max.sat")
	if read.err == nil && last <= epoch {
		read.err = errors.New("it needs TOAs that come after T0")
	}
	if err := cmp.Or(pathErr, starsErr, read.err); err != nil {
		return orbit.Pair{}, orbit.Span{}, err
	}
	span := orbit.Span{
		First:  2000 + (epoch-calendar.NewYear(2000))/scene.DaysPerYear,
		Length: (last - epoch) / scene.DaysPerYear,
	}
	return orbit.Pair{Path: path, Ratio: stars.Pulsar / stars.Partner}, span, nil
}
