package approx

import (
	"math"

	"tactus/engine/dd"
	"tactus/engine/predict"
)

// assemble cuts each series short, and puts it into the job's format.
func (j *Job) assemble(all []*series, timeTerms, freqTerms int) (*predict.Predictor, error) {
	if j.Polyco {
		polycos := make([]predict.Polyco, len(all))
		for i, s := range all {
			polycos[i] = j.polyco(s, timeTerms)
		}
		return predict.FromPolycos(polycos)
	}
	chebyshevs := make([]predict.Chebyshev, len(all))
	for i, s := range all {
		chebyshevs[i] = j.chebyshev(s, timeTerms, freqTerms)
	}
	return predict.FromChebyshevs(chebyshevs)
}

func (j *Job) chebyshev(s *series, timeTerms, freqTerms int) predict.Chebyshev {
	rows := make([][]dd.Float, timeTerms)
	for i := range rows {
		rows[i] = make([]dd.Float, freqTerms)
		for k := range rows[i] {
			rows[i][k] = dd.New(s.terms[i][k])
		}
	}
	rows[0][0] = rows[0][0].Add(s.centre.Phase)
	rows[1][0] = rows[1][0].Add(j.spin().MulFloat(s.seconds() / 2))
	// In the file, a term counts half for each index that is 0.
	for i := range rows {
		rows[i][0] = rows[i][0].MulFloat(2)
	}
	for k := range rows[0] {
		rows[0][k] = rows[0][k].MulFloat(2)
	}
	return predict.Chebyshev{
		Pulsar: j.Pulsar, Site: j.Site, Start: s.Start, End: s.End, Band: j.Band,
		Dispersion: dd.New(s.dispersion), Coefficients: rows,
	}
}

func (j *Job) polyco(s *series, terms int) predict.Polyco {
	reference := roundTo(s.centre.Phase, 1e6)
	if math.Abs(reference.Float64()) < 1 {
		reference = dd.New(1) // PSRCHIVE and PINT take the sign of the fraction from the whole turns
	}
	minutes := math.Round(s.seconds() / 60)
	coefficients := powers(s.terms[:terms])
	for k := range coefficients {
		coefficients[k] /= math.Pow(minutes/2, float64(k))
	}
	coefficients[0] += s.centre.Phase.Sub(reference).Float64()
	return predict.Polyco{
		Pulsar: j.Pulsar, Site: j.Site, Mid: s.middle(), Minutes: int(minutes), Freq: j.polycoFreq(),
		Phase: reference, F0: j.spin(), Coefficients: coefficients,
		DM: s.centre.DM, Doppler: s.centre.Doppler, RMS: s.rms * j.F0.Float64(),
		OrbitalPhase: s.centre.OrbitalPhase, OrbitsPerDay: j.OrbitsPerDay,
	}
}

// powers turns the first column of a Chebyshev series into the coefficients of 1, x, x², …
func powers(terms [][]float64) []float64 {
	n := len(terms)
	sum := make([]float64, n)
	before, current := make([]float64, n+1), make([]float64, n+1)
	current[0], before[1] = 1, 1 // T₀ = 1, and T₋₁ = x
	for _, row := range terms {
		before[0] = -before[0]
		for k := range sum {
			sum[k] += row[0] * current[k]
			before[k+1] = 2*current[k] - before[k+1]
		}
		before, current = current, before
	}
	return sum
}
