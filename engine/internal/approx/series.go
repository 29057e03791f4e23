package approx

import (
	"context"
	"math"

	"tactus/engine/dd"
	"tactus/engine/diag"
)

// series is the phase over one segment, to more terms than a predictor will keep. With x and y
// the time and frequency mapped to [−1, 1], it is
//
//	centre.Phase + spin × seconds since the middle + dispersion/freq² + Σ terms[i][j] Tᵢ(x) Tⱼ(y)
type series struct {
	Interval
	centre     Sample
	dispersion float64
	terms      [][]float64
	warnings   diag.Warnings

	rms, worst float64 // seconds, once it is cut short and measured
	worstAt    dd.MJD
}

// spin returns F0 as a polyco prints it.
func (j *Job) spin() dd.Float { return roundTo(j.F0, 1e12) }

// polycoFreq returns the middle of the band, as a polyco prints it.
func (j *Job) polycoFreq() float64 { return math.Round((j.Band[0]+j.Band[1])/2*1e3) / 1e3 }

func roundTo(x dd.Float, perUnit float64) dd.Float {
	return x.MulFloat(perUnit).Round().DivFloat(perUnit)
}

// nodes returns the zeros of Tₙ, from the highest down. If n is odd, the middle one is exactly 0.
func nodes(n int) []float64 {
	x := make([]float64, n)
	for k := range x {
		x[k] = math.Sin(math.Pi * float64(n-1-2*k) / float64(2*n))
	}
	return x
}

// freqNodes returns the frequencies to sample. The series converges more slowly the more octaves the band has.
func (j *Job) freqNodes() []float64 {
	if j.Polyco {
		return []float64{j.polycoFreq()}
	}
	octaves := math.Abs(math.Log2(j.Band[1] / j.Band[0]))
	freqs := nodes(max(min(11+int(12*octaves), 80), j.FreqTerms+4) | 1)
	for k, y := range freqs {
		freqs[k] = (j.Band[0]+j.Band[1])/2 + y*(j.Band[1]-j.Band[0])/2
	}
	return freqs
}

// expand samples the model over a segment, and finds its series.
func (j *Job) expand(ctx context.Context, segment Interval) (*series, error) {
	offsets, freqs := nodes(2*max(j.TimeTerms, mostChosenTerms)+1), j.freqNodes()
	times := make([]dd.MJD, len(offsets))
	for i := range offsets {
		offsets[i] *= segment.seconds() / 2
		times[i] = segment.middle().AddSeconds(offsets[i])
	}
	samples, warnings, err := j.Sample(ctx, times, freqs)
	if err != nil {
		return nil, err
	}
	middle, last := samples[len(times)/2], len(freqs)-1
	s := &series{Interval: segment, centre: middle[last/2], warnings: warnings}
	dispersed := make([]float64, len(freqs))
	if !j.Polyco {
		sweep := middle[0].Phase.Sub(middle[last].Phase).Float64()
		s.dispersion = sweep / (1/(freqs[0]*freqs[0]) - 1/(freqs[last]*freqs[last]))
		for k, freq := range freqs {
			dispersed[k] = s.dispersion / (freq * freq)
		}
	}
	values := make([][]float64, len(times))
	for i := range values {
		steady := s.centre.Phase.Add(j.spin().MulFloat(offsets[i]))
		values[i] = make([]float64, len(freqs))
		for k := range freqs {
			values[i][k] = samples[i][k].Phase.Sub(steady).AddFloat(-dispersed[k]).Float64()
		}
	}
	s.terms = transform(transform(values))
	return s, nil
}

// transform takes each row from values at the nodes to Chebyshev coefficients, and returns
// them as columns. Twice over, it does both axes.
func transform(rows [][]float64) [][]float64 {
	n := len(rows[0])
	columns, weights := make([][]float64, n), make([]float64, n)
	cosines := make([]float64, 4*n) // of multiples of π/2n
	for k := range cosines {
		cosines[k] = math.Cos(math.Pi * float64(k) / float64(2*n))
	}
	for order := range columns {
		for k := range weights {
			weights[k] = cosines[order*(2*k+1)%len(cosines)] * float64(min(order+1, 2)) / float64(n)
		}
		columns[order] = make([]float64, len(rows))
		for i, row := range rows {
			for k, value := range row {
				columns[order][i] += weights[k] * value
			}
		}
	}
	return columns
}
