package model

import (
	"iter"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/flagscan"
	"tactus/engine/internal/param"
)

// maskParams holds, by slot, some mask parameters: those that apply to only some TOAs, as a JUMP or a DMX does.
type maskParams []param.Ref

// of yields those that apply to a Signal's TOA.
func (refs maskParams) of(s *Signal) iter.Seq[param.Ref] {
	return func(yield func(param.Ref) bool) {
		if refs == nil {
			return
		}
		for _, slot := range s.masks {
			if refs[slot].Given && !yield(refs[slot]) {
				return
			}
		}
	}
}

// selectors finds the parameters that apply to a TOA, without trying each in turn where
// a model may have hundreds.
type selectors struct {
	set    *param.Set
	flags  map[string]map[string][]int32 // by name, then value
	wanted *flagscan.Filter              // those flags, and the numeric ones
	ranges dateRanges
	others []maskByTOA

	noFlags numericFlags
}

// maskByTOA is a mask parameter that selects by date, frequency, site or name.
type maskByTOA struct {
	slot int32
	site *earth.Site
}

func newSelectors(set *param.Set, sites *earth.Sites) (*selectors, error) {
	s := &selectors{set: set, flags: map[string]map[string][]int32{}, wanted: numericFlagFilter()}
	s.ranges = readRanges(set)
	for slot := range set.Params {
		p := &set.Params[slot]
		switch {
		case p.Selector.By == param.ByFlag:
			byValue := s.flags[p.Selector.Flag]
			if byValue == nil {
				byValue = map[string][]int32{}
				s.flags[p.Selector.Flag] = byValue
				s.wanted.Add(p.Selector.Flag)
			}
			byValue[p.Selector.Value] = append(byValue[p.Selector.Value], int32(slot))
		case p.Selector.By == param.BySite:
			site, ok := sites.Find(p.Selector.Value)
			if !ok {
				return nil, p.Pos.Errorf("%s: %s", p.Decl.Name, UnknownSite(sites, p.Selector.Value))
			}
			s.others = append(s.others, maskByTOA{int32(slot), site})
		case p.Decl.Selects:
			s.others = append(s.others, maskByTOA{slot: int32(slot)})
		}
	}
	return s, nil
}

// selectAlike reports whether two sets have the same selectors and ranges in the same slots.
func selectAlike(a, b *param.Set) bool {
	selects := func(p param.Param) bool { return p.Decl.Selects || p.Decl.Sparse || IsRangeEdge(p.Decl) }
	common := min(len(a.Params), len(b.Params))
	for slot := range common {
		p, q := &a.Params[slot], &b.Params[slot]
		if !selects(*p) && !selects(*q) {
			continue
		}
		sameParameter := p.Decl == q.Decl && p.Index == q.Index && p.Selector == q.Selector
		edgeMoved := p.Decl.Note && p.Value != q.Value
		if !sameParameter || edgeMoved {
			return false
		}
	}
	return !slices.ContainsFunc(a.Params[common:], selects) && !slices.ContainsFunc(b.Params[common:], selects)
}

// appendUnflagged appends the slots that apply to a TOA other than by its flags.
func (s *selectors) appendUnflagged(masks []int32, toa *TOA) []int32 {
	masks = s.ranges.appendAt(masks, toa.Time)
	for _, o := range s.others {
		if o.selects(&s.set.Params[o.slot].Selector, toa) {
			masks = append(masks, o.slot)
		}
	}
	if pair := toa.Source.Jump; pair > 0 {
		if slot := s.set.Slot(JumpPair, pair); slot >= 0 {
			masks = append(masks, int32(slot))
		}
	}
	return masks
}

func (o maskByTOA) selects(selector *param.Selector, toa *TOA) bool {
	switch selector.By {
	case param.ByMJD:
		return dd.Float(toa.Time).Cmp(selector.Low) >= 0 && dd.Float(toa.Time).Cmp(selector.High) < 0
	case param.ByFreq:
		return toa.Source.Freq >= selector.Low.Float64() && toa.Source.Freq < selector.High.Float64()
	case param.BySite:
		return toa.Site.Code == o.site.Code
	}
	return strings.Contains(toa.Source.Name, selector.Value)
}
