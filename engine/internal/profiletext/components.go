package profiletext

import (
	"math"
	"slices"
	"strings"

	"tactus/internal/base/profile"
)

// Templates that are sums of components.

const (
	componentBins = 8192
	// narrowest is the least full width, in turns, that those bins resolve.
	narrowest     = 3.0 / componentBins
	maxComponents = 200
	fwhmPerSigma  = 2.3548200450309493 // √(8 ln 2)
)

// addComponent adds a shape, which is a function of the turns from its centre, within ±0.5.
func addComponent(bins []float64, centre float64, shape func(turns float64) float64) {
	for i := range bins {
		bins[i] += shape(profile.Wrap((float64(i)+0.5)/float64(len(bins)) - centre))
	}
}

func isGaussianSetting(l line) bool {
	return len(l.words) > 1 && l.words[1] == "=" && strings.HasPrefix(l.words[0], "phas")
}

// readGaussians reads lines such as "phas1 = 0.17 +/- 0.01". Each component has phas and fwhm in
// turns, and ampl, which is its area. const is the level beneath them.
func readGaussians(lines []line) ([]float64, error) {
	settings := map[string]float64{}
	for _, l := range lines {
		if len(l.words) < 2 || l.words[1] != "=" {
			continue
		}
		kind := strings.TrimRight(l.words[0], "0123456789")
		if !slices.Contains([]string{"const", "phas", "fwhm", "ampl"}, kind) {
			return nil, l.pos.Errorf("%.20q is not one of a Gaussian's phas, fwhm and ampl", l.words[0])
		}
		if _, again := settings[l.words[0]]; again {
			return nil, l.pos.Errorf("%.20s is given twice", l.words[0])
		}
		if len(settings) > 3*maxComponents {
			return nil, l.pos.Errorf("there are more than %d components", maxComponents)
		}
		x, err := l.number(2)
		if err != nil {
			return nil, err
		}
		settings[l.words[0]] = x
	}
	bins := slices.Repeat([]float64{settings["const"]}, componentBins)
	for _, l := range lines {
		if _, isSetting := settings[l.words[0]]; !isSetting || l.words[0] == "const" {
			continue
		}
		number := strings.TrimLeft(l.words[0], "abcdefghijklmnopqrstuvwxyz")
		centre, hasCentre := settings["phas"+number]
		width, hasWidth := settings["fwhm"+number]
		area, hasArea := settings["ampl"+number]
		switch {
		case !hasCentre || !hasWidth || !hasArea:
			return nil, l.pos.Errorf("component %.20s needs phas, fwhm and ampl", number)
		case width < narrowest || width > 2:
			return nil, l.pos.Errorf("fwhm%.20s must be between %.1g and 2 turns", number, narrowest)
		case isGaussianSetting(l):
			addComponent(bins, centre, wrappedGaussian(width/fwhmPerSigma, area))
		}
	}
	return bins, nil
}

func wrappedGaussian(sigma, area float64) func(float64) float64 {
	const tail = 7 // σ
	reach := math.Floor(tail*sigma + 0.5)
	return func(turns float64) (sum float64) {
		for lap := -reach; lap <= reach; lap++ {
			x := (turns + lap) / sigma
			sum += math.Exp(-x * x / 2)
		}
		return sum * area / (sigma * math.Sqrt(2*math.Pi))
	}
}

// areVonMises tells rows of a centre, a concentration and a height from rows of bins, whose first column steps evenly.
func areVonMises(lines []line) bool {
	lines = withoutHeadings(lines)
	if labelsOf(lines) > 0 {
		return false
	}
	var centres []float64
	even := true
	for _, l := range lines {
		centre, err := l.number(0)
		if err != nil || len(l.words) < 3 || math.Abs(centre) > 2 {
			return false
		}
		centres = append(centres, centre)
		even = even && stepsEvenly(centres)
	}
	return len(lines) < profile.MinBins || !even && len(lines) <= maxComponents
}

// readVonMises reads the components h exp(κ (cos 2π(φ − c) − 1)), as rows of c, κ and h.
func readVonMises(lines []line) ([]float64, error) {
	bins := make([]float64, componentBins)
	for _, l := range withoutHeadings(lines) {
		var values [3]float64
		for i := range values {
			var err error
			if values[i], err = l.number(i); err != nil {
				return nil, err
			}
		}
		centre, concentration, height := values[0], values[1], values[2]
		if concentration <= 1 { // PSRCHIVE takes this for a width
			return nil, l.pos.Errorf("the second number must be a concentration above 1, not a width")
		}
		if concentration*(1-math.Cos(math.Pi*narrowest)) > math.Ln2 {
			return nil, l.pos.Errorf("the component must be at least %.1g turns wide", narrowest)
		}
		addComponent(bins, centre, func(turns float64) float64 {
			return height * math.Exp(concentration*(math.Cos(2*math.Pi*turns)-1))
		})
	}
	return bins, nil
}
