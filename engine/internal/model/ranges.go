package model

import (
	"errors"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/param"
)

// rangeKeys are a family of parameters that each apply between two dates by the site's clock.
type rangeKeys struct {
	value, start, end *param.Decl
	closed            bool // a TOA on either end is inside, as in PINT; in tempo2 it is outside
}

func rangeFamilies() [4]rangeKeys {
	return [...]rangeKeys{{value: DMX, start: DMXR1, end: DMXR2}, cmxKeys, chromxKeys, swxKeys}
}

// declareRanges gives a family its ends, stemR1_k and stemR2_k.
func declareRanges(stem string, value *param.Decl, closed bool) rangeKeys {
	edge := func(name, about string) *param.Decl {
		return &param.Decl{
			Name: stem + name, Numbering: param.Indexed, Form: param.Epoch, Note: true, Unit: "MJD",
			Dimension: siteTime,
			About:     about + " of a " + stem + " range",
		}
	}
	return rangeKeys{value, edge("R1_", "Start"), edge("R2_", "End"), closed}
}

func (keys rangeKeys) decls() []*param.Decl { return []*param.Decl{keys.value, keys.start, keys.end} }

// IsRangeEdge reports whether a parameter is the start or end of a range, such as DMXR1_k.
func IsRangeEdge(d *param.Decl) bool {
	families := rangeFamilies()
	return slices.ContainsFunc(families[:], func(keys rangeKeys) bool { return d == keys.start || d == keys.end })
}

func checkRanges(set *param.Set) error {
	var errs []error
	for _, keys := range rangeFamilies() {
		for _, slot := range set.Slots(keys.value) {
			p := &set.Params[slot]
			if set.Slot(keys.start, p.Index) >= 0 && set.Slot(keys.end, p.Index) >= 0 {
				continue
			}
			number := p.Name[len(keys.value.Name):]
			start, end := keys.start.Name+number, keys.end.Name+number
			err := p.Pos.Errorf("%s needs its range, %s and %s", p.Name, start, end)
			errs = append(errs, param.Missing(err, keys.start.Key(p.Index), keys.end.Key(p.Index)))
		}
	}
	return errors.Join(errs...)
}

// dateRange is where one parameter applies: after start and before end.
type dateRange struct {
	slot       int32
	start, end dd.MJD
	latestEnd  dd.MJD // of this range and those before it
}

// dateRanges are in order of start.
type dateRanges []dateRange

// closedMargin widens a closed range by the rounding of the float64 MJDs that PINT compares, in seconds.
const closedMargin = 0.32e-6

func readRanges(set *param.Set) (ranges dateRanges) {
	for _, keys := range rangeFamilies() {
		for _, slot := range set.Slots(keys.value) {
			index := set.Params[slot].Index
			start := dd.MJD(set.Params[set.Slot(keys.start, index)].Value)
			end := dd.MJD(set.Params[set.Slot(keys.end, index)].Value)
			if keys.closed {
				start, end = start.AddSeconds(-closedMargin), end.AddSeconds(closedMargin)
			}
			ranges = append(ranges, dateRange{slot: int32(slot), start: start, end: end})
		}
	}
	slices.SortStableFunc(ranges, func(a, b dateRange) int { return a.start.Cmp(b.start) })
	var latestEnd dd.MJD
	for i := range ranges {
		if ranges[i].end.Cmp(latestEnd) > 0 {
			latestEnd = ranges[i].end
		}
		ranges[i].latestEnd = latestEnd
	}
	return ranges
}

// appendAt appends the slots of the ranges that hold a time.
func (ranges dateRanges) appendAt(masks []int32, time dd.MJD) []int32 {
	after, _ := slices.BinarySearchFunc(ranges, time, func(r dateRange, t dd.MJD) int { return r.start.Cmp(t) })
	for i := after - 1; i >= 0 && ranges[i].latestEnd.Cmp(time) > 0; i-- {
		if ranges[i].end.Cmp(time) > 0 {
			masks = append(masks, ranges[i].slot)
		}
	}
	return masks
}
