package portable

import (
	"cmp"
	"fmt"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// JUMP_k is the offset of a tim file's k-th pair of JUMP lines, and neither program knows it.
// Where no other TOA lies among the pair's dates, one JUMP MJD takes its place.
//
// Otherwise each run of the pair's TOAs needs a line, and nothing can tie those together. So they are held
// and carry the offset, while JUMP_k stays at zero with its fit flag: a fit here still finds one offset.

// maxRuns keeps a pair that is mingled with other TOAs from filling the file.
const maxRuns = 20

func (s *speller) datePairs(toas *tim.File) {
	for _, slot := range s.Slots(model.JumpPair) {
		pair := s.Params[slot]
		selectors := runsOf(toas, pair.Index)
		switch {
		case len(selectors) == 1 && s.jumpOn(selectors[0]) < 0:
			fields := slices.Concat(selectors, s.line(slot).Fields)
			s.replace(slot, param.Line(model.JUMP.Name, fields...))
		case len(selectors) > 0 && len(selectors) <= maxRuns && pair.Value.Float64() != 0:
			for _, selector := range selectors {
				s.addToJump(selector, pair.Value)
			}
			pair.Value = dd.Float{}
			s.replace(slot, pair.Line(pair.Name))
		}
	}
}

// jumpOn returns the slot of the JUMP with a selector, or −1.
func (s *speller) jumpOn(selector string) int {
	same := func(p param.Param) bool { return p.Decl == model.JUMP && p.Selector.Text == selector }
	return slices.IndexFunc(s.Params, same)
}

func (s *speller) addToJump(selector string, seconds dd.Float) {
	slot := s.jumpOn(selector)
	if slot < 0 {
		s.add(model.JUMP.Name, selector+" "+model.JUMP.Written(seconds)+" 0")
		return
	}
	jump := s.Params[slot]
	jump.Value = jump.Value.Add(seconds)
	s.replace(slot, jump.Line(model.JUMP.Name))
}

type arrival struct {
	date   float64
	inPair bool
}

// runsOf returns a selector for each run of a pair's TOAs, or none if two dates are too close to tell apart.
func runsOf(toas *tim.File, pair int) (selectors []string) {
	const (
		widest    = 0.01         // days beyond a run's first and last TOA
		narrowest = 2e-4 / 86400 // more than a site's clock is corrected by
	)
	arrivals := []arrival{{date: 0}, {date: 1e6}}
	for i := range toas.TOAs {
		if toa := &toas.TOAs[i]; toa.Used() {
			// The programs differ on whether the date is taken before or after a shift, so both count.
			inPair := toa.Jump == pair
			arrivals = append(arrivals, arrival{toa.MJD.Float64(), inPair}, arrival{toa.Time().Float64(), inPair})
		}
	}
	slices.SortFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.date, b.date) })
	var start float64
	for i, next := range arrivals[1:] {
		previous := arrivals[i]
		margin := min((next.date-previous.date)/2, widest)
		switch {
		case next.inPair == previous.inPair:
		case margin < narrowest:
			return nil
		case next.inPair:
			start = next.date - margin
		default:
			selectors = append(selectors, fmt.Sprintf("MJD %.10f %.10f", start, previous.date+margin))
		}
	}
	return selectors
}
