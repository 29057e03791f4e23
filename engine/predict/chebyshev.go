package predict

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"tactus/engine/dd"
)

// maxCoefficients bounds a polyco, and each axis of a Chebyshev series.
const maxCoefficients = 1000

// Chebyshev is a series in time and observing frequency. With x and y the two mapped to [−1, 1],
// the phase is Σ Coefficients[i][j] Tᵢ(x) Tⱼ(y) + Dispersion/freq², where a term counts half
// for each of its indices that is 0.
type Chebyshev struct {
	Pulsar, Site string
	Start, End   dd.MJD
	Band         [2]float64 // MHz at y = −1 and 1; the higher may come first
	Dispersion   dd.Float   // turns × MHz²
	Coefficients [][]dd.Float
}

// FromChebyshevs returns the predictor that consists of some Chebyshev series.
func FromChebyshevs(series []Chebyshev) (*Predictor, error) {
	p, _, err := fromChebyshevs(series)
	return p, err
}

func fromChebyshevs(series []Chebyshev) (p *Predictor, fault int, err error) {
	if p, fault, err = join(series); err == nil {
		p.chebyshevs = cloneChebyshevs(series)
	}
	return p, fault, err
}

// Chebyshevs returns a copy of the segments in file order, or nil if they are polycos.
func (p *Predictor) Chebyshevs() []Chebyshev { return cloneChebyshevs(p.chebyshevs) }

func cloneChebyshevs(series []Chebyshev) []Chebyshev {
	series = slices.Clone(series)
	for i := range series {
		rows := slices.Clone(series[i].Coefficients)
		for j := range rows {
			rows[j] = slices.Clone(rows[j])
		}
		series[i].Coefficients = rows
	}
	return series
}

func (c Chebyshev) names() (pulsar, site string) { return c.Pulsar, c.Site }

func (c Chebyshev) segment() (segment, error) {
	if err := c.check(); err != nil {
		return segment{}, err
	}
	low, high := min(c.Band[0], c.Band[1]), max(c.Band[0], c.Band[1])
	s := &surface{
		perDay: 2 / c.End.DaysSince(c.Start), perMHz: 2 / (c.Band[1] - c.Band[0]), centre: (low + high) / 2,
		dispersion: c.Dispersion.Float64(), columns: len(c.Coefficients[0]),
	}
	terms := make([][]float64, len(c.Coefficients))
	for i, row := range c.Coefficients {
		terms[i] = make([]float64, len(row))
		for j, term := range row {
			terms[i][j] = term.Float64()
		}
		terms[i][0] /= 2
	}
	terms[0][0] = 0
	s.phase, s.rate = pack(terms), pack(derivative(terms))
	return segment{
		Range:  Range{c.Start, c.End, low, high},
		middle: dd.MJD(dd.Float(c.Start).Add(dd.Float(c.End)).MulFloat(0.5)),
		zero:   c.Coefficients[0][0].MulFloat(0.25), curve: s,
	}, nil
}

func (c Chebyshev) check() error {
	if len(c.Coefficients) == 0 || len(c.Coefficients[0]) == 0 {
		return errors.New("there are no coefficients")
	}
	size := math.Abs(c.Dispersion.Float64()) / math.Pow(min(c.Band[0], c.Band[1]), 2)
	for _, row := range c.Coefficients {
		if len(row) != len(c.Coefficients[0]) {
			return errors.New("the rows of coefficients differ in length")
		}
		for _, term := range row {
			size += math.Abs(term.Float64())
		}
	}
	return checkSize(size,
		within("the first MJD", c.Start.Float64(), 0, maxMJD),
		within("the span in days", c.End.DaysSince(c.Start), 1e-9, maxMJD),
		within("the first frequency", c.Band[0], minFreq, 1e15),
		within("the second frequency", c.Band[1], minFreq, 1e15),
		within("the width of the band", math.Abs(c.Band[1]-c.Band[0]), 1e-9, 1e15),
		within("the number of coefficients in time", float64(len(c.Coefficients)), 1, maxCoefficients),
		within("the number of coefficients in frequency", float64(len(c.Coefficients[0])), 1, maxCoefficients),
	)
}

