package engine

import (
	"errors"
	"fmt"
	"math"

	"tactus/engine/dd"
)

// Interval is a stretch of time, by a site's clock.
type Interval struct{ Start, End dd.MJD }

func (i Interval) check() error {
	const longest = 10_000 // days
	switch days := i.End.DaysSince(i.Start); {
	case !(i.Start.Float64() > 0 && i.End.Float64() < 1e6):
		return fmt.Errorf("%.10g to %.10g is not a range of MJDs", i.Start.Float64(), i.End.Float64())
	case days < 0:
		return fmt.Errorf("the end, MJD %.10g, is before the start, MJD %.10g", i.End.Float64(), i.Start.Float64())
	case !(days <= longest):
		return fmt.Errorf("MJD %.10g to %.10g is more than %d days", i.Start.Float64(), i.End.Float64(), longest)
	}
	return nil
}

// PredictorOptions say what a predictor is for. Whichever of Span, TimeTerms and FreqTerms
// is 0 is chosen to meet Target.
type PredictorOptions struct {
	Times []Interval
	Band  [2]float64 // MHz, in either order; a polyco is for its middle, where 0 is infinite
	// Polyco asks for tempo1's polynomials in time, in place of Chebyshev series in time and frequency.
	Polyco bool

	Span                 float64 // of a segment, in seconds; for a polyco, whole minutes
	TimeTerms, FreqTerms int     // the number of coefficients
	Target               float64 // the greatest error wanted, in seconds; 0 means 1 ns
	Progress             Progress
}

// Check returns the fault in the options, if they have one.
func (o PredictorOptions) Check() error {
	for _, during := range o.Times {
		if err := during.check(); err != nil {
			return err
		}
	}
	switch {
	case len(o.Times) == 0:
		return errors.New("there is no time to predict for")
	case !chosenOrWithin(o.Target, 1e-11, 1):
		return errors.New("the target error must be between 0.01 ns and 1 s")
	case !chosenOrWithin(o.Span, 1, 9999*60):
		return errors.New("the span must be between a second and 9999 minutes")
	case o.Polyco:
		return o.checkPolyco()
	}
	return o.checkChebyshev()
}

func (o PredictorOptions) checkPolyco() error {
	low, high := min(o.Band[0], o.Band[1]), max(o.Band[0], o.Band[1])
	switch {
	case !(low >= 1 && low+high < 2*99_999) && o.Band != [2]float64{}:
		return errors.New("a polyco's frequency must be between 1 and 99,999 MHz, or 0 for infinite")
	case math.Mod(o.Span, 60) != 0:
		return errors.New("a polyco's span must be whole minutes")
	case !chosenOrWithin(o.TimeTerms, 1, 32):
		return errors.New("a polyco must have from 1 to 32 coefficients")
	case o.FreqTerms != 0:
		return errors.New("a polyco has no coefficients in frequency")
	}
	return nil
}

func (o PredictorOptions) checkChebyshev() error {
	low, high := min(o.Band[0], o.Band[1]), max(o.Band[0], o.Band[1])
	switch {
	case !(low >= 1 && high <= 1e12):
		return errors.New("the band must lie between 1 and 10¹² MHz")
	case high-low < 1e-9*high:
		return errors.New("a Chebyshev predictor needs a band with two different edges")
	case !chosenOrWithin(o.TimeTerms, 2, 100), !chosenOrWithin(o.FreqTerms, 1, 100):
		return errors.New("a Chebyshev predictor must have from 2 to 100 coefficients in time, " +
			"and from 1 to 100 in frequency")
	}
	return nil
}

// chosenOrWithin reports whether an option is in a range, or is 0 and so left to be chosen.
func chosenOrWithin[T int | float64](value, least, most T) bool {
	return value == 0 || least <= value && value <= most
}
