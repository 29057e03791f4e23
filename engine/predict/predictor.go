// Package predict reads, writes and evaluates the files from which folding software takes a
// pulsar's phase: tempo1's polycos, and tempo2's Chebyshev series in time and observing
// frequency (Hobbs, Edwards & Manchester 2006).
//
// It needs neither the timing engine nor its data. To make a predictor from a timing model,
// see Forecast in package engine.
//
// Times are MJDs by the site's clock, and observing frequencies are in MHz at the site.
// A [Predictor] never changes, so goroutines may share it, and evaluating it allocates nothing.
package predict

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/dd"
)

// The errors of evaluating a predictor outside its range.
var (
	ErrTime      = errors.New("the time is outside the predictor's range")
	ErrFrequency = errors.New("the frequency is outside the predictor's band")
)

const (
	secondsPerDay = 86400
	minutesPerDay = 1440

	// slack, in days, bridges the gaps that tempo2 leaves between polycos by cutting TMID
	// to ten decimals.
	slack = 2e-10

	// Bounds on a segment, within which no evaluation overflows.
	maxMJD   = 1e6
	minFreq  = 1e-3
	maxTurns = 1e18
)

// Predictor is the phase of one pulsar at one site, as a list of polycos or of Chebyshev series.
type Predictor struct {
	pulsar, site string
	polycos      []Polyco
	chebyshevs   []Chebyshev

	origin   dd.MJD
	segments []segment // in order of start
}

// Range is the times and frequencies for which one segment holds.
type Range struct {
	Start, End dd.MJD
	Low, High  float64 // MHz; for a polyco, both are the frequency that it was made for
}

// segment is a Polyco or a Chebyshev, ready to evaluate.
type segment struct {
	Range
	start, end float64 // days since the predictor's origin
	reach      float64 // the latest end of this segment and those before it
	middle     dd.MJD

	// The phase is zero plus a curve, for which a float64 serves: it holds a day to 10 ps.
	zero dd.Float
	curve
}

// curve is a function of the days since the middle of a segment, and of the observing frequency.
type curve interface {
	covers(freq float64) bool
	turns(days, freq float64) float64
	hertz(days, freq float64) float64
}

// source is a segment as a file holds it.
type source interface {
	names() (pulsar, site string)
	segment() (segment, error)
}

// join makes a predictor of segments. With an error, it returns the index of the one at fault.
func join[S source](sources []S) (_ *Predictor, fault int, _ error) {
	if len(sources) == 0 {
		return nil, 0, errors.New("there are no segments")
	}
	p := &Predictor{segments: make([]segment, len(sources))}
	p.pulsar, p.site = sources[0].names()
	for i, source := range sources {
		err := p.checkNames(source.names())
		if err == nil {
			p.segments[i], err = source.segment()
		}
		if err != nil {
			return nil, i, err
		}
	}
	slices.SortStableFunc(p.segments, func(a, b segment) int { return a.Start.Cmp(b.Start) })
	p.origin = p.segments[0].Start
	reach := 0.0
	for i := range p.segments {
		s := &p.segments[i]
		s.start, s.end = s.Start.DaysSince(p.origin), s.End.DaysSince(p.origin)
		reach = max(reach, s.end)
		s.reach = reach
	}
	return p, 0, nil
}

func (p *Predictor) checkNames(pulsar, site string) error {
	for _, name := range []string{pulsar, site} {
		if name == "" || len(name) > 60 || strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' }) {
			return fmt.Errorf("%.70q cannot name a pulsar or a site: it must be one short word of ASCII", name)
		}
	}
	if pulsar != p.pulsar {
		return fmt.Errorf("this segment is for %s and the first for %s; choose one pulsar", pulsar, p.pulsar)
	}
	if !strings.EqualFold(site, p.site) {
		return fmt.Errorf("this segment is for the site %s and the first for %s", site, p.site)
	}
	return nil
}

// Pulsar returns the pulsar's name, as the file has it.
func (p *Predictor) Pulsar() string { return p.pulsar }

// Site returns the observatory's name or code, as the file has it.
func (p *Predictor) Site() string { return p.site }

// Ranges lists what each segment holds for, in order of start.
func (p *Predictor) Ranges() []Range {
	ranges := make([]Range, len(p.segments))
	for i := range ranges {
		ranges[i] = p.segments[i].Range
	}
	return ranges
}

// Phase returns the pulse phase in turns, which is whole when a pulse arrives. The error is
// [ErrTime] or [ErrFrequency].
//
// A polyco serves any frequency, with 0 for infinite, by the dispersion delay that its DM and
// Doppler factor give. That is good to some tens of nanoseconds across a band.
func (p *Predictor) Phase(t dd.MJD, freq float64) (dd.Float, error) {
	s, err := p.find(t.DaysSince(p.origin), freq)
	if err != nil {
		return dd.Float{}, err
	}
	return s.zero.AddFloat(s.turns(t.DaysSince(s.middle), freq)), nil
}

// Frequency returns the apparent pulse frequency in Hz: the rate of [Predictor.Phase].
func (p *Predictor) Frequency(t dd.MJD, freq float64) (float64, error) {
	s, err := p.find(t.DaysSince(p.origin), freq)
	if err != nil {
		return 0, err
	}
	return s.hertz(t.DaysSince(s.middle), freq), nil
}

// find returns, of the segments that hold for some days since the origin, the one whose
// middle is nearest.
func (p *Predictor) find(days, freq float64) (*segment, error) {
	// Where two segments meet, the later holds: the midnight after a leap second is its.
	days += 1e-12
	after, last := 0, len(p.segments)
	for after < last {
		if i := (after + last) / 2; p.segments[i].start-slack <= days {
			after = i + 1
		} else {
			last = i
		}
	}
	var best *segment
	least, missing := math.Inf(1), ErrTime
	for i := after - 1; i >= 0 && days <= p.segments[i].reach+slack; i-- {
		s := &p.segments[i]
		if days > s.end+slack {
			continue
		}
		distance := math.Abs(days - (s.start+s.end)/2)
		if days < s.start || days > s.end {
			distance += maxMJD
		}
		missing = ErrFrequency
		if distance < least && s.covers(freq) {
			best, least = s, distance
		}
	}
	if best == nil {
		return nil, missing
	}
	return best, nil
}

// Bytes returns the predictor as tempo2 writes it: polyco_new.dat or t2pred.dat.
func (p *Predictor) Bytes() []byte {
	var text []byte
	if p.chebyshevs != nil {
		text = fmt.Appendf(text, "ChebyModelSet %d segments\n", len(p.chebyshevs))
	}
	for _, c := range p.chebyshevs {
		text = c.appendTo(text)
	}
	for _, c := range p.polycos {
		text = c.appendTo(text)
	}
	return text
}

// within returns an error unless a value lies between two limits, which NaN does not.
func within(what string, value, low, high float64) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("%s is %.12g, and must be between %g and %g", what, value, low, high)
}

// checkSize takes a bound on the phase within a segment.
func checkSize(turns float64, others ...error) error {
	if err := cmp.Or(others...); err != nil || turns < maxTurns {
		return err
	}
	return errors.New("the coefficients are too large to be a pulsar's phase")
}
