package staging

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/turns"
	"tactus/engine"
)

// counted is a TOA, with the pulse that the student's model takes it for.
type counted struct {
	turns.Visit
	index  int // in the tim file
	fitted bool
}

func buildTurns(in Input) (scene.Scene, error) {
	const sameVisit, mostVisits = 0.5, 150 // days
	toas, err := countedTOAs(in)
	if err != nil {
		return nil, err
	}
	s := &turns.Scene{Wraps: map[string]float64{}, Start: math.Inf(1)}
	for i, toa := range toas {
		if toa.fitted {
			s.Start, s.Finish = min(s.Start, toa.MJD), toa.MJD
		}
		if i == 0 || toa.MJD-toas[i-1].MJD > sameVisit {
			s.Visits = append(s.Visits, toa.Visit)
		}
	}
	if len(s.Visits) < 2 || len(s.Visits) > mostVisits {
		return nil, errors.New("it needs TOAs on 2 to 150 days")
	}
	for _, slider := range in.Cue.Sliders {
		if _, wraps := turns.WrapDate(slider.Parameter); wraps {
			s.Wraps[slider.Parameter] = slider.Value
		}
	}
	s.First, s.Last = shownDates(in.Cue, s)
	s.Dates = dateTicks(s.First, s.Last)
	s.Miscounts, err = miscounts(in, toas)
	return s, err
}

// shownDates runs from the start of the fit range, or from the first TOA, as far as the range can be dragged.
func shownDates(cue scene.Cue, s *turns.Scene) (first, last float64) {
	const margin = 0.03
	first, last = s.Start, s.Visits[len(s.Visits)-1].MJD
	if cue.Shows(turns.Earlier) {
		first = s.Visits[0].MJD
	}
	if slider, has := cue.Slider(turns.Reach); has {
		first, last = min(first, slider.From), slider.To
	}
	return first - margin*(last-first), last + margin*(last-first)
}

// countedTOAs lists them all in order of time, fitted or not. Offsets and counts are from the first that is fitted.
func countedTOAs(in Input) ([]counted, error) {
	used, err := in.Student()
	if err != nil {
		return nil, err
	}
	others, err := used.Excluded(in.Context)
	if err != nil {
		return nil, err
	}
	var toas []counted
	for _, r := range []*engine.Residuals{used, others} {
		toas, err = appendCounted(toas, r, used)
		if err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(toas, func(a, b counted) int { return cmp.Compare(a.MJD, b.MJD) })
	zero := toas[slices.IndexFunc(toas, func(toa counted) bool { return toa.fitted })]
	for i := range toas {
		toas[i].Offset -= zero.Offset
		toas[i].Count = math.Round(toas[i].Count - zero.Count)
	}
	return toas, nil
}

func appendCounted(toas []counted, r, used *engine.Residuals) ([]counted, error) {
	if len(r.Index) == 0 {
		return toas, nil
	}
	dates, dateErr := r.Column("sat")
	residuals, residualErr := r.Column("residual")
	phases, phaseErr := r.Phases()
	if err := cmp.Or(dateErr, residualErr, phaseErr); err != nil {
		return nil, err
	}
	for row, index := range r.Index {
		if r.Pulsar().TOAs().TOAs[index].Deleted {
			continue
		}
		offset := residuals[row] * used.Pulsar().Model().F0()
		visit := turns.Visit{MJD: dates[row], Offset: float32(offset), Count: phases[row].AddFloat(-offset).Float64()}
		toas = append(toas, counted{visit, index, r == used})
	}
	return toas, nil
}

// miscounts returns the number of gaps between fitted TOAs in which the model does not count the true turns.
func miscounts(in Input, toas []counted) (wrong int, err error) {
	truth, err := in.Truth()
	if err != nil {
		return 0, err
	}
	pulses, err := truth.Column("pulse")
	if err != nil {
		return 0, err
	}
	var errorsSoFar []float64
	for _, toa := range toas {
		if row, known := slices.BinarySearch(truth.Index, toa.index); known && toa.fitted {
			errorsSoFar = append(errorsSoFar, toa.Count-pulses[row])
		}
	}
	return max(len(slices.Compact(errorsSoFar))-1, 0), nil
}
