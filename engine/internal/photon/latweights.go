package photon

// Weights for Fermi-LAT photons that need no model of the sky. They are those of P. Bruel's SearchPulsation, with the
// constants that PINT has. For a photon of E MeV that comes from θ degrees away:
//
//	w = exp(−(log₁₀E − 4.1)² / (2 × 0.5²)) / (1 + θ²/4σ²)²,   3σ = √((5.445 (100/E)^0.848)² + 0.084²)

import (
	"errors"
	"math"
	"strings"

	"tactus/engine/internal/fits"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// CalculatedWeights is the name, as in PINT, that asks for those weights in place of a column.
const CalculatedWeights = "CALC"

func latWeight(mev, degrees float64) float64 {
	const peak, width = 4.1, 0.5 // in log₁₀ of MeV
	sigma := math.Hypot(5.445*math.Pow(100/mev, 0.848), 0.084) / 3
	spread := 1 + degrees*degrees/(4*sigma*sigma)
	fromPeak := (math.Log10(mev) - peak) / width
	return math.Exp(-fromPeak*fromPeak/2) / (spread * spread)
}

// allowsLATWeights reports whether a table has what the formula needs.
func allowsLATWeights(table *fits.Table, mission string, energy energyScale) bool {
	return mission == "FERMI" && energy.unit == "MeV" && table.Column("RA") != nil && table.Column("DEC") != nil
}

// weigher returns what gives the weight of a table's row, or nil if no weights were asked for.
func (r Reader) weigher(e *Events, table *fits.Table, energy energyScale) (func() float64, error) {
	column := table.Column(r.Weights)
	switch {
	case r.Weights == "":
		return nil, nil
	case column != nil:
		return func() float64 { return table.Float(column) }, nil
	case !strings.EqualFold(r.Weights, CalculatedWeights):
		return nil, noSuchColumn(table, r.Weights, e.WeightColumns)
	case !allowsLATWeights(table, e.Mission, energy):
		return nil, errors.New("weights can be calculated only for Fermi-LAT's photons, from their ENERGY, RA and DEC; " +
			"name a column of weights, or choose photons with --emin and --emax")
	case r.Pulsar == vec.Vec{}:
		return nil, errors.New("weights are calculated from the pulsar's position; give RAJ and DECJ, or ELONG and ELAT")
	}
	ra, dec := table.Column("RA"), table.Column("DEC")
	return func() float64 {
		angle := angleBetween(skyDirection(table.Float(ra), table.Float(dec)), r.Pulsar)
		return latWeight(energy.of(table.Float(energy.column)), angle/units.Degree)
	}, nil
}