// derivative returns the series of d/dx. In both, the first row counts half.
func derivative(terms [][]float64) [][]float64 {
	rows := make([][]float64, len(terms))
	for i := len(terms) - 1; i >= 0; i-- {
		rows[i] = make([]float64, len(terms[i]))
		for j := range rows[i] {
			if i+1 < len(terms) {
				rows[i][j] = 2 * float64(i+1) * terms[i+1][j]
			}
			if i+2 < len(terms) {
				rows[i][j] += rows[i+2][j]
			}
		}
	}
	return rows
}

// block is one order in frequency of four successive orders in time. Summing four at once
// keeps the processor's adders busy.
type block [4]float64

// pack lays a series out for sum: the highest four orders in time first, and the first row halved.
func pack(terms [][]float64) []block {
	columns, groups := len(terms[0]), (len(terms)+3)/4
	blocks := make([]block, groups*columns)
	for i, row := range terms {
		for j, term := range row {
			if i == 0 {
				term /= 2
			}
			blocks[(groups-1-i/4)*columns+j][i%4] = term
		}
	}
	return blocks
}

// surface is the curve of a Chebyshev.
type surface struct {
	perDay, perMHz float64 // the rates of x and y
	centre         float64 // MHz
	dispersion     float64
	columns        int
	phase, rate    []block
}

func (s *surface) covers(freq float64) bool {
	const rounding = 1e-12
	return math.Abs((freq-s.centre)*s.perMHz) <= 1+rounding*s.centre*math.Abs(s.perMHz) && freq > minFreq/2
}

func (s *surface) turns(days, freq float64) float64 {
	return s.sum(s.phase, days, freq) + s.dispersion/(freq*freq)
}

func (s *surface) hertz(days, freq float64) float64 {
	return s.sum(s.rate, days, freq) * s.perDay * (1.0 / secondsPerDay)
}

// sum adds up each row with the recurrence for Tⱼ(y), and the rows with Clenshaw's.
func (s *surface) sum(blocks []block, days, freq float64) float64 {
	x, y := days*s.perDay, (freq-s.centre)*s.perMHz
	twoX, twoY := 2*x, 2*y
	var b0, b1 float64
	for ; len(blocks) > 0; blocks = blocks[s.columns:] {
		group := blocks[:s.columns]
		r0, r1, r2, r3 := group[0][0], group[0][1], group[0][2], group[0][3]
		before, t := 1.0, y
		for j := 1; j < len(group); j++ {
			c := &group[j]
			r0, r1, r2, r3 = r0+c[0]*t, r1+c[1]*t, r2+c[2]*t, r3+c[3]*t
			before, t = t, twoY*t-before
		}
		b1 = r3 - b1 + twoX*b0
		b0 = r2 - b0 + twoX*b1
		b1 = r1 - b1 + twoX*b0
		b0 = r0 - b0 + twoX*b1
	}
	return b0 - x*b1
}

// appendTo ends a line after every third coefficient and again after each row. tempo2's reader
// needs the blank line that this leaves when a row is a multiple of three.
func (c Chebyshev) appendTo(text []byte) []byte {
	text = fmt.Appendf(text, "ChebyModel BEGIN\nPSRNAME %s\nSITENAME %s\n", c.Pulsar, c.Site)
	text = fmt.Appendf(text, "TIME_RANGE %v %v\n", dd.Float(c.Start), dd.Float(c.End))
	text = fmt.Appendf(text, "FREQ_RANGE %v %v\n", c.Band[0], c.Band[1])
	text = fmt.Appendf(text, "DISPERSION_CONSTANT %v\n", c.Dispersion)
	text = fmt.Appendf(text, "NCOEFF_TIME %d\nNCOEFF_FREQ %d\n", len(c.Coefficients), len(c.Coefficients[0]))
	for _, row := range c.Coefficients {
		text = append(text, "COEFFS"...)
		for j, term := range row {
			text = append(text, " "+term.Text(25)...)
			if j%3 == 2 {
				text = append(text, '\n')
			}
		}
		text = append(text, '\n')
	}
	return append(text, "ChebyModel END\n"...)
}
