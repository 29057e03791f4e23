package noise

import (
	"math"

	"tactus/engine/dd"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// A power law is a sine and a cosine at each frequency f = k/T, both with the prior variance
//
//	φ = power · yr³ · (f yr)^−γ · Δf,    Δf = 1/T
//
// That is as PINT 1.1.8 defines it, after Lentati et al. (2014, MNRAS 437, 3004).
// T is the span of the TOAs unless the par file gives
// another. Subharmonics, at f = ratio^−k / T, let a steep law have power below 1/T.

// strainToDelay turns the square of a strain amplitude into the power of a delay.
const strainToDelay = 1 / (12 * math.Pi * math.Pi)

// The numbers of frequencies that hold when a par file gives none.
const (
	tempoHarmonics = 100
	pintHarmonics  = 30
)

// The ranges of a power law's parameters.
var (
	logarithm        = &param.Range{Min: -100, Max: 10}  // a float64 can square its power of ten
	vanishing        = &param.Range{Min: -1000, Max: 10} // TempoNest's files have −1000 for no added noise
	spectralIndex    = &param.Range{Min: -20, Max: 20}
	harmonicCount    = &param.Range{Max: 2000}
	subharmonicCount = &param.Range{Max: 30}
	subharmonicRatio = &param.Range{Min: 1, Max: 100, Open: true}
)

// Their priors. The amplitudes reach from what no array can see to the noise of magnetars.
var (
	amplitudePrior = Prior{Min: -20, Max: -5}
	slopePrior     = Prior{Min: 0, Max: 10}
)

type powerLaw struct {
	amplitude, slope Parameter // as they are offered for estimation

	power, index float64
	period       float64 // T, in days
	harmonics    int
	subharmonics int
	ratio        float64
	upwardBins   bool // a subharmonic's Δf reaches to the next frequency above, as in tempo2; PINT's reaches below
}

// powerLawKeys are the parameters of a power law.
type powerLawKeys struct {
	amplitude, index, harmonics *param.Decl
	subharmonics, ratio, span   *param.Decl // nil if no program has them
}

// declarePowerLaw declares the keys that start with a stem.
func declarePowerLaw(stem, noun, harmonics string) powerLawKeys {
	return powerLawKeys{
		amplitude: declare(stem+"Amp", "log10", "Amplitude of the "+noun+" at one cycle a year", logarithm),
		index:     declare(stem+"Gam", "", "Its spectral index, positive for red", spectralIndex),
		harmonics: declare(stem+"C", "", "Its number of Fourier frequencies (default "+harmonics+")", harmonicCount),
	}
}

func (k powerLawKeys) withSubharmonics(stem string) powerLawKeys {
	k.subharmonics = declare(stem+"FLog", "", "Its number of frequencies below the fundamental", subharmonicCount)
	k.ratio = declare(stem+"FLog_factor", "", "The ratio of each of those to the next below (default 2)", subharmonicRatio)
	k.ratio.ExampleValue = "2"
	return k
}

func (k powerLawKeys) withSpan(stem string) powerLawKeys {
	k.span = declare(stem+"TSpan", "yr", "Period of its fundamental (default the span of the TOAs)", param.Positive)
	return k
}

func (k powerLawKeys) decls(more ...*param.Decl) []*param.Decl {
	decls := []*param.Decl{k.amplitude, k.index, k.harmonics}
	for _, d := range []*param.Decl{k.subharmonics, k.ratio, k.span} {
		if d != nil {
			decls = append(decls, d)
		}
	}
	return append(decls, more...)
}

// given reports whether the par file has the two keys that a power law cannot do without.
func (r *reader) given(k powerLawKeys) bool { return r.has(k.amplitude, k.index) }

// powerLaw takes a power law whose power is the square of its amplitude.
func (r *reader) powerLaw(k powerLawKeys, defaultHarmonics float64) powerLaw {
	law := r.frequencies(k, defaultHarmonics)
	law.index = r.Take(k.index).Value
	log := r.Take(k.amplitude).Value
	if log != 0 { // tempo2 takes an amplitude of 0 for none
		law.power = r.pow(10, 2*log)
	}
	law.amplitude = r.parameter(r.Set.Slot(k.amplitude, 0), Amplitude, amplitudePrior)
	law.slope = r.parameter(r.Set.Slot(k.index, 0), Slope, slopePrior)
	return law
}

// frequencies takes the keys that lay out a power law's frequencies.
func (r *reader) frequencies(k powerLawKeys, defaultHarmonics float64) powerLaw {
	law := powerLaw{period: r.Span, harmonics: int(r.Take(k.harmonics).Or(defaultHarmonics).Value)}
	if span := r.Take(k.span); span.Given {
		law.period = span.Value * units.Year / units.Day
	}
	law.subharmonics = int(r.Take(k.subharmonics).Value)
	law.ratio = r.Take(k.ratio).Or(2).Value
	return law
}

// add adds a power law to the model, unless it is empty. more is any parameters beside its amplitude and slope.
func (r *reader) add(kind Kind, law powerLaw, respond func(TOA, Ray) Response, more ...Parameter) {
	hasFrequencies := r.Span > 0 && law.period > 0 && law.harmonics+law.subharmonics > 0
	if !hasFrequencies || law.power == 0 {
		return
	}
	for _, p := range append([]Parameter{law.amplitude, law.slope}, more...) {
		p.Process = len(r.Processes)
		r.Parameters = append(r.Parameters, p)
	}
	r.Processes = append(r.Processes, &Process{Kind: kind, basis: law.basis(r.First, r.Arithmetic), respond: respond})
}

// sigma returns the prior width at a frequency, for a bin of some width. Both are in units of 1/T.
func (law powerLaw) sigma(frequency, width float64, arithmetic Arithmetic) float64 {
	years := law.period * units.Day / units.Year
	return units.Year * math.Sqrt(law.power*arithmetic.pow(frequency/years, -law.index)*width/years)
}

func (law powerLaw) basis(origin dd.MJD, arithmetic Arithmetic) *fourier {
	f := &fourier{origin: origin, period: law.period}
	for k := 1; k <= law.harmonics; k++ {
		width := 1.0
		if k == 1 && law.subharmonics > 0 && !law.upwardBins {
			width = 1 - 1/law.ratio
		}
		f.harmonics = append(f.harmonics, law.sigma(float64(k), width, arithmetic))
	}
	for k := 1; k <= law.subharmonics; k++ {
		frequency := math.Pow(law.ratio, -float64(k))
		var width float64
		switch {
		case law.upwardBins:
			width = frequency * (law.ratio - 1)
		case k == law.subharmonics:
			width = frequency
		default:
			width = frequency * (1 - 1/law.ratio)
		}
		f.subharmonics = append(f.subharmonics, subharmonic{frequency, law.sigma(frequency, width, arithmetic)})
	}
	return f
}

// fourier is a basis of a sine and then a cosine at each frequency.
type fourier struct {
	origin       dd.MJD
	period       float64   // of the fundamental, days
	harmonics    []float64 // their prior widths
	subharmonics []subharmonic
}

type subharmonic struct {
	frequency float64 // over the fundamental's
	sigma     float64
}

func (f *fourier) Size() int { return 2 * (len(f.harmonics) + len(f.subharmonics)) }

func (f *fourier) Fill(row []float64, t dd.MJD, scale float64) {
	angle := units.Turn * t.DaysSince(f.origin) / f.period
	sin1, cos1 := math.Sincos(angle)
	sin, cos := sin1, cos1
	for _, sigma := range f.harmonics {
		row[0], row[1] = scale*sigma*sin, scale*sigma*cos
		row = row[2:]
		sin, cos = sin*cos1+cos*sin1, cos*cos1-sin*sin1
	}
	for _, s := range f.subharmonics {
		sin, cos = math.Sincos(angle * s.frequency)
		row[0], row[1] = scale*s.sigma*sin, scale*s.sigma*cos
		row = row[2:]
	}
}
