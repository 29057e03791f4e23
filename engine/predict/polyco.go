package predict

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"tactus/engine/dd"
	"tactus/internal/base/calendar"
)

// Polyco is a polynomial in time for one observing frequency. With Δ the minutes since Mid,
// the phase is Phase + 60 F0 Δ + Σ Coefficients[k] Δᵏ.
//
// A file holds Mid to 11 decimals, Phase to 6, F0 to 12 and Freq to 3. Round them so before
// finding the coefficients, or the file will be less exact than the Polyco.
type Polyco struct {
	Pulsar, Site string
	Mid          dd.MJD
	Minutes      int     // the span, half of it on each side of Mid
	Freq         float64 // MHz; 0 is infinite
	Phase, F0    dd.Float
	Coefficients []float64

	DM      float64 // pc cm⁻³, with the solar wind
	Doppler float64 // the observing frequency at the barycentre over that at the site, less 1
	RMS     float64 // of the polynomial's error, in turns

	OrbitalPhase float64 // at Mid, in turns
	OrbitsPerDay float64 // 0 for an isolated pulsar
}

// FromPolycos returns the predictor that consists of some polycos.
func FromPolycos(polycos []Polyco) (*Predictor, error) {
	p, _, err := fromPolycos(polycos)
	return p, err
}

func fromPolycos(polycos []Polyco) (p *Predictor, fault int, err error) {
	polycos = clonePolycos(polycos)
	if p, fault, err = join(polycos); err == nil {
		p.polycos = polycos
	}
	return p, fault, err
}

// Polycos returns a copy of the segments in file order, or nil if they are Chebyshev series.
func (p *Predictor) Polycos() []Polyco { return clonePolycos(p.polycos) }

func clonePolycos(polycos []Polyco) []Polyco {
	polycos = slices.Clone(polycos)
	for i := range polycos {
		polycos[i].Coefficients = slices.Clone(polycos[i].Coefficients)
	}
	return polycos
}

func (c Polyco) names() (pulsar, site string) { return c.Pulsar, c.Site }

// dispersionConstant gives the delay in seconds as DM / (dispersionConstant × MHz²).
const dispersionConstant = 2.41e-4

func (c Polyco) segment() (segment, error) {
	if err := c.check(); err != nil {
		return segment{}, err
	}
	half := 30 * float64(c.Minutes)
	return segment{
		Range:  Range{c.Mid.AddSeconds(-half), c.Mid.AddSeconds(half), c.Freq, c.Freq},
		middle: c.Mid, zero: c.Phase,
		curve: &polynomial{
			f0: c.F0.Float64(), terms: c.Coefficients, freq: c.Freq,
			dispersion: c.DM / (dispersionConstant * (1 + c.Doppler)),
		},
	}, nil
}

// check keeps each field within its columns.
func (c Polyco) check() error {
	size := 0.0
	for _, term := range slices.Backward(c.Coefficients) {
		size = size*float64(c.Minutes)/2 + math.Abs(term)
	}
	var badFreq error
	if c.Freq != 0 {
		badFreq = within("the observing frequency", c.Freq, minFreq, 99999.999)
	}
	return checkSize(size, badFreq,
		within("TMID", c.Mid.Float64(), 0, maxMJD),
		within("the span in minutes", float64(c.Minutes), 1, 9999),
		within("the number of coefficients", float64(len(c.Coefficients)), 1, maxCoefficients),
		within("the reference phase", c.Phase.Float64(), -1e15, 1e15),
		within("F0", c.F0.Float64(), 1e-12, 9999),
		within("the DM", c.DM, -1e9, 1e9),
		within("the Doppler factor", c.Doppler, -9.999e-4, 9.999e-4),
		within("the rms in turns", c.RMS, 0, 1e99),
		within("the orbital phase", c.OrbitalPhase, -9, 9),
		within("the number of orbits a day", c.OrbitsPerDay, 0, 999),
	)
}

// polynomial is the curve of a Polyco.
type polynomial struct {
	f0, freq   float64
	dispersion float64 // seconds × MHz², in the site's frame
	terms      []float64
}

func (p *polynomial) covers(freq float64) bool { return freq >= minFreq || freq == 0 }

// delay returns the seconds by which a pulse is later at freq than at the polyco's own frequency.
func (p *polynomial) delay(freq float64) float64 {
	inverseSquare := func(freq float64) float64 {
		if freq == 0 {
			return 0
		}
		return 1 / (freq * freq)
	}
	return p.dispersion * (inverseSquare(freq) - inverseSquare(p.freq))
}

// at returns the phase at the polyco's own frequency, and its first two derivatives by seconds.
func (p *polynomial) at(days float64) (turns, hertz, drift float64) {
	minutes := days * minutesPerDay
	for k := len(p.terms) - 1; k >= 0; k-- {
		drift = drift*minutes + hertz
		hertz = hertz*minutes + turns
		turns = turns*minutes + p.terms[k]
	}
	return turns + days*secondsPerDay*p.f0, hertz/60 + p.f0, 2 * drift / (60 * 60)
}

func (p *polynomial) turns(days, freq float64) float64 {
	turns, hertz, _ := p.at(days)
	return turns - hertz*p.delay(freq)
}

func (p *polynomial) hertz(days, freq float64) float64 {
	_, hertz, drift := p.at(days)
	return hertz - drift*p.delay(freq)
}

// appendTo writes the columns that tempo2 does. PRESTO counts on the second line's trailing blanks.
//
// Where tempo2 lets two fields run together, which readers that split at blanks cannot take,
// this keeps them apart: an rms below 10⁻¹⁰ turns, a site of five letters, an exponent of three digits.
// It cuts the site to seven letters, which is all that PSRCHIVE has room for.
func (c Polyco) appendTo(text []byte) []byte {
	seconds := calendar.UnixSeconds(c.Mid).AddFloat(0.005).Floor()
	date := time.Unix(int64(seconds.Float64()), 0).UTC()
	clock := date.Hour()*10000 + date.Minute()*100 + date.Second()
	text = fmt.Appendf(text, "%-10.10s %9s%8d.00%20s%21.6f %6.3f%7.3f\n",
		shortName(c.Pulsar), date.Format("_2-Jan-06"), clock,
		dd.Float(c.Mid).Fixed(11), c.DM, c.Doppler*1e4, max(math.Log10(c.RMS), -9.999))

	orbit := ""
	if c.OrbitsPerDay != 0 {
		orbit = fmt.Sprintf("%7.4f%9.4f", c.OrbitalPhase, c.OrbitsPerDay)
	}
	text = fmt.Appendf(text, "%20s%18s %4.7s%5d%5d%10.3f%16s\n",
		c.Phase.Fixed(6), c.F0.Fixed(12), c.Site, c.Minutes, len(c.Coefficients), c.Freq, orbit)

	for row := range slices.Chunk(c.Coefficients, 3) {
		for _, term := range row {
			if math.Abs(term) < 1e-99 && term != 0 {
				text = fmt.Appendf(text, "%25.16e", term)
			} else {
				text = fmt.Appendf(text, "%25.17e", term)
			}
		}
		text = append(text, '\n')
	}
	return text
}

// shortName drops the J from J1906+0746, as a polyco does to fit its ten columns.
func shortName(pulsar string) string {
	if len(pulsar) > 1 && pulsar[1] >= '0' && pulsar[1] <= '9' {
		return strings.TrimPrefix(pulsar, "J")
	}
	return pulsar
}
