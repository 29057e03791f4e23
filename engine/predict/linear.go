package predict

import (
	"errors"
	"fmt"
	"math"

	"tactus/engine/dd"
)

// Line is a stretch of time that may be folded at one pulse frequency. Within it the phase
// is Phase + Frequency × the seconds since Start.
type Line struct {
	Start, End dd.MJD
	Phase      dd.Float // turns
	Frequency  float64  // Hz
}

// Linear approximates the phase at one observing frequency by straight lines, each starting
// where the last ends. Along each, the mean error is zero and the rms error at most the given
// seconds. A line is about as long as that allows, but ends with the predictor's segment, and
// so never spans a leap second.
func (p *Predictor) Linear(start, end dd.MJD, freq, rms float64) ([]Line, error) {
	const maxLines = 1_000_000
	if err := within("the rms in seconds", rms, 1e-11, math.MaxFloat64); err != nil {
		return nil, err
	}
	if !(end.DaysSince(start) > 0) {
		return nil, errors.New("the end must be after the start")
	}
	for _, t := range []dd.MJD{start, end} {
		if _, err := p.find(t.DaysSince(p.origin), freq); err != nil {
			return nil, err
		}
	}
	var lines []Line
	for start != end {
		// Look just ahead, so as not to find the segment that has ended.
		now := min(start.DaysSince(p.origin)+2*slack, end.DaysSince(p.origin))
		s, err := p.find(now, freq)
		if err != nil {
			return nil, err
		}
		limit := p.handover(s, now, freq)
		if end.DaysSince(limit) <= 2*slack {
			limit = end
		}
		for start != limit {
			if len(lines) == maxLines {
				return nil, fmt.Errorf("an rms of %g s needs more than %d lines", rms, maxLines)
			}
			line, err := s.longestLine(start, limit, freq, rms)
			if err != nil {
				return nil, err
			}
			lines = append(lines, line)
			start = line.End
		}
	}
	return lines, nil
}

// handover returns when s ends, or another segment may first take over. now is in days since the origin.
func (p *Predictor) handover(s *segment, now, freq float64) dd.MJD {
	at := s.End
	for i := 0; i < len(p.segments) && p.segments[i].start < s.end; i++ {
		other := &p.segments[i]
		if other.end <= now || !other.covers(freq) {
			continue
		}
		from := other.Start
		halfway := dd.MJD(dd.Float(s.middle).Add(dd.Float(other.middle)).MulFloat(0.5))
		if other.middle.Cmp(s.middle) > 0 && halfway.Cmp(from) > 0 {
			from = halfway
		}
		if from.DaysSince(p.origin) > now && from.Cmp(at) < 0 {
			at = from
		}
	}
	return at
}

// longestLine shortens a line until it is within the rms.
func (s *segment) longestLine(start, end dd.MJD, freq, rms float64) (Line, error) {
	const shortest = 1e-6 // seconds
	for {
		line, missed := s.fitLine(start, end, freq)
		if missed <= rms {
			return line, nil
		}
		// The error goes as the square of the length or, at an inflection, as its cube.
		seconds := end.Since(start).Float64() * 0.99 * math.Cbrt(rms/missed)
		if !(seconds > shortest) {
			return Line{}, fmt.Errorf("no straight line from MJD %.6f is within an rms of %g s", start.Float64(), rms)
		}
		end = start.AddSeconds(seconds)
	}
}

// fitLine returns the least-squares line between two times, and its rms error in seconds.
func (s *segment) fitLine(start, end dd.MJD, freq float64) (Line, float64) {
	// The integrals over u in [−1, 1] are by three-point Gauss quadrature on each panel.
	const panels = 8
	node, weight := [3]float64{-math.Sqrt(0.6), 0, math.Sqrt(0.6)}, [3]float64{5. / 18, 8. / 18, 5. / 18}
	half := end.DaysSince(start) / 2
	middle := start.DaysSince(s.middle) + half
	centre, hertz := s.turns(middle, freq), s.hertz(middle, freq)

	var mean, moment, square float64 // of what the tangent at the middle leaves, in turns
	for panel := range panels {
		for k := range node {
			u, w := (float64(2*panel+1)+node[k])/panels-1, weight[k]/panels
			left := s.turns(middle+u*half, freq) - centre - hertz*u*half*secondsPerDay
			mean, moment, square = mean+w*left, moment+w*u*left, square+w*left*left
		}
	}
	slope := 3 * moment // by u, whose mean square is ⅓
	missed := math.Sqrt(max(square-mean*mean-slope*moment, 0)) / math.Abs(hertz)
	hertz += slope / (half * secondsPerDay)
	return Line{start, end, s.zero.AddFloat(centre + mean - hertz*half*secondsPerDay), hertz}, missed
}
