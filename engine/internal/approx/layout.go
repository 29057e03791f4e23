package approx

import (
	"math"
	"slices"

	"tactus/engine/dd"
)

// Interval is a stretch of time, by the site's clock.
type Interval struct{ Start, End dd.MJD }

func (i Interval) seconds() float64 { return i.End.Since(i.Start).Float64() }

func (i Interval) middle() dd.MJD { return i.Start.AddSeconds(i.seconds() / 2) }

// Step is a time at which the phase jumps, and which no segment should span.
type Step struct {
	At   dd.MJD
	Leap bool // a leap second, which outranks the far smaller step at the edge of a DMX range
}

const (
	// stretch is the seconds by which a segment may grow to spare another. Dates come rounded.
	stretch = 1e-3
	// overlap is the share of a Chebyshev segment that the next one repeats, as in tempo2.
	overlap = 0.1
	// tick is the last decimal of a polyco's TMID, in days. A segment ends at most this long
	// before a step, so that any reader gives the instant of the step to the next segment.
	tick = 1e-11
)

// layOut cuts the job's times into segments of the given seconds. It stops soon after maxSegments.
func (j *Job) layOut(span float64) (segments []Interval) {
	narrowest, tile := 2.0, tileChebyshev
	if j.Polyco {
		narrowest, tile = span, tilePolyco
	}
	cells := cellsBetween(j.Steps, narrowest)
	for _, during := range merge(j.Times) {
		for _, cell := range cells {
			if cell.End.Cmp(during.Start) > 0 && cell.Start.Cmp(during.End) <= 0 && len(segments) <= maxSegments {
				wanted := Interval{later(during.Start, cell.Start), earlier(during.End, cell.End)}
				segments = append(segments, tile(wanted, cell, span)...)
			}
		}
	}
	return segments
}

// spansAStep reports whether a segment holds a step that shorter segments could avoid.
func (j *Job) spansAStep(segments []Interval) bool {
	for _, cell := range cellsBetween(j.Steps, 60) {
		holds := func(s Interval) bool {
			return cell.End.Since(s.Start).Float64() > stretch && s.End.Since(cell.End).Float64() > stretch
		}
		if slices.ContainsFunc(segments, holds) {
			return true
		}
	}
	return false
}

// merge sorts intervals, and joins those that come within a minute of each other.
func merge(intervals []Interval) (merged []Interval) {
	byStart := func(a, b Interval) int { return a.Start.Cmp(b.Start) }
	for _, next := range slices.SortedFunc(slices.Values(intervals), byStart) {
		if n := len(merged); n > 0 && next.Start.Since(merged[n-1].End).Float64() < 60 {
			merged[n-1].End = later(merged[n-1].End, next.End)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// cellsBetween cuts all of time at the steps, but for those that would leave a cell of fewer seconds than narrowest.
func cellsBetween(steps []Step, narrowest float64) []Interval {
	kept := []Step{{At: dd.NewMJD(-1e7, 0)}}
	for _, step := range steps {
		last := &kept[len(kept)-1]
		if step.At.Since(last.At).Float64() >= narrowest {
			kept = append(kept, step)
		} else if step.Leap {
			*last = step
		}
	}
	kept = append(kept, Step{At: dd.NewMJD(1e7, 0)})
	cells := make([]Interval, len(kept)-1)
	for i := range cells {
		cells[i] = Interval{kept[i].At, kept[i+1].At}
	}
	return cells
}

// tileChebyshev covers wanted with overlapping segments, of which the last may be short.
func tileChebyshev(wanted, cell Interval, span float64) (segments []Interval) {
	const shortest = 60 // seconds; the rate of a sliver would be mostly rounding
	cell.End = dd.MJD(dd.Float(cell.End).AddFloat(-tick))
	wanted.End = earlier(later(wanted.End, wanted.Start.AddSeconds(shortest)), cell.End)
	wanted.Start = later(earlier(wanted.Start, wanted.End.AddSeconds(-shortest)), cell.Start)
	for k := 0; k <= maxSegments; k++ {
		start := wanted.Start.AddSeconds(float64(k) * span * (1 - overlap))
		if wanted.End.Since(start).Float64() <= span+stretch {
			return append(segments, Interval{start, wanted.End})
		}
		segments = append(segments, Interval{start, start.AddSeconds(span)})
	}
	return segments
}

// tilePolyco covers wanted with segments that abut and have one length, as PRESTO and PINT
// require. They may reach beyond wanted, but not beyond the cell.
func tilePolyco(wanted, cell Interval, span float64) (segments []Interval) {
	const rounding = 1e-5 // seconds; readers allow as much beyond a polyco's end
	count := min(max(math.Ceil((wanted.seconds()-rounding)/span), 1), maxSegments+1)
	first := later(earlier(wanted.Start, cell.End.AddSeconds(-count*span)), cell.Start)
	for k := range int(count) {
		middle := earlier(first.AddSeconds(float64(k)*span), cell.End.AddSeconds(-span)).AddSeconds(span / 2)
		middle = dd.MJD(dd.Float(middle).MulFloat(1 / tick).AddFloat(1e-3).Floor().DivFloat(1 / tick))
		segments = append(segments, Interval{middle.AddSeconds(-span / 2), middle.AddSeconds(span / 2)})
	}
	return segments
}

func earlier(a, b dd.MJD) dd.MJD {
	if a.Cmp(b) < 0 {
		return a
	}
	return b
}

func later(a, b dd.MJD) dd.MJD {
	if a.Cmp(b) > 0 {
		return a
	}
	return b
}
